"""GLSL 1.10 and 1.20 let a loop's counter choose among an array of samplers, and GLSL 3.30 takes only a constant."""

from collections.abc import Mapping
from dataclasses import replace

from legacyarrays.glsl import interface
from legacyarrays.glsl.tokens import Token, declarations, scan

_MOST_ADDED = 2**16  # tokens; past that, lookups stay as they are, and the driver refuses them


def _lengths(tokens: list[Token], constants: Mapping[str, int]) -> dict[str, int]:
    uniforms = (each[1:] for each in declarations(tokens) if each[0].text == "uniform")
    found = (variable for each in uniforms for variable in interface.declared_by(each, constants))
    return {each.name: each.length for each in found if each.type.startswith("sampler") and each.length}


def with_constant_indices(tokens: list[Token], constants: Mapping[str, int]) -> list[Token]:
    """Turns texture2D(s[i], at) into (i == 0 ? texture2D(s[0], at) : texture2D(s[1], at)), and so on."""
    lengths = _lengths(tokens, constants)
    if not lengths:
        return tokens
    ends, result, at = interface.partners(tokens), list[Token](), 0
    while at < len(tokens):
        words = [each.text for each in tokens[at : at + 4]]
        is_lookup = words[0].startswith(("texture", "shadow")) and words[1::2] == ["(", "["] and words[2] in lengths
        index = tokens[at + 4 : ends[at + 3]] if is_lookup else []
        has_room = index and len(result) - at + lengths[words[2]] * (ends[at + 1] - at) < _MOST_ADDED
        if not has_room or interface.value_of(index, constants) is not None:
            result.append(tokens[at])
            at += 1
            continue
        first, last = tokens[at], lengths[words[2]] - 1
        rest = tokens[ends[at + 3] : ends[at + 1] + 1]
        result.append(first.made("("))
        for number in range(last + 1):
            test = [first.made("("), *index, *scan(f") == {number} ?", first.line, first.string)] * (number < last)
            lookup = [*tokens[at : at + 4], first.made(str(number)), *rest]
            # Later steps tell tokens apart by their identity.
            result += [*map(replace, test + lookup), first.made(":" if number < last else ")")]
        at = max(ends[at + 1], ends[at + 3]) + 1
    return result
