"""What is left of a mesh after clipping and culling, in window coordinates: the input of selection and feedback."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.geometry import clipping, primitives
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL
from legacyarrays.state.shading import Shading, to_window

# Given the vertices and a face, gives the colours and the other values that clipping must carry along.
Extras = Callable[[Shading, int], tuple[Array, Array]]


class Primitives(NamedTuple):
    """Of one sort: GL.POINT, GL.LINE or GL.FILL."""

    sort: int
    vertices: Array  # shaped (primitives, most corners, values): window x, y, z, clip w, and the extras
    counts: Array  # the corners that each has
    order: Array  # sorts the primitives of one draw into the order of drawing
    restarts: Array  # whether the line stipple starts again


def _clipped(gl: Machine, sort: int, rows: Array, planes: int, order: Array, restarts: Array) -> Primitives:
    if sort == GL.POINT:
        counts = (rows[:, 0, :planes] >= 0).all(axis=1).astype(int)
    elif sort == GL.LINE:
        rows, kept = clipping.clip_lines(rows, planes)
        counts = 2 * kept
    else:
        rows, counts = clipping.clip_polygons(rows, planes)
    kept = counts > 0
    vertices = rows[kept][:, :, planes:]
    vertices[:, :, :4] = to_window(gl.state, vertices[:, :, :4])
    return Primitives(sort, vertices, counts[kept], order[kept], restarts[kept])


def _of_assembly(
    gl: Machine, mesh: Mesh, assembly: primitives.Assembly, shading: Shading, extras: Extras
) -> Iterator[Primitives]:
    corners, values = mesh.vertices_at(assembly.corners()), gl.values
    distances = np.concatenate([clipping.frustum_distances(shading.clip), shading.plane_distances()], axis=1)
    colors, others = extras(shading, GL.FRONT)
    colors, order, restarts = colors[corners], 3 * np.arange(len(corners)), assembly.restarts()
    back = np.zeros(len(corners), bool)
    if corners.shape[1] == 3:
        winding = np.linalg.det(shading.clip[corners][:, :, [0, 1, 3]])
        back = winding >= 0 if values[GL.FRONT_FACE] == GL.CW else winding <= 0
        if values[GL.LIGHTING] and values[GL.LIGHT_MODEL_TWO_SIDE]:
            colors[back] = extras(shading, GL.BACK)[0][corners[back]]
    if values[GL.SHADE_MODEL] == GL.FLAT:
        colors[:] = colors[:, -1:]
    rows = np.concatenate([distances[corners], shading.clip[corners], colors, others[corners]], axis=2)
    planes = distances.shape[1]
    if corners.shape[1] < 3:
        yield _clipped(gl, GL.POINT if corners.shape[1] == 1 else GL.LINE, rows, planes, order, restarts)
        return
    modes = np.take(gl.state.drawn_polygon_modes(), back.astype(int))
    yield _clipped(gl, GL.FILL, rows[modes == GL.FILL], planes, order[modes == GL.FILL], restarts[modes == GL.FILL])
    shown = assembly.shown_edges(corners, shading.attribute(slots.EDGE_FLAG))
    for sort, edges in (GL.POINT, [0, 1, 2]), (GL.LINE, primitives.EDGE_ORDER):
        for place, edge in enumerate(edges if sort in modes else []):
            chosen, ends = (modes == sort) & shown[:, edge], [edge, (edge + 1) % 3][: 1 + (sort == GL.LINE)]
            first = restarts & ~shown[:, edges[:place]].any(axis=1)
            yield _clipped(gl, sort, rows[chosen][:, ends], planes, order[chosen] + place, first[chosen])


def visible(gl: Machine, mesh: Mesh, extras: Extras) -> Iterator[list[Primitives]]:
    """One list for each run of points, of lines or of polygons."""
    with np.errstate(all="ignore"):
        shading = Shading(gl.core, gl.state, mesh)
        runs = [list(_of_assembly(gl, mesh, each, shading, extras)) for each in mesh.assemblies(gl.core)]
    return iter(runs)
