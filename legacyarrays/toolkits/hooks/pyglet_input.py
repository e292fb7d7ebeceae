"""Gives a test's keys and clicks to pyglet 1.5's headless windows, as its X windows would get them."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from legacyarrays.input import events
from legacyarrays.input.events import Held, Pair, hands
from legacyarrays.input.keys import Key
from legacyarrays.toolkits.hooks.window import replace

_MODIFIERS = {"shift": "MOD_SHIFT", "control": "MOD_CTRL", "alt": "MOD_ALT", "super": "MOD_WINDOWS"}
# The text motion of a key, and the one that it has with Control.
_MOTIONS = {
    "up": ("UP", None), "down": ("DOWN", None), "left": ("LEFT", "PREVIOUS_WORD"), "right": ("RIGHT", "NEXT_WORD"),
    "home": ("BEGINNING_OF_LINE", "BEGINNING_OF_FILE"), "end": ("END_OF_LINE", "END_OF_FILE"),
    "page_up": ("PREVIOUS_PAGE", None), "page_down": ("NEXT_PAGE", None), "backspace": ("BACKSPACE", None),
    "delete": ("DELETE", None),
}  # fmt: skip

_waiting: deque[tuple[Any, Callable[[], None]]] = deque()


def dispatch() -> bool:
    """Return whether there was any event."""
    had_any = bool(_waiting)
    while _waiting:
        window, send = _waiting.popleft()
        if window.context is not None:
            window.switch_to()
            window._legacy_invalid = True
            allowed, window._allow_dispatch_event = window._allow_dispatch_event, True
            try:
                send()
            finally:
                window._allow_dispatch_event = allowed
    return had_any


class _Receiver:
    def __init__(self, pyglet: Any, window: Any) -> None:
        self._keys, self._mouse, self._window = pyglet.window.key, pyglet.window.mouse, window

    def _add(self, name: str, *arguments: Any) -> None:
        _waiting.append((self._window, partial(self._window.dispatch_event, name, *arguments)))

    def _add_at(self, held: Held, name: str, *arguments: Any) -> None:
        """pyglet counts rows from the bottom: from 0 for a motion, and from 1 for the others."""
        window, row = self._window, held.point[1] + (name in ("on_mouse_motion", "on_mouse_drag"))

        def send() -> None:
            window._mouse_x, window._mouse_y = held.point[0], window.height - row
            window._mouse_in_window = True
            window.dispatch_event(name, window._mouse_x, window._mouse_y, *arguments)

        _waiting.append((window, send))

    def _modifiers(self, held: Held) -> int:
        return sum(getattr(self._keys, _MODIFIERS[name]) for name in held.modifiers)

    def key(self, key: Key, down: bool, held: Held) -> None:
        # X gives the modifiers as they were before the event.
        self._add("on_key_press" if down else "on_key_release", key.symbol, self._modifiers(Held(held.keys ^ {key})))
        if not down:
            return
        if motion := _MOTIONS.get(key.name, (None, None))["control" in held.modifiers]:
            name = "on_text_motion_select" if "shift" in held.modifiers else "on_text_motion"
            self._add(name, getattr(self._keys, f"MOTION_{motion}"))
        if text := "\r" if key.name.endswith("enter") else held.text(key):
            self._add("on_text", text)

    def button(self, name: str, down: bool, held: Held) -> None:
        number = getattr(self._mouse, name.upper())
        self._add_at(held, "on_mouse_press" if down else "on_mouse_release", number, self._modifiers(held))

    def move(self, by: Pair, held: Held) -> None:
        if not self._window._mouse_in_window and not any(window is self._window for window, _ in _waiting):
            self._add_at(held, "on_mouse_enter")
        if buttons := sum(getattr(self._mouse, name.upper()) for name in held.buttons):
            self._add_at(held, "on_mouse_drag", by[0], -by[1], buttons, self._modifiers(held))
        else:
            self._add_at(held, "on_mouse_motion", by[0], -by[1])

    def scroll(self, up: int, right: int, held: Held) -> None:
        self._add_at(held, "on_mouse_scroll", right, up)

    def resize(self, size: Pair) -> None:
        _waiting.append((self._window, partial(self._window.set_size, *size)))
        self._add("on_expose")


def adapt(pyglet: Any, window_class: Any) -> None:
    real = window_class.dispatch_events

    def dispatch_events(window: Any) -> None:
        real(window)
        if dispatch() and window.context is not None:
            window.switch_to()

    def set_mouse_position(window: Any, x: int, y: int) -> None:
        hands.warp(x, window.height - 1 - y)

    def receiver() -> _Receiver | None:
        """Input goes to the window that has drawn last."""
        windows = [each for each in pyglet.app.windows if isinstance(each, window_class)]
        windows.sort(key=lambda each: each.context is not pyglet.gl.current_context)
        return _Receiver(pyglet, windows[0]) if windows else None

    replace(window_class, dispatch_events)
    window_class.set_mouse_position = set_mouse_position
    events.finders.append(receiver)
