"""Pixel formats and types: how groups of components are coded, and their conversion to and from RGBA."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from legacyarrays.errors import GLError, invalid_enum, invalid_operation
from legacyarrays.geometry.datatypes import DTYPES, Array, to_floats
from legacyarrays.spec.registry import GL, token_name

COLOR_FORMATS = {
    GL.RED: "R", GL.GREEN: "G", GL.BLUE: "B", GL.ALPHA: "A", GL.RGB: "RGB", GL.BGR: "BGR", GL.RGBA: "RGBA",
    GL.BGRA: "BGRA", GL.ABGR_EXT: "ABGR", GL.LUMINANCE: "L", GL.LUMINANCE_ALPHA: "LA", GL.RG: "RG",
}  # fmt: skip
INDEX_FORMATS = (GL.COLOR_INDEX, GL.STENCIL_INDEX)
COMPONENTS = {name: len(letters) for name, letters in COLOR_FORMATS.items()} | dict.fromkeys(
    (*INDEX_FORMATS, GL.DEPTH_COMPONENT, GL.DEPTH_STENCIL), 1
)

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
_PLAIN_BITS = {GL.UNSIGNED_BYTE: 8, GL.UNSIGNED_SHORT: 16, GL.FLOAT: 32}
_FORMATS_OF_PACKED = {3: (GL.RGB,), 4: (GL.RGBA, GL.BGRA, GL.ABGR_EXT)}
PIXEL_DTYPES: dict[int, np.dtype[Any]] = (
    {name: dtype for name, dtype in DTYPES.items() if name != GL.DOUBLE}
    | {name: np.dtype(f"u{sum(bits) // 8}") for name, (bits, _) in _PACKED.items()}
    | {GL.BITMAP: np.dtype(np.uint8), GL.HALF_FLOAT: np.dtype(np.float16), GL.UNSIGNED_INT_24_8: np.dtype(np.uint32)}
)


@dataclass(frozen=True)
class Coding:
    """A format and a type that are valid together."""

    format: int
    type: int

    def __post_init__(self) -> None:
        if self.format not in COMPONENTS:
            raise invalid_enum("pixel format", self.format)
        if self.type not in PIXEL_DTYPES:
            raise invalid_enum("pixel type", self.type)
        if self.type == GL.BITMAP and self.format not in INDEX_FORMATS:
            raise GLError(GL.INVALID_ENUM, f"GL_BITMAP cannot code {token_name(self.format)}")
        if (self.format == GL.DEPTH_STENCIL) != (self.type == GL.UNSIGNED_INT_24_8):
            code = GL.INVALID_ENUM if self.format == GL.DEPTH_STENCIL else GL.INVALID_OPERATION
            raise GLError(code, f"{token_name(self.type)} cannot code {token_name(self.format)}")
        if self.type in _PACKED and self.format not in _FORMATS_OF_PACKED[len(_PACKED[self.type][0])]:
            raise invalid_operation(f"{token_name(self.type)} cannot code {token_name(self.format)}")

    @property
    def dtype(self) -> np.dtype[Any]:
        return PIXEL_DTYPES[self.type]

    @property
    def values_per_pixel(self) -> int:
        return 1 if self.type in _PACKED else COMPONENTS[self.format]

    @property
    def core_bits(self) -> int:
        """The most bits of a component, if these are colours that a core driver converts as the layer does. Else 0."""
        if self.format not in (GL.RGB, GL.BGR, GL.RGBA, GL.BGRA):
            return 0
        return max(_PACKED[self.type][0]) if self.type in _PACKED else _PLAIN_BITS.get(self.type, 0)

    def _fields(self) -> tuple[Array, Array]:
        """The shift and the largest value of each component of a packed type."""
        bits, first_lowest = _PACKED[self.type]
        ends = np.cumsum(bits)
        shifts = ends - bits if first_lowest else ends[-1] - ends
        return shifts.astype(np.uint32), (2 ** np.array(bits) - 1).astype(np.uint32)

    def decode(self, coded: Array) -> Array:
        """Colour or depth components as floats."""
        if self.type in _PACKED:
            shifts, largest = self._fields()
            return to_floats((coded >> shifts & largest) / largest, normalize=False)
        if coded.dtype.kind == "i":
            # Drivers take a signed zero to exactly zero here.
            return to_floats(np.maximum(coded / np.iinfo(coded.dtype).max, -1), normalize=False)
        return to_floats(coded, normalize=True)

    def encode(self, components: Array) -> Array:
        """The reverse of decode, for components in [0, 1]."""
        if self.type in _PACKED:
            shifts, largest = self._fields()
            fields = np.rint(components * largest).astype(np.uint32) << shifts
            return np.asarray(np.bitwise_or.reduce(fields, axis=-1, keepdims=True), self.dtype)
        if self.dtype.kind == "f":
            with np.errstate(over="ignore"):
                return components.astype(self.dtype)
        return np.asarray(np.rint(components.astype(np.float64) * np.iinfo(self.dtype).max), self.dtype)


def to_rgba(components: Array, pixel_format: int) -> Array:
    """Works on unsigned bytes and on floats."""
    if pixel_format == GL.RGBA:
        return components
    rgba = np.zeros((*components.shape[:-1], 4), components.dtype)
    rgba[..., 3] = 255 if components.dtype == np.uint8 else 1
    for place, letter in enumerate(COLOR_FORMATS[pixel_format]):
        for channel in "RGB" if letter == "L" else letter:
            rgba[..., "RGBA".index(channel)] = components[..., place]
    return rgba


def from_rgba(rgba: Array, pixel_format: int) -> Array:
    """Luminance is taken from red."""
    letters = COLOR_FORMATS[pixel_format].replace("L", "R")
    return rgba if letters == "RGBA" else rgba.take(["RGBA".index(letter) for letter in letters], axis=-1)
