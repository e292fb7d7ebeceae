"""Turns scripted keys and clicks into the events that freeglut would give the recorded window."""

from typing import Any

from legacyarrays.glut.desktop import Event, EventKind
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.glut.window import Window
from legacyarrays.input.events import Held, Pair
from legacyarrays.input.keys import MODIFIERS, Key

_CONTROL_KEYS = {
    "escape": b"\x1b", "enter": b"\r", "kp_enter": b"\r", "tab": b"\t", "backspace": b"\b", "delete": b"\x7f",
}  # fmt: skip
_MODIFIER_NAMES = {"shift": "SHIFT", "control": "CTRL", "alt": "ALT", "super": "SUPER"}
_BUTTONS = {"left": GLUT.LEFT_BUTTON, "middle": GLUT.MIDDLE_BUTTON, "right": GLUT.RIGHT_BUTTON}


def _meaning(key: Key, held: Held) -> bytes | int | None:
    if character := held.character(key):
        is_control = "control" in held.modifiers and "@" <= character <= "~"
        return bytes([ord(character) & 31 if is_control else ord(character)]) if ord(character) < 256 else None
    name = f"{_MODIFIER_NAMES[MODIFIERS[key.name]]}_{key.name[0]}" if key.name in MODIFIERS else key.name
    return _CONTROL_KEYS.get(key.name) or getattr(GLUT, f"KEY_{name.upper()}", None)


class _Receiver:
    def __init__(self, top: Window) -> None:
        self._top = top

    def _post(self, kind: EventKind, held: Held, *arguments: Any) -> None:
        modifiers = sum(getattr(GLUT, f"ACTIVE_{_MODIFIER_NAMES[name]}") for name in held.modifiers)
        session.desktop.events.append(Event(self._top.frame, kind, modifiers, arguments))

    def key(self, key: Key, down: bool, held: Held) -> None:
        # X gives the modifiers as they were before the event.
        before = Held(held.keys ^ {key})
        if meaning := _meaning(key, held):
            self._post("key", before, meaning, down, False, held.point)

    def button(self, name: str, down: bool, held: Held) -> None:
        self._post("button", held, _BUTTONS[name], down)

    def move(self, by: Pair, held: Held) -> None:
        self._post("motion", held, held.point)

    def scroll(self, up: int, right: int, held: Held) -> None:
        self._post("wheel", held, int(bool(right)), up or -right)

    def resize(self, size: Pair) -> None:
        self._top.frame.resize(size)
        self._post("reshaped", Held())


def receiver() -> _Receiver | None:
    return _Receiver(top) if (top := session.recorded_window) else None
