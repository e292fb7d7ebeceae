"""What programs hand to GLUT: numbers of any kind, ctypes values, and text as str or bytes."""

import reprlib
import sys
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

Callback = Callable[..., Any]
Number = TypeVar("Number", int, float)


def _number(kind: Callable[[Any], Number], value: Any) -> Number:
    number = getattr(value, "value", value)
    try:
        if isinstance(number, str | bytes | memoryview | complex):
            raise TypeError
        return kind(number)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"GLUT needs a finite number here, not {reprlib.repr(value)}") from None


def whole(value: Any) -> int:
    return value if type(value) is int else _number(int, value)


def real(value: Any) -> float:
    return value if type(value) is float else _number(float, value)


def text(value: Any) -> str:
    """Converts a string argument. Bytes are decoded as UTF-8 or, failing that, as Latin-1."""
    value = getattr(value, "value", value)
    if isinstance(value, bytes | bytearray):
        try:
            value = value.decode()
        except UnicodeDecodeError:
            value = value.decode("latin-1")
    if not isinstance(value, str):
        raise TypeError(f"expected str or bytes, not {type(value).__name__}")
    return value.partition("\0")[0]


def codes(value: Any) -> bytes:
    """A string as the codes of GLUT's fonts, which are Latin-1."""
    value = getattr(value, "value", value)
    if isinstance(value, str):
        value = value.encode("latin-1", "replace")
    try:
        return bytes(memoryview(b"" if value is None else value)).partition(b"\0")[0]
    except TypeError:
        raise TypeError(f"expected str or bytes, not {type(value).__name__}") from None


def callback(call: str, function: Any) -> Callback | None:
    """None, 0 and a null function pointer all remove a callback."""
    if callable(function) and function:
        checked: Callback = function
        return checked
    if function:
        raise TypeError(f"{call} takes a function or None, not {function!r}")
    return None


def warn(message: str) -> None:
    """Warns of a bad argument that freeglut tolerates. The warning names the program's line."""
    depth = 1
    while (frame := sys._getframe(depth)).f_back and frame.f_globals.get("__name__", "").startswith("legacyarrays"):
        depth += 1
    warnings.warn(message, RuntimeWarning, stacklevel=depth + 1)
