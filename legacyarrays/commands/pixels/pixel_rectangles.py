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
from legacyarrays.geometry.pixel_formats import COLOR_FORMATS, INDEX_FORMATS, INTEGER_FORMATS, Coding
from legacyarrays.geometry.pixel_store import Image
from legacyarrays.gpu.surface import Region
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.spec import limits, table
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state import transfer
from legacyarrays.state.texture_formats import LEGACY_BASES, InternalFormat

_BUFFER_OF_FORMAT = {GL.DEPTH_COMPONENT: GL.DEPTH, GL.STENCIL_INDEX: GL.STENCIL, GL.DEPTH_STENCIL: GL.DEPTH_STENCIL}
# State overrides for packed depth-stencil pixels, to which only the scissor test and the write masks apply.
_DIRECT: dict[table.Key, object] = {
    GL.DEPTH_TEST: True, GL.DEPTH_FUNC: GL.ALWAYS, GL.ALPHA_TEST: False, GL.STENCIL_TEST: False,
    GL.COLOR_WRITEMASK: (False,) * 4, (GL.DRAW_BUFFER, GL.COLOR_WRITEMASK): 0, GL.INDEX_WRITEMASK: 0,
}  # fmt: skip
_FLOAT_DEPTHS = Coding(GL.DEPTH_COMPONENT, GL.FLOAT)
_FLOAT_DEPTHS_AND_STENCILS = Coding(GL.DEPTH_STENCIL, GL.FLOAT_32_UNSIGNED_INT_24_8_REV)


def _check_buffer(visual: Visual, buffer: int) -> None:
    for name, token, bits in ("depth", GL.DEPTH, visual.depth_bits), ("stencil", GL.STENCIL, visual.stencil_bits):
        if buffer in (token, GL.DEPTH_STENCIL) and not bits:
            raise invalid_operation(f"the framebuffer has no {name} buffer")


def _draws(gl: Machine, token: int) -> bool:
    """Whether a rectangle at the raster position is to be drawn. In feedback mode, this writes its record."""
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
    """Draws a bitmap that the core has passed to Python.

    The core then moves the raster position and writes feedback.
    """
    if pixels is not None:
        gl.call(_LARGE_BITMAP, (pixels, x_origin, y_origin))
    gl.core.draw_glyph(None, x_origin, y_origin, x_move, y_move)


def _as_bytes(indices: Array) -> Array:
    return np.asarray(indices & 0xFF, np.uint8)


def _as_floats(indices: Array) -> Array:
    return np.asarray(indices % 2**limits.INDEX_BITS, np.float32)


def _read_image(gl: Machine, width: int, height: int, pixel_format: int, pixel_type: int, data: Memory) -> tuple[Image]:
    check_not_negative(width=width, height=height)
    if pixel_format in INTEGER_FORMATS:
        raise invalid_operation("integer pixels cannot be drawn")
    return (pixel_state.unpack(gl, Coding(pixel_format, pixel_type), (width, height, 1), data),)


def _clamps_fragments(gl: Machine) -> bool:
    target = gl.renderer.target
    return not target.signed_or_float or transfer.clamps(gl.state, GL.CLAMP_FRAGMENT_COLOR, target.floating)


def _draw_colors(gl: Machine, image: Image) -> None:
    coding, clamped = image.coding, _clamps_fragments(gl)
    # Floats that need clamping are converted here, since a float texture would not clamp them.
    if transfer.is_left_to_driver(gl.state, coding) and (coding.unsigned_bits or not clamped):
        gl.rectangles.coded_image(coding, image.pixels[0])
    else:
        gl.rectangles.image(GL.COLOR, transfer.incoming_colors(gl.state, image, clamped)[0])


