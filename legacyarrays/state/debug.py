"""A context's debug output: which messages it wants, and where they go."""

import ctypes
import itertools
from collections import deque
from typing import NamedTuple

from legacyarrays.spec.registry import GL

MESSAGE_BYTES = 4096  # including the terminating NUL
LOGGED_MESSAGES = 128
GROUP_DEPTH = 64
LABEL_BYTES = 256

_CALLBACK = ctypes.CFUNCTYPE(None, *[ctypes.c_uint] * 4, ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p)


class Message(NamedTuple):
    source: int
    type: int
    id: int
    severity: int
    text: bytes


class Rule(NamedTuple):
    """The messages that one glDebugMessageControl call applies to. GL_DONT_CARE, or an id of None, matches all."""

    source: int
    type: int
    severity: int
    id: int | None = None


class Group(NamedTuple):
    opening: Message | None
    rules: dict[Rule, tuple[int, bool]]  # each rule's sequence number, and whether it enables its messages


class DebugOutput:
    def __init__(self) -> None:
        self.pointers = {GL.DEBUG_CALLBACK_FUNCTION: 0, GL.DEBUG_CALLBACK_USER_PARAM: 0}
        self.owners: object = None  # the Python objects behind those pointers
        self.log: deque[Message] = deque()
        self.groups = [Group(None, {})]
        self._clock, self._is_calling = itertools.count(), False
        self.control(Rule(GL.DONT_CARE, GL.DONT_CARE, GL.DONT_CARE), True)
        self.control(Rule(GL.DONT_CARE, GL.DONT_CARE, GL.DEBUG_SEVERITY_LOW), False)

    def control(self, rule: Rule, enabled: bool) -> None:
        self.groups[-1].rules[rule] = next(self._clock), enabled

    def _wants(self, message: Message) -> bool:
        """The latest rule that matches decides."""
        choices = [(each, GL.DONT_CARE) for each in (message.source, message.type, message.severity)]
        matching = [Rule(source, kind, severity) for source, kind, severity in itertools.product(*choices)]
        matching.append(Rule(message.source, message.type, GL.DONT_CARE, message.id))
        rules = self.groups[-1].rules
        return max(rules[each] for each in matching if each in rules)[1]

    def send(self, message: Message) -> None:
        """Delivers a message. Those raised inside the callback are dropped, to prevent endless recursion."""
        if self._is_calling or not self._wants(message):
            return
        text = message.text[: MESSAGE_BYTES - 1]
        callback, parameter = self.pointers.values()
        if callback:
            # Keep the callback alive, since it may replace itself while it runs.
            self._is_calling, _kept = True, self.owners
            try:
                _CALLBACK(callback)(*message[:4], len(text), text, parameter)
            finally:
                self._is_calling = False
        elif len(self.log) < LOGGED_MESSAGES:
            self.log.append(message._replace(text=text))
