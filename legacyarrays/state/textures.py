"""Texture objects and their internal formats. The core holds their parameters, and judges their completeness."""

from typing import Any, NamedTuple

from legacyarrays.binding import Handle
from legacyarrays.binding.records import record
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_store import Size
from legacyarrays.spec.registry import GL
from legacyarrays.state.views import View

CUBE_FACES = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)
DIMENSIONS = {GL.TEXTURE_1D: 1, GL.TEXTURE_2D: 2, GL.TEXTURE_RECTANGLE: 2, GL.TEXTURE_CUBE_MAP: 2, GL.TEXTURE_3D: 3}
WRAPS = (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R)


class InternalFormat(NamedTuple):
    base: int
    storage: int  # the core format that holds it; luminance and intensity lie in red
    bits: int = 8
    block_bytes: int = 0  # of 4x4 texels, if it is compressed
    floating: bool = False

    @property
    def stencil_bits(self) -> int:
        return 8 * (self.storage in (GL.DEPTH24_STENCIL8, GL.STENCIL_INDEX8))

    @property
    def texel_bytes(self) -> int:
        return (1 if self.base in (GL.LUMINANCE, GL.INTENSITY, GL.RED, GL.DEPTH_COMPONENT) else 4) * self.bits // 8


def _formats(base: int, storage: int, bits: int, names: str) -> dict[int, InternalFormat]:
    return {getattr(GL, name): InternalFormat(base, storage, bits) for name in names.split()}


INTERNAL_FORMATS = {
    **_formats(GL.ALPHA, GL.RGBA8, 8, "ALPHA ALPHA4 ALPHA8 COMPRESSED_ALPHA"),
    **_formats(GL.ALPHA, GL.RGBA16, 16, "ALPHA12 ALPHA16"),
    **_formats(GL.LUMINANCE, GL.R8, 8, "LUMINANCE LUMINANCE4 LUMINANCE8 COMPRESSED_LUMINANCE"),
    **_formats(GL.LUMINANCE, GL.R16, 16, "LUMINANCE12 LUMINANCE16"),
    **_formats(GL.LUMINANCE_ALPHA, GL.RGBA8, 8, "LUMINANCE_ALPHA LUMINANCE4_ALPHA4 LUMINANCE6_ALPHA2"),
    **_formats(GL.LUMINANCE_ALPHA, GL.RGBA8, 8, "LUMINANCE8_ALPHA8 COMPRESSED_LUMINANCE_ALPHA"),
    **_formats(GL.LUMINANCE_ALPHA, GL.RGBA16, 16, "LUMINANCE12_ALPHA4 LUMINANCE12_ALPHA12 LUMINANCE16_ALPHA16"),
    **_formats(GL.INTENSITY, GL.R8, 8, "INTENSITY INTENSITY4 INTENSITY8 COMPRESSED_INTENSITY"),
    **_formats(GL.INTENSITY, GL.R16, 16, "INTENSITY12 INTENSITY16"),
    **_formats(GL.RGB, GL.RGB8, 8, "RGB R3_G3_B2 RGB4 RGB5 RGB8 COMPRESSED_RGB"),
    **_formats(GL.RGB, GL.RGB16, 16, "RGB10 RGB12 RGB16"),
    **_formats(GL.RGBA, GL.RGBA8, 8, "RGBA RGBA2 RGBA4 RGB5_A1 RGBA8 COMPRESSED_RGBA"),
    **_formats(GL.RGBA, GL.RGBA16, 16, "RGB10_A2 RGBA12 RGBA16"),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT16, 16, "DEPTH_COMPONENT16"),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT24, 24, "DEPTH_COMPONENT DEPTH_COMPONENT24 DEPTH_COMPONENT32"),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH24_STENCIL8, 24, "DEPTH_STENCIL DEPTH24_STENCIL8"),
}
INTERNAL_FORMATS |= {
    components: INTERNAL_FORMATS[base]
    for components, base in enumerate([GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.RGB, GL.RGBA], start=1)
}
_FLOAT_STORAGE = {
    "ALPHA": "RGBA", "LUMINANCE": "R", "LUMINANCE_ALPHA": "RGBA", "INTENSITY": "R", "RGB": "RGB", "RGBA": "RGBA",
}  # fmt: skip
# Those that came after OpenGL 1.5.
LATER_FORMATS = {
    **_formats(GL.RGB, GL.SRGB8, 8, "SRGB SRGB8 COMPRESSED_SRGB"),
    **_formats(GL.RGBA, GL.SRGB8_ALPHA8, 8, "SRGB_ALPHA SRGB8_ALPHA8 COMPRESSED_SRGB_ALPHA"),
    **_formats(GL.LUMINANCE, GL.SRGB8, 8, "SLUMINANCE SLUMINANCE8 COMPRESSED_SLUMINANCE"),
    **_formats(GL.LUMINANCE_ALPHA, GL.SRGB8_ALPHA8, 8, "SLUMINANCE_ALPHA SLUMINANCE8_ALPHA8"),
    **_formats(GL.LUMINANCE_ALPHA, GL.SRGB8_ALPHA8, 8, "COMPRESSED_SLUMINANCE_ALPHA"),
    **_formats(GL.RED, GL.R8, 8, "RED R8 COMPRESSED_RED"),
    **_formats(GL.RED, GL.R16, 16, "R16"),
    **_formats(GL.RG, GL.RG8, 8, "RG RG8 COMPRESSED_RG"),
    **_formats(GL.RG, GL.RG16, 16, "RG16"),
    GL.DEPTH_COMPONENT32F: InternalFormat(GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT32F, 32, floating=True),
}
for _bits in 16, 32:
    for _base, _channels in _FLOAT_STORAGE.items():
        LATER_FORMATS[getattr(GL, f"{_base}{_bits}F_ARB")] = InternalFormat(
            getattr(GL, _base), getattr(GL, f"{_channels}{_bits}F"), _bits, floating=True
        )
    for _channels, _token in ("R", GL.RED), ("RG", GL.RG):
        _storage = getattr(GL, f"{_channels}{_bits}F")
        LATER_FORMATS[_storage] = InternalFormat(_token, _storage, _bits, floating=True)