@command("glDrawPixels", read=_read_image)
def draw_pixels(gl: Machine, image: Image) -> None:
    state, visual, pixel_format = gl.state, gl.renderer.target.visual, image.coding.format
    buffer = _BUFFER_OF_FORMAT.get(pixel_format, GL.COLOR)
    gl.renderer.target.check_complete()
    _check_buffer(visual, buffer)
    if visual.color_index and pixel_format in COLOR_FORMATS:
        raise invalid_operation("a colour-index framebuffer cannot take RGBA pixels")
    if not _draws(gl, GL.DRAW_PIXEL_TOKEN) or not image.pixels.size:
        return
    if buffer in (GL.DEPTH, GL.DEPTH_STENCIL):
        depths, stencils = transfer.incoming_depths(state, image)
        with state.overridden(_DIRECT if buffer == GL.DEPTH_STENCIL else {}):
            gl.rectangles.image(GL.DEPTH, depths[0])
        if buffer == GL.DEPTH_STENCIL:
            gl.rectangles.image(GL.STENCIL, _as_bytes(stencils[0]))
    elif buffer == GL.STENCIL or visual.color_index:
        indices = transfer.indices(state, image.pixels[0], pixel_format)
        gl.rectangles.image(buffer, _as_bytes(indices) if buffer == GL.STENCIL else _as_floats(indices))
    else:
        _draw_colors(gl, image)


def check_readable(gl: Machine, buffer: int) -> None:
    source, chosen = gl.surface.source, gl.values[GL.READ_BUFFER]
    source.check_readable()
    _check_buffer(source.visual, buffer)
    if buffer == GL.COLOR and not any(source.attachments(chosen)):
        raise invalid_operation(f"the read buffer is {token_name(chosen) if chosen else 'GL_NONE'}, which has no image")


def _read_indices(gl: Machine, buffer: int, region: Region) -> Array:
    pixel_format = GL.STENCIL_INDEX if buffer == GL.STENCIL else GL.COLOR_INDEX
    return transfer.indices(gl.state, gl.surface.read(buffer, region), pixel_format)


def read_for_copy(gl: Machine, buffer: int, region: Region) -> Image:
    """Reads a region inside the framebuffer as if it were an image in client memory, before pixel transfer."""
    if buffer != GL.COLOR:
        coding = _FLOAT_DEPTHS if buffer == GL.DEPTH else _FLOAT_DEPTHS_AND_STENCILS
        return Image(coding, gl.surface.read_coded(coding, region))
    pixels, found = gl.surface.read(buffer, region), gl.surface.source_format
    if gl.surface.source.visual.color_index:
        return Image(Coding(GL.COLOR_INDEX, GL.UNSIGNED_BYTE), pixels)
    found.spread_red(pixels)
    return Image(found.coding, pixels)


def copies_unchanged(gl: Machine, buffer: int, into: InternalFormat | None = None) -> bool:
    """Whether a copy from that buffer can stay on the GPU."""
    if buffer != GL.COLOR:
        return not transfer.changes(gl.state, _FLOAT_DEPTHS if buffer == GL.DEPTH else _FLOAT_DEPTHS_AND_STENCILS)
    found = gl.surface.source_format
    if gl.surface.source.visual.color_index or transfer.changes(gl.state, found.coding):
        return False
    # A driver refuses a copy between signed and unsigned integers.
    return found.is_copied_as_stored(into) and not (into and into.is_integer and into.kind != found.kind)


@command("glCopyPixels")
def copy_pixels(gl: Machine, x: int, y: int, width: int, height: int, buffer: int) -> None:
    check_not_negative(width=width, height=height)
    check_readable(gl, check_enum("buffer", buffer, (GL.COLOR, GL.DEPTH, GL.STENCIL, GL.DEPTH_STENCIL)))
    gl.renderer.target.check_complete()
    _check_buffer(gl.renderer.target.visual, buffer)
    if buffer == GL.COLOR and gl.surface.source_format.is_integer:
        raise invalid_operation("integer pixels cannot be drawn")
    region = Region(x, y, width, height).within(gl.surface.source.size)
    if not _draws(gl, GL.COPY_PIXEL_TOKEN) or not region.width:
        return
    with gl.state.overridden(_DIRECT if buffer == GL.DEPTH_STENCIL else {}):
        for each in (GL.DEPTH, GL.STENCIL) if buffer == GL.DEPTH_STENCIL else (buffer,):
            _copy(gl, each, region, (region.x - x, region.y - y))


