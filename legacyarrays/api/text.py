"""OpenGL._bytes, which programs import for its conversions between str and bytes."""

from builtins import bytes  # noqa: UP029
from sys import maxsize

__all__ = ["_NULL_8_BYTE", "as_8_bit", "as_str", "as_unicode", "bytes", "integer_types", "long", "maxsize", "unicode"]

_NULL_8_BYTE = b"\0"
long, unicode, integer_types = int, str, (int,)


def as_8_bit(x: object, encoding: str = "utf-8") -> bytes:
    return x if isinstance(x, bytes) else str(x).encode(encoding)


def as_str(x: object, encoding: str = "utf-8") -> str:
    return x.decode(encoding) if isinstance(x, bytes) else str(x)


as_unicode = as_str
