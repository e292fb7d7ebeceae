"""Evaluators. The polynomials are worked out on the CPU, and give ordinary vertices."""

from typing import Any, NamedTuple

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import GLError, check_enum, check_range, invalid_operation, invalid_value
from legacyarrays.geometry import bezier
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL

# The slot and initial point of each 1D map. Where two have the same slot, the later takes precedence.
_TARGETS: dict[int, tuple[int, Vector]] = {
    GL.MAP1_COLOR_4: (slots.COLOR, (1, 1, 1, 1)),
    GL.MAP1_INDEX: (slots.INDEX, (1,)),
    GL.MAP1_NORMAL: (slots.NORMAL, (0, 0, 1)),
    **{GL.MAP1_TEXTURE_COORD_1 + last: (slots.TEXCOORD, slots.DEFAULT[: last + 1]) for last in range(4)},
    GL.MAP1_VERTEX_3: (slots.POSITION, (0, 0, 0)),
    GL.MAP1_VERTEX_4: (slots.POSITION, (0, 0, 0, 1)),
}
_TO_2D = GL.MAP2_COLOR_4 - GL.MAP1_COLOR_4
_TARGETS_BY_DIMENSIONS = {1: _TARGETS, 2: {target + _TO_2D: row for target, row in _TARGETS.items()}}
_GRIDS = {1: (GL.MAP1_GRID_DOMAIN, GL.MAP1_GRID_SEGMENTS), 2: (GL.MAP2_GRID_DOMAIN, GL.MAP2_GRID_SEGMENTS)}


class Map(NamedTuple):
    points: Array  # shaped (u order, v order, values); a 1D map has a v order of 1
    domain: Vector


def map_size(target: int) -> int:
    """The values in each of a map's points."""
    every = _TARGETS | _TARGETS_BY_DIMENSIONS[2]
    return len(every[check_enum("evaluator map", target, every)][1])


def _map(gl: Machine, target: int) -> Map:
    found: Map | None = gl.state.evaluator_maps.get(target)
    initial = (_TARGETS | _TARGETS_BY_DIMENSIONS[2])[target][1]
    return found or Map(np.array([[initial]], float), (0.0, 1.0, 0.0, 1.0))


def _read_map(gl: Machine, target: int, *rest: Any) -> tuple[int, Map]:
    memory: Memory = rest[-1]
    axes = [rest[first : first + 4] for first in range(0, len(rest) - 1, 4)]
    size = map_size(check_enum("map for this call", target, _TARGETS_BY_DIMENSIONS[len(axes)]))
    for low, high, stride, order in axes:
        if low == high:
            raise invalid_value(f"the domain runs from {low} to {high}, which is no distance")
        check_range("order", order, 1, limits.EVAL_ORDER)
        check_range("stride", stride, size, 2**31)
    (u1, u2, u_stride, u_order), (v1, v2, v_stride, v_order) = (*axes, (0.0, 1.0, 0, 1))[:2]
    places = np.arange(u_order)[:, None, None] * u_stride + np.arange(v_order)[:, None] * v_stride + np.arange(size)
    return target, Map(memory.array(int(places.max()) + 1, "points")[places].astype(float), (u1, u2, v1, v2))


@command("glMap{1,2}{f,d}", read=_read_map)
def set_map(gl: Machine, target: int, given: Map) -> None:
    if gl.state.unit:
        raise invalid_operation("the active texture unit must be GL_TEXTURE0")
    gl.state.evaluator_maps[target] = given


@query("glGetMap{d,f,i}v")
def get_map(gl: Machine, target: int, name: int) -> object:
    map_size(target)
    (points, domain), dimensions = _map(gl, target), 1 if target in _TARGETS else 2
    values = {
        GL.COEFF: points.reshape(-1).tolist(),
        GL.ORDER: points.shape[:dimensions],
        GL.DOMAIN: domain[: 2 * dimensions],
    }
    return values[check_enum("map query", name, values)]


@command("glMapGrid{1,2}{f,d}")
def map_grid(gl: Machine, *axes: Any) -> None:
    segments = axes[::3]
    if min(segments) < 1:
        raise invalid_value(f"a grid needs at least one segment, not {min(segments)}")
    domain_name, segments_name = _GRIDS[len(segments)]
    gl.values[domain_name] = axes[1:3] + axes[4:6]
    gl.values[segments_name] = segments if len(segments) == 2 else segments[0]


