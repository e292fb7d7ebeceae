"""What a user can do to a program. A test calls these methods, and an input file names them."""

import operator
import unicodedata
from typing import Any, SupportsIndex

from legacyarrays.input import keys

# A kind and its values: ("key", name, down), ("button", name, down), ("move", x, y), ("scroll", up, right),
# ("resize", width, height), ("frames", count), or ("later", step) for the end of a tap.
Step = tuple[Any, ...]

BUTTONS = ("left", "middle", "right")
_FARTHEST = 16384  # in pixels. X11 holds a position in 16 bits.
_MOST_NOTCHES = 1000


def whole(name: str, value: Any, least: int, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if number < least or (most is not None and number > most):
        limits = f"at least {least}" if most is None else f"between {least} and {most}"
        raise ValueError(f"{name} is {number}, and must be {limits}")
    return number


def _point(x: Any, y: Any) -> tuple[int, int]:
    def pixel(name: str, value: Any) -> int:
        is_near = isinstance(value, float) and abs(value) <= _FARTHEST
        return whole(name, int(value // 1) if is_near else value, -_FARTHEST, _FARTHEST)

    return pixel("x", x), pixel("y", y)


def _button(name: str) -> str:
    if name not in BUTTONS:
        raise ValueError(f"the button must be 'left', 'middle' or 'right', not {name!r}")
    return name


class Actions:
    """Gathers steps. Each method checks all its arguments before it adds any."""

    def __init__(self) -> None:
        self._steps: list[Step] = []
        # The releases of tapped keys and buttons. They wait for a frame, or a program that polls would miss the tap.
        self._releases: list[Step] = []
        self._held: set[str] = set()

    def _add(self, *steps: Step) -> None:
        """Adds steps, after releasing any tap in progress.

        A tap of a plain key survives pointer input, and a click survives plain keys.
        """
        is_modifying = any(each[1] in keys.MODIFIERS for each in (*self._releases, *steps))
        of_keyboard = {each[0] == "key" for each in steps}
        ending = [each for each in self._releases if is_modifying or (each[0] == "key") in of_keyboard]
        self._releases = [each for each in self._releases if each not in ending]
        self._steps += [*ending, *steps]

    def _add_frames(self, count: int) -> None:
        self._steps += [*(("later", each) for each in self._releases), ("frames", count)]
        self._releases = []

    def _take_steps(self) -> list[Step]:
        steps, self._steps = self._steps, []
        return steps

    def _tap(self, names: list[str]) -> None:
        free = [name for name in names if name not in self._held]
        self._add(*(("key", name, True) for name in free))
        self._releases += [("key", name, False) for name in reversed(free)]

    def key(self, name: str) -> None:
        """Tap a key, such as "a", "space" or "ctrl+s". It stays down for one frame."""
        self._tap(keys.parse(name))

    def key_down(self, name: str) -> None:
        """Press a key, and keep it down."""
        names = keys.parse(name)
        self._add(*(("key", each, True) for each in names))
        self._held.update(names)

    def key_up(self, name: str) -> None:
        names = keys.parse(name)
        self._add(*(("key", each, False) for each in reversed(names)))
        self._held.difference_update(names)

    def type(self, text: str) -> None:
        """Tap the key of each character."""
        if not isinstance(text, str):
            raise TypeError(f"the text must be a string, not {text!r}")
        for names in [keys.for_character(character) for character in unicodedata.normalize("NFC", text)]:
            self._tap(names)

    def move(self, x: float, y: float) -> None:
        """Move the pointer, to a pixel that is counted from the picture's top left corner."""
        self._add(("move", *_point(x, y)))

    def mouse_down(self, button: str = "left") -> None:
        """Press a button where the pointer is, and keep it down."""
        self._add(("button", _button(button), True))

    def mouse_up(self, button: str = "left") -> None:
        self._add(("button", _button(button), False))

    def click(self, x: float, y: float, button: str = "left") -> None:
        """Move there and tap a button. It stays down for one frame."""
        self._add(("move", *_point(x, y)), ("button", _button(button), True))
        self._releases.append(("button", button, False))

    def drag(self, x: float, y: float, to_x: float, to_y: float, button: str = "left") -> None:
        """Press at one point, move to the other and let go. The press and the move each take a frame of their own."""
        start, end = _point(x, y), _point(to_x, to_y)
        self._add(("move", *start), ("button", _button(button), True))
        self._add_frames(1)
        self._add(("move", *end), ("frames", 1), ("button", button, False))

    def scroll(self, up: int, right: int = 0) -> None:
        """Turn the wheel by that many notches, where the pointer is. Negative numbers go down and left."""
        limits = -_MOST_NOTCHES, _MOST_NOTCHES
        self._add(("scroll", whole("up", up, *limits), whole("right", right, *limits)))

    def resize(self, width: int, height: int) -> None:
        """Resize the window, so that the picture has this size."""
        self._add(("resize", whole("the width", width, 1, _FARTHEST), whole("the height", height, 1, _FARTHEST)))
