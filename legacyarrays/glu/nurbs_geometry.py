"""Has the system's GLU turn the description of a NURBS curve or surface into a mesh."""

import ctypes
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.commands.current import local
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.glu.library import Handle
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL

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
    is_surface: bool


def replay(handle: Handle, calls: tuple[Call, ...]) -> None:
    for call in calls:
        handle.call(*call)
    # Even as a tessellator the library enables evaluators, which a core context refuses. That error is not the host's.
    if hasattr(local, "machine"):
        local.machine.renderer.driver.glGetError()


def _collector(log: bytearray, size: int) -> Any:
    extend, read = log.extend, ctypes.string_at
    return lambda address: extend(read(address, size))


def tessellate(handle: Handle, description: Description, errors: list[int]) -> Mesh | None:
    # After x, y and z, SGI's GLU leaves a surface's u and v, and the w that it fails to divide a curve by.
    sizes = dict(description.sizes)
    sizes[slots.POSITION] = 5 if description.is_surface else sizes[slots.POSITION]
    logs = {slot: bytearray() for slot in sizes}
    positions, starts = logs[slots.POSITION], []
    # A surface's strips hold each point twice.
    most_bytes, is_too_large = 2 * limits.NURBS_POINTS * 4 * sizes[slots.POSITION], False

    def begin(mode: int) -> None:
        """The estimate may be far too low, and GLU cannot be stopped. Past the limit, what it gives is dropped."""
        nonlocal is_too_large
        is_too_large = is_too_large or len(positions) > most_bytes
        if is_too_large:
            for log in logs.values():
                log.clear()
        else:
            starts.append((mode, len(positions)))

    for slot, which in CALLBACK_OF.items():
        collector = _collector(logs[slot], 4 * sizes[slot]) if slot in logs else None
        handle.set_callback("gluNurbsCallback", which, "p", collector)
    handle.set_callback("gluNurbsCallback", GLU.NURBS_BEGIN, "I", begin)
    handle.set_callback("gluNurbsCallback", GLU.NURBS_END, "", None)
    replay(handle, description.calls)
    if is_too_large:
        errors.append(GLU.OUT_OF_MEMORY)
    if is_too_large or not positions:
        return None
    columns = {slot: np.frombuffer(log, np.float32).reshape(-1, sizes[slot]) for slot, log in logs.items()}
    points, (modes, firsts) = columns[slots.POSITION], np.array(starts).T
    firsts //= points[0].nbytes
    if description.is_surface:
        # Strips that run along u are split the other way, so that all diagonals lie as in glEvalMesh2.
        along_u = points[:, 3].take(firsts, mode="clip") == points[:, 3].take(firsts + 1, mode="clip")
        modes[along_u & (modes == GL.QUAD_STRIP)] = GL.TRIANGLE_STRIP
        columns[slots.POSITION] = points[:, :3]
    blocks = np.stack([modes, firsts, np.diff(firsts, append=len(points))], axis=1)
    return Mesh({slot: four_wide(rows) for slot, rows in columns.items() if len(rows) == len(points)}, blocks)
