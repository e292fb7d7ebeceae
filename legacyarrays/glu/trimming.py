"""Cuts the part of a grid that lies inside trimming loops into strips of quadrilaterals."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec import limits

_MOST_STRIPS, _MOST_EDGE_TESTS = 2**17, 2**30  # each is a few seconds' work


class MisorientedError(ValueError):
    """The loops cross each other, or one runs the wrong way round."""


class TooIntricateError(ValueError):
    """The loops would take too much time or memory."""


def _count_between(lines: Array, starts: Array, ends: Array) -> int:
    """How many times, in all, the edges pass one of the lines."""
    return int(np.abs(lines.searchsorted(starts) - lines.searchsorted(ends)).sum())


def _crossings(starts: Array, ends: Array, columns: Array) -> Iterator[Array]:
    """The values of v at which the edges cross the grid's columns."""
    for (u0, v0), (u1, v1) in zip(starts, ends, strict=True):
        crossed = columns[(columns > min(u0, u1)) & (columns < max(u0, u1))]
        yield v0 + (crossed - u0) / (u1 - u0 or 1) * (v1 - v0)


def strips(columns: Array, rows: Array, loops: Sequence[Array]) -> Iterator[Array]:
    """Each strip is the (u, v) of its vertices, as for GL_QUAD_STRIP. The inside is to the left of a loop.

    Rows are added wherever a loop turns or crosses a column. Between two rows, then, no two lines cross, and what lies
    between one line and the next is a quadrilateral that is all inside or all outside.
    """
    starts, ends = np.concatenate(loops), np.concatenate([np.roll(loop, -1, axis=0) for loop in loops])
    if len(starts) > _MOST_STRIPS or _count_between(columns, starts[:, 0], ends[:, 0]) > limits.NURBS_POINTS:
        raise TooIntricateError
    rows = np.unique(np.concatenate([rows, starts[:, 1], *_crossings(starts, ends, columns)]).clip(rows[0], rows[-1]))
    if (
        (len(rows) - 1) * (len(columns) - 1) > limits.NURBS_POINTS
        or len(rows) * len(starts) > _MOST_EDGE_TESTS
        or max(len(rows), _count_between(rows, starts[:, 1], ends[:, 1]) // 2) > _MOST_STRIPS
    ):
        raise TooIntricateError
    for low, high in pairwise(rows):
        if high - low < 1e-9 * (rows[-1] - rows[0]):
            continue  # rounding may put the lines of such a sliver in any order
        middle = (low + high) / 2
        passes = (starts[:, 1] < middle) != (ends[:, 1] < middle)
        start, step = starts[passes], (ends - starts)[passes]
        # Each line is its u at the upper row and at the lower one.
        edges = start[:, :1] + (np.array([high, low]) - start[:, 1:]) / step[:, 1:] * step[:, :1]
        order = np.lexsort((step[:, 1], edges.sum(axis=1)))
        if (step[order[::2], 1] > 0).any() or (step[order[1::2], 1] < 0).any():
            raise MisorientedError
        for left, right in edges[order].reshape(-1, 2, 2):
            between = columns[(columns > left.mean()) & (columns < right.mean())]
            across = np.concatenate([left, between.repeat(2), right]).clip(columns[0], columns[-1])
            yield np.stack([across, np.resize([high, low], len(across))], axis=1)
