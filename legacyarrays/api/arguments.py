"""Turns Python objects into C arguments."""

import ctypes
import operator
import reprlib
from typing import Any

import numpy as np

from legacyarrays.api.error import CopyError
from legacyarrays.api.flags import FLAGS
from legacyarrays.errors import BoundsError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import BYTE, NULL, Memory, Offset
from legacyarrays.spec.registry import Parameter, prototype

_CTYPES_POINTERS = (ctypes.c_void_p, ctypes.c_char_p, ctypes._Pointer, type(ctypes.byref(ctypes.c_int())))
_CTYPES_DATA = (ctypes.Array, ctypes.Structure, ctypes.Union, ctypes._SimpleCData)
_FLOAT = np.dtype(np.float32)
_INTEGER = prototype("glBufferData").parameters[1]  # as wide as a pointer


class WrongKind(TypeError, ctypes.ArgumentError):
    """An argument has the wrong type. It has both bases, since PyOpenGL raises either."""


class WrongShape(WrongKind, ValueError):
    """An array or a sequence has the wrong dimensions for a short form. PyOpenGL raises ValueError."""


class WrongSize(BoundsError, ValueError):
    """A call that takes a fixed number of values got another number."""


def wrong_kind(call: str, name: str, wanted: str, value: object) -> TypeError:
    return WrongKind(f"{call}: {name} must be {wanted}, not {reprlib.repr(value)} ({type(value).__name__})")


def scalar(call: str, parameter: Parameter, value: Any) -> Any:
    """Converts a scalar argument. Integers wrap around as they do in C."""
    given = value.value if isinstance(value, ctypes._SimpleCData) else value
    if isinstance(given, np.ndarray | np.generic) and given.size == 1:
        given = given.item()
    elif parameter.c_type == "GLsync" and (given is None or isinstance(given, ctypes._Pointer)):
        given = ctypes.cast(given, ctypes.c_void_p).value or 0  # type: ignore[arg-type]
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


def integer(call: str, name: str, value: Any) -> int:
    """Converts an integer argument, for a short form that needs a size or token before it calls the C form."""
    return int(scalar(call, _INTEGER._replace(name=name), value))


def numbers(call: str, name: str, value: Any, dtype: Any) -> Array:
    """Converts the value to a contiguous array of `dtype`, keeping its shape."""
    try:
        with np.errstate(all="ignore"):
            array = np.asanyarray(value)
            if array.dtype.kind == "c":
                raise TypeError
            result: Array = np.asanyarray(array, dtype, order="C")
            return result
    except (TypeError, ValueError, OverflowError):
        raise wrong_kind(call, name, "an array or a regular sequence of numbers", value) from None


def _from_array(array: Any, dtype: np.dtype[Any] | None, stride: int, converted: bool) -> Memory:
    if array.dtype.kind == "U" and dtype is not None and not converted:
        array = array.astype(dtype)  # strings of digits, read from a file and never parsed
    if array.dtype.kind not in "biufV" or array.dtype.hasobject:
        raise TypeError
    if dtype is None or array.dtype == dtype or array.dtype.kind == "V":
        if array.flags.c_contiguous:
            return Memory(array, dtype or BYTE, converted)
        if stride > 0 and array.ndim and array.strides[0] == stride and array[:1].flags.c_contiguous:
            # A column of an interleaved array needs no copy if the call's stride matches the array's.
            span = (len(array) - 1) * stride + array[:1].nbytes
            first = array[:1].reshape(-1).view(np.uint8)
            return Memory(np.lib.stride_tricks.as_strided(first, (span,), (1,)), dtype or BYTE)
        wanted = array.dtype
    else:
        wanted = dtype
    if FLAGS.ERROR_ON_COPY and not converted:
        raise CopyError(f"an array of {array.dtype} would be copied into a contiguous one of {wanted}")
    with np.errstate(all="ignore"):
        return Memory(array.astype(wanted, order="C"), dtype or BYTE, temporary=True)


def _from_sequence(values: Any, dtype: np.dtype[Any] | None) -> Memory:
    array = np.array(values)
    if array.dtype.hasobject:  # ctypes values, fractions, or a library's vector objects
        array = np.array([getattr(each, "value", each) for each in array.flat], float)
        if np.isnan(array).any():
            raise TypeError
    return _from_array(array, dtype or _FLOAT, 0, converted=True)


def _whole_buffer(owner: Any) -> Array | None:
    while isinstance(owner, np.ndarray) and isinstance(owner.base, np.ndarray):
        owner = owner.base
    try:
        return np.frombuffer(owner, np.uint8)
    except (TypeError, ValueError, BufferError):
        return None


