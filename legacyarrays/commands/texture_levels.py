"""Finds and checks the texture image that a call names."""

from typing import NamedTuple

from legacyarrays.commands.machine import Machine
from legacyarrays.errors import GLError, check_range, invalid_enum, invalid_operation, invalid_value
from legacyarrays.geometry.pixel_store import Size
from legacyarrays.gpu.textures.textures import Offset
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.textures import (
    CUBE_FACES,
    DIMENSIONS,
    INTERNAL_FORMATS,
    S3TC_FORMATS,
    InternalFormat,
    Level,
    Texture,
)

PROXIES = {
    GL.PROXY_TEXTURE_1D: GL.TEXTURE_1D,
    GL.PROXY_TEXTURE_2D: GL.TEXTURE_2D,
    GL.PROXY_TEXTURE_3D: GL.TEXTURE_3D,
    GL.PROXY_TEXTURE_CUBE_MAP: GL.TEXTURE_CUBE_MAP,
    GL.PROXY_TEXTURE_RECTANGLE: GL.TEXTURE_RECTANGLE,
}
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
        return border, border * (self.dimensions > 1), border * (self.dimensions > 2)

    def outer_size(self, level: Level) -> Size:
        return self.grown(level.size, level.border)

    def grown(self, size: Size, border: int) -> Size:
        x, y, z = self.rim(border)
        return size[0] + 2 * x, size[1] + 2 * y, size[2] + 2 * z


def _largest(gl: Machine, target: int) -> int:
    return gl.renderer.driver.limit(_SIZE_LIMITS.get(target, GL.MAX_TEXTURE_SIZE))[0]


def find(gl: Machine, face: int, number: int, dimensions: int | None = None, proxies: bool = False) -> Place:
    target = _OWNERS.get(face)
    if not target or dimensions not in (None, DIMENSIONS[target]) or (face in PROXIES and not proxies):
        raise invalid_enum("texture target for this call", face)
    check_range("level", number, 0, 0 if target == GL.TEXTURE_RECTANGLE else _largest(gl, target).bit_length() - 1)
    return Place(
        gl.renderer.textures.proxies[target] if face in PROXIES else gl.state.bound_texture(target), face, number
    )


def internal_format(gl: Machine, place: Place, requested: int) -> InternalFormat:
    if requested in S3TC_FORMATS and "GL_EXT_texture_compression_s3tc" in gl.extensions:
        if place.texture.target not in (GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP):
            raise GLError(GL.INVALID_ENUM, f"a {token_name(place.texture.target)} cannot be compressed")
        return S3TC_FORMATS[requested]
    if requested not in INTERNAL_FORMATS:
        raise invalid_value(f"{token_name(requested)} is not a valid internal format")
    found = INTERNAL_FORMATS[requested]
    if found.base == GL.DEPTH_COMPONENT and place.texture.target == GL.TEXTURE_3D:
        raise invalid_operation(f"a {token_name(place.texture.target)} cannot hold depths")
    return found


def new_level(gl: Machine, place: Place, requested: int, outer: Size, border: int) -> Level | None:
    """None if a proxy is asked for more than there is room for."""
    check_range("border", border, 0, place.texture.target != GL.TEXTURE_RECTANGLE)
    width, height, depth = size = place.grown(outer, -border)

    def wrong_size(rule: str) -> GLError:
        return invalid_value(f"the size is {'x'.join(map(str, outer[: place.dimensions]))}, and {rule}")

    if min(size) < 0:
        raise wrong_size("must not be negative or less than the border")
    found = internal_format(gl, place, requested)
    if border and (found.block_bytes or found.stencil_bits):
        raise invalid_operation("a compressed or depth-stencil texture cannot have a border")
    if place.texture.target == GL.TEXTURE_CUBE_MAP and width != height:
        raise wrong_size("the face of a cube must be square")
    largest, needed = _largest(gl, place.texture.target) >> place.number, width * height * depth * found.texel_bytes
    if max(size) <= largest and needed <= limits.OBJECT_BYTES:
        return Level((width, height, depth), border, requested, found)
    if place.face in PROXIES:
        return None
    if max(size) > largest:
        raise wrong_size(f"the limit for level {place.number} is {largest}")
    raise GLError(GL.OUT_OF_MEMORY, f"the image would take {needed} bytes, and the limit is {limits.OBJECT_BYTES}")


def checked_part(place: Place, offset: Offset, size: Size) -> Level:
    """The level, which holds that part."""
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
        if level.format.block_bytes and (start % 4 or (length % 4 and start + length != side)):
            raise invalid_operation("a part of a compressed image must be made of whole 4x4 blocks")
    return level


def compressed_bytes(found: InternalFormat, size: Size) -> int:
    return -(-size[0] // 4) * -(-size[1] // 4) * found.block_bytes
