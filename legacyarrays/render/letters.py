"""Bitmap text. A letter adds its rectangle as if it stood at the origin, and a flush moves them all into place."""

from dataclasses import dataclass
from itertools import chain
from math import floor

import numpy as np

from legacyarrays.geometry.datatypes import Vector
from legacyarrays.registry import GL
from legacyarrays.render.rectangles import NUDGE, ROW, Glyph, Rectangles
from legacyarrays.render.renderer import Renderer

_POSITION, _VALID = GL.CURRENT_RASTER_POSITION, GL.CURRENT_RASTER_POSITION_VALID
_FAR_AWAY = 2**23
_LONGEST_LINE = 2**16


@dataclass(eq=False, frozen=True, slots=True)
class Letter:
    glyph: Glyph | None
    left: int  # from the raster position
    bottom: int
    advance: int


class Letters:
    def __init__(self, renderer: Renderer, rectangles: Rectangles) -> None:
        self._state, self._values, self._calls = renderer.state, renderer.state.values, renderer.queue.calls
        self._rectangles, self._queue = rectangles, renderer.queue
        self._rows: dict[Letter, bytes] = {}  # of the letters that are in the atlas
        self._atlas_places = rectangles.atlas.places
        self._lines: list[tuple[int, int, list[float]]] = []  # the first row, the y, and each letter's x
        self._xs: list[float] = []  # of the last line
        # The next letter may join that while the raster position and the last queued call are still these objects.
        self._position: object = None
        self._open: object = None
        renderer.before_flush.insert(0, self._place)

    def join(self, letter: Letter) -> bool:
        """Draw it and move on, if nothing has happened since the letter before and it has been drawn before."""
        position: Vector = self._values[_POSITION]
        xs, row = self._xs, self._rows.get(letter)
        if self._position is not position or self._state.dirty or self._calls[-1] is not self._open:
            return False
        if row is None or len(xs) > _LONGEST_LINE:
            return False
        x, y, z, w = position
        self._rectangles.rows += row
        xs.append(x)
        self._position = self._values[_POSITION] = (x + letter.advance, y, z, w)
        return True

    def start(self, letter: Letter) -> bool:
        """Draw it and move on, unless it has no place near the window, or is blank and starts no line."""
        rectangles, glyph = self._rectangles, letter.glyph
        x, y, z, w = self._values[_POSITION]
        if glyph is None:
            self._rows[letter] = bytes(ROW.size)
            return self.join(letter)
        if not (self._values[_VALID] and abs(x) < _FAR_AWAY and abs(y) < _FAR_AWAY):
            return False
        self._queue.held_bytes += len(self._xs) * ROW.size  # of the line before
        self._xs = []
        rectangles.bitmap(glyph, floor(x + NUDGE) + letter.left, floor(y + NUDGE) + letter.bottom)
        if rectangles.atlas.places is not self._atlas_places:
            self._rows, self._atlas_places = {}, rectangles.atlas.places
        if letter not in self._rows:
            bounds = letter.left, letter.bottom, letter.left + glyph.width, letter.bottom + glyph.height
            self._rows[letter] = ROW.pack(*bounds, *self._atlas_places[glyph.key])
        self._values[_POSITION] = (x + letter.advance, y, z, w)
        if rectangles.rows:  # or else it has been flushed
            self._position, self._open = self._values[_POSITION], self._calls[-1]
            self._lines.append((len(rectangles.rows) // ROW.size, floor(y + NUDGE), self._xs))
        return True

    def end_line(self) -> None:
        """Call when the raster position changes in any way but by getting a new value."""
        self._position = None

    def _place(self) -> None:
        lines, self._lines, self._position = [line for line in self._lines if line[2]], [], None
        if lines:
            firsts, ys, xs = zip(*lines, strict=True)
            lengths = np.fromiter(map(len, xs), np.intp)
            chosen = np.arange(lengths.sum()) + np.repeat(firsts - (np.cumsum(lengths) - lengths), lengths)
            origins = np.zeros((len(chosen), 8), np.float32)
            origins[:, 0] = origins[:, 2] = np.floor(np.fromiter(chain(*xs), float, len(chosen)) + NUDGE)
            origins[:, 1] = origins[:, 3] = np.repeat(ys, lengths)
            np.frombuffer(self._rectangles.rows, np.float32).reshape(-1, 8)[chosen] += origins
