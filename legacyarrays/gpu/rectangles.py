"""Draws images and large bitmaps at the raster position, as textured rectangles."""

from math import floor

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.gpu.surface import Region, Surface
from legacyarrays.spec import limits, table
from legacyarrays.spec.registry import GL

_NUDGE = 1e-4  # keeps a raster position that rounding left just short of a pixel on that pixel
_FAR_AWAY = 2**24
_TILE = 1024  # every driver takes a texture of this size


def _storage_for(unsigned_bits: int) -> int:
    """With 0, for colours that may lie outside [0, 1]."""
    return GL.RGBA8 if 0 < unsigned_bits <= 8 else GL.RGBA16 if 0 < unsigned_bits <= 16 else GL.RGBA32F


class Rectangles:
    def __init__(self, renderer: Renderer, surface: Surface) -> None:
        self._renderer, self._queue, self._state, self._surface = renderer, renderer.queue, renderer.state, surface
        self._core = renderer.core

    def bitmap(self, pixels: Array, x_origin: float, y_origin: float) -> None:
        """The pixels are bytes of 0 or 255, shaped (height, width)."""
        x, y, _, _ = self._state.values[GL.CURRENT_RASTER_POSITION]
        left, bottom = x - x_origin + _NUDGE, y - y_origin + _NUDGE
        if abs(left) < _FAR_AWAY and abs(bottom) < _FAR_AWAY:
            self._tiles(GL.BITMAP, GL.R8, pixels, (floor(left), floor(bottom)), (1, 1))

    def image(self, kind: int, pixels: Array, skipped: tuple[int, int] = (0, 0)) -> None:
        """Draw GL.COLOR (RGBA, or one colour index), GL.DEPTH or GL.STENCIL pixels, shaped (height, width, values)."""
        if pixels.dtype != np.uint8:
            pixels = pixels.astype(np.float32, copy=False)
        storages = (GL.RGBA8, GL.RGBA32F) if pixels.shape[2] == 4 else (GL.R8, GL.R32F)
        self._tiles(kind, storages[pixels.dtype != np.uint8], pixels, *self._origin_and_zoom(skipped))

    def coded_image(self, coding: Coding, pixels: Array) -> None:
        """Draw colours that the driver can decode."""
        storage = _storage_for(coding.unsigned_bits)
        self._tiles(GL.COLOR, storage, pixels, *self._origin_and_zoom((0, 0)), coding)

    def copy(self, kind: int, region: Region, skipped: tuple[int, int], clamped: bool) -> None:
        """Draw a region of the source's RGBA or depth."""
        if kind == GL.COLOR:
            found = self._surface.source_format
            storage = _storage_for(16 * clamped if found.is_signed_or_float else found.bits)
        else:
            storage = GL.DEPTH_COMPONENT32F if self._surface.source.visual.depth_bits > 24 else GL.DEPTH_COMPONENT24
        self._surface.scratch.define(storage, region[2:])
        self._surface.bind_source()
        self._surface.scratch.copy(region)
        self.draw_scratch(kind, *self._origin_and_zoom(skipped))

    def _origin_and_zoom(self, skipped: tuple[int, int]) -> tuple[Vector, Vector]:
        """`skipped` counts the columns and rows of the image that lie before the pixels at hand."""
        values = self._state.values
        (x, y, _, _), zoom = values[GL.CURRENT_RASTER_POSITION], (values[GL.ZOOM_X], values[GL.ZOOM_Y])
        # With no zoom, a corner on the pixel grid leaves no fragment halfway between two of the image's pixels.
        x, y = (float(np.ceil(at - 0.5)) if step == 1 else at for at, step in zip((x, y), zoom, strict=True))
        return (x + skipped[0] * zoom[0], y + skipped[1] * zoom[1]), zoom

    def _tiles(
        self, kind: int, storage: int, pixels: Array, origin: Vector, zoom: Vector, coding: Coding | None = None
    ) -> None:
        for y in range(0, pixels.shape[0], _TILE):
            for x in range(0, pixels.shape[1], _TILE):
                tile = pixels[y : y + _TILE, x : x + _TILE]
                self._surface.scratch.define(storage, (tile.shape[1], tile.shape[0]), tile, coding)
                self.draw_scratch(kind, (origin[0] + x * zoom[0], origin[1] + y * zoom[1]), zoom)

    def draw_scratch(self, kind: int, origin: Vector, zoom: Vector) -> None:
        (x, y), (width, height) = origin, self._surface.scratch.size
        with np.errstate(over="ignore"):
            bounds = np.array([x, y, x + width * zoom[0], y + height * zoom[1], 0, 0, width, height], np.float32)
        if program := self._core.prepare_rectangles(kind):
            self._surface.scratch.bind()
            if kind == GL.STENCIL:
                self._write_stencil(program, bounds)
            else:
                self._core.draw_rectangle(bounds)
        self._renderer.queued()

    def _write_stencil(self, program: int, bounds: Array) -> None:
        """A shader cannot write stencil values, so one pass clears them and one more sets each bit."""
        queue, mask = self._queue, self._state.values[GL.STENCIL_WRITEMASK] & 0xFF
        self._core.bypass_fragment_tests()
        queue.set_color_masks(False, limits.DRAW_BUFFERS)
        queue.enable(GL.STENCIL_TEST, True)
        for bit in [0] + [1 << place for place in range(8) if mask >> place & 1]:
            for face in table.FACES:
                queue.set("glStencilFuncSeparate", face, GL.ALWAYS, bit, 0, part=face)
                queue.set("glStencilOpSeparate", face, *[GL.REPLACE] * 3, part=face)
                queue.set("glStencilMaskSeparate", face, bit or mask, part=face)
            queue.set_uniform(program, "glUniform1i", b"la_stencilBit", bit)
            self._core.draw_rectangle(bounds)
