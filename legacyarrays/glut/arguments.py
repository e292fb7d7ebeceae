"""What programs hand to GLUT: numbers of any kind, ctypes values, and text as str or bytes."""

from collections.abc import Callable
from typing import Any

Callback = Callable[..., Any]


def whole(value: Any) -> int:
    return int(getattr(value, "value", value))


def real(value: Any) -> float:
    return float(getattr(value, "value", value))


def text(value: Any) -> str:
    """Bytes are UTF-8 where they can be, and else Latin-1."""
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
    if isinstance(value, int):
        raise TypeError("expected str or bytes, not int")
    return (value.encode("latin-1", "replace") if isinstance(value, str) else bytes(value or b"")).partition(b"\0")[0]


def callback(call: str, function: Any) -> Callback | None:
    """None, 0 and a null function pointer all remove a callback."""
    if callable(function) and function:
        checked: Callback = function
        return checked
    if function:
        raise TypeError(f"{call} takes a function or None, not {function!r}")
    return None
