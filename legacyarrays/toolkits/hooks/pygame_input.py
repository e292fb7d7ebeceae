"""Gives a test's keys and clicks to pygame, whose headless window has no devices of its own."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace as changed
from functools import wraps
from typing import Any

from legacyarrays.input import events
from legacyarrays.input.actions import BUTTONS
from legacyarrays.input.events import Held, Pair, hands
from legacyarrays.input.keys import MODIFIERS, Key
from legacyarrays.toolkits.hooks.window import replace

_SCANCODES = 512
_NOT_A_CHARACTER = 1 << 30  # SDL's code for such a key is its scancode with this bit
_CONTROL_CHARACTERS = {"enter": "\r", "escape": "\x1b", "backspace": "\b", "tab": "\t", "delete": "\x7f"}
_MODIFIER_NAMES = {"shift": "SHIFT", "control": "CTRL", "alt": "ALT", "super": "META"}
_WHEEL_UP_BUTTON, _WHEEL_DOWN_BUTTON = 4, 5


def _code(key: Key) -> int:
    character = _CONTROL_CHARACTERS.get(key.name) or (not key.name.startswith("kp_") and key.text)
    return ord(character) if character else key.scancode | _NOT_A_CHARACTER


class _Input:
    """As with SDL, the state that a program can ask for changes only when it looks for events."""

    def __init__(self, pygame: Any, set_size: Callable[[Pair], None]) -> None:
        self._pygame, self._set_size, self._post = pygame, set_size, pygame.event.post
        self._waiting: deque[Callable[[], None]] = deque()
        self.held, self.moved = Held(), (0, 0)
        self.just: dict[bool, Held] = {True: Held(), False: Held()}  # what went down, and up, at the last look
        self.types_text = True

    def pump(self) -> None:
        self.just = {True: Held(), False: Held()}
        while self._waiting:
            self._waiting.popleft()()

    def _send(self, kind: str, **attributes: Any) -> None:
        self._post(self._pygame.event.Event(getattr(self._pygame, kind), attributes))

    def mods(self) -> int:
        names = [key.name for key in self.held.keys if key.name in MODIFIERS]
        return sum(getattr(self._pygame, f"KMOD_{name[0].upper()}{_MODIFIER_NAMES[MODIFIERS[name]]}") for name in names)

    def key(self, key: Key, down: bool, held: Held) -> None:
        def send() -> None:
            self.held, self.just[down] = held, changed(self.just[down], keys=self.just[down].keys | {key})
            text = held.character(key) or _CONTROL_CHARACTERS.get(key.name, "")
            if "control" in held.modifiers and text.isascii() and text.isalpha():
                text = chr(ord(text) & 31)
            details = {"unicode": text, "key": _code(key), "mod": self.mods(), "scancode": key.scancode}
            self._send("KEYDOWN" if down else "KEYUP", **details, window=None)
            if down and held.text(key) and self.types_text:
                self._send("TEXTINPUT", text=held.text(key), window=None)

        self._waiting.append(send)

    def _send_button(self, number: int, down: bool) -> None:
        kind = "MOUSEBUTTONDOWN" if down else "MOUSEBUTTONUP"
        self._send(kind, pos=self.held.point, button=number, clicks=1, touch=False, window=None)

    def button(self, name: str, down: bool, held: Held) -> None:
        def send() -> None:
            self.held, self.just[down] = held, changed(self.just[down], buttons=self.just[down].buttons | {name})
            self._send_button(BUTTONS.index(name) + 1, down)

        self._waiting.append(send)

    def move(self, by: Pair, held: Held) -> None:
        def send() -> None:
            self.held, self.moved = held, (self.moved[0] + by[0], self.moved[1] + by[1])
            buttons = tuple(int(name in held.buttons) for name in BUTTONS)
            self._send("MOUSEMOTION", pos=held.point, rel=by, buttons=buttons, touch=False, window=None)

        self._waiting.append(send)

    def scroll(self, up: int, right: int, held: Held) -> None:
        def send() -> None:
            for down in (True, False) if up else ():
                self._send_button(_WHEEL_UP_BUTTON if up > 0 else _WHEEL_DOWN_BUTTON, down)
            amounts = {"x": right, "y": up, "precise_x": float(right), "precise_y": float(up)}
            self._send("MOUSEWHEEL", **amounts, flipped=False, touch=False, window=None)

        self._waiting.append(send)

    def resize(self, size: Pair) -> None:
        def send() -> None:
            self._set_size(size)
            self._send("VIDEORESIZE", size=size, w=size[0], h=size[1])
            for kind in "WINDOWRESIZED", "WINDOWSIZECHANGED":
                self._send(kind, x=size[0], y=size[1], window=None)
            self._send("VIDEOEXPOSE")

        self._waiting.append(send)


def _adapt_keyboard(pygame: Any, given: _Input) -> None:
    def table(held: Held) -> Any:
        down = {key.scancode for key in held.keys} - {0}
        return pygame.key.ScancodeWrapper(tuple(code in down for code in range(_SCANCODES)))

    answers = {
        "get_pressed": lambda: table(given.held),
        "get_just_pressed": lambda: table(given.just[True]),
        "get_just_released": lambda: table(given.just[False]),
        "get_mods": given.mods,
        "get_focused": lambda: True,
        "start_text_input": lambda: setattr(given, "types_text", True),
        "stop_text_input": lambda: setattr(given, "types_text", False),
    }
    vars(pygame.key).update({name: answer for name, answer in answers.items() if hasattr(pygame.key, name)})


def _adapt_mouse(pygame: Any, given: _Input) -> None:
    def table(held: Held, count: int = 5) -> tuple[bool, ...]:
        return tuple(name in held.buttons for name in (*BUTTONS, None, None)[:count])

    def get_rel() -> Pair:
        moved, given.moved = given.moved, (0, 0)
        return moved

    def set_pos(*point: Any) -> None:
        hands.warp(*(point if len(point) == 2 else point[0]))
        given.held = changed(given.held, point=hands.held.point)

    answers = {
        "get_pos": lambda desktop=False: given.held.point,
        "get_pressed": lambda num_buttons=3, desktop=False: table(given.held, num_buttons),
        "get_just_pressed": lambda: table(given.just[True]),
        "get_just_released": lambda: table(given.just[False]),
        "get_focused": lambda: True,
    }
    vars(pygame.mouse).update({name: answer for name, answer in answers.items() if hasattr(pygame.mouse, name)})
    replace(pygame.mouse, get_rel, set_pos)


def adapt(pygame: Any, has_window: Callable[[], bool], set_size: Callable[[Pair], None]) -> None:
    given = _Input(pygame, set_size)

    def pumping_first(real: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(real)
        def look(*arguments: Any, **named: Any) -> Any:
            if named.get("pump", True) and has_window():
                given.pump()
            return real(*arguments, **named)

        return look

    names = ("get", "peek", "poll", "pump", "clear")
    replace(pygame.event, *(pumping_first(getattr(pygame.event, name)) for name in names))
    _adapt_keyboard(pygame, given)
    _adapt_mouse(pygame, given)
    events.finders.append(lambda: given if has_window() else None)
