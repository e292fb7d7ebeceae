"""The uniforms of a program object. The core keeps their values, since one object has many programs on the driver."""

import ctypes
import re
from typing import NamedTuple

from legacyarrays.binding.records import record
from legacyarrays.glsl.lookups import BUFFER, SHADOW, Lookup
from legacyarrays.gpu.driver import Driver
from legacyarrays.spec.registry import GL


class Shape(NamedTuple):
    letter: str  # f, i or I as in struct; b for booleans, which are held as i
    rows: int
    columns: int = 1
    target: int = 0  # of a sampler

    @property
    def values(self) -> int:
        return self.rows * self.columns

    @property
    def held_as(self) -> str:
        return self.letter.replace("b", "i")

    @property
    def suffix(self) -> str:
        return self.held_as.replace("I", "ui") + "v"


_SAMPLED = {
    "1D": GL.TEXTURE_1D, "2D": GL.TEXTURE_2D, "3D": GL.TEXTURE_3D, "CUBE": GL.TEXTURE_CUBE_MAP,
    "2D_RECT": GL.TEXTURE_RECTANGLE, "1D_ARRAY": GL.TEXTURE_1D_ARRAY, "2D_ARRAY": GL.TEXTURE_2D_ARRAY,
    "BUFFER": GL.TEXTURE_BUFFER, "2D_MULTISAMPLE": GL.TEXTURE_2D_MULTISAMPLE,
    "2D_MULTISAMPLE_ARRAY": GL.TEXTURE_2D_MULTISAMPLE_ARRAY,
}  # fmt: skip
_SHADOW_SAMPLERS = {
    getattr(GL, f"SAMPLER_{name}_SHADOW"): Shape("i", 1, target=_SAMPLED[name])
    for name in ("1D", "2D", "CUBE", "2D_RECT", "1D_ARRAY", "2D_ARRAY")
}
SHAPES = {
    getattr(GL, name + (f"_VEC{rows}" if rows > 1 else "")): Shape(letter, rows)
    for name, letter in (("FLOAT", "f"), ("INT", "i"), ("UNSIGNED_INT", "I"), ("BOOL", "b"))
    for rows in range(1, 5)
}
SHAPES |= {
    getattr(GL, f"FLOAT_MAT{columns}" + f"x{rows}" * (rows != columns)): Shape("f", rows, columns)
    for columns in range(2, 5)
    for rows in range(2, 5)
}
SHAPES |= _SHADOW_SAMPLERS | {
    getattr(GL, f"{kind}SAMPLER_{name}"): Shape("i", 1, target=target)
    for name, target in _SAMPLED.items()
    for kind in ("", "INT_", "UNSIGNED_INT_")
}


class Uniform:
    """`name` has no index at its end. `driver_name` is the name in the translated source."""

    def __init__(self, name: str, driver_name: str, kind: int, length: int, offset: int) -> None:
        self.is_array = name.endswith("[0]")
        self.name, self.driver_name = name.removesuffix("[0]"), driver_name.removesuffix("[0]")
        self.type, self.length, self.shape = kind, length, SHAPES[kind]
        self.offset = offset  # among the values of all the program's uniforms
        self.width = 4 * self.shape.values  # the bytes of one element
        self.is_formatted = False  # the key has the format of this sampler's texture

    @property
    def lookup(self) -> Lookup:
        """The key of this sampler among a shader's lookups. Its kind is empty if the texture's format cannot matter."""
        kind = SHADOW if self.type in _SHADOW_SAMPLERS else BUFFER if self.shape.target == GL.TEXTURE_BUFFER else ""
        return Lookup(kind, re.split(r"\W", self.driver_name)[-1])

    def initial_values(self, driver: Driver, program: int) -> bytearray:
        values = bytearray(self.width * self.length)
        for index in range(self.length):
            name = self.driver_name + f"[{index}]" * self.is_array
            if (location := driver.glGetUniformLocation(program, name.encode())) >= 0:
                element = (ctypes.c_char * self.width).from_buffer(values, index * self.width)
                getattr(driver, f"glGetUniform{self.shape.suffix}")(program, location, element)
        return values

    def as_record(self) -> bytes:
        letter, rows, columns, target = self.shape
        facts = record("uniform")(
            ord(letter), rows, columns, self.length, self.is_array, self.type, target, self.offset
        )
        facts.is_formatted = self.is_formatted
        name = self.name.encode()[: len(facts.name) - 1]  # it is only for messages
        facts.name[: len(name)] = name
        return bytes(facts)
