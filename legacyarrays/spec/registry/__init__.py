"""What Khronos' registry says: token values and the C prototypes of commands."""

import ctypes
from functools import cache
from typing import Any, NamedTuple

from legacyarrays.spec.registry import tokens as GL
from legacyarrays.spec.registry.prototypes import PROTOTYPES

__all__ = ["GL", "Parameter", "Prototype", "prototype", "token_name", "token_values"]

# Each scalar type as the letter that struct and numpy both know it by.
_LETTERS = {
    "GLbyte": "b", "GLubyte GLboolean GLchar GLcharARB": "B", "GLshort": "h", "GLushort": "H",
    "GLint GLsizei": "i", "GLuint GLenum GLbitfield GLhandleARB": "I", "GLfloat GLclampf": "f",
    "GLdouble GLclampd": "d", "GLint64 GLintptr GLsizeiptr GLintptrARB GLsizeiptrARB": "q",
    "GLuint64 GLsync GLDEBUGPROC GLDEBUGPROCARB": "Q",
}  # fmt: skip
_LETTER_OF = {name: letter for names, letter in _LETTERS.items() for name in names.split()}
_CTYPES = {
    "b": ctypes.c_int8, "B": ctypes.c_uint8, "h": ctypes.c_int16, "H": ctypes.c_uint16, "i": ctypes.c_int32,
    "I": ctypes.c_uint32, "f": ctypes.c_float, "d": ctypes.c_double, "q": ctypes.c_int64, "Q": ctypes.c_uint64,
}  # fmt: skip


class Parameter(NamedTuple):
    name: str
    c_type: str
    letter: str  # of the value or of what it points to; empty for void
    pointer: bool
    output: bool
    length: int  # values behind the pointer where the registry fixes that, else 0

    @property
    def ctype(self) -> Any:
        return ctypes.c_void_p if self.pointer else _CTYPES.get(self.letter)


class Prototype(NamedTuple):
    result: Parameter
    parameters: tuple[Parameter, ...]

    @property
    def function_type(self) -> Any:
        return ctypes.CFUNCTYPE(self.result.ctype, *(parameter.ctype for parameter in self.parameters))


@cache
def _parameter(text: str) -> Parameter:
    c_type, _, declarator = text.rpartition(" ")
    name, _, length = declarator.rstrip("]").partition("[")
    pointer = "*" in c_type
    letter = "P" if c_type.count("*") > 1 else _LETTER_OF.get(c_type.removeprefix("const ").rstrip("*"), "")
    return Parameter(name, c_type, letter, pointer, pointer and not c_type.startswith("const"), int(length or 0))


@cache
def prototype(name: str) -> Prototype:
    result, _, parameters = PROTOTYPES[name].rstrip(")").partition("(")
    return Prototype(_parameter(f"{result} result"), tuple(_parameter(p) for p in parameters.split(", ") if p))


def token_values() -> dict[str, int]:
    """Every token under its public name."""
    return {f"GL_{name.lstrip('_')}": value for name, value in vars(GL).items() if isinstance(value, int)}


@cache
def _names() -> dict[int, str]:
    by_length = sorted(token_values().items(), key=lambda item: ("_BIT" in item[0], len(item[0])), reverse=True)
    return {value: name for name, value in by_length}


def token_name(value: int) -> str:
    """A token's name for a message. Small values belong to many tokens, so they stay numbers."""
    return str(value) if value < 0x100 else _names().get(value, f"0x{value:04X}")
