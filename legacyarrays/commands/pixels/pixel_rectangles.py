"""glBitmap, glDrawPixels, glCopyPixels and glReadPixels."""

from typing import Any

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels import pixel_state
from legacyarrays.commands.pixels.pixel_state import BITMAP
from legacyarrays.commands.table import Command, command
from legacyarrays.errors import check_enum, check_not_negative, invalid_operation
from legacyarrays.geometry.datatypes import Array, to_floats
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import COLOR_FORMATS, Coding
from legacyarrays.geometry.pixel_store import Image
from legacyarrays.gpu.surface import Region
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.spec import limits, table
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state import transfer

_BUFFER_OF_FORMAT = {GL.DEPTH_COMPONENT: GL.DEPTH, GL.STENCIL_INDEX: GL.STENCIL, GL.DEPTH_STENCIL: GL.DEPTH_STENCIL}
# Packed depth and stencil pixels pass only the scissor test and the write masks.
_DIRECT: dict[table.Key, object] = {
    GL.DEPTH_TEST: True, GL.DEPTH_FUNC: GL.ALWAYS, GL.ALPHA_TEST: False, GL.STENCIL_TEST: False,
    GL.COLOR_WRITEMASK: (False,) * 4, GL.INDEX_WRITEMASK: 0,
}  # fmt: skip
_DEEPEST = 0xFFFFFF


def _check_buffer(visual: Visual, buffer: int) -> None:
    for name, token, bits in ("depth", GL.DEPTH, visual.depth_bits), ("stencil", GL.STENCIL, visual.stencil_bits):
        if buffer in (token, GL.DEPTH_STENCIL) and not bits:
            raise invalid_operation(f"the framebuffer has no {name} buffer")


def _draws(gl: Machine, token: int) -> bool:
    """Whether a rectangle at the raster position reaches the framebuffer. If it is fed back, this does that."""
    if not gl.values[GL.CURRENT_RASTER_POSITION_VALID]:
        return False
    if gl.render_mode == GL.FEEDBACK:
        gl.core.feed_raster_position(token)
    return gl.render_mode == GL.RENDER


def _read_bitmap(gl: Machine, width: int, height: int, *rest: Any) -> tuple[Any, ...]:
    *metrics, memory = rest
    check_not_negative(width=width, height=height)
    if memory.is_null or not (width and height):
        return None, *metrics
    bits = pixel_state.unpack(gl, BITMAP, (width, height, 1), memory).pixels[0, :, :, 0]
    return np.ascontiguousarray(bits * np.uint8(255), np.uint8), *metrics


def _draw_large_bitmap(gl: Machine, pixels: Array, x_origin: float, y_origin: float) -> None:
    if gl.values[GL.CURRENT_RASTER_POSITION_VALID] and gl.render_mode == GL.RENDER:
        gl.rectangles.bitmap(pixels, x_origin, y_origin)


_LARGE_BITMAP = Command("glBitmap", _draw_large_bitmap)


@command("glBitmap", read=_read_bitmap, recorded=True)
def bitmap(gl: Machine, pixels: Array | None, x_origin: float, y_origin: float, x_move: float, y_move: float) -> None:
    """The core moves the raster position and gives feedback."""
    if pixels is not None:
        gl.call(_LARGE_BITMAP, (pixels, x_origin, y_origin))
    gl.core.draw_glyph(None, x_origin, y_origin, x_move, y_move)


def _as_bytes(indices: Array) -> Array:
    return np.asarray(indices & 0xFF, np.uint8)


def _as_floats(indices: Array) -> Array:
    return np.asarray(indices % 2**limits.INDEX_BITS, np.float32)


def _read_image(gl: Machine, width: int, height: int, pixel_format: int, pixel_type: int, data: Memory) -> tuple[Image]:
    check_not_negative(width=width, height=height)
    return (pixel_state.unpack(gl, Coding(pixel_format, pixel_type), (width, height, 1), data),)


@command("glDrawPixels", read=_read_image)
def draw_pixels(gl: Machine, image: Image) -> None:
    state, visual, pixel_format = gl.state, gl.renderer.target.visual, image.coding.format
    buffer = _BUFFER_OF_FORMAT.get(pixel_format, GL.COLOR)
    _check_buffer(visual, buffer)
    if visual.color_index and pixel_format in COLOR_FORMATS:
        raise invalid_operation("a colour-index framebuffer cannot take RGBA pixels")
    if not _draws(gl, GL.DRAW_PIXEL_TOKEN) or not image.pixels.size:
        return
    # Floats need clamping, which no texture that keeps their precision would do.
    if image.coding.type != GL.FLOAT and transfer.is_left_to_driver(state, image.coding):
        gl.rectangles.coded_image(image.coding, image.pixels[0])
        return
    if buffer == GL.DEPTH_STENCIL:
        with state.overridden(_DIRECT):
            gl.rectangles.image(GL.DEPTH, transfer.depths(state, (image.pixels[0] >> 8) / _DEEPEST))
        buffer, pixels = GL.STENCIL, _as_bytes(transfer.indices(state, image.pixels & 0xFF, GL.STENCIL_INDEX))
    elif buffer == GL.DEPTH:
        pixels = transfer.incoming_depths(state, image)
    elif buffer == GL.STENCIL:
        pixels = _as_bytes(transfer.indices(state, image.pixels, pixel_format))
    elif visual.color_index:
        pixels = _as_floats(transfer.indices(state, image.pixels, pixel_format))
    else:
        pixels = transfer.incoming_colors(state, image)
    gl.rectangles.image(buffer, pixels[0])


