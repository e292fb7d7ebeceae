"""Translations, scalings and rotations that wait to be applied, so that numpy can do many matrices' worth at once."""

import struct
from itertools import chain

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.matrices import Matrix, rotated, scaled, translated

# A move is its kind, a vector and an angle in degrees.
MOVE = struct.Struct("5d")
TRANSLATE, SCALE, ROTATE = 1.0, 2.0, 3.0
MOST_BYTES = 4 * MOVE.size  # that may wait on one matrix
_WORTH_NUMPY = 48


def applied(matrix: Matrix, moves: bytes) -> Matrix:
    for kind, x, y, z, angle in MOVE.iter_unpack(moves):
        if kind == ROTATE:
            matrix = rotated(matrix, angle, x, y, z)
        else:
            matrix = translated(matrix, x, y, z) if kind == TRANSLATE else scaled(matrix, x, y, z)
    return matrix


def stack(matrices: list[Matrix]) -> Array:
    return np.fromiter(chain.from_iterable(matrices), float, 16 * len(matrices)).reshape(-1, 4, 4)


def _rotations(axes: Array, degrees: Array) -> Array:
    """As matrices.rotated, shaped (3, 3, n)."""
    length = np.sqrt((axes * axes).sum(axis=0))
    defined = (length > 1e-30) & np.isfinite(degrees)
    x, y, z = np.where(defined, axes / length, 0)
    angle = np.radians(np.where(defined, degrees, 0))
    sine, cosine = np.sin(angle), np.cos(angle)
    tx, ty, sx, sy, sz = (1 - cosine) * x, (1 - cosine) * y, sine * x, sine * y, sine * z
    return np.array(
        [
            [tx * x + cosine, tx * y + sz, tx * z - sy],
            [tx * y - sz, ty * y + cosine, ty * z + sx],
            [tx * z + sy, ty * z - sx, (1 - cosine) * z * z + cosine],
        ]
    )


def _moved(columns: Array, kind: float, vectors: Array, degrees: Array) -> Array:
    """`columns` is shaped (4, 4, n), so that every operation runs along the long axis."""
    if kind == TRANSLATE:
        columns[3] += (columns[:3] * vectors[:, None]).sum(axis=0)
    elif kind == SCALE:
        columns[:3] *= vectors[:, None]
    else:
        columns[:3] = np.einsum("ijn,jkn->ikn", _rotations(vectors, degrees), columns[:3])
    return columns


def all_applied(matrices: list[Matrix], moves: list[bytes]) -> Array:
    """Each matrix after its own moves, as a stack."""
    if len(matrices) < _WORTH_NUMPY:
        return stack(list(map(applied, matrices, moves)))
    identities = np.fromiter(map(id, matrices), np.intp, len(matrices))
    is_new = np.diff(identities, prepend=0) != 0
    distinct = stack([matrices[place] for place in np.flatnonzero(is_new).tolist()])
    columns: Array = np.ascontiguousarray(distinct.transpose(1, 2, 0)).take(np.cumsum(is_new) - 1, axis=2)
    # As strings of one length, the shorter are padded with moves of kind 0, which do nothing.
    waiting = np.array(moves, f"S{max(map(len, moves)) or MOVE.size}").view(float).reshape(len(moves), -1, 5)
    with np.errstate(all="ignore"):
        for turn in np.ascontiguousarray(waiting.transpose(1, 2, 0)):
            for kind in TRANSLATE, SCALE, ROTATE:
                chosen = turn[0] == kind
                if chosen.all():
                    _moved(columns, kind, turn[1:4], turn[4])
                elif chosen.any():
                    columns[..., chosen] = _moved(columns[..., chosen], kind, turn[1:4, chosen], turn[4, chosen])
    return columns.transpose(2, 0, 1)
