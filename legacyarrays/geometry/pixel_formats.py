"""Pixel formats and types: how groups of components are coded, and their conversion to and from RGBA."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from legacyarrays.errors import GLError, invalid_enum
from legacyarrays.geometry import packed_floats
from legacyarrays.geometry.datatypes import DTYPES, Array, to_floats
from legacyarrays.spec.registry import GL, token_name

COLOR_FORMATS = {
    GL.RED: "R", GL.GREEN: "G", GL.BLUE: "B", GL.ALPHA: "A", GL.RGB: "RGB", GL.BGR: "BGR", GL.RGBA: "RGBA",
    GL.BGRA: "BGRA", GL.ABGR_EXT: "ABGR", GL.LUMINANCE: "L", GL.LUMINANCE_ALPHA: "LA", GL.RG: "RG",
}  # fmt: skip
INTEGER_FORMATS = {
    GL.RED_INTEGER: "R", GL.GREEN_INTEGER: "G", GL.BLUE_INTEGER: "B", GL.ALPHA_INTEGER: "A", GL.RG_INTEGER: "RG",
    GL.RGB_INTEGER: "RGB", GL.BGR_INTEGER: "BGR", GL.RGBA_INTEGER: "RGBA", GL.BGRA_INTEGER: "BGRA",
    GL.LUMINANCE_INTEGER_EXT: "L", GL.LUMINANCE_ALPHA_INTEGER_EXT: "LA",
}  # fmt: skip
INDEX_FORMATS = (GL.COLOR_INDEX, GL.STENCIL_INDEX)
DEPTH_FORMATS = (GL.DEPTH_COMPONENT, GL.DEPTH_STENCIL)
_LETTERS = COLOR_FORMATS | INTEGER_FORMATS
COMPONENTS = {name: len(letters) for name, letters in _LETTERS.items()} | dict.fromkeys(
    (*INDEX_FORMATS, *DEPTH_FORMATS), 1
)
_CORE_FORMATS = {
    *DEPTH_FORMATS,
    *(name for name, letters in _LETTERS.items() if letters in ("R", "RG", "RGB", "BGR", "RGBA", "BGRA")),
}

# The bits of each component, first to last, and whether the first lies lowest.
_PACKED = {
    GL.UNSIGNED_BYTE_3_3_2: ((3, 3, 2), False),
    GL.UNSIGNED_BYTE_2_3_3_REV: ((3, 3, 2), True),
    GL.UNSIGNED_SHORT_5_6_5: ((5, 6, 5), False),
    GL.UNSIGNED_SHORT_5_6_5_REV: ((5, 6, 5), True),
    GL.UNSIGNED_SHORT_4_4_4_4: ((4, 4, 4, 4), False),
    GL.UNSIGNED_SHORT_4_4_4_4_REV: ((4, 4, 4, 4), True),
    GL.UNSIGNED_SHORT_5_5_5_1: ((5, 5, 5, 1), False),
    GL.UNSIGNED_SHORT_1_5_5_5_REV: ((5, 5, 5, 1), True),
    GL.UNSIGNED_INT_8_8_8_8: ((8, 8, 8, 8), False),
    GL.UNSIGNED_INT_8_8_8_8_REV: ((8, 8, 8, 8), True),
    GL.UNSIGNED_INT_10_10_10_2: ((10, 10, 10, 2), False),
    GL.UNSIGNED_INT_2_10_10_10_REV: ((10, 10, 10, 2), True),
}
_FORMATS_OF_PACKED = {
    3: (GL.RGB, GL.RGB_INTEGER),
    4: (GL.RGBA, GL.BGRA, GL.ABGR_EXT, GL.RGBA_INTEGER, GL.BGRA_INTEGER),
}
_PACKED_FLOATS = {
    GL.UNSIGNED_INT_10F_11F_11F_REV: (packed_floats.decode_small, packed_floats.encode_small),
    GL.UNSIGNED_INT_5_9_9_9_REV: (packed_floats.decode_shared, packed_floats.encode_shared),
}
_DEPTH_STENCIL_TYPES = (GL.UNSIGNED_INT_24_8, GL.FLOAT_32_UNSIGNED_INT_24_8_REV)
_ONLY_FORMATS = (
    {name: _FORMATS_OF_PACKED[len(bits)] for name, (bits, _) in _PACKED.items()}
    | dict.fromkeys(_PACKED_FLOATS, (GL.RGB,))
    | dict.fromkeys(_DEPTH_STENCIL_TYPES, (GL.DEPTH_STENCIL,))
)
_DEEPEST = 0xFFFFFF

# The types whose values are plain numbers. A program's array is converted to these.
PIXEL_DTYPES: dict[int, np.dtype[Any]] = (
    {name: dtype for name, dtype in DTYPES.items() if name != GL.DOUBLE}
    | {name: np.dtype(f"u{sum(bits) // 8}") for name, (bits, _) in _PACKED.items()}
    | dict.fromkeys((*_PACKED_FLOATS, GL.UNSIGNED_INT_24_8), np.dtype(np.uint32))
    | {GL.BITMAP: np.dtype(np.uint8), GL.HALF_FLOAT: np.dtype(np.float16)}
)
ALL_DTYPES = PIXEL_DTYPES | {GL.FLOAT_32_UNSIGNED_INT_24_8_REV: np.dtype([("depth", "f4"), ("stencil", "u4")])}


@dataclass(frozen=True)
class Coding:
    """A format and a type that are valid together."""

    format: int
    type: int

    def __post_init__(self) -> None:
        if self.format not in COMPONENTS:
            raise invalid_enum("pixel format", self.format)
        if self.type not in ALL_DTYPES:
            raise invalid_enum("pixel type", self.type)
        if code := self._mismatch():
            raise GLError(code, f"{token_name(self.type)} cannot code {token_name(self.format)}")

    def _mismatch(self) -> int:
        is_unknown = (
            (self.type == GL.BITMAP and self.format not in INDEX_FORMATS)
            or (self.format == GL.DEPTH_STENCIL and self.type not in _DEPTH_STENCIL_TYPES)
            or (self.is_integer and self.dtype.kind == "f")
        )
        if is_unknown:
            return GL.INVALID_ENUM
        return GL.NO_ERROR if self.format in _ONLY_FORMATS.get(self.type, COMPONENTS) else GL.INVALID_OPERATION

    @property
    def dtype(self) -> np.dtype[Any]:
        return ALL_DTYPES[self.type]

    @property
    def values_per_pixel(self) -> int:
        return 1 if self.type in _ONLY_FORMATS else COMPONENTS[self.format]

    @property
    def is_integer(self) -> bool:
        """Whether its colours are whole numbers, which nothing scales."""
        return self.format in INTEGER_FORMATS

    @property
    def is_core(self) -> bool:
        """Whether a core driver takes it, and converts it as a legacy driver does."""
        return self.format in _CORE_FORMATS

    @property
    def has_luminance(self) -> bool:
        return "L" in _LETTERS.get(self.format, "")

    @property
    def unsigned_bits(self) -> int:
        """The most bits of a component, or 0 if components can lie outside [0, 1]."""
        if self.type in _PACKED:
            return max(_PACKED[self.type][0])
        return 8 * self.dtype.itemsize * (self.dtype.kind == "u" and self.type not in _PACKED_FLOATS)

    def _fields(self) -> tuple[Array, Array]:
        """The shift and the largest value of each component of a packed type."""
        bits, first_lowest = _PACKED[self.type]
        ends = np.cumsum(bits)
        shifts = ends - bits if first_lowest else ends[-1] - ends
        return shifts.astype(np.uint32), (2 ** np.array(bits) - 1).astype(np.uint32)

    def decode(self, coded: Array) -> Array:
        """Colour or depth components as floats; those of an integer format as integers."""
        if self.type in _PACKED_FLOATS:
            return _PACKED_FLOATS[self.type][0](coded)
        if self.type in _PACKED:
            shifts, largest = self._fields()
            fields: Array = coded >> shifts & largest
            return fields if self.is_integer else to_floats(fields / largest, normalize=False)
        if self.is_integer:
            return coded
        if coded.dtype.kind == "i":
            # Drivers take a signed zero to exactly zero here.
            return to_floats(np.maximum(coded / np.iinfo(coded.dtype).max, -1), normalize=False)
        return to_floats(coded, normalize=True)

    def encode(self, components: Array) -> Array:
        """The reverse of decode. What the type cannot hold is clamped."""
        if self.type in _PACKED_FLOATS:
            return _PACKED_FLOATS[self.type][1](components)
        if self.dtype.kind == "f":
            with np.errstate(over="ignore"):
                return components.astype(self.dtype)
        if self.type in _PACKED:
            shifts, largest = self._fields()
            fields = self._whole(components, 0, largest).astype(np.uint32) << shifts
            return np.asarray(np.bitwise_or.reduce(fields, axis=-1, keepdims=True), self.dtype)
        limits = np.iinfo(self.dtype)
        return self._whole(components, limits.min, limits.max).astype(self.dtype)

    def _whole(self, components: Array, lowest: int, largest: Array | int) -> Array:
        if self.is_integer:
            return np.asarray(np.clip(components.astype(np.int64), lowest, largest))
        limited = np.clip(np.nan_to_num(components.astype(np.float64)), max(lowest, -1), 1)
        return np.asarray(np.rint(limited * largest))

    def split(self, coded: Array) -> tuple[Array, Array]:
        """The depths and the stencil values of GL_DEPTH_STENCIL or, with zeros for the second, GL_DEPTH_COMPONENT."""
        if self.type == GL.UNSIGNED_INT_24_8:
            return (coded >> 8) / _DEEPEST, coded & 0xFF
        if self.format == GL.DEPTH_STENCIL:
            return coded["depth"], coded["stencil"] & 0xFF
        return self.decode(coded), np.zeros(coded.shape, np.uint8)

    def join(self, depths: Array, stencils: Array) -> Array:
        """The reverse of split, for depths in [0, 1]."""
        if self.format == GL.DEPTH_COMPONENT:
            return self.encode(depths)
        if self.type == GL.UNSIGNED_INT_24_8:
            return np.asarray(np.rint(depths.astype(float) * _DEEPEST).astype(np.uint32) << 8 | stencils & 0xFF, "I")
        coded = np.empty(depths.shape, self.dtype)
        coded["depth"], coded["stencil"] = depths, stencils & 0xFF
        return coded


def opaque(dtype: np.dtype[Any], is_integer: bool) -> int:
    """The alpha of a colour that has none."""
    return 255 if dtype == np.uint8 and not is_integer else 1


def to_rgba(components: Array, pixel_format: int) -> Array:
    """Works on unsigned bytes, on floats, and on the components of an integer format."""
    letters = _LETTERS[pixel_format]
    if letters == "RGBA":
        return components
    rgba = np.zeros((*components.shape[:-1], 4), components.dtype)
    rgba[..., 3] = opaque(components.dtype, pixel_format in INTEGER_FORMATS)
    for place, letter in enumerate(letters):
        for channel in "RGB" if letter == "L" else letter:
            rgba[..., "RGBA".index(channel)] = components[..., place]
    return rgba


def from_rgba(rgba: Array, pixel_format: int) -> Array:
    """Luminance is taken from red."""
    letters = _LETTERS[pixel_format].replace("L", "R")
    return rgba if letters == "RGBA" else rgba.take(["RGBA".index(letter) for letter in letters], axis=-1)
