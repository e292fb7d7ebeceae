"""The texture lookups whose result depends on a legacy format that core OpenGL cannot give by a swizzle.

An old shadow function follows GL_DEPTH_TEXTURE_MODE, and a buffer texture may hold luminance, intensity or alpha. Each
such lookup is given a swizzle in the shader, by a macro that a variant defines.
"""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from legacyarrays.glsl import interface, names
from legacyarrays.glsl.tokens import Token

SHADOW, BUFFER = "shadow", "buffer"
# By the numbers in a key's sampler_formats: as it is, luminance, intensity, alpha, and luminance with alpha.
_SWIZZLES = ("rgba", "rrra", "rrrr", "gggr", "rrrg")
# Until the formats are known, no channel may be a constant, or the driver could find the sampler unused.
_UNKNOWN = {SHADOW: _SWIZZLES.index("rrrr"), BUFFER: 0}
_SAMPLER_TYPE = re.compile(r"[iu]?sampler([123]D|Cube|Buffer)(Rect|MS)?(Array)?(Shadow)?")
_LONGEST_SAMPLER = 64  # the tokens of a lookup's first argument that are looked at


class Lookup(NamedTuple):
    kind: str
    sampler: str  # the last name in it, without an index

    @property
    def macro(self) -> str:
        return f"{names.PREFIX}{self.kind}Format_{self.sampler}"


def _sampler(tokens: list[Token], start: int, ends: Mapping[int, int]) -> str:
    name, at = "", start
    while at < min(start + _LONGEST_SAMPLER, len(tokens)) and tokens[at].text != ",":
        name = tokens[at].text if tokens[at].kind == "name" else name
        at = ends[at] + 1 if tokens[at].text == "[" else at + 1
    return name


def _buffer_samplers(tokens: list[Token]) -> set[str]:
    """The names that follow such a type in a declaration."""
    found, in_declaration = set(), False
    for token in tokens:
        if _SAMPLER_TYPE.fullmatch(token.text) or token.text in (";", ")"):
            in_declaration = token.text.endswith("Buffer")
        elif in_declaration and token.kind == "name":
            found.add(token.text)
    return found


def with_swizzles(tokens: list[Token], shadow_calls: set[Token]) -> tuple[list[Token], frozenset[Lookup]]:
    """`shadow_calls` are the names of the calls that were old shadow functions, and must give a colour."""
    buffers = _buffer_samplers(tokens)
    if not buffers and not shadow_calls:
        return tokens, frozenset()
    ends, endings, found = interface.partners(tokens), {}, set()
    for at, token in enumerate(tokens):
        if at + 1 in ends and (token in shadow_calls or token.text == "texelFetch"):
            lookup = Lookup(SHADOW if token in shadow_calls else BUFFER, _sampler(tokens, at + 2, ends))
            if lookup.kind == SHADOW or lookup.sampler in buffers:
                found.add(lookup)
                endings[tokens[ends[at + 1]]] = [*[", 0, 0, 1)"] * (lookup.kind == SHADOW), f".{lookup.macro}"]
    result = []
    for token in tokens:
        result += [token.made("vec4("), token] if token in shadow_calls else [token]
        result += map(token.made, endings.get(token, ()))
    return result, frozenset(found)


def swizzles(lookups: Iterable[Lookup], formats: Mapping[Lookup, int]) -> dict[str, str]:
    """The macros for those lookups. A sampler that is a parameter gets the format of the first such uniform."""
    firsts = _UNKNOWN | {lookup.kind: number for lookup, number in reversed(list(formats.items()))}
    return {each.macro: _SWIZZLES[formats.get(each, firsts[each.kind])] for each in sorted(lookups)}
