"""What a scene expects, and the words for a difference. Pictures have their top row first, and y counts upwards."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from legacyarrays.geometry.datatypes import Array

Color = Sequence[float]  # red, green and blue, from 0 to 1
Box = tuple[int, int, int, int]  # left, bottom, right and top; the last two lie outside it
# In steps of 1/255. A driver may round either way when it stores a texel, and again when it stores a pixel.
ROUNDING = 2


def _as_bytes(color: Color) -> list[int]:
    return [round(255 * each) for each in color]


def _text(numbers: Iterable[float]) -> str:
    return " ".join(f"{each:.6g}" for each in numbers) or "nothing"


def _difference(what: str, expected: Sequence[float], seen: Sequence[float], tolerance: float) -> str | None:
    if len(seen) == len(expected) and all(abs(a - b) <= tolerance for a, b in zip(expected, seen, strict=True)):
        return None
    return f"{what}: expected {_text(expected)}{f' (within {tolerance:g})' if tolerance else ''}, saw {_text(seen)}"


@dataclass(frozen=True)
class Pixel:
    what: str
    x: int
    y: int
    color: Color
    tolerance: int

    def difference(self, picture: Array) -> str | None:
        seen = picture[-1 - self.y, self.x, :3].tolist()
        return _difference(f"{self.what}, at ({self.x}, {self.y})", _as_bytes(self.color), seen, self.tolerance)


@dataclass(frozen=True)
class Count:
    """Of the pixels in a box that have one colour."""

    what: str
    box: Box
    color: Color
    number: int
    tolerance: int

    def difference(self, picture: Array) -> str | None:
        left, bottom, right, top = self.box
        errors = np.abs(picture[::-1][bottom:top, left:right, :3].astype(int) - _as_bytes(self.color))
        seen = int((errors <= ROUNDING).all(axis=2).sum())
        what = f"{self.what}, in pixels of colour {_text(_as_bytes(self.color))}"
        return _difference(what, [self.number], [seen], self.tolerance)


@dataclass(frozen=True)
class Answer:
    """What a query or a read-back gave."""

    what: str
    seen: Sequence[float]
    expected: Sequence[float]
    tolerance: float

    def difference(self, picture: Array) -> str | None:
        return _difference(self.what, self.expected, self.seen, self.tolerance)


Expectation = Pixel | Count | Answer


def differences(expectations: Iterable[Expectation], picture: Array) -> list[str]:
    return [line for each in expectations if (line := each.difference(picture))]
