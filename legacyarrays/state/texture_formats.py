"""The internal formats of textures and renderbuffers, and the core formats that hold them."""

from typing import NamedTuple

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_formats import Coding, opaque
from legacyarrays.spec.registry import GL

# The components of each base format: red, green, blue, alpha, luminance, intensity and depth.
COMPONENTS = {
    GL.ALPHA: "A", GL.LUMINANCE: "L", GL.LUMINANCE_ALPHA: "LA", GL.INTENSITY: "I", GL.RED: "R", GL.RG: "RG",
    GL.RGB: "RGB", GL.RGBA: "RGBA", GL.DEPTH_COMPONENT: "D", GL.STENCIL_INDEX: "", GL.NONE: "",
}  # fmt: skip
LEGACY_BASES = (GL.ALPHA, GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.INTENSITY)
_UNEVEN_BITS = {GL.RGB10_A2: {"A": 2}, GL.RGB10_A2UI: {"A": 2}, GL.R11F_G11F_B10F: {"B": 10}}
_WITH_STENCIL = (GL.DEPTH24_STENCIL8, GL.DEPTH32F_STENCIL8, GL.STENCIL_INDEX8)


class InternalFormat(NamedTuple):
    base: int
    storage: int  # the core format that stores it; luminance and intensity are in red
    bits: int = 8  # of its widest component
    kind: int = GL.UNSIGNED_NORMALIZED  # the type of its components
    block_bytes: int = 0  # the size of a 4x4 block, if it is compressed

    @property
    def stencil_bits(self) -> int:
        return 8 * (self.storage in _WITH_STENCIL)

    @property
    def is_color(self) -> bool:
        return self.base not in (GL.DEPTH_COMPONENT, GL.STENCIL_INDEX)

    @property
    def is_integer(self) -> bool:
        return self.kind in (GL.INT, GL.UNSIGNED_INT)

    @property
    def is_signed_or_float(self) -> bool:
        return self.kind in (GL.SIGNED_NORMALIZED, GL.FLOAT)

    @property
    def is_srgb(self) -> bool:
        return self.storage in (GL.SRGB8, GL.SRGB8_ALPHA8)

    @property
    def is_renderable(self) -> bool:
        return not self.block_bytes and self.storage != GL.RGB9_E5

    @property
    def is_filterable(self) -> bool:
        return not (self.is_integer or self.stencil_bits)

    @property
    def texel_bytes(self) -> int:
        return (1 if self.base in (GL.LUMINANCE, GL.INTENSITY, GL.RED, GL.DEPTH_COMPONENT) else 4) * self.bits // 8

    @property
    def channels(self) -> str:
        """Its components as a framebuffer has them, and as they are read back: luminance and intensity are red."""
        return COMPONENTS[self.base].replace("L", "R").replace("I", "R")

    def bits_of(self, component: str) -> int:
        return _UNEVEN_BITS.get(self.storage, {}).get(component, self.bits)

    @property
    def channel_bits(self) -> tuple[int, ...]:
        """The bits of red, green, blue, alpha, depth and stencil."""
        channels = self.channels
        return (*(self.bits_of(channel) * (channel in channels) for channel in "RGBAD"), self.stencil_bits)

    @property
    def coding(self) -> Coding:
        """The simplest pixel format and type that holds this format without loss."""
        if self.stencil_bits:
            return Coding(GL.DEPTH_STENCIL, GL.FLOAT_32_UNSIGNED_INT_24_8_REV)
        if not self.is_color:
            return Coding(GL.DEPTH_COMPONENT, GL.FLOAT)
        if self.is_integer:
            return Coding(GL.RGBA_INTEGER, self.kind)
        return Coding(GL.RGBA, GL.UNSIGNED_BYTE if self.bits <= 8 and not self.is_signed_or_float else GL.FLOAT)

    def blank_missing(self, rgba: Array) -> None:
        """Sets the channels that this format lacks to their read-back defaults, since its storage may have them."""
        for place, channel in enumerate("RGBA"):
            if channel not in self.channels:
                rgba[..., place] = opaque(rgba.dtype, self.is_integer) if channel == "A" else 0

    def is_copied_as_stored(self, into: "InternalFormat | None") -> bool:
        """Whether a driver copy, which sees only the storage format, gives the right colours in the format `into`."""
        return self.base not in LEGACY_BASES or (into is not None and into.base == self.base)

    def spread_red(self, rgba: Array) -> None:
        """Replicates luminance or intensity from red into the other channels, as a copy requires."""
        if self.base in (GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.INTENSITY):
            rgba[..., 1 : 4 if self.base == GL.INTENSITY else 3] = rgba[..., :1]


