"""The points, lines and triangles that the core makes of the drawing modes.

The provoking vertex comes last or, under GL_FIRST_VERTEX_CONVENTION, first.
"""

import numpy as np

from legacyarrays.binding import Core
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec.registry import GL

_MODES = range(GL.POINTS, GL.TRIANGLE_STRIP_ADJACENCY + 1)
_LINES = (GL.LINES, GL.LINE_LOOP, GL.LINE_STRIP, GL.LINES_ADJACENCY, GL.LINE_STRIP_ADJACENCY)
_CORNERS = np.array([1 if mode == GL.POINTS else 2 if mode in _LINES else 3 for mode in _MODES])
_FLAGGED, _SHOWN = 0, 1  # values of the core's enum la_edge


class Assembly:
    """The primitives of blocks that all have the same number of corners. The state decides how quads are split."""

    def __init__(self, core: Core, blocks: Array) -> None:
        self.blocks = blocks
        storage = core.describe_primitives(np.ascontiguousarray(blocks, np.int32))
        self._primitives = np.frombuffer(memoryview(storage), np.uint32).reshape(-1, 7)

    def __len__(self) -> int:
        return len(self._primitives)

    def corners(self) -> Array:
        """A row of vertex indices for each primitive."""
        return np.ascontiguousarray(self._primitives[:, : _CORNERS[self.blocks[0, 0]]])

    def edges(self, flags: Array) -> Array:
        """For each corner of a triangle, whether the edge that leaves it is drawn. `flags` are its edge flags."""
        kinds = self._primitives[:, 3:6]
        return np.asarray((kinds == _SHOWN) | ((kinds == _FLAGGED) & (flags != 0)))

    def starts(self) -> Array:
        """For each primitive, whether it begins one of the program's own lines, strips or polygons."""
        return np.asarray(self._primitives[:, 6] != 0)


def assemblies(core: Core, blocks: Array) -> list[Assembly]:
    """One for each run of blocks that all give points, all lines or all triangles."""
    blocks = blocks[blocks[:, 2] >= _CORNERS[blocks[:, 0]]]
    changes = np.flatnonzero(np.diff(_CORNERS[blocks[:, 0]])) + 1
    return [assembly for run in np.split(blocks, changes) if len(run) and (assembly := Assembly(core, run))]


def one_block(mode: int, count: int) -> Array:
    return np.array([[mode, 0, count]])