def _evaluate(gl: Machine, parameters: list[Array]) -> dict[int, Array]:
    """The columns of the enabled maps; none if no vertex map is enabled."""
    targets = _TARGETS_BY_DIMENSIONS[len(parameters)]
    enabled = {slot: _map(gl, target) for target, (slot, _) in targets.items() if gl.values[target]}
    columns = {}
    with np.errstate(all="ignore"):
        for slot, (points, (u1, u2, v1, v2)) in enabled.items() if slots.POSITION in enabled else ():
            u, v = (parameters[0] - u1) / (u2 - u1), (parameters[-1] - v1) / (v2 - v1)
            columns[slot] = four_wide(bezier.surface(points, u, v))
            if slot == slots.POSITION and len(parameters) == 2 and gl.values[GL.AUTO_NORMAL]:
                columns[slots.NORMAL] = four_wide(bezier.surface_normals(points, u, v))
    return columns


@command("glEvalCoord{1,2}{f,d}{,v}", in_block=True)
def eval_coord(gl: Machine, *parameters: float) -> None:
    columns = _evaluate(gl, [np.array([each]) for each in parameters])
    if not columns:
        return
    current = gl.state.current()
    for slot in sorted(columns, reverse=True):  # the position comes last, and makes the vertex
        gl.core.set_attribute(slot, *columns[slot][0].tolist())
    # An evaluated attribute does not become the current one.
    for slot in columns.keys() - {slots.POSITION}:
        gl.core.set_attribute(slot, *current[slot])


def _on_grid(gl: Machine, steps: list[Array]) -> list[Array]:
    domain, segments = (np.atleast_1d(gl.values[name]) for name in _GRIDS[len(steps)])
    with np.errstate(all="ignore"):
        shares = [step / count for step, count in zip(steps, segments, strict=True)]
        return [
            low * (1 - share) + high * share for share, (low, high) in zip(shares, domain.reshape(-1, 2), strict=True)
        ]


@command("glEvalPoint{1,2}", in_block=True)
def eval_point(gl: Machine, *steps: int) -> None:
    eval_coord(gl, *map(float, _on_grid(gl, [np.array(each) for each in steps])))


def _rows(mode: int, indices: Array, first: int = 0) -> Array:
    """A block for each row of indices."""
    count, length = indices.shape
    return np.stack([np.full(count, mode), first + length * np.arange(count), np.full(count, length)], axis=1)


@command("glEvalMesh{1,2}")
def eval_mesh(gl: Machine, mode: int, *bounds: int) -> None:
    axes = [range(low, high + 1) for low, high in zip(bounds[::2], bounds[1::2], strict=True)]
    check_enum("mesh mode", mode, (GL.POINT, GL.LINE, GL.FILL)[: len(axes) + 1])
    count = len(axes[0]) * (len(axes[1]) if len(axes) == 2 else 1)
    if count > limits.EVALUATED_POINTS:
        raise GLError(GL.OUT_OF_MEMORY, f"the mesh has {count} points, and the limit is {limits.EVALUATED_POINTS}")
    columns = _evaluate(gl, _on_grid(gl, [each.reshape(-1) for each in np.meshgrid(*axes)])) if count else {}
    if not columns:
        return
    grid = np.arange(count, dtype=np.uint32).reshape(-1, len(axes[0]))
    if mode == GL.FILL:
        elements = np.stack([grid[:-1], grid[1:]], axis=2).reshape(-1, 2 * len(axes[0]))
        # Where only the diagonal tells them apart, a quad strip is split as drivers split it here.
        plain = gl.values[GL.SHADE_MODEL] == GL.SMOOTH and gl.values[GL.POLYGON_MODE] == (GL.FILL, GL.FILL)
        blocks = _rows(GL.TRIANGLE_STRIP if plain else GL.QUAD_STRIP, elements)
    elif mode == GL.LINE and len(axes) == 2:
        elements = np.concatenate([grid.reshape(-1), grid.T.reshape(-1)])
        blocks = np.concatenate([_rows(GL.LINE_STRIP, grid), _rows(GL.LINE_STRIP, grid.T, count)])
    else:
        elements, blocks = grid, _rows(GL.POINTS if mode == GL.POINT else GL.LINE_STRIP, grid)
    gl.draw(Mesh(columns, blocks, elements.reshape(-1)))
