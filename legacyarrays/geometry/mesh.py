"""Vertices held by the layer itself: a display list's geometry, a built-in shape, or one draw's worth."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from legacyarrays.geometry import primitives
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec import slots

_serials = itertools.count()


@dataclass(eq=False)
class Mesh:
    """It never changes once made. A slot with no column takes the current value when the mesh is drawn."""

    columns: dict[int, Array]  # slot -> float32 (vertices, 4)
    blocks: Array  # rows of (mode, first, count), counted in `elements` if there are any, else in vertices
    elements: Array | None = None
    serial: int = field(default_factory=_serials.__next__)

    ready: Any = None  # the renderer's way to draw it again at once

    def __post_init__(self) -> None:
        self.has_materials = max(self.columns) >= slots.MATERIAL

    def __len__(self) -> int:
        return len(self.columns[slots.POSITION])

    def assemblies(self, topologies: tuple[int, ...]) -> Iterator[primitives.Assembly]:
        blocks = self.blocks.copy()
        blocks[:, 0] = np.take(topologies, blocks[:, 0])
        return map(primitives.Assembly, primitives.split_by_corners(blocks[primitives.primitive_counts(blocks) > 0]))

    def vertices_at(self, places: Array) -> Array:
        """The vertices that an assembly's indices mean."""
        return places if self.elements is None else self.elements.take(places).astype(np.uint32, copy=False)


def four_wide(values: Array) -> Array:
    """Rows of one to four values as float32 rows of four, filled up from (0, 0, 0, 1)."""
    wide = np.empty((len(values), 4), np.float32)
    wide[:, values.shape[1] :] = slots.DEFAULT[values.shape[1] :]
    wide[:, : values.shape[1]] = values
    return wide
