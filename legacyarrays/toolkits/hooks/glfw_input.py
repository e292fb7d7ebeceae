"""The keys and the pointer of a recorded glfw program: a test's if it has any, and never the real pointer."""

import ctypes
from collections import deque
from collections.abc import Callable
from dataclasses import replace as changed
from typing import Any

from legacyarrays.input.events import Held, Pair, hands
from legacyarrays.input.keys import KEYS, Key
from legacyarrays.toolkits.hooks.window import replace

_BUTTONS = ("left", "right", "middle")
_POINTER_CALLBACKS = ("mouse_button", "cursor_pos", "cursor_enter", "scroll")


def window_key(handle: Any) -> int | None:
    return ctypes.cast(handle, ctypes.c_void_p).value if handle else None


class Input:
    """Events wait until the program polls. They are for `window`."""

    def __init__(self, real: Any, expose: Callable[[Any], None]) -> None:
        self._real, self._expose = real, expose
        self._waiting: deque[Callable[[], None]] = deque()
        self.callbacks: dict[tuple[int | None, str], Any] = {}
        self.window: Any = None
        self.held, self._has_entered = Held(), False
        self.stuck_keys: set[int] = set()  # pressed since the program last asked, for its sticky modes
        self.stuck_buttons: set[int] = set()

    @property
    def has_events(self) -> bool:
        return bool(self._waiting)

    def dispatch(self) -> bool:
        """Return whether there was any event."""
        had_any = self.has_events
        while self._waiting:
            self._waiting.popleft()()
        return had_any

    def forget(self, key: int | None) -> None:
        self.callbacks = {place: each for place, each in self.callbacks.items() if place[0] != key}
        if key == window_key(self.window):
            self._waiting.clear()

    def _call(self, name: str, *arguments: Any) -> None:
        if callback := self.callbacks.get((window_key(self.window), name)):
            callback(self.window, *arguments)

    def _add(self, held: Held, name: str, *arguments: Any) -> None:
        def send() -> None:
            self.held = held
            self._call(name, *arguments)

        self._waiting.append(send)

    def code(self, key: Key) -> int:
        if len(key.name) == 1:
            return ord(key.name.upper()) if key.name in KEYS else int(self._real.KEY_UNKNOWN)
        return int(getattr(self._real, f"KEY_{key.name.upper()}"))

    def _mods(self, held: Held) -> int:
        return sum(getattr(self._real, f"MOD_{name.upper()}") for name in held.modifiers)

    def key(self, key: Key, down: bool, held: Held) -> None:
        code = self.code(key)
        scancode = max(self._real.get_key_scancode(code), 0) if code > 0 else 0
        self._add(held, "key", code, scancode, int(down), self._mods(held))
        if down:
            self._waiting.append(lambda: self.stuck_keys.add(code))
        if down and held.character(key):
            self._add(held, "char_mods", ord(held.character(key)), self._mods(held))
        if down and held.text(key):
            self._add(held, "char", ord(held.text(key)))

    def button(self, name: str, down: bool, held: Held) -> None:
        self._add(held, "mouse_button", _BUTTONS.index(name), int(down), self._mods(held))
        if down:
            self._waiting.append(lambda: self.stuck_buttons.add(_BUTTONS.index(name)))

    def move(self, by: Pair, held: Held) -> None:
        if not self._has_entered:
            self._has_entered = True
            self._add(held, "cursor_enter", 1)
        self._add(held, "cursor_pos", *map(float, held.point))

    def scroll(self, up: int, right: int, held: Held) -> None:
        self._add(held, "scroll", float(-right), float(up))

    def resize(self, size: Pair) -> None:
        def send() -> None:
            self._real.set_window_size(self.window, *size)  # which calls the program's callbacks
            self._expose(self.window)

        self._waiting.append(send)


def _keep_callbacks(glfw: Any, given: Input, names: tuple[str, ...]) -> None:
    def setter(name: str) -> Callable[[Any, Any], Any]:
        def set_callback(window: Any, cbfun: Any) -> Any:
            before = given.callbacks.get((window_key(window), name))
            given.callbacks[window_key(window), name] = cbfun
            return before

        return set_callback

    vars(glfw).update({f"set_{name}_callback": setter(name) for name in names})


def _is_down(real: Any, window: Any, mode: int, code: int, stuck: set[int], down: set[int]) -> int:
    was_stuck = code in stuck and real.get_input_mode(window, mode)
    stuck.discard(code)
    return int(bool(was_stuck) or code in down)


def adapt_pointer(glfw: Any, real: Any, given: Input) -> None:
    def get_cursor_pos(window: Any) -> tuple[float, float]:
        return float(given.held.point[0]), float(given.held.point[1])

    def set_cursor_pos(window: Any, xpos: float, ypos: float) -> None:
        hands.warp(xpos, ypos)
        given.held = changed(given.held, point=hands.held.point)

    def get_mouse_button(window: Any, button: int) -> int:
        down = {_BUTTONS.index(name) for name in given.held.buttons}
        return _is_down(real, window, real.STICKY_MOUSE_BUTTONS, button, given.stuck_buttons, down)

    _keep_callbacks(glfw, given, _POINTER_CALLBACKS)
    replace(glfw, get_cursor_pos, set_cursor_pos, get_mouse_button)


def adapt_keyboard(glfw: Any, real: Any, given: Input) -> None:
    def get_key(window: Any, key: int) -> int:
        down = set(map(given.code, given.held.keys))
        return _is_down(real, window, real.STICKY_KEYS, key, given.stuck_keys, down)

    _keep_callbacks(glfw, given, ("key", "char", "char_mods"))
    replace(glfw, get_key)