def _from_pointer(value: Any, dtype: np.dtype[Any]) -> Memory:
    """Converts a ctypes pointer. If it references the object that it was made from, that gives its length."""
    kept = getattr(value, "_objects", None)
    if kept is None and type(value) is ctypes.c_void_p and not vars(value):
        return Memory.at(value.value or 0, dtype)
    owners = [getattr(value, "_obj", None), getattr(value, "_arr", None)]
    owners += kept.values() if isinstance(kept, dict) else [kept]
    address = (value if type(value) is ctypes.c_void_p else ctypes.cast(value, ctypes.c_void_p)).value or 0
    for owner in owners:
        if owner is not None and (data := _whole_buffer(owner)) is not None:
            offset = address - data.ctypes.data
            if 0 <= offset <= len(data):
                return Memory(data[offset:], dtype)
    return Memory.at(address, dtype, owner=value)


def _is_buffer(value: Any) -> bool:
    try:
        memoryview(value)
    except TypeError:
        return False
    return True


def memory(call: str, name: str, value: Any, dtype: np.dtype[Any] | None, stride: int = 0) -> Memory:
    """Converts a pointer argument. Arrays and sequences become `dtype`; bytes and ctypes objects are used unchanged."""
    try:
        if isinstance(value, np.ndarray):
            return _from_array(np.asarray(value), dtype, stride, converted=False)
        if value is None:
            return NULL
        if isinstance(value, list | tuple | range):
            return _from_sequence(value, dtype)
        if isinstance(value, Memory):
            return value
        if isinstance(value, int | np.integer) and 0 <= value < 2**63:
            return Offset.at(int(value), dtype or BYTE)
        if isinstance(value, _CTYPES_POINTERS):
            return _from_pointer(value, dtype or BYTE)
        if isinstance(value, (bytes, bytearray, *_CTYPES_DATA)):
            return Memory(np.frombuffer(value, np.uint8), dtype or BYTE)  # type: ignore[arg-type]
        if hasattr(value, "_as_parameter_"):
            return memory(call, name, value._as_parameter_, dtype, stride)
        if isinstance(value, str):
            return Memory(np.frombuffer(value.encode("latin-1"), np.uint8), dtype or BYTE, temporary=True)
        if hasattr(value, "__array_interface__") or (hasattr(value, "__array__") and not _is_buffer(value)):
            return _from_array(np.asarray(value), dtype, stride, converted=False)
        if not _is_buffer(value):
            return _from_sequence([value[place] for place in range(len(value))], dtype)
        view = memoryview(value)
        if view.format in "Bc":
            return Memory(np.frombuffer(view if view.c_contiguous else view.tobytes(), np.uint8), dtype or BYTE)
        return _from_array(np.asarray(view), dtype, stride, converted=False)
    except (TypeError, ValueError, OverflowError, LookupError):
        raise wrong_kind(call, name, "an array or a regular sequence of numbers", value) from None


def pointer(call: str, parameter: Parameter, value: Any, dtype: np.dtype[Any] | None, stride: int = 0) -> Memory:
    """Converts a pointer argument by its prototype.

    A plain number is a buffer offset if the pointer is void, and otherwise a one-element array. Text is NUL-terminated.
    """
    letter = parameter.letter
    if type(value) is ctypes.c_void_p and not letter:
        return _from_pointer(value, dtype or BYTE)
    if letter == "P" and not parameter.output and isinstance(value, list | tuple):
        each = parameter._replace(letter="B" if "char" in parameter.c_type else "")
        table = Memory(np.zeros(len(value), np.uintp), np.dtype(np.uintp))
        table.owner = [pointer(call, each, item, dtype) for item in value]
        return table
    if isinstance(value, str | bytes) and "char" in parameter.c_type and not parameter.output:
        if letter == "P":
            return pointer(call, parameter, [value], dtype)
        value = (value.encode(errors="replace") if isinstance(value, str) else value) + b"\0"
    elif "char" in parameter.c_type and isinstance(value, np.ndarray) and value.dtype.char in "bS":
        value = value.view(np.uint8) if value.ndim and value.flags.c_contiguous else value  # PyOpenGL's char is signed
    elif letter and parameter.name != "pointer" and isinstance(value, int | float | np.number):
        value = [value]
    result = memory(call, parameter.name, value, np.dtype(letter) if letter else dtype, stride)
    if letter == "P" and not parameter.output and result.bytes is not None and not _holds_pointers(value):
        # Plain integers must be taken as buffer offsets, never dereferenced as addresses.
        offsets = result.values(result.size // result.dtype.itemsize)
        return pointer(call, parameter, offsets, dtype)
    return result


def _holds_pointers(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return bool(value.dtype == np.uintp)  # as GLvoidpArray makes them
    return isinstance(value, (Memory, *_CTYPES_POINTERS)) or issubclass(
        value._type_ if isinstance(value, ctypes.Array) else int, _CTYPES_POINTERS
    )


def count_of(values: Memory) -> int:
    """How many values an array holds, for the short forms that leave out its length."""
    if values.bytes is None and not values.is_null:
        raise WrongKind("a bare pointer does not tell its length: use the form of the call that takes a count")
    return values.size // values.dtype.itemsize
