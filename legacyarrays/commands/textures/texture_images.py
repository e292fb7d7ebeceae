"""The calls that define and change texture images: from memory, from the framebuffer, and compressed."""

from functools import partial
from typing import Any

import numpy as np

from legacyarrays.commands import texture_levels
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels import pixel_rectangles, pixel_state
from legacyarrays.commands.table import PROXIES, command
from legacyarrays.commands.texture_levels import Place, padded
from legacyarrays.errors import check_enum, check_not_negative, invalid_enum, invalid_operation, invalid_value
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import DEPTH_FORMATS, Coding
from legacyarrays.geometry.pixel_store import Image, Size
from legacyarrays.gpu.surface import Region
from legacyarrays.gpu.textures.textures import Offset, color_image
from legacyarrays.spec.registry import GL
from legacyarrays.state import transfer
from legacyarrays.state.texture_formats import INTERNAL_FORMATS, InternalFormat
from legacyarrays.state.textures import Level


def _transferred(gl: Machine, level: Level, image: Image) -> Image:
    """The image after pixel transfer, in a format and type that the driver accepts."""
    found, coding = level.format, image.coding
    if not level.border and transfer.is_left_to_driver(gl.state, coding):
        return image
    if coding.format in DEPTH_FORMATS:
        # Depth-only data must leave the texture's stencil values unchanged.
        plain = found.coding if level.border or coding.format == GL.DEPTH_STENCIL else Coding(coding.format, GL.FLOAT)
        return Image(plain, plain.join(*transfer.incoming_depths(gl.state, image)))
    rgba = transfer.incoming_colors(gl.state, image, clamped=not found.is_signed_or_float)
    if level.border or found.is_integer:
        return Image(found.coding, transfer.coded_colors(rgba, found.coding))
    return color_image(rgba)


def _inside(place: Place, level: Level, bordered: Array) -> Image:
    x, y, z = place.rim(level.border)
    width, height, depth = level.size
    return Image(level.format.coding, bordered[z : z + depth, y : y + height, x : x + width].copy())


def _define(gl: Machine, place: Place, level: Level | None, image: Image | None = None) -> None:
    if level is None or place.face in PROXIES:
        gl.renderer.textures.describe(*place, level)
        return
    texture_levels.check_mutable(place.texture)
    image = _transferred(gl, level, image) if image else None
    if level.border:
        coding = level.format.coding
        shape = (*place.outer_size(level)[::-1], coding.values_per_pixel)
        bordered = np.zeros(shape, coding.dtype) if image is None else image.pixels.copy()
        level, image = level._replace(bordered=bordered), _inside(place, level, bordered)
    gl.renderer.textures.define(*place, level, image if all(level.size) else None)
    gl.surface.refresh()


def _update(gl: Machine, place: Place, level: Level, offset: Offset, image: Image) -> None:
    image = _transferred(gl, level, image)
    if level.bordered is not None:
        x, y, z = (start + rim for start, rim in zip(offset, place.rim(level.border), strict=True))
        depth, height, width, _ = image.pixels.shape
        level.bordered[z : z + depth, y : y + height, x : x + width] = image.pixels
        offset, image = (0, 0, 0), _inside(place, level, level.bordered)
        gl.renderer.textures.describe(*place, level)  # so that the rim (the bordered copy) is rebuilt
    elif level.border:
        offset, image = _without_border(level, offset, image)
    if image.pixels.size:
        gl.renderer.textures.update(*place, offset, image)


def _without_border(level: Level, offset: Offset, image: Image) -> tuple[Offset, Image]:
    """Crops an update to the interior, for a generated mipmap level, whose border is not stored."""
    x, y, z = (slice(max(-start, 0), max(side - start, 0)) for start, side in zip(offset, level.size, strict=True))
    return padded([max(start, 0) for start in offset], 0), image._replace(pixels=image.pixels[z, y, x])