NO_FORMAT = InternalFormat(GL.NONE, GL.NONE, 0, GL.NONE)


def _formats(
    base: int, storage: int, bits: int, names: str, kind: int = GL.UNSIGNED_NORMALIZED
) -> dict[int, InternalFormat]:
    return {getattr(GL, name): InternalFormat(base, storage, bits, kind) for name in names.split()}


def _token(name: str) -> int:
    """Only extensions name the float and integer formats of alpha, luminance and intensity."""
    return int(next(getattr(GL, name + suffix) for suffix in ("", "_ARB", "_EXT") if hasattr(GL, name + suffix)))


# For each base format: the stem of its sized names, and its storage channels in an image and in a buffer texture.
_FAMILIES = {
    GL.ALPHA: ("ALPHA", "RGBA", "R"),
    GL.LUMINANCE: ("LUMINANCE", "R", "R"),
    GL.LUMINANCE_ALPHA: ("LUMINANCE_ALPHA", "RGBA", "RG"),
    GL.INTENSITY: ("INTENSITY", "R", "R"),
    GL.RED: ("R", "R", "R"),
    GL.RG: ("RG", "RG", "RG"),
    GL.RGB: ("RGB", "RGB", ""),
    GL.RGBA: ("RGBA", "RGBA", "RGBA"),
}
# For each component type: the suffix of the format names, and the bit sizes.
_KINDS = {
    GL.UNSIGNED_NORMALIZED: ("", (8, 16)),
    GL.SIGNED_NORMALIZED: ("_SNORM", (8, 16)),
    GL.FLOAT: ("F", (16, 32)),
    GL.INT: ("I", (8, 16, 32)),
    GL.UNSIGNED_INT: ("UI", (8, 16, 32)),
}


def _regular_formats(in_buffer: bool) -> dict[int, InternalFormat]:
    formats = {}
    for base, (stem, image_channels, buffer_channels) in _FAMILIES.items():
        channels = buffer_channels if in_buffer else image_channels
        for kind, (ending, sizes) in _KINDS.items():
            for bits in sizes if channels and not (in_buffer and kind == GL.SIGNED_NORMALIZED) else ():
                is_sized_twice = base == GL.LUMINANCE_ALPHA and ending in ("", "_SNORM")
                name = f"LUMINANCE{bits}_ALPHA{bits}" if is_sized_twice else f"{stem}{bits}"
                formats[_token(name + ending)] = InternalFormat(base, _token(f"{channels}{bits}{ending}"), bits, kind)
    return formats


