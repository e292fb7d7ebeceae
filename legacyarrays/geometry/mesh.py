"""Vertices held by the layer itself, in Python's form: a built-in shape, or one draw's worth on its way to a sink."""

from dataclasses import dataclass, field

import numpy as np

from legacyarrays.binding import Core, Handle
from legacyarrays.binding.records import record
from legacyarrays.geometry import primitives
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec import slots


@dataclass(eq=False)
class Mesh:
    """It never changes once made. A slot with no column takes the current value when the mesh is drawn."""

    columns: dict[int, Array]  # slot -> float32 (vertices, 4)
    blocks: Array  # rows of (mode, first, count), counted in `elements` if there are any, else in vertices
    elements: Array | None = None
    _handle: Handle | None = field(default=None, repr=False)

    @classmethod
    def from_core(cls, handle: Handle) -> "Mesh":
        geometry = record("geometry").from_buffer(handle)
        sizes, offsets, stride = geometry.format.sizes[:], geometry.format.offsets[:], geometry.format.stride
        vertices = _values_at(geometry.vertices, "f", geometry.vertex_count * stride).reshape(-1, stride)
        columns = {
            slot: four_wide(vertices[:, offset : offset + size])
            for slot, (size, offset) in enumerate(zip(sizes, offsets, strict=True))
            if size
        }
        blocks = _values_at(geometry.blocks, "i", 3 * geometry.block_count).reshape(-1, 3).copy()
        elements = _values_at(geometry.elements, "I", geometry.element_count).copy() if geometry.elements else None
        return cls(columns, blocks, elements, handle)

    def handle(self, core: Core) -> Handle:
        """The core's form, which is made once and serves every context."""
        if self._handle is None:
            sizes = np.zeros(slots.COUNT, np.uint8)
            for slot, column in self.columns.items():
                sizes[slot] = _needed_size(column)
            parts = [self.columns[slot][:, : sizes[slot]] for slot in sorted(self.columns)]
            vertices = np.ascontiguousarray(np.concatenate(parts, axis=1), np.float32)
            elements = None if self.elements is None else np.ascontiguousarray(self.elements, np.uint32)
            self._handle = core.make_mesh(sizes, vertices, np.ascontiguousarray(self.blocks, np.int32), elements)
        return self._handle

    @property
    def has_materials(self) -> bool:
        return max(self.columns) >= slots.MATERIAL

    def __len__(self) -> int:
        return len(self.columns[slots.POSITION])

    def assemblies(self, core: Core) -> list[primitives.Assembly]:
        return primitives.assemblies(core, self.blocks)

    def vertices_at(self, places: Array) -> Array:
        """The vertices that an assembly's indices mean."""
        return places if self.elements is None else self.elements.take(places).astype(np.uint32, copy=False)


def _values_at(address: int | None, letter: str, count: int) -> Array:
    return Memory.at(address or 0, np.dtype(letter)).array(count)


def _needed_size(column: Array) -> int:
    """The GPU fills in the last values where all of them are the default."""
    size = 4
    while size > 1 and (column[:, size - 1] == slots.DEFAULT[size - 1]).all():
        size -= 1
    return size


def four_wide(values: Array) -> Array:
    """Rows of one to four values as float32 rows of four, filled up from (0, 0, 0, 1)."""
    wide = np.empty((len(values), 4), np.float32)
    wide[:, values.shape[1] :] = slots.DEFAULT[values.shape[1] :]
    wide[:, : values.shape[1]] = values
    return wide
