"""Texture objects, their internal formats, and the rule of completeness."""

from functools import cached_property
from typing import Any, NamedTuple

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_store import Size
from legacyarrays.spec.registry import GL

CUBE_FACES = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)
DIMENSIONS = {GL.TEXTURE_1D: 1, GL.TEXTURE_2D: 2, GL.TEXTURE_RECTANGLE: 2, GL.TEXTURE_CUBE_MAP: 2, GL.TEXTURE_3D: 3}
WRAPS = (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R)
PLAIN_FILTERS = (GL.NEAREST, GL.LINEAR)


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

INITIAL_PARAMETERS: dict[int, Any] = {
    GL.TEXTURE_MIN_FILTER: GL.NEAREST_MIPMAP_LINEAR,
    GL.TEXTURE_MAG_FILTER: GL.LINEAR,
    **dict.fromkeys(WRAPS, GL.REPEAT),
    GL.TEXTURE_BORDER_COLOR: (0.0, 0.0, 0.0, 0.0),
    GL.TEXTURE_PRIORITY: 1.0,
    GL.TEXTURE_MIN_LOD: -1000.0,
    GL.TEXTURE_MAX_LOD: 1000.0,
    GL.TEXTURE_BASE_LEVEL: 0,
    GL.TEXTURE_MAX_LEVEL: 1000,
    GL.TEXTURE_LOD_BIAS: 0.0,
    GL.DEPTH_TEXTURE_MODE: GL.LUMINANCE,
    GL.TEXTURE_COMPARE_MODE: GL.NONE,
    GL.TEXTURE_COMPARE_FUNC: GL.LEQUAL,
    GL.GENERATE_MIPMAP: False,
    GL.TEXTURE_MAX_ANISOTROPY: 1.0,
}


class Level(NamedTuple):
    size: Size  # without the border
    border: int
    requested_format: int
    format: InternalFormat
    # The whole image, as it is uploaded, where it has a border: a core texture has no room for one.
    bordered: Array | None = None


class Sampling(NamedTuple):
    """What a shader needs to know of a complete texture."""

    target: int
    base_format: int
    compares: bool
    clamped: tuple[bool, ...]  # for S, T and R: GL_CLAMP with a linear filter, which core wrapping lacks
    rim_wraps: tuple[int, ...] = (0, 0, 0)  # the wrap modes, if the shader must apply them to reach border texels


def halved(size: Size) -> Size:
    return max(size[0] // 2, 1), max(size[1] // 2, 1), max(size[2] // 2, 1)


class Texture:
    def __init__(self, name: int, target: int) -> None:
        self.name, self.target = name, target
        self.parameters = dict(INITIAL_PARAMETERS)
        if target == GL.TEXTURE_RECTANGLE:
            self.parameters |= {GL.TEXTURE_MIN_FILTER: GL.LINEAR, **dict.fromkeys(WRAPS, GL.CLAMP_TO_EDGE)}
        self.levels: dict[tuple[int, int], Level] = {}  # by image target (a cube's face) and level
        self.deleted = False
        self.gpu: Any = None  # the renderer's
        self.parameters_sent = False

    def changed(self) -> None:
        self.__dict__.pop("sampling", None)
        self.parameters_sent = False

    @property
    def faces(self) -> range | tuple[int]:
        return CUBE_FACES if self.target == GL.TEXTURE_CUBE_MAP else (self.target,)

    @property
    def base(self) -> Level | None:
        return self.levels.get((self.faces[0], self.parameters[GL.TEXTURE_BASE_LEVEL]))

    def chain(self, size: Size) -> dict[int, Size]:
        """The levels that mipmapping needs, from a base level of that size."""
        level = self.parameters[GL.TEXTURE_BASE_LEVEL]
        sizes = {level: size}
        while max(size) > 1 and level < self.parameters[GL.TEXTURE_MAX_LEVEL]:
            level, size = level + 1, halved(size)
            sizes[level] = size
        return sizes

    def is_complete(self, mipmapped: bool) -> bool:
        base, first = self.base, self.parameters[GL.TEXTURE_BASE_LEVEL]
        if base is None or not all(base.size) or (mipmapped and first > self.parameters[GL.TEXTURE_MAX_LEVEL]):
            return False
        needed = self.chain(base.size) if mipmapped else {first: base.size}
        return all(
            (found := self.levels.get((face, level))) is not None
            and (found.size, found.border, found.format) == (size, base.border, base.format)
            for face in self.faces
            for level, size in needed.items()
        )

    @cached_property
    def sampling(self) -> Sampling | None:
        """None if the texture is incomplete."""
        parameters, base = self.parameters, self.base
        minify, magnify = parameters[GL.TEXTURE_MIN_FILTER], parameters[GL.TEXTURE_MAG_FILTER]
        if base is None or not self.is_complete(minify not in PLAIN_FILTERS):
            return None
        is_depth = base.format.base == GL.DEPTH_COMPONENT
        linear = magnify == GL.LINEAR or minify in (GL.LINEAR, GL.LINEAR_MIPMAP_NEAREST, GL.LINEAR_MIPMAP_LINEAR)
        axes = 0 if self.target == GL.TEXTURE_CUBE_MAP else DIMENSIONS[self.target]
        color = GL.RGB if base.format.base in (GL.RED, GL.RG) else base.format.base
        wraps = tuple(parameters[wrap] * (axis < axes) for axis, wrap in enumerate(WRAPS))
        reaches_border = GL.CLAMP_TO_BORDER in wraps or (linear and GL.CLAMP in wraps)
        if base.bordered is not None and reaches_border and minify in PLAIN_FILTERS and not is_depth:
            return Sampling(self.target, base.format.base, False, (False,) * 3, wraps)
        return Sampling(
            self.target,
            parameters[GL.DEPTH_TEXTURE_MODE] if is_depth else color,
            is_depth and parameters[GL.TEXTURE_COMPARE_MODE] != GL.NONE,
            tuple(linear and axis < axes and parameters[wrap] == GL.CLAMP for axis, wrap in enumerate(WRAPS)),
        )
