"""OpenGL.arrays: ArrayDatatype, and the typed forms such as GLfloatArray."""

import ctypes
from typing import Any, Self

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.constant import Constant
from legacyarrays.geometry.datatypes import DTYPES, Array
from legacyarrays.geometry.memory import BYTE
from legacyarrays.spec.registry import GL, token_name

_INT64, _UNSIGNED_INT64 = 0x140E, 0x8BC2
_DTYPES: dict[int, Any] = DTYPES | {GL.HALF_FLOAT: np.dtype("e"), _INT64: np.dtype("q"), _UNSIGNED_INT64: np.dtype("Q")}


def _held(value: Any) -> Any:
    """The data of a VBO, or else the value itself."""
    return value.data if getattr(value, "_no_cache_", False) else value


def _viewed(value: Any, dtype: np.dtype[Any] | None) -> Array:
    """The value as a numpy array, for measuring. Bytes are viewed as `dtype`."""
    value = _held(value)
    if isinstance(value, np.ndarray):
        return value
    if isinstance(value, bytes | str):
        data = arguments.memory("ArrayDatatype", "value", value, None)
        return data.view(0, data.size - data.size % (dtype or BYTE).itemsize).view(dtype or BYTE)
    dtype = (dtype or np.dtype(np.float32)) if isinstance(value, list | tuple) else None
    return arguments.numbers("ArrayDatatype", "value", value, dtype)


class _ArrayType:
    """Converts and measures arrays. Without a `token`, it keeps an array's own type and converts lists to floats."""

    def __init__(self, token: int | None = None) -> None:
        self._token = token

    @property
    def typeConstant(self) -> Constant | None:
        return None if self._token is None else Constant(token_name(self._token), self._token)

    def _dtype(self, token: int | None = None) -> np.dtype[Any] | None:
        return _DTYPES.get(token or self._token or 0)

    @property
    def baseType(self) -> Any:
        dtype = self._dtype()
        return None if dtype is None else np.ctypeslib.as_ctypes_type(np.uint16 if dtype.char == "e" else dtype)

    def getHandler(self, value: Any = None) -> Self:
        """PyOpenGL has a handler for each kind of array. Here one object handles them all."""
        return self

    returnHandler = getHandler

    def asArray(self, value: Any, typeCode: int | None = None) -> Any:
        """Numbers, sequences and numpy arrays as a contiguous numpy array. Anything else stays as it is."""
        dtype = self._dtype(typeCode)
        if isinstance(value, np.ndarray):
            return arguments.numbers("asArray", "value", value, dtype)
        if isinstance(value, list | tuple | int | float | np.number):
            return np.atleast_1d(arguments.numbers("asArray", "value", value, dtype or np.float32))
        return value

    def zeros(self, dims: Any, typeCode: int | None = None) -> Array:
        return np.zeros(dims, self._dtype(typeCode) or np.float32)

    def dataPointer(self, value: Any) -> Any:
        if value is None:
            return None
        memory = arguments.memory("dataPointer", "value", value, None)
        if memory.temporary:
            raise TypeError("dataPointer: the value has no contiguous memory of its own; give it to asArray first")
        return memory.address

    def voidDataPointer(self, value: Any) -> ctypes.c_void_p:
        pointer = ctypes.c_void_p(self.dataPointer(value))
        pointer._arr = value  # type: ignore[attr-defined]  # as numpy does: this keeps it alive, and tells its length
        return pointer

    def typedPointer(self, value: Any) -> Any:
        pointer = ctypes.cast(self.dataPointer(value), ctypes.POINTER(self.baseType))
        pointer._arr = value
        return pointer

    def from_param(self, value: Any, typeCode: int | None = None) -> ctypes.c_void_p:
        return self.voidDataPointer(self.asArray(value, typeCode))

    def arrayByteCount(self, value: Any) -> int:
        return 0 if _held(value) is None else _viewed(value, self._dtype()).nbytes

    def arraySize(self, value: Any, typeCode: int | None = None) -> int:
        return 0 if _held(value) is None else _viewed(value, self._dtype(typeCode)).size

    def dimensions(self, value: Any) -> tuple[int, ...]:
        return (0,) if _held(value) is None else _viewed(value, self._dtype()).shape

    def unitSize(self, value: Any, typeCode: int | None = None) -> int:
        return (1, *self.dimensions(value))[-1]

    def arrayToGLType(self, value: Any) -> Constant:
        dtype = _viewed(value, self._dtype()).dtype
        for token, each in _DTYPES.items():
            if each == dtype:
                return Constant(token_name(token), token)
        raise TypeError(f"OpenGL has no type for arrays of {dtype}")


_KINDS = {
    "byte": GL.BYTE, "ubyte boolean char charARB": GL.UNSIGNED_BYTE, "short": GL.SHORT, "ushort": GL.UNSIGNED_SHORT,
    "int sizei fixed": GL.INT, "uint enum": GL.UNSIGNED_INT, "float clampf": GL.FLOAT, "double clampd": GL.DOUBLE,
    "float16": GL.HALF_FLOAT, "int64": _INT64, "uint64 voidp": _UNSIGNED_INT64,
}  # fmt: skip

ADT = ArrayDatatype = _ArrayType()
GL_CONSTANT_TO_ARRAY_TYPE = {token: _ArrayType(token) for token in _KINDS.values()}
_TYPED = {
    f"GL{name}Array": GL_CONSTANT_TO_ARRAY_TYPE[token] for names, token in _KINDS.items() for name in names.split()
}
globals().update(_TYPED)
__all__ = ["ADT", "GL_CONSTANT_TO_ARRAY_TYPE", "ArrayDatatype"]
__all__ += _TYPED
