"""Draws bitmaps and images at the raster position, as textured rectangles that pass through the fragment stage."""

import struct
from operator import itemgetter
from typing import Any

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.gpu import raster_state
from legacyarrays.gpu.executor import Binding
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.gpu.surface import Picture, Region, Surface
from legacyarrays.spec import dirty, limits, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import table

_ATLAS_SIDE = 1024
_LARGEST_GLYPH = 128
ROW = struct.Struct("8f")  # a rectangle's bounds, and those of its source
NUDGE = 1e-4  # keeps a raster position that rounding left just short of a pixel on that pixel
_TILE = 1024  # every driver takes a texture of this size
# The inputs of shaders/rectangle.vert that are not the raster position's attributes.
_BOUNDS, _DEPTH, _SOURCE_BOUNDS = 0, 1, 7
_raster_attributes = itemgetter(
    GL.CURRENT_RASTER_COLOR, GL.CURRENT_RASTER_SECONDARY_COLOR, GL.CURRENT_RASTER_DISTANCE, GL.CURRENT_RASTER_INDEX,
    *[(unit, GL.CURRENT_RASTER_TEXTURE_COORDS) for unit in range(limits.TEXTURE_UNITS)],
)  # fmt: skip


class Glyph:
    """A bitmap as rows of 0 and 1, bottom row first."""

    __slots__ = ("bits", "height", "key", "width")

    def __init__(self, bits: Array) -> None:
        self.bits = bits
        self.height, self.width = bits.shape
        self.key = bits.tobytes() + self.width.to_bytes(4)


class Atlas:
    """Small bitmaps, kept side by side on shelves. When it is full it starts again."""

    def __init__(self, renderer: Renderer) -> None:
        self._queue = renderer.queue
        self.picture = Picture(renderer.queue)
        self.places: dict[bytes, tuple[int, int, int, int]] = {}
        self._x = self._y = self._shelf_height = 0

    def add(self, glyph: Glyph) -> tuple[int, int, int, int]:
        if not self.picture.size[0]:
            self.picture.define(GL.R8, (_ATLAS_SIDE, _ATLAS_SIDE))
        if self._x + glyph.width > _ATLAS_SIDE:
            self._x, self._y, self._shelf_height = 0, self._y + self._shelf_height, 0
        if self._y + glyph.height > _ATLAS_SIDE:
            self._x = self._y = self._shelf_height = 0
            self.places = {}
        x, y = self._x, self._y
        self._x, self._shelf_height = x + glyph.width, max(self._shelf_height, glyph.height)
        self.picture.bind()
        region = (GL.TEXTURE_2D, 0, x, y, glyph.width, glyph.height, GL.RED, GL.UNSIGNED_BYTE)
        self._queue.add_with_data(self._queue.driver.glTexSubImage2D, *region, data=glyph.bits * np.uint8(255))
        self.places[glyph.key] = (x, y, x + glyph.width, y + glyph.height)
        return self.places[glyph.key]


