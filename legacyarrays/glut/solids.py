"""The geometry of GLUT's shapes. Vertices, normals and the order of primitives are freeglut's, so pictures match."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from legacyarrays.errors import GLError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.glut.fonts import stored
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL

_MOST_VERTICES = 2**23
_UP = np.array([0.0, 0.0, 1.0])


def _check_count(vertices: int) -> None:
    if vertices > _MOST_VERTICES:
        raise GLError(GL.OUT_OF_MEMORY, f"the shape would have more than {_MOST_VERTICES} vertices")


def _mesh(points: Array, normals: Array, runs: list[tuple[int, Array]], texcoords: Array | None = None) -> Mesh:
    """Each run is a mode and an array with a row of vertex indices for each glBegin/glEnd block."""
    given = {slots.POSITION: points, slots.NORMAL: np.broadcast_to(normals, points.shape)}
    if texcoords is not None:
        given[slots.TEXCOORD] = texcoords
    sizes = np.concatenate([np.full((len(rows), 2), (mode, rows.shape[1])) for mode, rows in runs])
    blocks = np.column_stack([sizes[:, 0], np.cumsum(sizes[:, 1]) - sizes[:, 1], sizes[:, 1]])
    columns = {slot: four_wide(values.reshape(-1, values.shape[-1])) for slot, values in given.items()}
    return Mesh(columns, blocks, np.concatenate([rows.ravel() for _, rows in runs]).astype(np.uint32))


def _numbers(points: Array) -> Array:
    return np.arange(points.size // 3).reshape(points.shape[:-1])


def _strips(first: Array, second: Array) -> tuple[int, Array]:
    """The triangles of a closed strip between each ring in `first` and the matching ring in `second`."""
    next_first, next_second = np.roll(first, -1, axis=1), np.roll(second, -1, axis=1)
    return GL.TRIANGLES, np.stack([first, second, next_first, next_first, second, next_second], axis=2).reshape(1, -1)


def _angles(steps: int, sweep: float) -> Array:
    return (np.float32(sweep) / np.float32(steps) * np.arange(steps, dtype=np.float32)).astype(float)


def _rings(radii: Array, heights: Array, slices: int, sweep: float = -2 * np.pi) -> Array:
    """Circles around the z axis, shaped (rings, slices, 3)."""
    angles = _angles(slices, sweep)
    rings = np.empty((len(radii), slices, 3))
    rings[..., 0], rings[..., 1] = np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))
    rings[..., 2] = heights[:, None]
    return rings


def _sized(unit: Mesh | None, size: float) -> Mesh | None:
    if unit is None:
        return None
    positions = unit.columns[slots.POSITION] * np.array([size, size, size, 1], np.float32)
    return Mesh(unit.columns | {slots.POSITION: positions}, unit.blocks, unit.elements)


def sphere(wire: bool, radius: float, slices: int, stacks: int) -> Mesh | None:
    return _sized(_unit_sphere(wire, slices, stacks), radius)


@lru_cache(8)
def _unit_sphere(wire: bool, slices: int, stacks: int) -> Mesh | None:
    if slices < 1 or stacks < 2:
        return None
    _check_count(slices * stacks)
    angles = _angles(stacks, np.pi)
    normals = _rings(np.append(np.sin(angles), 0), np.append(np.cos(angles), -1), slices)
    rings = _numbers(normals)
    rings[[0, -1]] = rings[[0, -1], :1]
    runs = [(GL.LINE_STRIP, rings.T), (GL.LINE_LOOP, rings[1:-1])] if wire else [_strips(rings[1:], rings[:-1])]
    return _mesh(normals, normals, runs)


def _tube(wire: bool, base: float, height: float, slices: int, stacks: int, pointed: bool) -> Mesh | None:
    if slices < 1 or stacks < 1:
        return None
    _check_count(slices * (stacks + 5))
    along = np.linspace(0, 1, stacks + 1)
    outwards, upwards = np.array([height, base]) / np.hypot(height, base) if pointed else (1, 0)
    # Each cap has its centre and its rim as rings of their own.
    radii = np.concatenate([[0, 1], 1 - along * pointed, [1, 0]]) * base
    points = _rings(radii, np.concatenate([[0, 0], along, [1, 1]]) * height, slices)
    normals = _rings(np.full(len(radii), outwards), np.full(len(radii), upwards), slices)
    normals[:2], normals[-2:] = -_UP, _UP
    rings = _numbers(points)
    side = rings[2:-2]
    if wire:
        runs = [(GL.LINES, side[[0, -1]].T.reshape(1, -1)), (GL.LINE_LOOP, side[:-1] if pointed else side)]
    else:
        lower = np.array([0, *range(2, stacks + 2), *([] if pointed else [stacks + 3])])
        runs = [_strips(rings[lower], rings[lower + 1])]
    return _mesh(points, normals, runs)


def cone(wire: bool, base: float, height: float, slices: int, stacks: int) -> Mesh | None:
    return _tube(wire, base, height, slices, stacks, pointed=True)


def cylinder(wire: bool, radius: float, height: float, slices: int, stacks: int) -> Mesh | None:
    return _tube(wire, radius, height, slices, stacks, pointed=False)


def torus(wire: bool, inner: float, outer: float, sides: int, rings: int) -> Mesh | None:
    if sides < 2 or rings < 2:
        return None
    _check_count(sides * rings)
    angles = _angles(sides, -2 * np.pi)
    normals = _rings(np.cos(angles), np.sin(angles), rings, 2 * np.pi)
    points = _rings(outer + np.cos(angles) * inner, np.sin(angles) * inner, rings, 2 * np.pi)
    loops = _numbers(points)
    runs = [(GL.LINE_LOOP, loops.T), (GL.LINE_LOOP, loops)] if wire else [_strips(loops, np.roll(loops, -1, axis=0))]
    return _mesh(points, normals, runs)


def _faces(corners: list[tuple[float, float, float]], faces: str) -> Array:
    """Each word of `faces` lists one face's corners as letters, where `a` is corners[0]."""
    return np.array(corners, float)[[[ord(letter) - ord("a") for letter in face] for face in faces.split()]]