INTERNAL_FORMATS |= LATER_FORMATS
S3TC_FORMATS = {
    name: InternalFormat(base, name, 4, block_bytes)
    for name, base, block_bytes in [
        (GL.COMPRESSED_RGB_S3TC_DXT1_EXT, GL.RGB, 8),
        (GL.COMPRESSED_RGBA_S3TC_DXT1_EXT, GL.RGBA, 8),
        (GL.COMPRESSED_RGBA_S3TC_DXT3_EXT, GL.RGBA, 16),
        (GL.COMPRESSED_RGBA_S3TC_DXT5_EXT, GL.RGBA, 16),
        (GL.COMPRESSED_SRGB_S3TC_DXT1_EXT, GL.RGB, 8),
        (GL.COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, GL.RGBA, 8),
        (GL.COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, GL.RGBA, 16),
        (GL.COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, GL.RGBA, 16),
    ]
}


class Level(NamedTuple):
    size: Size  # without the border
    border: int
    requested_format: int
    format: InternalFormat
    # The whole image, as it is uploaded, where it has a border: a core texture has no room for one.
    bordered: Array | None = None


def halved(size: Size) -> Size:
    return max(size[0] // 2, 1), max(size[1] // 2, 1), max(size[2] // 2, 1)


class Texture(View):
    """A view of one of the core's textures."""

    __slots__ = ("levels", "target")

    def __init__(self, handle: Handle) -> None:
        if handle.peer is None:
            handle.peer = {}
        self.handle, self.facts = handle, record("texture_facts").from_buffer(handle)
        self.target: int = self.facts.target
        self.levels: dict[tuple[int, int], Level] = handle.peer  # by image target (a cube's face) and level

    @property
    def deleted(self) -> bool:
        return bool(self.facts.deleted)

    @property
    def parameters(self) -> Any:
        """The record texture_parameters."""
        return self.facts.parameters

    @property
    def sampling(self) -> Any:
        """The record that says what a shader needs to know of it, or None if it is incomplete."""
        return self.facts.sampling if self.facts.sampling.complete else None

    @property
    def faces(self) -> range | tuple[int]:
        return CUBE_FACES if self.target == GL.TEXTURE_CUBE_MAP else (self.target,)

    @property
    def base(self) -> Level | None:
        return self.levels.get((self.faces[0], self.parameters.base_level))

    def chain(self, size: Size) -> dict[int, Size]:
        """The levels that mipmapping needs, from a base level of that size."""
        level = self.parameters.base_level
        sizes = {level: size}
        while max(size) > 1 and level < self.parameters.max_level:
            level, size = level + 1, halved(size)
            sizes[level] = size
        return sizes
