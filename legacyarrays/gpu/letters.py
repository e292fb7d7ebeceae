"""Bitmap text. A letter only adds itself to the open line, and a flush moves the letters of all lines into place.

While a line is open the raster position stays at its start, so whoever reads or sets that ends the line first.
"""

import struct
from dataclasses import dataclass
from math import floor

import numpy as np

from legacyarrays.gpu.rectangles import NUDGE, ROW, Glyph, Rectangles
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.spec.registry import GL

_LONGEST_LINE = 2**16
_POSITION, _VALID = GL.CURRENT_RASTER_POSITION, GL.CURRENT_RASTER_POSITION_VALID
_FAR_AWAY = 2**23
_ENTRY = struct.Struct("9f")  # a rectangle's row as if the letter stood at the origin, and its advance


@dataclass(eq=False, frozen=True, slots=True)
class Letter:
    glyph: Glyph | None
    left: int  # from the raster position
    bottom: int
    advance: int


class Letters:
    def __init__(self, renderer: Renderer, rectangles: Rectangles) -> None:
        self._values, self._rectangles, self._queue = renderer.state.values, rectangles, renderer.queue
        self._atlas_places = rectangles.atlas.places
        self._ended: list[tuple[int, int, int, bytes]] = []  # each line's first row, x, y and entries
        self._entries: dict[Letter, bytes] = {}  # of the letters that are in the atlas
        self._state, self._queued = renderer.state, renderer.queue.calls
        self._call: object = None  # the queued one that draws the open line
        self._line: list[bytes] = []
        renderer.before_flush.insert(0, self._place)

    def join(self, letter: Letter) -> bool:
        """Draw it and move on, if nothing has happened since the letter before and it has been drawn before."""
        if self._call and self._queued[-1] is self._call and not self._state.dirty:
            entry = self._entries.get(letter)
            if entry and len(self._line) < _LONGEST_LINE:
                self._line.append(entry)
                return True
        return False

    def start(self, letter: Letter) -> bool:
        """Draw it, move on and open a line, unless it is blank or has no place near the window."""
        self.end_line()
        rectangles, glyph = self._rectangles, letter.glyph
        x, y, z, w = self._values[_POSITION]
        if glyph is None:
            self._entries[letter] = _ENTRY.pack(*[0] * 8, letter.advance)
            return False
        if not (self._values[_VALID] and abs(x) < _FAR_AWAY and abs(y) < _FAR_AWAY):
            return False
        rectangles.bitmap(glyph, floor(x + NUDGE) + letter.left, floor(y + NUDGE) + letter.bottom)
        if rectangles.atlas.places is not self._atlas_places:
            self._entries, self._atlas_places = {}, rectangles.atlas.places
        if letter not in self._entries:
            bounds = letter.left, letter.bottom, letter.left + glyph.width, letter.bottom + glyph.height
            self._entries[letter] = _ENTRY.pack(*bounds, *self._atlas_places[glyph.key], letter.advance)
        self._values[_POSITION] = (x + letter.advance, y, z, w)
        if rectangles.rows:  # or else it has been flushed
            self._call = self._queued[-1]
        return True

    def end_line(self) -> None:
        self._call = None
        if self._line:
            rows, entries, room = self._rectangles.rows, b"".join(self._line), len(self._line) * ROW.size
            x, y, z, w = self._values[_POSITION]
            self._ended.append((len(rows) // ROW.size, floor(x + NUDGE), floor(y + NUDGE), entries))
            rows += bytes(room)
            self._queue.held_bytes += room
            self._values[_POSITION] = (x + sum(memoryview(entries).cast("f")[8::9]), y, z, w)
            self._line = []

    def _place(self) -> None:
        self.end_line()
        if not self._ended:
            return
        (firsts, xs, ys, lines), self._ended = zip(*self._ended, strict=True), []
        entries = np.frombuffer(b"".join(lines), np.float32).reshape(-1, 9)
        lengths = np.fromiter(map(len, lines), np.intp) // _ENTRY.size
        starts = np.cumsum(lengths) - lengths
        pens = np.cumsum(entries[:, 8], dtype=float) - entries[:, 8]
        pens += np.repeat(xs - pens[starts], lengths)
        heights, placed = np.repeat(ys, lengths), entries[:, :8].copy()
        for column, shift in enumerate([pens, heights] * 2):
            placed[:, column] += shift
        chosen = np.arange(len(entries)) + np.repeat(firsts - starts, lengths)
        np.frombuffer(self._rectangles.rows, "V32")[chosen] = placed.view("V32")[:, 0]