BUFFER_FORMATS = _regular_formats(in_buffer=True)
SIZED_FORMATS = {
    **_regular_formats(in_buffer=False),
    **_formats(GL.ALPHA, GL.RGBA8, 8, "ALPHA4"),
    **_formats(GL.ALPHA, GL.RGBA16, 16, "ALPHA12"),
    **_formats(GL.LUMINANCE, GL.R8, 8, "LUMINANCE4"),
    **_formats(GL.LUMINANCE, GL.R16, 16, "LUMINANCE12"),
    **_formats(GL.LUMINANCE, GL.SRGB8, 8, "SLUMINANCE8"),
    **_formats(GL.LUMINANCE_ALPHA, GL.RGBA8, 8, "LUMINANCE4_ALPHA4 LUMINANCE6_ALPHA2"),
    **_formats(GL.LUMINANCE_ALPHA, GL.RGBA16, 16, "LUMINANCE12_ALPHA4 LUMINANCE12_ALPHA12"),
    **_formats(GL.LUMINANCE_ALPHA, GL.SRGB8_ALPHA8, 8, "SLUMINANCE8_ALPHA8"),
    **_formats(GL.INTENSITY, GL.R8, 8, "INTENSITY4"),
    **_formats(GL.INTENSITY, GL.R16, 16, "INTENSITY12"),
    **_formats(GL.RGB, GL.RGB8, 8, "R3_G3_B2 RGB4 RGB5"),
    **_formats(GL.RGB, GL.RGB16, 16, "RGB10 RGB12"),
    **_formats(GL.RGB, GL.SRGB8, 8, "SRGB8"),
    **_formats(GL.RGB, GL.R11F_G11F_B10F, 11, "R11F_G11F_B10F", GL.FLOAT),
    **_formats(GL.RGB, GL.RGB9_E5, 9, "RGB9_E5", GL.FLOAT),
    **_formats(GL.RGBA, GL.RGBA8, 8, "RGBA2 RGBA4 RGB5_A1"),
    **_formats(GL.RGBA, GL.RGBA16, 16, "RGBA12"),
    **_formats(GL.RGBA, GL.SRGB8_ALPHA8, 8, "SRGB8_ALPHA8"),
    **_formats(GL.RGBA, GL.RGB10_A2, 10, "RGB10_A2"),
    **_formats(GL.RGBA, GL.RGB10_A2UI, 10, "RGB10_A2UI", GL.UNSIGNED_INT),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT16, 16, "DEPTH_COMPONENT16"),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT24, 24, "DEPTH_COMPONENT24 DEPTH_COMPONENT32"),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH_COMPONENT32F, 32, "DEPTH_COMPONENT32F", GL.FLOAT),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH24_STENCIL8, 24, "DEPTH24_STENCIL8"),
    **_formats(GL.DEPTH_COMPONENT, GL.DEPTH32F_STENCIL8, 32, "DEPTH32F_STENCIL8", GL.FLOAT),
}
_SIZE_CHOSEN = {
    "ALPHA": "ALPHA8", "LUMINANCE": "LUMINANCE8", "LUMINANCE_ALPHA": "LUMINANCE8_ALPHA8", "INTENSITY": "INTENSITY8",
    "RED": "R8", "RG": "RG8", "RGB": "RGB8", "RGBA": "RGBA8", "SRGB": "SRGB8", "SRGB_ALPHA": "SRGB8_ALPHA8",
    "SLUMINANCE": "SLUMINANCE8", "SLUMINANCE_ALPHA": "SLUMINANCE8_ALPHA8", "DEPTH_COMPONENT": "DEPTH_COMPONENT24",
    "DEPTH_STENCIL": "DEPTH24_STENCIL8",
}  # fmt: skip


def _unsized_formats(before: str = "", after: str = "") -> dict[int, InternalFormat]:
    return {
        getattr(GL, before + name + after): SIZED_FORMATS[getattr(GL, sized + after)]
        for name, sized in _SIZE_CHOSEN.items()
        if hasattr(GL, before + name + after)
    }


# A driver is free to leave these uncompressed, and the layer does.
GENERIC_COMPRESSED = _unsized_formats(before="COMPRESSED_")
_UNCOMPRESSED = SIZED_FORMATS | _unsized_formats() | _unsized_formats(after="_SNORM")
_BY_COUNT = dict(enumerate([GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.RGB, GL.RGBA], start=1))
INTERNAL_FORMATS = (
    _UNCOMPRESSED | GENERIC_COMPRESSED | {count: _UNCOMPRESSED[base] for count, base in _BY_COUNT.items()}
)
RENDERBUFFER_FORMATS = {name: found for name, found in _UNCOMPRESSED.items() if found.is_renderable} | _formats(
    GL.STENCIL_INDEX,
    GL.STENCIL_INDEX8,
    8,
    "STENCIL_INDEX STENCIL_INDEX1 STENCIL_INDEX4 STENCIL_INDEX8 STENCIL_INDEX16",
)

S3TC_FORMATS = {
    name: InternalFormat(base, name, 4, block_bytes=block_bytes)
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
RGTC_FORMATS = {
    name: InternalFormat(base, name, 8, kind, block_bytes)
    for name, base, kind, block_bytes in [
        (GL.COMPRESSED_RED_RGTC1, GL.RED, GL.UNSIGNED_NORMALIZED, 8),
        (GL.COMPRESSED_SIGNED_RED_RGTC1, GL.RED, GL.SIGNED_NORMALIZED, 8),
        (GL.COMPRESSED_RG_RGTC2, GL.RG, GL.UNSIGNED_NORMALIZED, 16),
        (GL.COMPRESSED_SIGNED_RG_RGTC2, GL.RG, GL.SIGNED_NORMALIZED, 16),
    ]
}
