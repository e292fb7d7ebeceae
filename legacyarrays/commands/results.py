"""Helpers for commands' results: outputs in the program's memory, and return values after an error."""

import numpy as np

from legacyarrays.errors import check_not_negative
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL

Result = tuple[Memory, bytes]
# Any other command returns 0 after an error.
AFTER_ERROR = {
    **dict.fromkeys(("glGetFragDataLocation", "glGetFragDataLocationEXT", "glGetFragDataIndex"), -1),
    "glGetUniformBlockIndex": GL.INVALID_INDEX,
    "glClientWaitSync": GL.WAIT_FAILED,
}


def write(*results: Result) -> None:
    """Writes all the results or, if one does not fit, none of them. Null pointers are skipped."""
    places = [(memory.writable(len(data)), data) for memory, data in results if data and not memory.is_null]
    for place, data in places:
        place[:] = np.frombuffer(data, np.uint8)


def integers(*values: int) -> bytes:
    return np.array(values, np.int64).astype(np.uint32).tobytes()


def text(whole: bytes, room: int, length: Memory, place: Memory) -> tuple[Result, Result]:
    """The results for a string query: the length, and as much of the text as fits in `room` with a NUL."""
    check_not_negative(bufSize=room)
    part = whole[: max(room - 1, 0)]
    return (length, integers(len(part))), (place, (part + b"\0")[:room])