class Rectangles:
    def __init__(self, renderer: Renderer, surface: Surface) -> None:
        self._renderer, self._queue, self._state, self._surface = renderer, renderer.queue, renderer.state, surface
        self.atlas = Atlas(renderer)
        self.rows = bytearray()
        self._draws: list[list[Any]] = []
        self._open: object = None  # the queued call that further bitmaps may join, while it is the last
        self._raster_changed = False  # since that call was queued
        renderer.before_flush.append(self._upload)

    def raster_changed(self) -> None:
        """Call when anything of the raster position changes but its x and y."""
        self._raster_changed = True

    def _upload(self) -> None:
        if not self._draws:
            return
        stream = self._queue.stream
        offset = stream.add(self.rows)
        ends = [draw[3] for draw in self._draws[1:]] + [len(self.rows) // ROW.size]
        for draw, end in zip(self._draws, ends, strict=True):
            start = offset + 32 * draw[3]
            for slot, place in (_BOUNDS, start), (_SOURCE_BOUNDS, start + 16):
                draw[2][slot] = Binding(stream.name, 4, GL.FLOAT, False, 32, place)
            draw[3] = end - draw[3]
        self.rows, self._draws, self._open = bytearray(), [], None

    def _raster_values(self) -> list[Vector]:
        values = self._state.values
        color, secondary, distance, index, *texcoords = _raster_attributes(values)
        inputs: list[Vector] = slots.INITIAL_VALUES[: slots.TEXCOORD] + texcoords
        inputs[_DEPTH] = (values[GL.CURRENT_RASTER_POSITION][2], 0, 0, 1)
        inputs[slots.COLOR] = (index, 0, 0, 1) if self._renderer.target.visual.color_index else color
        inputs[slots.SECONDARY_COLOR] = secondary
        if values[GL.FOG] or self._renderer.pipeline.shaders:  # or else lines of text can share a draw
            inputs[slots.FOG_COORD] = (distance, 0, 0, 1)
        return inputs

    def _start(self) -> None:
        """Queue a draw of the rectangles that are added from now on."""
        draw = [self._renderer.pipeline.program, self._raster_values(), {}, len(self.rows) // ROW.size]
        self._draws.append(draw)
        self._queue.calls.append((self._renderer.executor.draw_rectangles, draw))

    def bitmap(self, glyph: Glyph, x: int, y: int) -> None:
        renderer, calls = self._renderer, self._queue.calls
        source = self.atlas.places.get(glyph.key)
        if source is None:
            if max(glyph.width, glyph.height) > _LARGEST_GLYPH:
                self._tiles(GL.BITMAP, GL.R8, glyph.bits * np.uint8(255), (x, y), (1, 1))
                return
            source = self.atlas.add(glyph)
        if self._raster_changed and self._open and self._draws[-1][1] != self._raster_values():
            self._open = None
        self._raster_changed = False
        if self._state.dirty or not calls or calls[-1] is not self._open or renderer.pipeline.kind != GL.BITMAP:
            renderer.prepare(GL.BITMAP)
            self.atlas.picture.bind()
            self._start()
            self._open = calls[-1]
        self.rows += ROW.pack(x, y, x + glyph.width, y + glyph.height, *source)
        self._queue.held_bytes += 32
        renderer.queued()

    def image(self, kind: int, pixels: Array, skipped: tuple[int, int] = (0, 0)) -> None:
        """Draw GL.COLOR (RGBA, or one colour index), GL.DEPTH or GL.STENCIL pixels, shaped (height, width, values)."""
        if pixels.dtype != np.uint8:
            pixels = pixels.astype(np.float32, copy=False)
        storages = (GL.RGBA8, GL.RGBA32F) if pixels.shape[2] == 4 else (GL.R8, GL.R32F)
        self._tiles(kind, storages[pixels.dtype != np.uint8], pixels, *self._origin_and_zoom(skipped))

    def copy(self, kind: int, region: Region, skipped: tuple[int, int]) -> None:
        """Draw a region of the source's RGBA or depth."""
        self._surface.scratch.define(GL.RGBA8 if kind == GL.COLOR else GL.DEPTH_COMPONENT24, region[2:])
        self._surface.bind_source()
        self._surface.scratch.copy(region)
        self._draw_scratch(kind, *self._origin_and_zoom(skipped))

    def _origin_and_zoom(self, skipped: tuple[int, int]) -> tuple[Vector, Vector]:
        """`skipped` counts the columns and rows of the image that lie before the pixels at hand."""
        values = self._state.values
        (x, y, _, _), zoom = values[GL.CURRENT_RASTER_POSITION], (values[GL.ZOOM_X], values[GL.ZOOM_Y])
        # With no zoom, a corner on the pixel grid leaves no fragment halfway between two of the image's pixels.
        x, y = (float(np.ceil(at - 0.5)) if step == 1 else at for at, step in zip((x, y), zoom, strict=True))
        return (x + skipped[0] * zoom[0], y + skipped[1] * zoom[1]), zoom

    def _tiles(self, kind: int, storage: int, pixels: Array, origin: Vector, zoom: Vector) -> None:
        for y in range(0, pixels.shape[0], _TILE):
            for x in range(0, pixels.shape[1], _TILE):
                tile = pixels[y : y + _TILE, x : x + _TILE]
                self._surface.scratch.define(storage, (tile.shape[1], tile.shape[0]), tile)
                self._draw_scratch(kind, (origin[0] + x * zoom[0], origin[1] + y * zoom[1]), zoom)

    def _draw_scratch(self, kind: int, origin: Vector, zoom: Vector) -> None:
        (x, y), (width, height) = origin, self._surface.scratch.size
        with np.errstate(over="ignore"):
            row = np.array([x, y, x + width * zoom[0], y + height * zoom[1], 0, 0, width, height], np.float32).tolist()
        self._renderer.prepare(kind)
        if kind == GL.STENCIL:
            self._write_stencil(row)
        else:
            self._start()
            self.rows += ROW.pack(*row)
        self._renderer.queued()

    def _write_stencil(self, row: list[float]) -> None:
        """A shader cannot write stencil values, so one pass clears them and one more sets each bit."""
        queue, renderer = self._queue, self._renderer
        mask = self._state.values[GL.STENCIL_WRITEMASK] & 0xFF
        raster_state.bypass_fragment_tests(queue, self._state)
        raster_state.set_color_masks(queue, [(0, 0, 0, 0)] * 4)
        queue.enable(GL.STENCIL_TEST, True)
        for bit in [0] + [1 << place for place in range(8) if mask >> place & 1]:
            for face in table.FACES:
                raster_state.set_stencil(queue, face, [GL.ALWAYS, bit, 0, *[GL.REPLACE] * 3, bit or mask])
            queue.add(renderer.executor.set_uniform, renderer.pipeline.program, "glUniform1i", b"la_stencilBit", bit)
            self._start()
            self.rows += ROW.pack(*row)
        self._state.dirty |= dirty.MASKS

    def release(self) -> None:
        self.atlas.picture.release()
