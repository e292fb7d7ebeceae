"""Has the system's GLU turn the description of a NURBS curve or surface into a mesh."""

import ctypes
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.geometry import slots
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.glu.library import Handle
from legacyarrays.glu.tokens import GLU

Call = tuple[Any, ...]  # a function's name, the letters of its parameters, and its arguments, with arrays as bytes
Sizes = tuple[tuple[int, int], ...]  # the slots that the maps give, each with its number of values

CALLBACK_OF = {
    slots.POSITION: GLU.NURBS_VERTEX,
    slots.NORMAL: GLU.NURBS_NORMAL,
    slots.COLOR: GLU.NURBS_COLOR,
    slots.TEXCOORD: GLU.NURBS_TEXTURE_COORD,
}


class Description(NamedTuple):
    calls: tuple[Call, ...]
    sizes: Sizes


def replay(handle: Handle, calls: tuple[Call, ...]) -> None:
    for call in calls:
        handle.call(*call)


def tessellate(handle: Handle, description: Description) -> Mesh | None:
    logs = {slot: bytearray() for slot, _ in description.sizes}
    positions, starts, read = logs[slots.POSITION], [], ctypes.string_at

    def collector(log: bytearray, size: int) -> Any:
        extend = log.extend
        return lambda address: extend(read(address, size))

    sizes = dict(description.sizes)
    for slot, which in CALLBACK_OF.items():
        handle.set_callback(
            "gluNurbsCallback", which, "p", collector(logs[slot], 4 * sizes[slot]) if slot in logs else None
        )
    handle.set_callback(
        "gluNurbsCallback", GLU.NURBS_BEGIN, "I", lambda mode: starts.append((mode, len(positions) // 12))
    )
    handle.set_callback("gluNurbsCallback", GLU.NURBS_END, "", None)
    replay(handle, description.calls)
    if not positions:
        return None
    columns = {slot: np.frombuffer(log, np.float32).reshape(-1, sizes[slot]) for slot, log in logs.items()}
    count = len(columns[slots.POSITION])
    modes, firsts = np.array(starts).T
    blocks = np.stack([modes, firsts, np.diff(firsts, append=count)], axis=1)
    return Mesh({slot: four_wide(rows) for slot, rows in columns.items() if len(rows) == count}, blocks)