def _pentagon(x: float, radius: float) -> list[tuple[float, float, float]]:
    return [(x, radius * np.cos(angle), abs(radius) * np.sin(angle)) for angle in np.arange(5) * 0.4 * np.pi]


_G, _H, _R, _F = (sqrt(5) + 1) / 2, (sqrt(5) - 1) / 2, sqrt(0.5), sqrt(0.2)
_TETRAHEDRON = [(1, 0, 0), (-1 / 3, sqrt(8) / 3, 0), *((-1 / 3, -sqrt(2) / 3, z * sqrt(6) / 3) for z in (1, -1))]
_POLYHEDRA = {
    "tetrahedron": _faces(_TETRAHEDRON, "bdc acd adb abc"),
    "cube": _faces(
        [(1, 1, 1), (-1, 1, 1), (-1, -1, 1), (1, -1, 1), (1, -1, -1), (1, 1, -1), (-1, 1, -1), (-1, -1, -1)],
        "abcd adef afgb bghc hedc ehgf",
    ) / 2,
    "octahedron": _faces(
        [(1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, 0, 0), (0, -1, 0), (0, 0, -1)], "abc afb ace aef dcb dbf dec dfe"
    ),
    "dodecahedron": _faces(
        [(0, _G, _H), (-1, 1, 1), (-_H, 0, _G), (_H, 0, _G), (1, 1, 1), (0, _G, -_H), (1, 1, -1), (_H, 0, -_G),
         (-_H, 0, -_G), (-1, 1, -1), (0, -_G, _H), (1, -1, 1), (-1, -1, 1), (0, -_G, -_H), (-1, -1, -1), (1, -1, -1),
         (_G, -_H, 0), (_G, _H, 0), (-_G, _H, 0), (-_G, -_H, 0)],
        "abcde fghij kldcm noihp dlqre cbstm hgrqp iotsj rgfae qlknp sbafj tonkm",
    ),
    "icosahedron": _faces(
        [(1, 0, 0), *_pentagon(_F, 2 * _F), *_pentagon(-_F, -2 * _F), (-1, 0, 0)],
        "abc acd ade aef afb bic chd dge ekf fjb bji cih dhg egk fkj ljk lij lhi lgh lkg",
    ),
    "rhombic dodecahedron": _faces(
        [(0, 0, 1), (_R, 0, 0.5), (0, _R, 0.5), (-_R, 0, 0.5), (0, -_R, 0.5), (_R, _R, 0), (-_R, _R, 0), (-_R, -_R, 0),
         (_R, -_R, 0), (_R, 0, -0.5), (0, _R, -0.5), (-_R, 0, -0.5), (0, -_R, -0.5), (0, 0, -1)],
        "abfc acgd adhe aeib fkgc glhd hmie ijfb fjnk gknl hlnm imnj",
    ),
}  # fmt: skip
_TRIANGLES_OF_FACE = {3: [0, 1, 2], 4: [0, 1, 2, 0, 2, 3], 5: [0, 1, 2, 0, 2, 4, 4, 2, 3]}


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


