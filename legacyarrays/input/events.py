"""Turns steps into events, and gives them to whichever toolkit has the program's window."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

from legacyarrays.input.actions import Step
from legacyarrays.input.keys import MODIFIERS, Key, key_named

Pair = tuple[int, int]


@dataclass(frozen=True)
class Held:
    """The keyboard and the pointer at one moment."""

    keys: frozenset[Key] = frozenset()
    buttons: frozenset[str] = frozenset()
    point: Pair = (0, 0)

    @property
    def modifiers(self) -> set[str]:
        return {MODIFIERS[key.name] for key in self.keys if key.name in MODIFIERS}

    def character(self, key: Key) -> str:
        return key.shifted if "shift" in self.modifiers else key.text

    def text(self, key: Key) -> str:
        """The text that the key types, which is none while a modifier other than Shift is down."""
        return "" if self.modifiers - {"shift"} else self.character(key)


class Receiver(Protocol):
    """Delivers input events to a toolkit. `held` is the state after the event."""

    def key(self, key: Key, down: bool, held: Held) -> None: ...

    def button(self, name: str, down: bool, held: Held) -> None: ...

    def move(self, by: Pair, held: Held) -> None: ...

    def scroll(self, up: int, right: int, held: Held) -> None:
        """Scrolls by one notch, so either `up` or `right` is 0."""

    def resize(self, size: Pair) -> None: ...


# Toolkit hooks add a function here that returns their Receiver, while they have a window unknown to any X server.
finders: list[Callable[[], Receiver | None]] = []
# A hook whose picture is only part of an X window adds a function here that returns the picture's corner on screen.
corners: list[Callable[[], Pair | None]] = []


def toolkits_receiver() -> Receiver | None:
    return next(filter(None, (find() for find in finders)), None)


class Hands:
    def __init__(self) -> None:
        self.held = Held()

    def warp(self, x: float, y: float) -> None:
        """Call when the program itself has moved the pointer."""
        self.held = replace(self.held, point=(int(x), int(y)))

    def give(self, step: Step, receiver: Receiver) -> None:
        """Sends one step to the receiver.

        Pressing a key or button that is down, or releasing one that is up, does nothing.
        """
        held = self.held
        match step:
            case ("key", name, down) if ((key := key_named(name)) in held.keys) != down:
                self.held = replace(held, keys=held.keys ^ {key})
                receiver.key(key, down, self.held)
            case ("button", name, down) if (name in held.buttons) != down:
                self.held = replace(held, buttons=held.buttons ^ {name})
                receiver.button(name, down, self.held)
            case ("move", x, y):
                self.held = replace(held, point=(x, y))
                receiver.move((x - held.point[0], y - held.point[1]), self.held)
            case ("scroll", up, right):
                for notch in [(1 if up > 0 else -1, 0)] * abs(up) + [(0, 1 if right > 0 else -1)] * abs(right):
                    receiver.scroll(*notch, held)
            case ("resize", width, height):
                receiver.resize((width, height))


hands = Hands()
