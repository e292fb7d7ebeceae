"""Reading texture images and their descriptions back."""

import numpy as np

from legacyarrays.commands import texture_levels
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels import pixel_state
from legacyarrays.commands.table import command, query
from legacyarrays.commands.texture_levels import Place
from legacyarrays.errors import check_enum, invalid_enum, invalid_operation
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import INDEX_FORMATS, Coding
from legacyarrays.spec.registry import GL
from legacyarrays.state import transfer
from legacyarrays.state.textures import InternalFormat, Level

_COMPONENTS = {
    GL.ALPHA: "A", GL.LUMINANCE: "L", GL.LUMINANCE_ALPHA: "LA", GL.INTENSITY: "I", GL.RGB: "RGB", GL.RGBA: "RGBA",
    GL.DEPTH_COMPONENT: "D", GL.RED: "R", GL.RG: "RG", GL.NONE: "",
}  # fmt: skip
_SIZE_QUERIES = {
    GL.TEXTURE_RED_SIZE: "R", GL.TEXTURE_GREEN_SIZE: "G", GL.TEXTURE_BLUE_SIZE: "B", GL.TEXTURE_ALPHA_SIZE: "A",
    GL.TEXTURE_LUMINANCE_SIZE: "L", GL.TEXTURE_INTENSITY_SIZE: "I", GL.TEXTURE_DEPTH_SIZE: "D",
}  # fmt: skip
_GENERIC_COMPRESSED = (*range(GL.COMPRESSED_ALPHA, GL.COMPRESSED_RGBA + 1),)
_UNDEFINED = Level((0, 0, 0), 0, 1, InternalFormat(GL.NONE, GL.NONE))


@query("glGetTexLevelParameter{f,i}v")
def get_tex_level_parameter(gl: Machine, face: int, number: int, name: int) -> int:
    place = texture_levels.find(gl, face, number, proxies=True)
    level = place.level or _UNDEFINED
    if name in _SIZE_QUERIES:
        return level.format.bits * (_SIZE_QUERIES[name] in _COMPONENTS[level.format.base])
    if name == GL.TEXTURE_COMPRESSED_IMAGE_SIZE:
        return _compressed_size(level)
    values = dict(zip((GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT, GL.TEXTURE_DEPTH), place.outer_size(level), strict=True))
    values |= {GL.TEXTURE_BORDER: level.border, GL.TEXTURE_COMPRESSED: level.format.block_bytes > 0}
    is_generic = level.requested_format in _GENERIC_COMPRESSED
    values[GL.TEXTURE_STENCIL_SIZE] = level.format.stencil_bits
    for token, component in zip(range(GL.TEXTURE_RED_TYPE, GL.TEXTURE_DEPTH_TYPE + 1), "RGBALID", strict=True):
        kind = GL.FLOAT if level.format.floating else GL.UNSIGNED_NORMALIZED
        values[token] = kind * (component in _COMPONENTS[level.format.base])
    values[GL.TEXTURE_INTERNAL_FORMAT] = level.format.base if is_generic else level.requested_format
    return values[check_enum("texture level parameter", name, values)]


def _compressed_size(level: Level | None) -> int:
    if not level or not level.format.block_bytes:
        raise invalid_operation("the image is not compressed")
    return texture_levels.compressed_bytes(level.format, level.size)


def _texels(gl: Machine, place: Place, level: Level) -> Array:
    if level.bordered is not None:
        return level.bordered.copy()
    is_depth = level.format.base == GL.DEPTH_COMPONENT
    texels = np.empty((*level.size[::-1], 1 if is_depth else 4), np.uint8 if level.format.bits <= 8 else np.float32)
    gl.renderer.textures.read(*place, texels)
    gl.flush()
    return np.pad(texels, [(rim, rim) for rim in (*place.rim(level.border)[::-1], 0)], mode="edge")


@command("glGetTexImage", listed=False)
def get_tex_image(gl: Machine, face: int, number: int, pixel_format: int, pixel_type: int, memory: Memory) -> None:
    place, coding = texture_levels.find(gl, face, number), Coding(pixel_format, pixel_type)
    if pixel_format in INDEX_FORMATS:
        raise invalid_enum("format for a texture", pixel_format)
    level = place.level
    if not level or not all(level.size):
        return
    components = _COMPONENTS[level.format.base]
    if pixel_format == GL.DEPTH_STENCIL:
        if not level.format.stencil_bits:
            raise invalid_operation("the texture holds no stencil values")
        packed = np.empty((*level.size[::-1], 1), np.uint32)
        gl.renderer.textures.read(*place, packed)
        gl.flush()
        pixel_state.pack(gl, coding, level.size, memory, packed, place.dimensions)
        return
    if (components == "D") != (pixel_format == GL.DEPTH_COMPONENT):
        raise invalid_operation("depth pixels come from depth textures, and no others do")
    texels = _texels(gl, place, level)
    if components != "D":
        # Table 6.1 of the OpenGL 1.5 specification: luminance and intensity come back as red.
        held = components.replace("L", "R").replace("I", "R")
        texels[..., [channel for channel in range(3) if "RGB"[channel] not in held]] = 0
        if "A" not in held:
            texels[..., 3] = 255 if texels.dtype == np.uint8 else 1
    coded = coding.encode(texels) if components == "D" else transfer.coded_colors(texels, coding)
    pixel_state.pack(gl, coding, place.outer_size(level), memory, coded, place.dimensions)


@command("glGetCompressedTexImage", listed=False)
def get_compressed_tex_image(gl: Machine, face: int, number: int, memory: Memory) -> None:
    place = texture_levels.find(gl, face, number)
    gl.renderer.textures.read_compressed(*place, memory.writable(_compressed_size(place.level)))
    gl.flush()