def _finish(gl: Machine, place: Place) -> None:
    parameters = place.texture.parameters
    if parameters.generate_mipmap and place.number == parameters.base_level:
        gl.renderer.textures.generate_mipmaps(place.texture)
        gl.surface.refresh()
    gl.renderer.queued()


def _read_image(dimensions: int, gl: Machine, face: int, number: int, requested: int, *rest: Any) -> tuple[Any, ...]:
    *sides, border, pixel_format, pixel_type, memory = rest
    size, place = padded(sides, 1), texture_levels.find(gl, face, number, dimensions, proxies=True)
    coding = Coding(pixel_format, pixel_type)
    level = texture_levels.new_level(gl, place, requested, size, border)
    if level:
        texture_levels.check_coding(level.format, coding)
    empty = memory.is_null or face in PROXIES
    return face, number, level, None if empty else pixel_state.unpack(gl, coding, size, memory, dimensions)


def tex_image(gl: Machine, face: int, number: int, level: Level | None, image: Image | None) -> None:
    place = texture_levels.find(gl, face, number, proxies=True)
    _define(gl, place, level, image)
    _finish(gl, place)


def _read_part(dimensions: int, gl: Machine, face: int, number: int, *rest: Any) -> tuple[Any, ...]:
    *numbers, pixel_format, pixel_type, memory = rest
    offset, size = padded(numbers[:dimensions], 0), padded(numbers[dimensions:], 1)
    place, coding = texture_levels.find(gl, face, number, dimensions), Coding(pixel_format, pixel_type)
    if not gl.common.compiling:
        # Check these before reading the pixels, so that errors come in the same order as on a driver.
        texture_levels.check_coding(texture_levels.checked_part(place, offset, size).format, coding)
    return face, number, offset, size, pixel_state.unpack(gl, coding, size, memory, dimensions)


def tex_sub_image(gl: Machine, face: int, number: int, offset: Offset, size: Size, image: Image) -> None:
    place = texture_levels.find(gl, face, number)
    level = texture_levels.checked_part(place, offset, size)
    texture_levels.check_coding(level.format, image.coding)
    _update(gl, place, level, offset, image)
    _finish(gl, place)


def _source_buffer(gl: Machine, found: InternalFormat) -> int:
    buffer = GL.COLOR if found.is_color else GL.DEPTH_STENCIL if found.stencil_bits else GL.DEPTH
    pixel_rectangles.check_readable(gl, buffer)
    if buffer == GL.COLOR and gl.surface.source_format.is_integer != found.is_integer:
        raise invalid_operation("integer colours are copied into integer textures, and no others are")
    return buffer


def _copy(gl: Machine, place: Place, offset: Offset, wanted: Region) -> None:
    level, region = place.level, wanted.within(gl.surface.source.size)
    if level and region.width:
        buffer = _source_buffer(gl, level.format)
        left, below = region.x - wanted.x, region.y - wanted.y
        clipped = (offset[0] + left, offset[1] + below, offset[2])
        if level.format.block_bytes and region != wanted:
            # Pad the region, since only whole blocks can be written. Pixels outside the framebuffer are undefined.
            coding, pixels = pixel_rectangles.read_for_copy(gl, buffer, region)
            rims = (below, wanted.height - region.height - below), (left, wanted.width - region.width - left)
            _update(gl, place, level, offset, Image(coding, np.pad(pixels, [(0, 0), *rims, (0, 0)], mode="edge")))
        elif pixel_rectangles.copies_unchanged(gl, buffer, level.format) and not level.border:
            gl.surface.bind_source()
            gl.renderer.textures.copy(*place, clipped, region)
        else:
            _update(gl, place, level, clipped, pixel_rectangles.read_for_copy(gl, buffer, region))
    _finish(gl, place)


