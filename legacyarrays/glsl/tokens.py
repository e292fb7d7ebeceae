"""Splits GLSL into tokens that, joined again, keep every line where it was."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from legacyarrays.errors import Error

_TOKEN = re.compile(
    r"""(?P<comment>//(?:\\\n|[^\n])*|/\*.*?\*/)|(?P<unclosed>/\*)|(?P<newline>\n)|(?P<space>(?:[ \t\f\v]|\\\n)+)
    |(?P<name>[A-Za-z_]\w*)|(?P<number>\.?\d(?:[eE][+-]|[\w.])*)|(?P<mark>.)""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)


class ShaderError(Error):
    """A fault that the translator found. It reads as a line of a driver's log."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"0:{line}(1): error: {reason}")


@dataclass(slots=True, eq=False)
class Token:
    kind: str  # name, number or mark
    text: str
    line: int
    before: str  # the space in front of it
    directive: int  # the tokens of one preprocessor directive share a number; the others have 0


def _spans(source: str) -> Iterator[tuple[str, str, int]]:
    line = 1
    for found in _TOKEN.finditer(re.sub(r"\r\n?", "\n", source).removeprefix("\xef\xbb\xbf")):
        yield found.lastgroup or "", found[0], line
        line += found[0].count("\n")


def tokenize(source: str) -> list[Token]:
    """Comments become space, so that no driver sees what is in them."""
    tokens: list[Token] = []
    space: list[str] = []
    directive, line_is_empty, owed_lines = 0, True, 0
    for kind, text, line in _spans(source):
        if kind == "unclosed":
            raise ShaderError(line, "the comment that starts here never ends")
        if kind == "newline":
            space.append("\n" * (1 + owed_lines))
            directive, line_is_empty, owed_lines = 0, True, 0
        elif kind in ("comment", "space"):
            # A directive must stay on one line, so its line breaks come after it.
            breaks = text.count("\n")
            space.append(text if kind == "space" and not breaks else " " + "\n" * (0 if directive else breaks))
            owed_lines += breaks if directive else 0
        else:
            if not text.isascii() or not text.isprintable():
                if not directive:
                    raise ShaderError(line, f"the byte 0x{ord(text):02X} may stand only in a comment")
                text = "?"
            if text == "#" and line_is_empty:
                directive = line
            tokens.append(Token(kind, text, line, "".join(space), directive))
            space, line_is_empty = [], False
    return tokens


def joined(tokens: list[Token]) -> str:
    return "".join(token.before + token.text for token in tokens) + "\n"


def erase(tokens: list[Token]) -> None:
    for token in tokens:
        token.kind, token.text = "mark", ""


def directives(tokens: list[Token]) -> list[list[Token]]:
    found: dict[int, list[Token]] = {}
    for token in tokens:
        if token.directive:
            found.setdefault(token.directive, []).append(token)
    return list(found.values())


def declarations(tokens: list[Token]) -> Iterator[list[Token]]:
    """The statements at the top level, each with its last token. A function ends with its body."""
    statement: list[Token] = []
    depth, is_function = 0, False
    for token in tokens:
        if token.directive:
            continue
        if token.text == "{" and not depth:
            is_function = bool(statement) and statement[-1].text == ")"
        statement.append(token)
        depth = max(depth + (token.text == "{") - (token.text == "}"), 0)
        if not depth and (token.text == ";" or (token.text == "}" and is_function)):
            yield statement
            statement, is_function = [], False
