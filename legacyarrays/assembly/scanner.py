"""Splits a program's text into tokens, as the parser asks for them."""

import re
from typing import NamedTuple

from legacyarrays.assembly.errors import AssemblyError

_TOKEN = re.compile(
    r"""(?:[ \t\r\n]+|\#[^\r\n]*)*+
    (?: (?P<word>[A-Za-z_$][\w$]*|[123]D)
      | (?P<mark>\.\.)
      # The point in 0..3 and in 2.x is no part of the number.
      | (?P<number>(?:\d+(?:\.(?![.xyzwrgba])\d*)?|\.\d+)(?:[eE][-+]?\d+)?)
      | (?P<other>.|\Z)
    )""",
    re.ASCII | re.VERBOSE | re.DOTALL,
)
_SHOWN_LENGTH = 40


class Token(NamedTuple):
    kind: str
    text: str  # empty at the end
    position: int

    def __str__(self) -> str:
        return ascii(self.text[:_SHOWN_LENGTH]) if self.text else "the end of the text"

    def error(self, reason: str) -> AssemblyError:
        return AssemblyError(self.position, reason)

    def unexpected(self, wanted: str) -> AssemblyError:
        return self.error(f"expected {wanted}, and found {self}")


class Scanner:
    def __init__(self, text: str, start: int) -> None:
        self._text = text
        self.next = self._token_at(start)

    def _token_at(self, position: int) -> Token:
        found = _TOKEN.match(self._text, position)
        assert found and found.lastgroup
        return Token(found.lastgroup, found[found.lastgroup], found.start(found.lastgroup))

    def second(self) -> Token:
        """The token after the next."""
        return self._token_at(self.next.position + len(self.next.text))

    def take(self) -> Token:
        token, self.next = self.next, self.second()
        return token

    def accept(self, text: str) -> bool:
        """Take the next token if it is that one."""
        if self.next.text != text:
            return False
        self.take()
        return True

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.next.unexpected(repr(text))

    def is_negative(self) -> bool:
        """Take a sign, if there is one."""
        return not self.accept("+") and self.accept("-")

    def integer(self, what: str, low: int, high: int) -> int:
        token = self.take()
        if token.kind != "number" or not token.text.isdigit():
            raise token.unexpected(f"a whole number as {what}")
        # Unlike int, float takes any number of digits.
        if not low <= (value := float(token.text)) <= high:
            raise token.error(f"{what} is {token.text[:_SHOWN_LENGTH]}, and must lie between {low} and {high}")
        return int(value)

    def number(self) -> float:
        sign = -1 if self.is_negative() else 1
        token = self.take()
        if token.kind != "number":
            raise token.unexpected("a number")
        return sign * float(token.text)
