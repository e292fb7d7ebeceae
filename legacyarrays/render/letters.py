"""Bitmap text. A font's origins and advances are whole pixels, so a line needs rounding and checking only once."""

import struct
from math import floor
from typing import NamedTuple

from legacyarrays.geometry.datatypes import Vector
from legacyarrays.registry import GL
from legacyarrays.render.rectangles import Glyph, Rectangles

_POSITION, _VALID, _COLOR = GL.CURRENT_RASTER_POSITION, GL.CURRENT_RASTER_POSITION_VALID, GL.CURRENT_RASTER_COLOR
_FAR_AWAY = 2**23
_MOST_FLOATS = 2**20
_pack_row = struct.Struct("8f").pack


class Letter(NamedTuple):
    glyph: Glyph | None
    left: int  # from the raster position
    bottom: int
    advance: int


class Letters(Rectangles):
    # The next letter may join the open draw while the raster position and colour are still these objects.
    _position: Vector = ()
    _color: object = None
    _x = _y = 0

    def join(self, letter: Letter) -> bool:
        """Draw it and move on, if nothing has happened since the letter before and it has been drawn before."""
        state, calls = self._state, self._queue.calls
        values = state.values
        position = values[_POSITION]
        if position is not self._position or state.dirty or not calls or calls[-1] is not self._open:
            return False
        if not values[_VALID] or values[_COLOR] is not self._color:
            return False
        glyph, left, bottom, advance = letter
        if glyph:
            source = self._atlas.places.get(glyph.key)
            if source is None or len(self._rows) > _MOST_FLOATS:
                return False
            left, bottom = left + self._x, bottom + self._y
            s0, t0, s1, t1 = source
            self._rows.frombytes(_pack_row(left, bottom, left + glyph.width, bottom + glyph.height, s0, t0, s1, t1))
        self._x += advance
        x, y, z, w = position
        self._position = values[_POSITION] = (x + advance, y, z, w)
        return True

    def start(self, letter: Letter) -> bool:
        """Draw it and move on, unless it is blank or has no place near the window."""
        values, (glyph, left, bottom, advance) = self._state.values, letter
        x, y, z, w = values[_POSITION]
        if not (glyph and values[_VALID] and abs(x) < _FAR_AWAY and abs(y) < _FAR_AWAY):
            return False
        if len(self._rows) > _MOST_FLOATS:
            self._renderer.flush()
        # Rounded as by glBitmap.
        self._x, self._y = floor(x + 1e-4), floor(y + 1e-4)
        self.raster_changed()
        self.bitmap(glyph, self._x + left, self._y + bottom)
        self._x += advance
        self._position = values[_POSITION] = (x + advance, y, z, w)
        self._color = values[_COLOR]
        return True
