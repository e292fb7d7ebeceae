"""The line stipple counter, which runs on from segment to segment. A shader sees one segment, so it is summed here."""

from collections.abc import Sequence

import numpy as np

from legacyarrays.geometry import clipping, primitives
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL
from legacyarrays.state.shading import Shading, to_window
from legacyarrays.state.store import State

# The order in which shaders/primitives.geom draws a triangle's edges.
EDGE_ORDER = [2, 0, 1]


def runs_on(state: State, mode: int) -> bool:
    """Whether a draw in this mode needs the counter."""
    if not state.values[GL.LINE_STIPPLE] or mode in (GL.POINTS, GL.LINES):
        return False
    return mode in (GL.LINE_STRIP, GL.LINE_LOOP) or GL.LINE in state.values[GL.POLYGON_MODE]


def shown_edges(assembly: primitives.Assembly, corners: Array, edge_flags: Array) -> Array:
    edges = assembly.edges()
    return np.asarray((edges == primitives.SHOWN) | (edges == primitives.FLAGGED) & (edge_flags[corners, 0] != 0))


def _fragments(ends: Array) -> Array:
    """The fragments of each line, given in window coordinates, by the diamond-exit rule."""
    ends = np.floor(ends * 256 + 0.5) / 256
    course = ends[:, 1] - ends[:, 0]
    major = (np.abs(course[:, 1]) > np.abs(course[:, 0]))[:, None]
    from_centre = ends % 1 - 0.5
    along = np.where(major, ends[:, :, 1], ends[:, :, 0])
    direction = np.sign(along[:, 1:] - along[:, :1])
    left_diamond = (direction * (along % 1 - 0.5) > 0) & (np.abs(from_centre).sum(axis=2) >= 0.5)
    return np.asarray(np.abs(np.diff(np.floor(along) + direction * left_diamond, axis=1)[:, 0]))


def phases(state: State, mesh: Mesh, assembly: primitives.Assembly, current: Sequence[Vector]) -> Array:
    """A row of four floats for each primitive: the counter at the start of each of its edges."""
    with np.errstate(all="ignore"):
        shading = Shading(state, mesh.columns, current)
        corners = mesh.vertices_at(assembly.corners())
        order = EDGE_ORDER if corners.shape[1] == 3 else [0]
        lines = np.stack([corners[:, order], np.roll(corners, -1, axis=1)[:, order]], axis=2).reshape(-1, 2)
        distances = np.concatenate([clipping.frustum_distances(shading.clip), shading.plane_distances()], axis=1)
        clipped, kept = clipping.clip_lines(
            np.concatenate([distances, shading.clip], axis=1)[lines], distances.shape[1]
        )
        if len(order) == 3:
            kept &= shown_edges(assembly, corners, shading.attribute(slots.EDGE_FLAG))[:, order].reshape(-1)
        lengths = np.nan_to_num(_fragments(to_window(state, clipped[:, :, -4:])[:, :, :2]), posinf=0) * kept
    counter = (np.cumsum(lengths) - lengths).reshape(len(corners), -1)
    counter -= np.maximum.accumulate(counter[:, 0] * assembly.restarts())[:, None]
    rows = np.zeros((len(corners), 4), np.float32)
    rows[:, order] = counter % (16 * state.values[GL.LINE_STIPPLE_REPEAT])
    return rows
