"""Reads what a shader declares between its stages."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from legacyarrays.glsl.conditions import evaluate
from legacyarrays.glsl.tokens import ShaderError, Token, declarations

INTERPOLATIONS = ("flat", "smooth", "noperspective", "centroid")
_QUALIFIERS = {*INTERPOLATIONS, "in", "out", "invariant", "lowp", "mediump", "highp"}
PLAIN_TYPE = re.compile(r"float|u?int|[iu]?vec[234]|mat[234](x[234])?")
_LONGEST = 128
_LIMITS = {
    f"{prefix}Max{what}": 8
    for prefix in ("gl_", "la_")
    for what in ("Lights", "ClipPlanes", "ClipDistances", "TextureUnits", "TextureCoords")
}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Variable(NamedTuple):
    name: str
    type: str
    length: int | None  # 0 if it is no array, and None if the length is not known
    interpolation: str
    is_placed: bool  # it has a layout qualifier
    block: str = ""  # that it is a member of

    @property
    def is_plain(self) -> bool:
        """Whether a shader of the layer's can pass it on."""
        return self.length is not None and not self.is_placed and bool(PLAIN_TYPE.fullmatch(self.type))

    @property
    def components(self) -> int:
        """Of a plain one."""
        sizes = [int(digit) for digit in re.findall(r"\d", self.type)] or [1]
        return (self.length or 1) * sizes[0] * (sizes[-1] if self.type.startswith("mat") else 1)


def partners(tokens: list[Token]) -> dict[int, int]:
    """The place of each opening bracket's partner. One that has none ends with the tokens."""
    found, waiting = {}, []
    for at, token in enumerate(tokens):
        if token.text in _CLOSERS:
            waiting.append(at)
        elif waiting and token.text == _CLOSERS[tokens[waiting[-1]].text]:
            found[waiting.pop()] = at
    return found | dict.fromkeys(waiting, len(tokens) - 1)


def _groups(tokens: list[Token]) -> Iterator[tuple[Token, list[Token]]]:
    """Each token that is outside all brackets, with what it encloses if it opens one."""
    ends, at = partners(tokens), 0
    while at < len(tokens):
        yield tokens[at], tokens[at + 1 : ends.get(at, at)]
        at = ends.get(at, at) + 1


def value_of(expression: list[Token], constants: Mapping[str, int]) -> int | None:
    """Of an array's length or index. None unless it is a small number that simple arithmetic gives."""
    if not 0 < len(expression) <= _LONGEST:
        return None
    numbers = [each.made(str(constants[each.text])) if each.text in constants else each for each in expression]
    try:
        (value,) = evaluate(expression[0], numbers, 1, names_are_zero=False)
    except ShaderError:
        return None
    return value if 0 <= value <= _LONGEST else None


def constants_in(tokens: list[Token]) -> dict[str, int]:
    """The global integer constants that value_of can work out."""
    found = dict(_LIMITS)
    for statement in declarations(tokens):
        words = [token.text for token in statement[:4]]
        if words[:2] + words[3:] == ["const", "int", "="] and (value := value_of(statement[4:-1], found)) is not None:
            found[words[2]] = value
    return found


def declared_by(statement: list[Token], constants: Mapping[str, int], block: str = "") -> Iterator[Variable]:
    """The variables of a declaration, or the members of a block. Each ends at a semicolon."""
    qualifiers: list[str] = []
    words: list[str] = []  # the type, and then the name
    lengths: list[int | None] = [0, 0]  # that follow each of those
    members: list[Variable] = []
    for token, inside in _groups(statement):
        if token.text in _QUALIFIERS or token.text == "layout":
            qualifiers.append(token.text)
        elif token.text == "{" and not block and len(words) == 1 and words != ["struct"]:
            members = list(declared_by(inside, constants, words[0]))
        elif token.text == "[":
            lengths[len(words) > 1] = value_of(inside, constants)
        elif token.kind == "name":
            words.append(token.text)
        elif token.text in (",", ";"):
            is_placed, length = "layout" in qualifiers, lengths[0] if lengths[1] == 0 else lengths[1]
            for member in members:
                yield member._replace(is_placed=member.is_placed or is_placed or length != 0)
            if len(words) > 1 and not members:
                interpolation = " ".join(word for word in INTERPOLATIONS if word in qualifiers)
                yield Variable(words[-1], words[0], length, interpolation, is_placed, block)
            if token.text == ",":
                words, lengths, members = words[:1], [lengths[0], 0], []
            else:
                qualifiers, words, lengths, members = [], [], [0, 0], []


def storage_of(statement: list[Token]) -> str:
    """`in`, `out`, `varying`, or nothing."""
    outside = (token.text for token, _ in _groups(statement)) if statement[-1].text == ";" else ()
    return next((word for word in outside if word in ("in", "out", "varying")), "")


def variables(tokens: list[Token], storage: str, constants: Mapping[str, int]) -> tuple[Variable, ...]:
    """A shader's own `in` or `out` variables."""
    statements = (each for each in declarations(tokens) if storage_of(each) == storage)
    found = (variable for each in statements for variable in declared_by(each, constants))
    return tuple(each for each in found if not each.name.startswith("gl_"))


def global_words(tokens: list[Token]) -> list[str]:
    """Those of the declarations that are no functions, in their order."""
    return [token.text for statement in declarations(tokens) if statement[-1].text == ";" for token in statement]


def with_prefix(tokens: list[Token], varyings: Sequence[Variable], prefix: str) -> list[Token]:
    """A copy in which those variables, or their blocks, are renamed. Members and swizzles keep their names.

    It has no `invariant` either, which would have to match in the stage that comes between.
    """
    renamed = []
    loose, blocks = {each.name for each in varyings if not each.block}, {each.block for each in varyings}
    for statement in declarations(tokens):
        if statement[0].text == "invariant" and not storage_of(statement):
            continue
        names = loose | blocks if storage_of(statement) else loose
        previous, in_members, is_function = "", False, statement[-1].text == "}"
        for token in statement:
            starts_members = token.text == ("struct" if is_function else "{")
            in_members = starts_members or (in_members and token.text != "}")
            if token.text in names and previous != "." and not in_members:
                renamed.append(token.made(prefix + token.text))
            elif token.text != "invariant":
                renamed.append(token)
            previous = token.text
    return renamed
