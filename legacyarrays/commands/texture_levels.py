"""Finds and checks the texture image that a call names."""

from collections.abc import Sequence
from typing import NamedTuple

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import PROXIES
from legacyarrays.errors import GLError, check_range, invalid_enum, invalid_operation, invalid_value
from legacyarrays.geometry.pixel_formats import DEPTH_FORMATS, Coding
from legacyarrays.geometry.pixel_store import Size
from legacyarrays.gpu.textures.textures import Offset
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.texture_formats import INTERNAL_FORMATS, RGTC_FORMATS, S3TC_FORMATS, InternalFormat
from legacyarrays.state.textures import CUBE_FACES, DIMENSIONS, MIPMAPPED, MULTISAMPLED, Level, Texture

_COMPRESSIBLE = (GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP, GL.TEXTURE_2D_ARRAY)
_OWNERS = {target: target for target in DIMENSIONS if target != GL.TEXTURE_CUBE_MAP}
_OWNERS |= dict.fromkeys(CUBE_FACES, GL.TEXTURE_CUBE_MAP) | PROXIES
_SIZE_LIMITS = {
    GL.TEXTURE_3D: GL.MAX_3D_TEXTURE_SIZE,
    GL.TEXTURE_CUBE_MAP: GL.MAX_CUBE_MAP_TEXTURE_SIZE,
    GL.TEXTURE_RECTANGLE: GL.MAX_RECTANGLE_TEXTURE_SIZE,
}


class Place(NamedTuple):
    """One level of one face of a texture, which may not be defined yet."""

    texture: Texture
    face: int
    number: int

    @property
    def level(self) -> Level | None:
        return self.texture.levels.get((self.face, self.number))

    @property
    def dimensions(self) -> int:
        return DIMENSIONS[self.texture.target]

    def rim(self, border: int) -> Offset:
        """The border's width along each axis."""
        return border, border * (self.texture.axes > 1), border * (self.texture.axes > 2)

    def outer_size(self, level: Level) -> Size:
        return self.grown(level.size, level.border)

    def grown(self, size: Size, border: int) -> Size:
        x, y, z = self.rim(border)
        return size[0] + 2 * x, size[1] + 2 * y, size[2] + 2 * z


def padded(values: Sequence[int], filler: int) -> tuple[int, int, int]:
    """Pads a size or offset to three dimensions."""
    first, second, third = (*values, filler, filler)[:3]
    return first, second, third


def _largest(gl: Machine, target: int) -> int:
    return gl.renderer.driver.limit(_SIZE_LIMITS.get(target, GL.MAX_TEXTURE_SIZE))[0]


def check_level(gl: Machine, target: int, number: int) -> None:
    check_range("level", number, 0, _largest(gl, target).bit_length() - 1 if target in MIPMAPPED else 0)


def find(
    gl: Machine, face: int, number: int, dimensions: int | None = None, proxies: bool = False, samples: bool = False
) -> Place:
    """Validates a target and level. `proxies` and `samples` say whether proxy and multisample targets are allowed."""
    target = _OWNERS.get(face)
    is_taken = (proxies or face not in PROXIES) and (samples or target not in MULTISAMPLED)
    if not target or not is_taken or dimensions not in (None, DIMENSIONS[target]):
        raise invalid_enum("texture target for this call", face)
    check_level(gl, target, number)
    return Place(
        gl.renderer.textures.proxy(target) if face in PROXIES else gl.state.bound_texture(target), face, number
    )


def check_mutable(texture: Texture) -> None:
    if texture.facts.immutable_levels:
        raise invalid_operation("the texture's storage came from glTexStorage, and cannot be given again")


def compressed_formats(gl: Machine) -> dict[int, InternalFormat]:
    return RGTC_FORMATS | S3TC_FORMATS if "GL_EXT_texture_compression_s3tc" in gl.extensions else RGTC_FORMATS


def internal_format(gl: Machine, place: Place, requested: int) -> InternalFormat:
    found, target = INTERNAL_FORMATS.get(requested) or compressed_formats(gl).get(requested), place.texture.target
    if not found:
        raise invalid_value(f"{token_name(requested)} is not a valid internal format")
    if found.block_bytes and target not in _COMPRESSIBLE:
        raise GLError(GL.INVALID_ENUM, f"a {token_name(target)} cannot be compressed")
    if not found.is_color and target == GL.TEXTURE_3D:
        raise invalid_operation(f"a {token_name(target)} cannot hold depths")
    return found


def check_coding(found: InternalFormat, coding: Coding) -> None:
    if found.is_color == (coding.format in DEPTH_FORMATS):
        raise invalid_operation("depth pixels go with depth textures, and no others do")
    if coding.format == GL.STENCIL_INDEX:
        raise invalid_enum("format for a texture", coding.format)
    if found.is_integer != coding.is_integer:
        raise invalid_operation("the formats that end in _INTEGER go with integer textures, and no others do")


def new_level(gl: Machine, place: Place, requested: int, outer: Size, border: int, samples: int = 0) -> Level | None:
    """Validates a new image and describes it. Returns None if a proxy image is too large."""
    check_range("border", border, 0, place.texture.target != GL.TEXTURE_RECTANGLE)
    width, height, depth = size = place.grown(outer, -border)

    def wrong_size(rule: str) -> GLError:
        return invalid_value(f"the size is {'x'.join(map(str, outer[: place.dimensions]))}, and {rule}")

    if min(size) < 0:
        raise wrong_size("must not be negative or less than the border")
    found = internal_format(gl, place, requested)
    if border and found.block_bytes:
        raise invalid_operation("a compressed texture cannot have a border")
    if place.texture.target == GL.TEXTURE_CUBE_MAP and width != height:
        raise wrong_size("the face of a cube must be square")
    axes, largest = place.texture.axes, _largest(gl, place.texture.target) >> place.number
    (most_layers,) = gl.renderer.driver.limit(GL.MAX_ARRAY_TEXTURE_LAYERS)
    needed = width * height * depth * found.texel_bytes * max(samples, 1)
    if max(size[:axes]) > largest:
        refusal = wrong_size(f"the limit for level {place.number} is {largest}")
    elif max(size[axes:], default=1) > most_layers:
        refusal = wrong_size(f"the limit is {most_layers} layers")
    elif needed > limits.OBJECT_BYTES:
        reason = f"the image would take {needed} bytes, and the limit is {limits.OBJECT_BYTES}"
        refusal = GLError(GL.OUT_OF_MEMORY, reason)
    else:
        return Level(size, border, requested, found, samples)
    if place.face in PROXIES:
        return None
    raise refusal


def checked_part(place: Place, offset: Offset, size: Size) -> Level:
    """Checks that the subimage lies inside a defined level, and returns that level."""
    level = place.level
    if min(size) < 0:
        raise invalid_value(f"the size is {size[: place.dimensions]}, and must not be negative")
    if level is None:
        raise invalid_operation(f"level {place.number} of the texture has not been defined")
    for axis, start, length, side, rim in zip("xyz", offset, size, level.size, place.rim(level.border), strict=True):
        if start < -rim or start + length > side + rim:
            raise invalid_value(
                f"{axis} runs from {start} to {start + length}, outside the image's {-rim} to {side + rim}"
            )
        if level.format.block_bytes and axis != "z" and (start % 4 or (length % 4 and start + length != side)):
            raise invalid_operation("a part of a compressed image must be made of whole 4x4 blocks")
    return level


def compressed_bytes(found: InternalFormat, size: Size) -> int:
    return -(-size[0] // 4) * -(-size[1] // 4) * size[2] * found.block_bytes
