"""The tokens of GLSL. Joined again, each is on the line that the shader's author gave it."""

import re
import string
from collections.abc import Iterator
from dataclasses import dataclass

from legacyarrays.errors import Error

NESTING = 100  # how deep macro calls, and the expression of an #if, may each nest
# A line break inside a comment or after a backslash. It counts as a line, but does not end a directive.
SOFT_BREAK = "\r"
BLANKS = " \t\f\v" + SOFT_BREAK

_TOKEN = re.compile(
    rf"([{BLANKS}]*)([A-Za-z_]\w*|0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*|<<=?|>>=?|\+\+|--|&&|\|\||\^\^|##|[-+*/%&|^<>=!]=|.)",
    re.ASCII,
)
_KINDS = (
    dict.fromkeys(string.ascii_letters + "_", "name")
    | dict.fromkeys(string.digits, "number")
    | dict.fromkeys("+-*/%<>[](){}^|&~=!:;,?", "mark")
)
_LONGEST_GAP = 200  # of blank lines; a #line crosses a longer one


class ShaderError(Error):
    """A fault that the translator found. It reads as a line of a driver's log."""

    def __init__(self, line: int, reason: str, string: int = 0) -> None:
        super().__init__(f"{string}:{line}(1): error: {reason}")


@dataclass(slots=True, eq=False)
class Token:
    kind: str  # name, number or mark; the preprocessor lets no other kind out
    text: str
    line: int
    before: str  # the blanks in front of it
    string: int = 0  # the number of its source string, as #line sets it

    def made(self, text: str) -> "Token":
        """A new token in the same place."""
        return Token(_kind(text), text, self.line, " ", self.string)

    def error(self, reason: str) -> ShaderError:
        return ShaderError(self.line, reason, self.string)


def _kind(text: str) -> str:
    if text[:1] == ".":
        return "mark" if text == "." else "number"
    return _KINDS.get(text[:1], "stray")


def scan(text: str, line: int, string: int) -> list[Token]:
    """The tokens of one line that has no comments."""
    tokens = []
    for before, word in _TOKEN.findall(text.rstrip(BLANKS)):
        if SOFT_BREAK in before:
            line += before.count(SOFT_BREAK)
            before = " "
        tokens.append(Token(_KINDS.get(word[0]) or _kind(word), word, line, before, string))
    if tokens and not tokens[0].before:
        tokens[0].before = " "  # a #line may put two lines on one
    return tokens


def quoted(text: str) -> str:
    """A short, printable form of a shader's text, for a message."""
    return ascii(text[:60])


def joined(tokens: list[Token]) -> str:
    """Text for a GLSL 3.30 compiler that is at line 1 of string 0."""
    parts, line, string = [], 1, 0
    for token in tokens:
        if token.line != line or token.string != string:
            gap = token.line - line
            is_near = 0 < gap <= _LONGEST_GAP and token.string == string
            line, string = token.line, token.string
            parts.append("\n" * gap if is_near else f"\n#line {line} {string}\n")
        parts.append(token.before + token.text)
    return "".join(parts) + "\n"


def declarations(tokens: list[Token]) -> Iterator[list[Token]]:
    """The top-level statements, with their last tokens. A function ends with its body. The last may be cut short."""
    statement: list[Token] = []
    depth, is_function = 0, False
    for token in tokens:
        if token.text == "{" and not depth:
            is_function = bool(statement) and statement[-1].text == ")"
        statement.append(token)
        depth = max(depth + (token.text == "{") - (token.text == "}"), 0)
        if not depth and (token.text == ";" or (token.text == "}" and is_function)):
            yield statement
            statement, is_function = [], False
    if statement:
        yield statement