def _copy(gl: Machine, buffer: int, region: Region, skipped: tuple[int, int]) -> None:
    clamped = _clamps_fragments(gl)
    if buffer == GL.STENCIL:
        pixels = _as_bytes(_read_indices(gl, buffer, region))
    elif buffer == GL.COLOR and gl.renderer.target.visual.color_index and gl.surface.source.visual.color_index:
        pixels = _as_floats(_read_indices(gl, buffer, region))
    elif copies_unchanged(gl, buffer):
        gl.rectangles.copy(buffer, region, skipped, clamped)
        return
    elif buffer == GL.DEPTH:
        pixels = transfer.depths(gl.state, gl.surface.read(buffer, region))
    else:
        pixels = transfer.incoming_colors(gl.state, read_for_copy(gl, buffer, region), clamped)
    gl.rectangles.image(buffer, pixels[0], skipped)


def _coded_colors(gl: Machine, coding: Coding, region: Region) -> Array:
    state, found = gl.state, gl.surface.source_format
    if gl.surface.source.visual.color_index:
        return transfer.coded_colors(transfer.colors_of_indices(state, gl.surface.read(GL.COLOR, region)), coding)
    clamped = not found.is_integer and transfer.clamps(state, GL.CLAMP_READ_COLOR, found.kind == GL.FLOAT)
    # It does not matter whether the driver clamps if no clamping is wanted, or the source or result is within [0, 1].
    is_settled = not found.is_signed_or_float or coding.unsigned_bits or not clamped
    # NVIDIA's driver wraps a signed buffer's negative values when it reads them as an unsigned type.
    is_settled = is_settled and not (found.kind == GL.SIGNED_NORMALIZED and coding.unsigned_bits)
    if is_settled and found.base not in LEGACY_BASES and transfer.is_left_to_driver(state, coding):
        return gl.surface.read_coded(coding, region)
    rgba = gl.surface.read(GL.COLOR, region)
    if not found.is_integer:
        rgba = transfer.colors(state, rgba, clamped)
    if coding.has_luminance:
        rgba = rgba.astype(np.int64) if found.is_integer else to_floats(rgba, normalize=True)
        with np.errstate(all="ignore"):
            luminance = rgba[..., :3].sum(axis=-1)
        rgba[..., 0] = np.minimum(luminance, 1) if clamped else luminance
    return transfer.coded_colors(rgba, coding)


def _coded(gl: Machine, coding: Coding, buffer: int, region: Region) -> Array:
    if buffer in (GL.DEPTH, GL.DEPTH_STENCIL):
        if transfer.is_left_to_driver(gl.state, coding):
            return gl.surface.read_coded(coding, region)
        return coding.join(*transfer.incoming_depths(gl.state, read_for_copy(gl, buffer, region)))
    if coding.format in INDEX_FORMATS:
        return transfer.coded_indices(_read_indices(gl, buffer, region), coding)
    return _coded_colors(gl, coding, region)


@command("glReadPixels", listed=False)
def read_pixels(gl: Machine, x: int, y: int, width: int, height: int, *rest: Any) -> None:
    pixel_format, pixel_type, memory = rest
    check_not_negative(width=width, height=height)
    coding, buffer = Coding(pixel_format, pixel_type), _BUFFER_OF_FORMAT.get(pixel_format, GL.COLOR)
    check_readable(gl, buffer)
    if pixel_format == GL.COLOR_INDEX and not gl.surface.source.visual.color_index:
        raise invalid_operation("an RGBA framebuffer has no colour indices")
    if buffer == GL.COLOR and gl.surface.source_format.is_integer != coding.is_integer:
        raise invalid_operation("the formats that end in _INTEGER are read from integer buffers, and no others are")
    layout = pixel_state.layout(gl, table.PACK, coding, (width, height, 1))
    region = Region(x, y, width, height).within(gl.surface.source.size)
    layout.write(memory, _coded(gl, coding, buffer, region), region.x - x, region.y - y)
