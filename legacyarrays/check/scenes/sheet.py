"""What a scene draws on, and how it says what it expects."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import numpy as np

from legacyarrays.check.expectations import ROUNDING, Answer, Box, Color, Count, Expectation, Pixel
from legacyarrays.gl import *

SIZE, CELL = 64, 16
WHOLE = (0, 0, SIZE, SIZE)
SharingContext = Callable[[], AbstractContextManager[object]]


class Sheet:
    """A black picture in which one unit is one pixel. An eye z of 1 has depth 0, and one of -1 has depth 1.

    A scene may use it whole, or as 16 cells. All its places are counted from the corner of the latest cell.
    """

    def __init__(self, sharing_context: SharingContext) -> None:
        self.sharing_context = sharing_context  # inside it, another context is current, which shares this one's objects
        self.expectations: list[Expectation] = []
        self._corners = ((x, y) for y in range(0, SIZE, CELL) for x in range(0, SIZE, CELL))
        self._move_origin(0, 0)

    def _move_origin(self, x: int, y: int) -> None:
        """Through the projection, so that eye coordinates are the same in every cell."""
        self._x, self._y = x, y
        glMatrixMode(GL_PROJECTION)
        glLoadIdentity()
        glOrtho(-x, SIZE - x, -y, SIZE - y, -1, 1)
        glMatrixMode(GL_MODELVIEW)

    def next_cell(self) -> None:
        self._move_origin(*next(self._corners))

    def cell(self, what: str, color: Color, tolerance: int = ROUNDING) -> None:
        """Go to the next cell, whose middle must get that colour."""
        self.next_cell()
        self.pixel(what, CELL // 2, CELL // 2, color, tolerance)

    def swatch(self, what: str, color: Color, tolerance: int = ROUNDING) -> None:
        """Draw a square in the next cell, which must come out in that colour."""
        self.cell(what, color, tolerance)
        glRectf(1, 1, CELL - 1, CELL - 1)

    def pixel(self, what: str, x: int, y: int, color: Color, tolerance: int = ROUNDING) -> None:
        """In the finished picture."""
        self.expectations.append(Pixel(what, self._x + x, self._y + y, color, tolerance))

    def count(self, what: str, box: Box, color: Color, number: int, tolerance: int = 0) -> None:
        """In the finished picture."""
        left, bottom, right, top = box
        moved = (self._x + left, self._y + bottom, self._x + right, self._y + top)
        self.expectations.append(Count(what, moved, color, number, tolerance))

    def answer(self, what: str, seen: Any, expected: Any, tolerance: float = 0) -> None:
        self.expectations.append(Answer(what, np.ravel(seen).tolist(), np.ravel(expected).tolist(), tolerance))


@dataclass(frozen=True)
class Scene:
    """As a decorator, it makes a function a scene."""

    function: Callable[[Sheet], None]
    color_index: bool = False

    @property
    def name(self) -> str:
        return self.function.__name__

    def draw(self, sharing_context: SharingContext) -> list[Expectation]:
        sheet = Sheet(sharing_context)
        self.function(sheet)
        return sheet.expectations
