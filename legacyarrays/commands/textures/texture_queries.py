"""Reading texture images and their descriptions back."""

from collections.abc import Callable

import numpy as np

from legacyarrays.commands import queries, texture_levels
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels import pixel_state
from legacyarrays.commands.table import command, query
from legacyarrays.commands.texture_levels import Place
from legacyarrays.errors import check_enum, check_range, invalid_enum, invalid_operation
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import INDEX_FORMATS, Coding
from legacyarrays.spec import table
from legacyarrays.spec.registry import GL
from legacyarrays.state import transfer
from legacyarrays.state.objects import Buffer
from legacyarrays.state.texture_formats import BUFFER_FORMATS, COMPONENTS, GENERIC_COMPRESSED, LEGACY_BASES, NO_FORMAT
from legacyarrays.state.textures import Level

_COMPONENT_NAMES = {name[0]: name for name in ("RED", "GREEN", "BLUE", "ALPHA", "LUMINANCE", "INTENSITY", "DEPTH")}
_SIZES = {getattr(GL, f"TEXTURE_{name}_SIZE"): letter for letter, name in _COMPONENT_NAMES.items()}
_TYPES = {getattr(GL, f"TEXTURE_{name}_TYPE"): letter for letter, name in _COMPONENT_NAMES.items()}
_EXTENTS = (GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT, GL.TEXTURE_DEPTH)
_UNDEFINED = Level((0, 0, 0), 0, 1, NO_FORMAT)
_SHARED_EXPONENT_BITS = 5


def _compressed_size(level: Level | None) -> int:
    if not level or not level.format.block_bytes:
        raise invalid_operation("the image is not compressed")
    return texture_levels.compressed_bytes(level.format, level.size)


_OF_LEVEL: dict[int, Callable[[Level], int]] = {
    GL.TEXTURE_INTERNAL_FORMAT: lambda level: (
        level.format.base if level.requested_format in GENERIC_COMPRESSED else level.requested_format
    ),
    GL.TEXTURE_BORDER: lambda level: level.border,
    GL.TEXTURE_COMPRESSED: lambda level: level.format.block_bytes > 0,
    GL.TEXTURE_COMPRESSED_IMAGE_SIZE: _compressed_size,
    GL.TEXTURE_STENCIL_SIZE: lambda level: level.format.stencil_bits,
    GL.TEXTURE_SHARED_SIZE: lambda level: _SHARED_EXPONENT_BITS * (level.format.storage == GL.RGB9_E5),
    GL.TEXTURE_SAMPLES: lambda level: level.samples,
    GL.TEXTURE_FIXED_SAMPLE_LOCATIONS: lambda level: level.fixed_samples,
    GL.TEXTURE_BUFFER_DATA_STORE_BINDING: lambda level: 0,
}


def _texture_buffer(gl: Machine) -> Buffer | None:
    handle = gl.core.texture_buffer(gl.state.bound_texture(GL.TEXTURE_BUFFER).handle)
    return None if handle is None else Buffer(gl.core, handle)


def _buffer_name(gl: Machine) -> int:
    buffer = _texture_buffer(gl)
    return buffer.facts.name if buffer else 0


def _buffer_format(gl: Machine) -> int:
    return gl.state.bound_texture(GL.TEXTURE_BUFFER).images.buffer_format


def _buffer_level(gl: Machine) -> Level:
    requested, buffer = _buffer_format(gl), _texture_buffer(gl)
    if buffer is None:
        return _UNDEFINED._replace(requested_format=requested)
    found = BUFFER_FORMATS[requested]
    texels = 8 * buffer.facts.size // (found.bits * len(COMPONENTS[found.base]))
    return Level((min(texels, *gl.renderer.driver.limit(GL.MAX_TEXTURE_BUFFER_SIZE)), 1, 1), 0, requested, found)


@query("glGetTexLevelParameter{f,i}v")
def get_tex_level_parameter(gl: Machine, face: int, number: int, name: int) -> int:
    if face == GL.TEXTURE_BUFFER:
        check_range("level", number, 0, 0)
        if name == GL.TEXTURE_BUFFER_DATA_STORE_BINDING:
            return _buffer_name(gl)
        level = _buffer_level(gl)
        size = level.size
    else:
        place = texture_levels.find(gl, face, number, proxies=True, samples=True)
        level = place.level or _UNDEFINED
        size = place.outer_size(level)
    found = level.format
    if name in _EXTENTS:
        return size[_EXTENTS.index(name)]
    if name in _SIZES:
        return found.bits_of(_SIZES[name]) * (_SIZES[name] in COMPONENTS[found.base])
    if name in _TYPES:
        return found.kind * (_TYPES[name] in COMPONENTS[found.base])
    return _OF_LEVEL[check_enum("texture level parameter", name, _OF_LEVEL)](level)


def _read(gl: Machine, place: Place, level: Level, coding: Coding) -> Array:
    texels = np.empty((*level.size[::-1], coding.values_per_pixel), coding.dtype)
    gl.renderer.textures.read(*place, texels, coding)
    gl.flush()
    return texels


def _coded(gl: Machine, place: Place, level: Level, coding: Coding) -> Array:
    found = level.format
    if coding.is_core and found.base not in LEGACY_BASES and not level.border:
        return _read(gl, place, level, coding)
    if level.bordered is None:
        rims = [(rim, rim) for rim in (*place.rim(level.border)[::-1], 0)]
        texels = np.pad(_read(gl, place, level, found.coding), rims, mode="edge")
    else:
        texels = level.bordered.copy()
    if not found.is_color:
        return coding.join(*found.coding.split(texels))
    found.blank_missing(texels)
    return transfer.coded_colors(texels, coding)


@command("glGetTexImage", listed=False)
def get_tex_image(gl: Machine, face: int, number: int, pixel_format: int, pixel_type: int, memory: Memory) -> None:
    place, coding = texture_levels.find(gl, face, number), Coding(pixel_format, pixel_type)
    if pixel_format in INDEX_FORMATS:
        raise invalid_enum("format for a texture", pixel_format)
    level = place.level
    if not level or not all(level.size):
        return
    texture_levels.check_coding(level.format, coding)
    if pixel_format == GL.DEPTH_STENCIL and not level.format.stencil_bits:
        raise invalid_operation("the texture holds no stencil values")
    layout = pixel_state.layout(gl, table.PACK, coding, place.outer_size(level), place.dimensions)
    layout.write(memory, _coded(gl, place, level, coding))


@command("glGetCompressedTexImage", listed=False)
def get_compressed_tex_image(gl: Machine, face: int, number: int, memory: Memory) -> None:
    place = texture_levels.find(gl, face, number)
    gl.renderer.textures.read_compressed(*place, memory.writable(_compressed_size(place.level)))
    gl.flush()


queries.GETTERS[GL.TEXTURE_BUFFER_FORMAT_ARB] = _buffer_format
