"""Defines and expands the macros of one shader."""

from collections.abc import Iterable
from typing import NamedTuple

from legacyarrays.glsl.tokens import NESTING, Token, quoted, scan

EXPANDED_BYTES = 2**21  # the most that all macro calls together may read and write; a token counts one more

_PLACES = ("__LINE__", "__FILE__")
# Two kinds of token that exist only during expansion.
_END = "end"  # follows what a macro became; from there on the macro may be expanded again
_SPENT = "spent"  # a macro's name met inside that macro, which is never expanded


class _Macro(NamedTuple):
    parameters: dict[str, int] | None  # None if it takes no brackets
    body: list[Token]

    def spelling(self) -> tuple[object, ...]:
        return self.parameters, [token.text for token in self.body]


def _parameters(name: Token, tokens: list[Token]) -> tuple[dict[str, int], list[Token]]:
    """`tokens` follow the opening bracket. Also gives the body."""
    texts = [token.text for token in tokens]
    end = texts.index(")") if ")" in texts else -1
    is_list = end > 0 and end % 2 and all(each.kind == "name" for each in tokens[:end:2])
    if end and not (is_list and set(texts[1:end:2]) <= {","}):
        raise name.error(f"the parameters of the macro {quoted(name.text)} must be names with commas between")
    parameters = {text: index for index, text in enumerate(texts[:end:2])}
    if len(parameters) < (end + 1) // 2:
        raise name.error(f"the macro {quoted(name.text)} has two parameters of one name")
    return parameters, tokens[end + 1 :]


class Macros:
    def __init__(self) -> None:
        self._table = {name: _Macro(None, []) for name in _PLACES}
        self._expanding: set[str] = set()
        self._allowance = EXPANDED_BYTES

    def __contains__(self, name: str) -> bool:
        return name in self._table

    def predefine(self, names: Iterable[str], value: int) -> None:
        self._table |= dict.fromkeys(names, _Macro(None, scan(str(value), 0, 0)))

    def define(self, name: Token, rest: list[Token]) -> None:
        self._check_own(name)
        if any(token.text == "#" for token in rest):
            raise name.error(f"the macro {quoted(name.text)} uses the operator #, which GLSL lacks")
        has_parameters = bool(rest) and rest[0].text == "(" and not rest[0].before
        macro = _Macro(*_parameters(name, rest[1:])) if has_parameters else _Macro(None, rest)
        if self._table.setdefault(name.text, macro).spelling() != macro.spelling():
            raise name.error(f"the macro {quoted(name.text)} is already defined as something else")

    def undefine(self, name: Token) -> None:
        self._check_own(name)
        self._table.pop(name.text, None)

    def _check_own(self, name: Token) -> None:
        if name.text in (*_PLACES, "defined") or name.text.startswith("GL_"):
            raise name.error(f"the macro name {quoted(name.text)} is reserved")

    def expand(self, tokens: list[Token], in_condition: bool = False) -> list[Token]:
        """In a condition, `defined NAME` becomes a number."""
        expanded = self._expand(tokens, in_condition, 0)
        for token in expanded:
            if token.kind == _SPENT:
                token.kind = "name"
        return expanded

    def _expand(self, tokens: list[Token], in_condition: bool, depth: int) -> list[Token]:
        done, waiting, table = [], tokens[::-1], self._table
        while waiting:
            token = waiting.pop()
            if token.text not in table:
                done.append(self._is_defined(token, waiting) if in_condition and token.text == "defined" else token)
            elif token.kind == _END:
                self._finish(token, waiting)
            elif token.kind == _SPENT or token.text in self._expanding:
                token.kind = _SPENT
                done.append(token)
            elif token.text in _PLACES:
                done.append(token.made(str(token.line if token.text == "__LINE__" else token.string)))
            elif table[token.text].parameters is not None and self._peek(waiting) != "(":
                done.append(token)
            else:
                if depth >= NESTING:
                    raise token.error(f"macro calls may nest {NESTING} deep")
                body = self._substitute(token, waiting, in_condition, depth)
                self._expanding.add(token.text)
                waiting.append(Token(_END, token.text, token.line, ""))
                waiting += reversed(body)
        return done

    def _finish(self, end: Token, waiting: list[Token]) -> None:
        self._expanding.discard(end.text)
        if waiting:
            waiting[-1].before = " "  # so that it cannot merge with what the macro became

    def _peek(self, waiting: list[Token]) -> str:
        while waiting and waiting[-1].kind == _END:
            self._finish(waiting.pop(), waiting)
        return waiting[-1].text if waiting else ""

    def _is_defined(self, operator: Token, waiting: list[Token]) -> Token:
        count = 3 if self._peek(waiting) == "(" else 1
        operand = [waiting.pop() for _ in range(count) if self._peek(waiting)]
        is_whole = len(operand) == count and (count == 1 or operand[2].text == ")")
        if not is_whole or operand[count // 2].kind not in ("name", _SPENT):
            raise operator.error("`defined` takes the name of a macro")
        return operator.made("1" if operand[count // 2].text in self._table else "0")

    def _charge(self, call: Token, tokens: list[Token]) -> None:
        self._allowance -= 1 + len(tokens) + sum([len(token.text) for token in tokens])
        if self._allowance < 0:
            raise call.error(f"the macros expand to more than the limit of {EXPANDED_BYTES} bytes")

    def _arguments(self, call: Token, waiting: list[Token], count: int) -> list[list[Token]]:
        arguments: list[list[Token]] = [[]]
        waiting.pop()
        brackets = 0
        while (text := self._peek(waiting)) != ")" or brackets:
            if not text:
                raise call.error(f"the call of the macro {quoted(call.text)} has no closing bracket")
            token = waiting.pop()
            brackets += (text == "(") - (text == ")")
            if text in self._expanding:
                token.kind = _SPENT
            if text == "," and not brackets:
                arguments.append([])
            else:
                arguments[-1].append(token)
        waiting.pop()
        if len(arguments) != count and (count or arguments != [[]]):
            raise call.error(f"the macro {quoted(call.text)} takes {count} arguments, not {len(arguments)}")
        for argument in arguments:
            self._charge(call, argument)
        return arguments

    def _substitute(self, call: Token, waiting: list[Token], in_condition: bool, depth: int) -> list[Token]:
        """The macro's body with its arguments, as new tokens in the place of the call."""
        parameters, body = self._table[call.text]
        arguments = [] if parameters is None else self._arguments(call, waiting, len(parameters))
        if body and "##" in (body[0].text, body[-1].text):
            raise call.error(f"## cannot stand at either end of the macro {quoted(call.text)}")
        self._charge(call, body)
        expanded: dict[int, list[Token]] = {}
        result: list[Token] = []
        pastes = has_left_side = False
        for at, token in enumerate(body):
            if token.text == "##":
                pastes = True
                continue
            part = [token]
            if parameters and token.text in parameters:
                index = parameters[token.text]
                part = arguments[index]
                if not pastes and not (at + 1 < len(body) and body[at + 1].text == "##"):
                    if index not in expanded:
                        expanded[index] = self._expand(part, in_condition, depth + 1)
                    part = expanded[index]
                self._charge(call, part)
            if pastes and has_left_side and part:
                # Two that make no single token stay apart, as compilers other than Mesa's allow.
                pasted = scan(result.pop().text + part[0].text, 0, 0)
                self._charge(call, pasted)
                part = pasted + part[1:]
            result += part
            pastes, has_left_side = False, bool(part) or (pastes and has_left_side)
        return [Token(token.kind, token.text, call.line, " ", call.string) for token in result]
