"""Turns Python objects into C arguments."""

import ctypes
import operator
import reprlib
from typing import Any

import numpy as np

from legacyarrays.geometry.memory import BYTE, NULL, Memory
from legacyarrays.registry import Parameter

_CTYPES_POINTERS = (ctypes.c_void_p, ctypes.c_char_p, ctypes._Pointer, type(ctypes.byref(ctypes.c_int())))


def wrong_kind(call: str, name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{call}: {name} must be {wanted}, not {reprlib.repr(value)} ({type(value).__name__})")


def scalar(call: str, parameter: Parameter, value: Any) -> Any:
    """Integers wrap around as they do in C."""
    given = value.value if isinstance(value, ctypes._SimpleCData) else value
    if isinstance(given, np.ndarray | np.generic) and given.size == 1:
        given = given.item()
    is_real = parameter.letter in "fd"
    try:
        if isinstance(given, bytes) and len(given) == 1 and parameter.letter in "bB":
            given = given[0]
        elif isinstance(given, float) and not is_real and given.is_integer():
            given = int(given)
        if parameter.c_type == "GLboolean":
            return int(operator.index(given) != 0)
        return parameter.ctype(given if is_real else operator.index(given)).value
    except (TypeError, OverflowError):
        raise wrong_kind(call, parameter.name, "a number" if is_real else "an integer", value) from None


def _from_array(array: Any, dtype: np.dtype[Any] | None, stride: int, converted: bool) -> Memory:
    if array.dtype.kind not in "biufV" or array.dtype.hasobject:
        raise TypeError
    if dtype is not None and array.dtype != dtype and array.dtype.kind != "V":
        with np.errstate(all="ignore"):
            return Memory(array.astype(dtype, order="C"), dtype, temporary=True)
    if array.flags.c_contiguous:
        return Memory(array, dtype or BYTE, converted)
    if stride > 0 and array.ndim and array.strides[0] == stride and array[:1].flags.c_contiguous:
        # A column of an interleaved array, with its stride stated: the rows stay where they are.
        span = (len(array) - 1) * stride + array[:1].nbytes
        return Memory(
            np.lib.stride_tricks.as_strided(array[:1].reshape(-1).view(np.uint8), (span,), (1,)), dtype or BYTE
        )
    return Memory(np.ascontiguousarray(array), dtype or BYTE, temporary=True)


def _from_pointer(value: Any, dtype: np.dtype[Any]) -> Memory:
    address = ctypes.cast(value, ctypes.c_void_p).value or 0
    target = getattr(value, "_obj", None)  # what ctypes.byref refers to
    if isinstance(target, ctypes.Array | ctypes.Structure) and address == ctypes.addressof(target):
        return Memory(np.frombuffer(target, np.uint8), dtype)  # type: ignore[call-overload]
    return Memory.at(address, dtype, owner=value)


def memory(call: str, name: str, value: Any, dtype: np.dtype[Any] | None, stride: int = 0) -> Memory:
    """Arrays and sequences are converted to `dtype` where that differs. Bytes and ctypes objects go as they are."""
    try:
        if isinstance(value, np.ndarray):
            return _from_array(value, dtype, stride, converted=False)
        if isinstance(value, list | tuple | range):
            return _from_array(np.array(value), dtype or np.dtype(np.float32), 0, converted=True)
        if value is None:
            return NULL
        if isinstance(value, Memory):
            return value
        if isinstance(value, _CTYPES_POINTERS):
            return _from_pointer(value, dtype or BYTE)
        if hasattr(value, "_as_parameter_"):
            return memory(call, name, value._as_parameter_, dtype, stride)
        if isinstance(value, str):
            return Memory(np.frombuffer(value.encode("latin-1"), np.uint8), dtype or BYTE, temporary=True)
        if hasattr(value, "__array_interface__") or (hasattr(value, "__array__") and not _is_buffer(value)):
            return _from_array(np.asarray(value), dtype, stride, converted=False)
        if not _is_buffer(value):
            return _from_array(np.array(list(value[:])), dtype or np.dtype(np.float32), 0, converted=True)
        view = memoryview(value)
        if isinstance(value, bytes | bytearray | ctypes.Array | ctypes.Structure) or view.format in "Bc":
            return Memory(np.frombuffer(view if view.c_contiguous else view.tobytes(), np.uint8), dtype or BYTE)
        return _from_array(np.asarray(view), dtype, stride, converted=False)
    except (TypeError, ValueError, OverflowError, KeyError):
        raise wrong_kind(call, name, "an array or a regular sequence of numbers", value) from None


def _is_buffer(value: Any) -> bool:
    try:
        memoryview(value)
    except TypeError:
        return False
    return True


def pointer(call: str, parameter: Parameter, value: Any, dtype: np.dtype[Any] | None, stride: int = 0) -> Memory:
    """A bare number is an offset where the pointer is void, and otherwise an array of one."""
    if isinstance(value, int | float | np.number):
        if parameter.letter and parameter.name != "pointer":
            value = [value]
        elif isinstance(value, int | np.integer):
            return Memory.at(int(value), dtype or BYTE)
    if parameter.letter == "P" and isinstance(value, list | tuple) and not parameter.output:
        each = parameter._replace(letter="")
        table = Memory(np.zeros(len(value), np.uintp), np.dtype(np.uintp))
        table.owner = [pointer(call, each, item, dtype) for item in value]
        return table
    return memory(call, parameter.name, value, np.dtype(parameter.letter) if parameter.letter else dtype, stride)