@cache
def _face_normals(name: str) -> Array:
    """Some of freeglut's normals are shorter than 1. These match them, since that shows under lighting."""
    faces = _POLYHEDRA[name]
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    if name == "rhombic dodecahedron":
        normals = _unit(normals) * np.where(abs(normals[:, 2:]) > 0.1, _R, 1)
    return (normals if name in ("icosahedron", "rhombic dodecahedron") else _unit(normals))[:, None]


def _flat(wire: bool, faces: Array, normals: Array) -> Mesh:
    corners = _numbers(faces).reshape(-1, faces.shape[-2])
    triangles = corners[:, _TRIANGLES_OF_FACE[corners.shape[1]]].reshape(1, -1)
    return _mesh(faces, normals, [(GL.LINE_LOOP, corners) if wire else (GL.TRIANGLES, triangles)])


def polyhedron(name: str) -> Callable[..., Mesh | None]:
    unit = cache(lambda wire: _flat(wire, _POLYHEDRA[name], _face_normals(name)))
    return lambda wire, size=1.0: _sized(unit(wire), size)


def sponge(wire: bool, levels: int, x: float, y: float, z: float, scale: float) -> Mesh | None:
    if levels < 0:
        return None
    _check_count(12 * 4 ** min(levels, 32))
    centres = np.array([[x, y, z]])
    for _ in range(levels):
        scale /= 2
        centres = (centres[:, None] + scale * np.array(_TETRAHEDRON)).reshape(-1, 3)
    return _flat(wire, centres[:, None, None] + scale * _POLYHEDRA["tetrahedron"], _face_normals("tetrahedron"))


class Crockery(NamedTuple):
    scale: float
    centre: float  # the control points' height that is moved to the origin
    turned: int  # this many of the first patches are repeated in all four quadrants
    mirrored: bool  # the other patches are repeated as a mirror image
    poles: tuple[tuple[int, int], ...] = ()  # patches whose first row is one point, with the y of its normal


_TEA_SET = {
    "teapot": Crockery(0.5, 1.575, 6, True, ((3, 1), (5, -1))),
    "teacup": Crockery(0.2, 1.5121, 6, True),
    "teaspoon": Crockery(0.2, -0.0315, 0, False),
}
_QUARTER_TURN = np.array([[0, 0, -1], [0, 1, 0], [1, 0, 0]])


def _copies(piece: Crockery, patches: Array) -> Array:
    whole = []
    for number, patch in enumerate(patches):
        if number < piece.turned:
            whole += [patch @ np.linalg.matrix_power(_QUARTER_TURN, turns) for turns in range(4)]
        else:
            whole += [patch, patch[::-1] * (1, 1, -1)][: 1 + piece.mirrored]
    return np.array(whole)


def _surfaces(name: str, steps: int) -> tuple[Array, Array]:
    """The points and normals of the bicubic patches, shaped (patches, steps, steps, 3)."""
    piece = _TEA_SET[name]
    control = (stored(name)[..., [0, 2, 1]] - (0, piece.centre, 0)) * (1, 1, -1) * piece.scale
    t = np.linspace(0, 1, steps)
    s = 1 - t
    weights = np.stack([s**3, 3 * t * s**2, 3 * t**2 * s, t**3], axis=1)
    slopes = 3 * np.stack([-(s**2), s**2 - 2 * t * s, 2 * t * s - t**2, t**2], axis=1)
    points, along, across = (
        np.einsum("ui,vj,pijc->puvc", rows, columns, control)
        for rows, columns in ((weights, weights), (weights, slopes), (slopes, weights))
    )
    normals = np.nan_to_num(_unit(np.cross(along, across)))
    for patch, facing in piece.poles:
        normals[patch, 0] = (0, facing, 0)
    return _copies(piece, points), _copies(piece, normals)


def crockery(name: str) -> Callable[[bool, float], Mesh | None]:
    @cache
    def unit(wire: bool) -> Mesh:
        steps = 10 if wire else 8
        points, normals = _surfaces(name, steps)
        grid = _numbers(points)
        if wire:
            lines = np.concatenate([grid.transpose(0, 2, 1), grid]).reshape(-1, steps)
            return _mesh(points, normals, [(GL.LINE_STRIP, lines)])
        triangles = grid[:, :-1, :-1, None] + np.array([0, steps, steps + 1, 0, steps + 1, 1])
        texcoords = np.broadcast_to(np.indices((steps, steps)).transpose(1, 2, 0) / (steps - 1), (*grid.shape, 2))
        return _mesh(points, normals, [(GL.TRIANGLES, triangles.reshape(1, -1))], texcoords)

    return lambda wire, size: _sized(unit(wire), size)
