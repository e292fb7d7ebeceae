"""What commands give back: several results in the program's memory, and a value after an error."""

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
