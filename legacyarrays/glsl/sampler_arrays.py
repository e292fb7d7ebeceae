"""GLSL 1.10 and 1.20 let a loop's counter choose among an array of samplers, and GLSL 3.30 takes only a constant."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise, takewhile

from legacyarrays.glsl import interface
from legacyarrays.glsl.tokens import Token, declarations, scan

_MOST_ADDED = 2**16  # tokens; past that, calls stay as they are, and the driver refuses them
_LONGEST_START = 6  # tokens of a function up to its parameters, as in `float[2] f(`
_MOST_CHOICES = 3  # in one call, with the calls in its arguments


def _lengths(declaration: list[Token], constants: Mapping[str, int]) -> dict[str, int]:
    found = interface.declared_by(declaration, constants)
    return {each.name: each.length for each in found if each.type.startswith("sampler") and each.length}


def _sampler_parameters(statement: list[Token]) -> list[Token]:
    """Those of a function, each ended with a semicolon."""
    head, found, is_sampler = takewhile(lambda each: each.text != "{", statement), list[Token](), False
    for token in head if statement[-1].text == "}" else ():
        is_end = token.text in (",", ")")
        is_sampler |= token.text.startswith("sampler")
        found += [token.made(";") if is_end else token] * is_sampler
        is_sampler &= not is_end
    return found


def _choices(
    tokens: list[Token], ends: Mapping[int, int], lengths: Mapping[str, int], constants: Mapping[str, int]
) -> dict[int, int]:
    """For each call with such a sampler among its arguments: the place of its name, and that of the sampler's index."""
    found: dict[int, int] = {}
    opened: list[int] = []
    for at, token in enumerate(tokens):
        while opened and ends[opened[-1]] < at:
            opened.pop()
        is_element = token.text == "[" and tokens[at - 1].text in lengths and opened
        if is_element and interface.value_of(tokens[at + 1 : ends[at]], constants) is None:
            found.setdefault(opened[-1] - 1, at)
        opened += [at] * (token.text == "(")
    return found


def _rewritten(
    tokens: list[Token], lengths: Mapping[str, int], takers: set[str], constants: Mapping[str, int], room: int
) -> list[Token]:
    """Rewrites one choice of each outermost call. `takers` are the shader's own functions that take a sampler."""
    ends, result, at = interface.partners(tokens), list[Token](), 0
    choices = _choices(tokens, ends, lengths, constants)
    while at < len(tokens):
        first, bracket = tokens[at], choices.get(at)
        takes_sampler = first.text in takers or first.text.startswith(("texture", "shadow"))
        count = lengths[tokens[bracket - 1].text] if bracket and takes_sampler else 0
        if not (bracket and count) or len(result) - at + count * (2 * (ends[at + 1] - at) + 8) > room:
            result.append(first)
            at += 1
            continue
        index, rest = tokens[bracket + 1 : ends[bracket]], tokens[ends[bracket] : ends[at + 1] + 1]
        result.append(first.made("("))
        for number in range(count):
            is_last = number == count - 1
            test = [] if is_last else [first.made("("), *index, *scan(f") == {number} ?", first.line, first.string)]
            call = [*tokens[at : bracket + 1], first.made(str(number)), *rest]
            # Later steps tell tokens apart by their identity.
            result += [*map(replace, test + call), first.made(")" if is_last else ":")]
        at = max(ends[at + 1], ends[bracket]) + 1
    return result


def with_constant_indices(tokens: list[Token], constants: Mapping[str, int]) -> list[Token]:
    """Turns texture2D(s[i], at) into (i == 0 ? texture2D(s[0], at) : texture2D(s[1], at)), and so on."""
    uniforms: dict[str, int] = {}
    takers: set[str] = set()
    result, room = list[Token](), _MOST_ADDED
    statements = [(each, _sampler_parameters(each)) for each in declarations(tokens)]
    for statement, parameters in statements:
        if statement[0].text == "uniform":
            uniforms |= _lengths(statement[1:], constants)
        elif parameters:
            takers.update(name.text for name, after in pairwise(statement[:_LONGEST_START]) if after.text == "(")
    if not (uniforms or takers):
        return tokens
    for statement, parameters in statements:
        lengths, rewritten = ChainMap(_lengths(parameters, constants), uniforms), statement
        for _ in range(_MOST_CHOICES if statement[-1].text == "}" else 0):
            rewritten = _rewritten(rewritten, lengths, takers, constants, room + len(statement) - len(rewritten))
        room += len(statement) - len(rewritten)
        result += rewritten
    return result
