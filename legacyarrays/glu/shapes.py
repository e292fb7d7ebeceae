"""The geometry of quadrics: the primitives that SGI's GLU sends, in its order and with its normals.

A shape is a function of a grid: i counts slices around the z axis, and j counts stacks or loops.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL

Field = Callable[[Any, Any], tuple[Any, ...]]  # the components of a vector at (i, j)


class Style(NamedTuple):
    draw: int = GLU.FILL
    normals: int = GLU.SMOOTH
    outside: bool = True
    textured: bool = False


class Run(NamedTuple):
    """A primitive for each row of the arrays. A normal that is NaN stays as it was for the vertex before."""

    mode: int
    i: Array
    j: Array
    normal: tuple[Any, ...]


def _grid(i: Any, j: Any) -> tuple[Array, Array]:
    rows, columns = np.broadcast_arrays(np.atleast_2d(i), np.atleast_2d(j))
    return rows, columns


def _rings(slices: int, stacks: Any) -> tuple[Array, Array]:
    return _grid(np.arange(slices + 1), np.array(stacks, int)[:, None])


def _spokes(slices: Any, stacks: int) -> tuple[Array, Array]:
    return _grid(np.array(slices)[:, None], np.arange(stacks + 1))


def _strips(slices: int, stacks: range, far_first: bool) -> tuple[Array, Array]:
    """Each joins ring j to ring j + 1."""
    steps = np.arange(2 * slices + 2)
    return _grid(steps // 2, np.array(stacks, int)[:, None] + (steps + far_first) % 2)


def _fan(slices: int, apex: int, ring: int, rising: bool) -> tuple[Array, Array]:
    return _grid([0, *range(slices + 1)[:: 1 if rising else -1]], [apex] + [ring] * (slices + 1))


def _as_one(i: Array, j: Array) -> tuple[Array, Array]:
    return i.reshape(1, -1), j.reshape(1, -1)


def _rows(shape: tuple[int, ...], components: tuple[Any, ...]) -> Array:
    rows = np.empty((*shape, len(components)))
    for place, component in enumerate(components):
        rows[..., place] = component
    return rows.reshape(-1, len(components))


def _mesh(style: Style, runs: list[Run], place: Field, texture: Field, inherited: Vector = (0, 0, 1)) -> Mesh:
    i, j = np.concatenate([(run.i.reshape(-1), run.j.reshape(-1)) for run in runs], axis=1)
    columns = {slots.POSITION: _rows(i.shape, place(i, j))}
    if style.textured:
        columns[slots.TEXCOORD] = _rows(i.shape, texture(i, j))
    if style.normals != GLU.NONE:
        normals = np.concatenate([[inherited], *(_rows(run.i.shape, run.normal) for run in runs)])
        latest = np.maximum.accumulate(np.arange(len(normals)) * ~np.isnan(normals[:, 0]))
        columns[slots.NORMAL] = normals[latest[1:]]
    modes, counts = np.array([(run.mode, run.i.shape[1]) for run in runs for _ in range(len(run.i))]).T
    blocks = np.stack([modes, counts.cumsum() - counts, counts], axis=1)
    return Mesh({slot: four_wide(rows) for slot, rows in columns.items()}, blocks)


def _turn(i: Any, slices: int) -> Any:
    return 2 * np.pi * (i % slices) / slices


def cylinder(style: Style, base: float, top: float, height: float, slices: int, stacks: int) -> Mesh:
    slant = np.hypot(base - top, height)
    outward, upward = height / slant * (1 if style.outside else -1), (base - top) / slant
    lag = 0.5 * (style.normals == GLU.FLAT)

    def place(i: Any, j: Any) -> tuple[Any, ...]:
        radius = base + (top - base) * j / stacks
        return radius * np.sin(_turn(i, slices)), radius * np.cos(_turn(i, slices)), height * j / stacks

    def run(mode: int, i: Array, j: Array, lag: float = 0, z: float = upward) -> Run:
        angle = _turn(i - lag, slices)
        return Run(mode, i, j, (outward * np.sin(angle), outward * np.cos(angle), z))

    if style.draw == GLU.FILL:
        runs = [run(GL.QUAD_STRIP, *_strips(slices, range(stacks), not style.outside), lag)]
    elif style.draw == GLU.POINT:
        runs = [run(GL.POINTS, *_as_one(*_spokes(range(slices), stacks)))]
    else:
        rings = [*range(1, stacks if style.draw == GLU.LINE else 1), 0, stacks]
        runs = [
            run(GL.LINE_STRIP, *_rings(slices, rings), lag),
            run(GL.LINE_STRIP, *_spokes(range(slices), stacks), z=0),
        ]
    return _mesh(style, runs, place, lambda i, j: (1 - i / slices, j / stacks))


def disk(style: Style, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float) -> Mesh:
    sweep = 360 if abs(sweep) > 360 else sweep
    start, sweep = start + min(sweep, 0), abs(sweep)
    closed = sweep == 360
    spokes = range(slices + (not closed))

    def place(i: Any, j: Any) -> tuple[Any, ...]:
        angle = np.radians(start + sweep * (i % slices if closed else i) / slices)
        radius = outer + (inner - outer) * (j / loops)
        return radius * np.sin(angle), radius * np.cos(angle), 0

    grids = []
    if style.draw == GLU.FILL:
        grids += [(GL.TRIANGLE_FAN, _fan(slices, loops, loops - 1, not style.outside))] * (inner == 0)
        grids += [(GL.QUAD_STRIP, _strips(slices, range(loops - (inner == 0)), not style.outside))]
    elif style.draw == GLU.POINT:
        grids += [(GL.POINTS, _as_one(*_spokes(spokes, loops)))]
    elif style.draw == GLU.LINE:
        grids += [(GL.LINE_STRIP, _rings(slices, range(loops + 1 if inner < outer else 1)))]
        grids += [(GL.LINE_STRIP, _spokes(spokes, loops))] * (inner < outer)
    else:
        grids += [(GL.LINE_STRIP, _spokes([0, slices], loops))] * (not closed)
        grids += [(GL.LINE_STRIP, _rings(slices, [0, loops] if inner < outer else [0]))]
    runs = [Run(mode, *grid, (0, 0, 1 if style.outside else -1)) for mode, grid in grids]
    return _mesh(style, runs, place, lambda i, j: tuple(0.5 + each / (2 * outer) for each in place(i, j)[:2]))


def sphere(style: Style, radius: float, slices: int, stacks: int, inherited: Vector) -> Mesh:
    """With flat normals, the first vertices come before any normal, and take `inherited`."""
    flat = style.normals == GLU.FLAT

    def direction(i: Any, j: Any, length: Any) -> tuple[Any, ...]:
        around, down = _turn(i, slices), np.pi * j / stacks
        spread = length * np.sin(down) * (j % stacks != 0)
        return spread * np.sin(around), spread * np.cos(around), length * np.cos(down)

    def run(mode: int, i: Array, j: Array, face: tuple[Any, Any] | None = None, skipped: Any = False) -> Run:
        at = face if flat and face else (i, j)
        return Run(mode, i, j, direction(at[0], at[1], np.where(flat & skipped, np.nan, 1 if style.outside else -1)))

    def cap(apex: int, ring: int, rising: bool) -> Run:
        i, j = _fan(slices, apex, ring, rising)
        face = i + (-0.5 if rising else 0.5), (apex + ring) / 2
        return run(GL.TRIANGLE_FAN, i, j, face, np.arange(slices + 2) < 2 - rising)

    if style.draw == GLU.FILL:
        # A texture needs other coordinates at the pole for each slice, which a fan cannot give.
        runs = [] if style.textured else [cap(0, 1, not style.outside), cap(stacks, stacks - 1, style.outside)]
        bands = range(stacks) if style.textured else range(1, stacks - 1)
        i, j = _strips(slices, bands, style.outside)
        face = i - 0.5, np.array(bands)[:, None] + 0.5
        runs.append(run(GL.QUAD_STRIP, i, j, face, np.arange(2 * slices + 2) % 2 == 0))
    elif style.draw == GLU.POINT:
        runs = [run(GL.POINTS, *_as_one(*_rings(slices - 1, range(stacks + 1))))]
    else:
        (i, j), (k, m) = _rings(slices, range(1, stacks)), _spokes(range(slices), stacks)
        runs = [run(GL.LINE_STRIP, i, j, (i - 0.5, j)), run(GL.LINE_STRIP, k, m, (k, m - 0.5))]
    return _mesh(
        style, runs, lambda i, j: direction(i, j, radius), lambda i, j: (1 - i / slices, 1 - j / stacks), inherited
    )
