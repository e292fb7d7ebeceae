"""Works out the la_Placement of shaders/state.glsl for all of a flush's draws at once."""

import struct
from math import inf, sqrt
from typing import Any

import numpy as np

from legacyarrays.geometry import moves
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.matrices import UNCHANGED_NORMALS, Matrix, cofactors, normal_matrix, product

BYTES = 256
PER_BLOCK = 64  # as many as fill the smallest uniform block that a driver may offer
COLOR = slice(60, 64)  # of a placement's floats
_WORTH_NUMPY = 20
_pack = struct.Struct("60f16x").pack


def _values(modelview: Any, projection: Any, normal: Any, scale: Any) -> tuple[Any, ...]:
    a, b, c, d, e, f, g, h, i = normal
    return (*product(projection, modelview), *modelview, *projection, a, b, c, 0, d, e, f, 0, g, h, i, scale)


def _one(modelview: Matrix, projection: Matrix) -> bytes:
    *_, x, y, z = normal = normal_matrix(modelview)
    length = sqrt(x * x + y * y + z * z)
    return _pack(*_values(modelview, projection, normal, 1 / length if length else inf))


def _many(modelview: Any, projection: Any, count: int) -> Array:
    nine, determinant = cofactors(modelview)
    normal = [np.divide(each, determinant) for each in nine]
    if not np.all(determinant):
        normal = [np.where(determinant, *pair) for pair in zip(normal, UNCHANGED_NORMALS, strict=True)]
    x, y, z = normal[6:]
    values = _values(modelview, projection, normal, 1 / np.sqrt(x * x + y * y + z * z))
    varies = [getattr(each, "ndim", 0) for each in values]
    rows = np.empty((count, BYTES // 4), np.float32)
    rows[:] = np.frombuffer(_pack(*[0 if ndim else each for each, ndim in zip(values, varies, strict=True)]), "f")
    for place in np.flatnonzero(varies).tolist():
        rows[:, place] = values[place]
    return rows


def packed(modelviews: list[Matrix], waiting: list[bytes], projections: list[tuple[int, Matrix]]) -> Array:
    """A row of floats for each modelview matrix. Each projection comes with the first of those that uses it."""
    count, each_projection = len(modelviews), []
    for (first, projection), (end, _) in zip(projections, [*projections[1:], (count, ())], strict=True):
        each_projection += [projection] * (end - first)
    if count < _WORTH_NUMPY:
        rows = bytearray().join(map(_one, map(moves.applied, modelviews, waiting), each_projection))
        return np.frombuffer(rows, np.float32).reshape(count, -1)
    with np.errstate(all="ignore"):
        return _many(moves.all_applied(modelviews, waiting), moves.as_one(each_projection), count)
