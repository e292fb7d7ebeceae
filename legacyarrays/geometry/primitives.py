"""Turns the ten drawing modes into points, lines and triangles, with the provoking vertex last."""

import os
from typing import NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec.registry import GL

MODES = range(GL.POINTS, GL.POLYGON + 1)
# A topology is a mode, or this one: quads split along corners 0 and 2, which cannot serve flat shading.
SMOOTH_QUADS = GL.POLYGON + 1

# What becomes of a triangle's edge when polygons are outlined. Each value is the step from the edge's first corner
# to the corner that stands in the edge's adjacency slot; shaders/primitives.geom reads it back from there.
FLAGGED, SHOWN, HIDDEN = 0, 1, 2


class Pattern(NamedTuple):
    """Primitives come in pairs: `pair` lists the first two, and each later pair lies `advance` further on."""

    pair: tuple[tuple[int, ...], tuple[int, ...]]
    advance: tuple[int, ...]
    lead: int  # vertices before the first group
    group: int  # vertices that complete a group
    yields: int = 1  # primitives from a group
    edges: tuple[tuple[int, ...], tuple[int, ...]] = ((SHOWN,) * 3,) * 2


_F, _S, _H = FLAGGED, SHOWN, HIDDEN
PATTERNS = {
    GL.POINTS: Pattern(((0,), (1,)), (2,), 0, 1),
    GL.LINES: Pattern(((0, 1), (2, 3)), (4, 4), 0, 2),
    GL.LINE_LOOP: Pattern(((0, 1), (1, 2)), (2, 2), 0, 1),
    GL.LINE_STRIP: Pattern(((0, 1), (1, 2)), (2, 2), 1, 1),
    GL.TRIANGLES: Pattern(((0, 1, 2), (3, 4, 5)), (6, 6, 6), 0, 3, 1, ((_F, _F, _F), (_F, _F, _F))),
    GL.TRIANGLE_STRIP: Pattern(((0, 1, 2), (2, 1, 3)), (2, 2, 2), 2, 1),
    GL.TRIANGLE_FAN: Pattern(((0, 1, 2), (0, 2, 3)), (0, 2, 2), 2, 1),
    GL.QUADS: Pattern(((0, 1, 3), (1, 2, 3)), (4, 4, 4), 0, 4, 2, ((_F, _H, _F), (_F, _F, _H))),
    GL.QUAD_STRIP: Pattern(((2, 0, 3), (0, 1, 3)), (2, 2, 2), 2, 2, 2, ((_S, _H, _S), (_S, _S, _H))),
    GL.POLYGON: Pattern(((1, 2, 0), (2, 3, 0)), (2, 2, 0), 2, 1, 1, ((_F, _H, _H), (_F, _H, _H))),
    SMOOTH_QUADS: Pattern(((0, 1, 2), (0, 2, 3)), (4, 4, 4), 0, 4, 2, ((_F, _F, _H), (_H, _F, _F))),
}
CORNERS = tuple(len(pattern.advance) for pattern in PATTERNS.values())
# Their indices would be 0, 1, 2 and so on, so they need none.
IN_ORDER = frozenset({GL.POINTS, GL.LINES, GL.TRIANGLES})


def _padded(row: tuple[int, ...]) -> tuple[int, ...]:
    return (*row, 0, 0)[:3]


_PAIRS = np.array([_padded(row) for pattern in PATTERNS.values() for row in pattern.pair], np.int32)
_EDGES = np.array([row for pattern in PATTERNS.values() for row in pattern.edges], np.int32)
_ADVANCE = np.array([_padded(pattern.advance) for pattern in PATTERNS.values()], np.int32)
_LEAD, _GROUP, _YIELDS = np.array([(p.lead, p.group, p.yields) for p in PATTERNS.values()]).T
CORNERS_ARRAY = np.array(CORNERS)


def topologies(flat: bool) -> tuple[int, ...]:
    """The topology of each mode. Drivers differ on the diagonal of a smooth quad, so the user may choose."""
    split_13 = flat or os.environ.get("LEGACYARRAYS_QUAD_DIAGONAL") == "13"
    return tuple(SMOOTH_QUADS if mode == GL.QUADS and not split_13 else mode for mode in MODES)