def copy_tex_image(dimensions: int, gl: Machine, face: int, number: int, requested: int, *rest: int) -> None:
    x, y, *sides, border = rest
    place, size = texture_levels.find(gl, face, number, dimensions), padded(sides, 1)
    if requested <= 4 or not (requested in INTERNAL_FORMATS or requested in texture_levels.compressed_formats(gl)):
        raise invalid_enum("internal format for a copy", requested)
    level = texture_levels.new_level(gl, place, requested, size, border)
    assert level is not None
    _source_buffer(gl, level.format)
    texture_levels.check_mutable(place.texture)
    if level.border or not level.is_like(place.level):
        _define(gl, place, level)
    _copy(gl, place, padded([-rim for rim in place.rim(border)], 0), Region(x, y, *size[:2]))


def copy_tex_sub_image(dimensions: int, gl: Machine, face: int, number: int, *rest: int) -> None:
    offset, (x, y, *sides) = padded(rest[:dimensions], 0), rest[dimensions:]
    place, size = texture_levels.find(gl, face, number, dimensions), padded(sides, 1)
    _source_buffer(gl, texture_levels.checked_part(place, offset, size).format)
    _copy(gl, place, offset, Region(x, y, *size[:2]))


def _compressed_data(gl: Machine, place: Place, name: int, size: Size, given: int, memory: Memory) -> Array | None:
    check_enum("compressed format", name, texture_levels.compressed_formats(gl))
    check_not_negative(width=size[0], height=size[1], depth=size[2])
    needed = texture_levels.compressed_bytes(texture_levels.internal_format(gl, place, name), size)
    if given != needed:
        raise invalid_value(f"imageSize is {given}, and such an image takes {needed} bytes")
    return None if memory.is_null or place.face in PROXIES else memory.view(0, needed, "the compressed data").copy()


def _read_compressed(dimensions: int, gl: Machine, face: int, number: int, name: int, *rest: Any) -> tuple[Any, ...]:
    *sides, border, given, memory = rest
    size, place = padded(sides, 1), texture_levels.find(gl, face, number, dimensions, proxies=True)
    data = _compressed_data(gl, place, name, size, given, memory)
    return face, number, texture_levels.new_level(gl, place, name, size, border), data


def compressed_tex_image(gl: Machine, face: int, number: int, level: Level | None, data: Array | None) -> None:
    place = texture_levels.find(gl, face, number, proxies=True)
    _define(gl, place, level)
    if level and data is not None and len(data):
        gl.renderer.textures.update_compressed(*place, (0, 0, 0), level.size, data)
    _finish(gl, place)


def _read_compressed_part(dimensions: int, gl: Machine, face: int, number: int, *rest: Any) -> tuple[Any, ...]:
    *numbers, name, given, memory = rest
    offset, size = padded(numbers[:dimensions], 0), padded(numbers[dimensions:], 1)
    data = _compressed_data(gl, texture_levels.find(gl, face, number, dimensions), name, size, given, memory)
    return face, number, offset, size, name, data


def compressed_tex_sub_image(gl: Machine, face: int, number: int, offset: Offset, size: Size, *rest: Any) -> None:
    place, (name, data) = texture_levels.find(gl, face, number), rest
    if texture_levels.checked_part(place, offset, size).format.storage != name:
        raise invalid_operation("the data's format is not the image's")
    if data is not None and len(data):
        gl.renderer.textures.update_compressed(*place, offset, size, data)
    _finish(gl, place)


for _n in 1, 2, 3:
    command(f"glTexImage{_n}D", partial(_read_image, _n))(tex_image)
    command(f"glTexSubImage{_n}D", partial(_read_part, _n))(tex_sub_image)
    command(f"glCompressedTexImage{_n}D", partial(_read_compressed, _n))(compressed_tex_image)
    command(f"glCompressedTexSubImage{_n}D", partial(_read_compressed_part, _n))(compressed_tex_sub_image)
    command(f"glCopyTexSubImage{_n}D")(partial(copy_tex_sub_image, _n))
    if _n < 3:
        command(f"glCopyTexImage{_n}D")(partial(copy_tex_image, _n))
