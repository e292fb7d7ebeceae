"""Reads what a shader declares between its stages."""

import re
from typing import NamedTuple

from legacyarrays.glsl.tokens import Token, declarations, directives

_QUALIFIERS = {"invariant", "centroid", "flat", "smooth", "noperspective", "lowp", "mediump", "highp"}
_PLAIN_TYPE = re.compile(r"float|u?int|[iu]?vec[234]|mat[234](x[234])?")
_DECLARATOR = re.compile(r"(\w+)(?: \[ (\w+) \])?")
_LONGEST = 128


class Varying(NamedTuple):
    name: str
    type: str
    length: int  # 0 if it is no array
    interpolation: str


def _constants(tokens: list[Token]) -> dict[str, str]:
    texts = [[token.text for token in each] for each in (*directives(tokens), *declarations(tokens))]
    macros = {each[2]: each[3] for each in texts if len(each) == 4 and each[:2] == ["#", "define"]}
    return macros | {each[2]: each[4] for each in texts if len(each) == 6 and each[:2] == ["const", "int"]}


def varyings(tokens: list[Token], direction: str) -> tuple[Varying, ...] | None:
    """The `in` or `out` variables. None if there is a block, a struct, or anything else beyond plain declarations."""
    found: dict[str, Varying] = {}
    constants = _constants(tokens)
    if any(token.directive and token.text == direction for token in tokens):
        return None
    for statement in declarations(tokens):
        words = [token.text for token in statement[:-1] if token.text]
        qualifiers = []
        while words and words[0] in _QUALIFIERS:
            qualifiers.append(words.pop(0))
        if words[:1] == ["layout"] and direction in words:
            return None
        if words[:1] != [direction] or any(word.startswith("gl_") for word in words):
            continue
        kind, *rest = [word for word in words[1:] if word not in _QUALIFIERS] or [""]
        interpolation = " ".join(word for word in qualifiers if word in ("flat", "noperspective", "centroid"))
        for text in " ".join(rest).split(" , "):
            declarator = _DECLARATOR.fullmatch(text)
            if not declarator or not _PLAIN_TYPE.fullmatch(kind):
                return None
            length = constants.get(declarator[2], declarator[2]) or "0"
            if not re.fullmatch(r"\d{1,3}", length) or int(length) > _LONGEST:
                return None
            varying = Varying(declarator[1], kind, int(length), interpolation)
            if found.setdefault(varying.name, varying) != varying:
                return None
    return tuple(found.values())


def global_words(tokens: list[Token]) -> list[str]:
    """Those of the declarations that are no functions, in their order."""
    return [token.text for statement in declarations(tokens) if statement[-1].text == ";" for token in statement]


def color_outputs(tokens: list[Token]) -> list[str]:
    """The outputs that are each declared alone, as one vec4."""
    endings = ([token.text for token in each if token.text not in _QUALIFIERS][-4:] for each in declarations(tokens))
    return [words[2] for words in endings if words[:2] == ["out", "vec4"] and words[3:] == [";"]]


def placed_inputs(tokens: list[Token]) -> frozenset[str]:
    """The inputs that give their own location."""
    texts = ({token.text for token in statement} for statement in declarations(tokens) if statement[-1].text == ";")
    return frozenset(word for words in texts if {"layout", "location", "in"} <= words for word in words)


def with_prefix(tokens: list[Token], names: set[str], prefix: str) -> list[Token]:
    """A copy in which those variables are renamed. Members of structs and swizzles keep their names."""
    renamed, previous, in_struct = [], "", False
    for token in tokens:
        in_struct = token.text == "struct" or (in_struct and token.text != "}")
        changes = token.text in names and previous != "." and not in_struct
        renamed.append(Token(token.kind, prefix + token.text, token.line, token.before, 0) if changes else token)
        previous = token.text
    return renamed
