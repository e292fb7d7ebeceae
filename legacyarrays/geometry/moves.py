"""Translations, scalings and rotations that wait to be applied, so that numpy can do many matrices' worth at once."""

import struct
from itertools import chain, compress
from typing import Any

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.matrices import Matrix, rotated, scaled, translated, turned

# A move is its kind, a vector and an angle in degrees.
MOVE = struct.Struct("5d")
TRANSLATE, SCALE, ROTATE = 1.0, 2.0, 3.0
MOST_BYTES = 4 * MOVE.size  # that may wait on one matrix


def applied(matrix: Matrix, moves: bytes) -> Matrix:
    for kind, x, y, z, angle in MOVE.iter_unpack(moves):
        if kind == ROTATE:
            matrix = rotated(matrix, angle, x, y, z)
        else:
            matrix = translated(matrix, x, y, z) if kind == TRANSLATE else scaled(matrix, x, y, z)
    return matrix


def as_one(matrices: list[Matrix]) -> Any:
    """One matrix that stands for them all. Its values are vectors, unless they are all the same matrix."""
    if matrices.count(matrices[0]) == len(matrices):
        return matrices[0]
    is_new = np.diff(np.fromiter(map(id, matrices), np.intp, len(matrices)), prepend=0) != 0
    distinct = np.fromiter(chain.from_iterable(compress(matrices, is_new.tolist())), float).reshape(-1, 16)
    places = np.cumsum(is_new) - 1
    return tuple(values.take(places) for values in distinct.T)


def _all_rotated(matrix: Any, chosen: Array, x: Array, y: Array, z: Array, degrees: Array) -> Any:
    length = np.sqrt(x * x + y * y + z * z)
    chosen = chosen & (length > 1e-30) & np.isfinite(degrees)
    angle = np.radians(np.where(chosen, degrees, 0))
    arguments: list[Any] = [np.sin(angle), np.cos(angle), *(np.where(chosen, each / length, 0) for each in (x, y, z))]
    return turned(matrix, *arguments)


def all_applied(matrices: list[Matrix], moves: list[bytes]) -> Any:
    """Each matrix after its own moves, in the form of `as_one`."""
    matrix = as_one(matrices)
    # As strings of one length, the shorter are padded with moves of kind 0, which do nothing.
    waiting = np.array(moves, f"S{max(map(len, moves)) or MOVE.size}").view(float).reshape(len(moves), -1, 5)
    for turn in waiting.transpose(1, 2, 0):
        kinds, x, y, z, degrees = np.ascontiguousarray(turn)
        for kind, move, neutral in (TRANSLATE, translated, 0), (SCALE, scaled, 1):
            if (chosen := kinds == kind).any():
                vectors: list[Any] = [np.where(chosen, each, neutral) for each in (x, y, z)]
                matrix = move(matrix, *vectors)
        if (chosen := kinds == ROTATE).any():
            matrix = _all_rotated(matrix, chosen, x, y, z, degrees)
    return matrix