def primitive_count(topology: int, vertices: int) -> int:
    """Incomplete primitives are dropped."""
    _, _, lead, group, yields, _ = PATTERNS[topology]
    if vertices < CORNERS[topology]:
        return 0
    return (vertices - lead) // group * yields


def primitive_counts(blocks: Array) -> Array:
    """`blocks` has a row (topology, first vertex, vertex count) for each Begin/End."""
    topology, vertices = blocks[:, 0], blocks[:, 2]
    counts: Array = (vertices - _LEAD[topology]) // _GROUP[topology] * _YIELDS[topology]
    counts[vertices < CORNERS_ARRAY[topology]] = 0
    return counts


def form_one_block(blocks: Array) -> bool:
    """Whether they are whole, separate primitives of one sort, with no vertex between them."""
    topology, first, count = blocks.T
    pattern = PATTERNS[topology[0]]
    return bool(
        pattern.lead == 0
        and topology[0] != GL.LINE_LOOP
        and (topology == topology[0]).all()
        and not (count % pattern.group).any()
        and (first[1:] == (first + count)[:-1]).all()
        and count.any()
    )


def split_by_corners(blocks: Array) -> list[Array]:
    """Runs of blocks that all give points, all lines or all triangles."""
    changes = np.flatnonzero(np.diff(CORNERS_ARRAY[blocks[:, 0]])) + 1
    return np.split(blocks, changes) if len(blocks) else []


class Assembly:
    """The primitives of blocks that all have the same number of corners."""

    def __init__(self, blocks: Array) -> None:
        self.blocks = blocks
        self.counts = primitive_counts(blocks)
        self.ends = np.cumsum(self.counts)
        starts = (self.ends - self.counts).astype(np.int32)
        # For each primitive: its place in its block, and its block's topology.
        self.place = np.arange(self.ends[-1], dtype=np.int32) - np.repeat(starts, self.counts)
        self.topology = np.repeat(blocks[:, 0].astype(np.int32), self.counts)

    def corners(self) -> Array:
        """A row of vertex indices for each primitive."""
        width = CORNERS[self.blocks[0, 0]]
        corners: Array = _ADVANCE[:, :width].take(self.topology, axis=0)
        corners *= (self.place >> 1)[:, None]
        corners += _PAIRS[:, :width].take(2 * self.topology + (self.place & 1), axis=0)
        if width == 2:
            corners[self.ends[(self.blocks[:, 0] == GL.LINE_LOOP) & (self.counts > 0)] - 1, 1] = 0
        corners += np.repeat(self.blocks[:, 1].astype(np.int32), self.counts)[:, None]
        return corners.view(np.uint32)

    def edges(self) -> Array:
        """FLAGGED, SHOWN or HIDDEN for the edge that leaves each corner of each triangle."""
        edges: Array = _EDGES.take(2 * self.topology + (self.place & 1), axis=0)
        polygons = (self.blocks[:, 0] == GL.POLYGON) & (self.counts > 0)
        edges[self.ends[polygons] - 1, 1] = FLAGGED
        edges[(self.ends - self.counts)[polygons], 2] = FLAGGED
        return edges

    def restarts(self) -> Array:
        """Whether each primitive begins a line or polygon of the original, where the line stipple starts again."""
        continuous = np.isin(self.topology, (GL.LINE_STRIP, GL.LINE_LOOP, GL.POLYGON))
        return np.asarray(np.where(continuous, self.place == 0, self.place % _YIELDS[self.topology] == 0))

    def indices(self, outlined: bool = False) -> Array:
        """What the GPU draws: the corners or, for outlined triangles, the corners with their edges as adjacency."""
        corners = self.corners()
        if not outlined or corners.shape[1] != 3:
            return corners
        marks = np.take_along_axis(corners, (np.arange(3) + self.edges()) % 3, axis=1)
        return np.stack([corners, marks], axis=2).reshape(-1, 6)


def one_block(topology: int, count: int) -> Array:
    return np.array([[topology, 0, count]])
