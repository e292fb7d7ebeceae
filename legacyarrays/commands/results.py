"""Writes a command's several results into the program's memory."""

import numpy as np

from legacyarrays.errors import check_not_negative
from legacyarrays.geometry.memory import Memory

Result = tuple[Memory, bytes]


def write(*results: Result) -> None:
    """All of them or, if one does not fit, none. A null pointer takes nothing."""
    places = [(memory.writable(len(data)), data) for memory, data in results if data and not memory.is_null]
    for place, data in places:
        place[:] = np.frombuffer(data, np.uint8)


def integers(*values: int) -> bytes:
    return np.array(values, np.int64).astype(np.uint32).tobytes()


def text(whole: bytes, room: int, length: Memory, place: Memory) -> tuple[Result, Result]:
    """As much as fits with a zero behind it, and its length."""
    check_not_negative(bufSize=room)
    part = whole[: max(room - 1, 0)]
    return (length, integers(len(part))), (place, (part + b"\0")[:room])
