"""Has the system's GLU turn the description of a NURBS curve or surface into a mesh."""

import ctypes
from collections.abc import Callable, Mapping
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
Callbacks = Mapping[int, Callable[..., None] | None]  # as GLU calls them: with a mode, an address or nothing

# The slot that each type of map gives, and its number of values.
MAPS = {
    GL.MAP1_COLOR_4: (slots.COLOR, 4), GL.MAP1_INDEX: (slots.INDEX, 1), GL.MAP1_NORMAL: (slots.NORMAL, 3),
    **{GL.MAP1_TEXTURE_COORD_1 + last: (slots.TEXCOORD, last + 1) for last in range(4)},
    GL.MAP1_VERTEX_3: (slots.POSITION, 3), GL.MAP1_VERTEX_4: (slots.POSITION, 4),
}  # fmt: skip
MAPS |= {kind + GL.MAP2_COLOR_4 - GL.MAP1_COLOR_4: row for kind, row in MAPS.items()}
MAPS |= {GLU.MAP1_TRIM_2: (slots.POSITION, 2), GLU.MAP1_TRIM_3: (slots.POSITION, 3)}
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


def _replay(handle: Handle, calls: tuple[Call, ...]) -> None:
    for call in calls:
        handle.call(*call)
    # Even as a tessellator the library enables evaluators, which a core context refuses. That error is not the host's.
    if hasattr(local, "machine"):
        local.machine.renderer.driver.glGetError()


def _collector(log: bytearray, size: int) -> Any:
    extend, read = log.extend, ctypes.string_at
    return lambda address: extend(read(address, size))


def _tessellate(handle: Handle, description: Description, errors: list[int]) -> Mesh | None:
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
    _replay(handle, description.calls)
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


class LibrarySampler:
    """It always works as a tessellator, and never loads matrices itself. Its errors are appended to `errors`."""

    def __init__(self, errors: list[int]) -> None:
        self._handle, self._errors = Handle("gluNewNurbsRenderer", "gluDeleteNurbsRenderer"), errors
        self._handle.set_callback("gluNurbsCallback", GLU.NURBS_ERROR, "I", errors.append)
        self.set_property(GLU.NURBS_MODE, GLU.NURBS_TESSELLATOR)
        self.set_property(GLU.AUTO_LOAD_MATRIX, 0)

    def set_property(self, which: int, value: float) -> None:
        self._handle.call("gluNurbsProperty", "If", which, value)

    def get_property(self, which: int) -> float:
        value = ctypes.c_float()
        self._handle.call("gluGetNurbsProperty", "Ip", which, ctypes.byref(value))
        return value.value

    def mesh(self, description: Description) -> Mesh | None:
        return _tessellate(self._handle, description, self._errors)

    def call_back(self, description: Description, callbacks: Callbacks) -> None:
        for kind, function in callbacks.items():
            letters = "I" if kind == GLU.NURBS_BEGIN else "" if kind == GLU.NURBS_END else "p"
            self._handle.set_callback("gluNurbsCallback", kind, letters, function)
        _replay(self._handle, description.calls)

    def delete(self) -> None:
        self._handle.delete("gluDeleteNurbsRenderer")
