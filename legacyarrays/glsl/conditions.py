"""Evaluates the integer expressions of #if and #line, in 64 bits as Mesa does."""

import operator
import re
from collections.abc import Callable

from legacyarrays.glsl.tokens import NESTING, Token, quoted

_INTEGER = re.compile(r"(?:0[xX](?P<hex>[0-9a-fA-F]{1,32})|(?P<octal>0[0-7]{0,32})|(?P<ten>[1-9][0-9]{0,32}))[uU]?")
_BASES = {"hex": 16, "octal": 8, "ten": 10}


def _quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


_UNARY: dict[str, Callable[[int], int]] = {
    "+": operator.pos, "-": operator.neg, "~": operator.invert, "!": operator.not_,
}  # fmt: skip
# From the loosest binding to the tightest.
_LEVELS: list[dict[str, Callable[[int, int], int]]] = [
    {"||": lambda left, right: bool(left or right)},
    {"&&": lambda left, right: bool(left and right)},
    {"|": operator.or_},
    {"^": operator.xor},
    {"&": operator.and_},
    {"==": operator.eq, "!=": operator.ne},
    {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge},
    {"<<": lambda left, right: left << right % 64, ">>": lambda left, right: left >> right % 64},
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": _quotient, "%": lambda left, right: left - right * _quotient(left, right)},
]
_BINARY = {text: (level, apply) for level, operators in enumerate(_LEVELS) for text, apply in operators.items()}


def integer(text: str) -> int | None:
    found = _INTEGER.fullmatch(text)
    return int(found[found.lastgroup], _BASES[found.lastgroup]) if found and found.lastgroup else None


def _wrapped(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


class _Reader:
    def __init__(self, directive: Token, tokens: list[Token], names_are_zero: bool) -> None:
        self.directive, self.waiting, self.names_are_zero = directive, tokens[::-1], names_are_zero

    def _take(self) -> Token:
        if not self.waiting:
            raise self.directive.error(f"the expression of #{self.directive.text} is incomplete")
        return self.waiting.pop()

    def _operand(self, matters: bool, depth: int) -> int:
        token = self._take()
        if depth > NESTING:
            raise token.error(f"the expression of #{self.directive.text} may nest {NESTING} deep")
        if token.text in _UNARY:
            return _wrapped(_UNARY[token.text](self._operand(matters, depth + 1)))
        if token.text == "(":
            inner = self.expression(0, matters, depth + 1)
            if (token := self._take()).text == ")":
                return inner
        elif token.kind == "name" and (self.names_are_zero or not matters):
            return 0
        elif (value := integer(token.text)) is not None:
            return _wrapped(value)
        raise token.error(f"{quoted(token.text)} is unexpected in #{self.directive.text}")

    def expression(self, loosest: int = 0, matters: bool = True, depth: int = 0) -> int:
        """What && or || has already decided does not matter, and may divide by zero."""
        left = self._operand(matters, depth)
        while self.waiting and (text := self.waiting[-1].text) in _BINARY and _BINARY[text][0] >= loosest:
            self.waiting.pop()
            level, apply = _BINARY[text]
            is_decided = text == ("||" if left else "&&")
            right = self.expression(level + 1, matters and not is_decided, depth + 1)
            if right or text not in ("/", "%"):
                left = _wrapped(apply(left, right))
            elif matters:
                raise self.directive.error(f"division by zero in #{self.directive.text}")
        return left


def evaluate(directive: Token, tokens: list[Token], most: int, names_are_zero: bool) -> list[int]:
    """The values of one to `most` expressions in a row. Their macros are already expanded."""
    reader = _Reader(directive, tokens, names_are_zero)
    values = [reader.expression()]
    while reader.waiting and len(values) < most:
        values.append(reader.expression())
    if reader.waiting:
        raise directive.error(f"{quoted(reader.waiting[-1].text)} is unexpected in #{directive.text}")
    return values