def check_readable(gl: Machine, buffer: int) -> None:
    source, chosen = gl.surface.source, gl.values[GL.READ_BUFFER]
    source.check_complete()
    _check_buffer(source.visual, buffer)
    if buffer == GL.COLOR and not any(source.attachments(chosen)):
        raise invalid_operation(f"the read buffer is {token_name(chosen) if chosen else 'GL_NONE'}, which has no image")


def read_transferred(gl: Machine, buffer: int, region: Region) -> Array:
    """The pixels of a region inside the framebuffer, after pixel transfer."""
    pixels = gl.surface.read(buffer, region)
    if buffer == GL.DEPTH:
        return transfer.depths(gl.state, pixels)
    if buffer == GL.STENCIL or gl.surface.source.visual.color_index:
        return transfer.indices(gl.state, pixels, GL.STENCIL_INDEX if buffer == GL.STENCIL else GL.COLOR_INDEX)
    return transfer.colors(gl.state, pixels, clamped=not gl.surface.source.floating)


def copies_unchanged(gl: Machine, buffer: int) -> bool:
    """Whether a copy from that buffer can stay on the GPU."""
    if buffer == GL.COLOR:
        return not gl.surface.source.visual.color_index and not transfer.changes_colors(gl.state)
    return buffer == GL.DEPTH and not transfer.changes_depths(gl.state)


@command("glCopyPixels")
def copy_pixels(gl: Machine, x: int, y: int, width: int, height: int, buffer: int) -> None:
    check_not_negative(width=width, height=height)
    check_readable(gl, check_enum("buffer", buffer, (GL.COLOR, GL.DEPTH, GL.STENCIL, GL.DEPTH_STENCIL)))
    _check_buffer(gl.renderer.target.visual, buffer)
    region = Region(x, y, width, height).within(gl.surface.source.size)
    if not _draws(gl, GL.COPY_PIXEL_TOKEN) or not region.width:
        return
    with gl.state.overridden(_DIRECT if buffer == GL.DEPTH_STENCIL else {}):
        for each in (GL.DEPTH, GL.STENCIL) if buffer == GL.DEPTH_STENCIL else (buffer,):
            _copy(gl, each, region, (region.x - x, region.y - y))


def _copy(gl: Machine, buffer: int, region: Region, skipped: tuple[int, int]) -> None:
    if copies_unchanged(gl, buffer):
        gl.rectangles.copy(buffer, region, skipped)
        return
    pixels = read_transferred(gl, buffer, region)[0]
    if pixels.dtype.kind == "i":
        pixels = _as_bytes(pixels) if buffer == GL.STENCIL else _as_floats(pixels)
    gl.rectangles.image(buffer, pixels, skipped)


def _coded(gl: Machine, coding: Coding, buffer: int, region: Region) -> Array:
    visual = gl.surface.source.visual
    if visual.color_index and coding.format in COLOR_FORMATS:
        return transfer.coded_colors(transfer.colors_of_indices(gl.state, gl.surface.read(buffer, region)), coding)
    if all(visual.color_bits) and transfer.is_left_to_driver(gl.state, coding):
        return gl.surface.read_coded(coding, region)
    if buffer == GL.DEPTH_STENCIL:
        depths = np.rint(read_transferred(gl, GL.DEPTH, region).astype(float) * _DEEPEST).astype(np.uint32)
        return np.asarray(depths << 8 | _as_bytes(read_transferred(gl, GL.STENCIL, region)))
    pixels = read_transferred(gl, buffer, region)
    if buffer == GL.DEPTH:
        return coding.encode(pixels)
    if coding.format not in COLOR_FORMATS:
        return transfer.coded_indices(pixels, coding)
    if "L" in COLOR_FORMATS[coding.format]:
        pixels = to_floats(pixels, normalize=True)
        pixels[..., 0] = np.minimum(pixels[..., :3].sum(axis=-1), 1)
    return transfer.coded_colors(pixels, coding)


@command("glReadPixels", listed=False)
def read_pixels(gl: Machine, x: int, y: int, width: int, height: int, *rest: Any) -> None:
    pixel_format, pixel_type, memory = rest
    check_not_negative(width=width, height=height)
    coding, buffer = Coding(pixel_format, pixel_type), _BUFFER_OF_FORMAT.get(pixel_format, GL.COLOR)
    check_readable(gl, buffer)
    if pixel_format == GL.COLOR_INDEX and not gl.surface.source.visual.color_index:
        raise invalid_operation("an RGBA framebuffer has no colour indices")
    layout = pixel_state.layout(gl, table.PACK, coding, (width, height, 1))
    region = Region(x, y, width, height).within(gl.surface.source.size)
    layout.write(memory, _coded(gl, coding, buffer, region), region.x - x, region.y - y)
