"""The descriptions of vertex arrays. A pointer call stores one, and reads nothing."""

from typing import Any, NamedTuple

import numpy as np

from legacyarrays.errors import BoundsError
from legacyarrays.geometry.datatypes import DTYPES, INDEX_TYPES, Array, to_floats
from legacyarrays.geometry.memory import NULL, Memory
from legacyarrays.geometry.mesh import four_wide
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state.objects import Buffer


class ArrayKind(NamedTuple):
    name: str
    slot: int
    sizes: tuple[int, ...]
    types: tuple[int, ...]
    normalized: bool
    queries: dict[str, int]  # the field of ArrayPointer that each token reads


def _kind(name: str, slot: int, sizes: tuple[int, ...], types: tuple[int, ...], prefix: str) -> ArrayKind:
    suffixes = {"size": "SIZE", "type": "TYPE", "stride": "STRIDE", "static_count": "COUNT_EXT"}
    suffixes |= {"address": "POINTER", "buffer_name": "BUFFER_BINDING"}
    tokens = {field: getattr(GL, f"{prefix}_ARRAY_{suffix}", 0) for field, suffix in suffixes.items()}
    normalized = slot in (slots.NORMAL, slots.COLOR, slots.SECONDARY_COLOR)
    return ArrayKind(name, slot, sizes, types, normalized, {field: token for field, token in tokens.items() if token})


_WIDE = (GL.SHORT, GL.INT, GL.FLOAT, GL.DOUBLE)
KINDS = {
    GL.VERTEX_ARRAY: _kind("vertex", slots.POSITION, (2, 3, 4), _WIDE, "VERTEX"),
    GL.NORMAL_ARRAY: _kind("normal", slots.NORMAL, (3,), (GL.BYTE, *_WIDE), "NORMAL"),
    GL.COLOR_ARRAY: _kind("colour", slots.COLOR, (3, 4), tuple(DTYPES), "COLOR"),
    GL.INDEX_ARRAY: _kind("colour index", slots.INDEX, (1,), (GL.UNSIGNED_BYTE, *_WIDE), "INDEX"),
    GL.TEXTURE_COORD_ARRAY: _kind("texture coordinate", slots.TEXCOORD, (1, 2, 3, 4), _WIDE, "TEXTURE_COORD"),
    GL.EDGE_FLAG_ARRAY: _kind("edge flag", slots.EDGE_FLAG, (1,), (GL.UNSIGNED_BYTE,), "EDGE_FLAG"),
    GL.FOG_COORD_ARRAY: _kind("fog coordinate", slots.FOG_COORD, (1,), (GL.FLOAT, GL.DOUBLE), "FOG_COORD"),
    GL.SECONDARY_COLOR_ARRAY: _kind("secondary colour", slots.SECONDARY_COLOR, (3,), tuple(DTYPES), "SECONDARY_COLOR"),
    GL.ELEMENT_ARRAY_ATI: ArrayKind(
        "element",
        slots.ELEMENT,
        (1,),
        INDEX_TYPES,
        False,
        {"type": GL.ELEMENT_ARRAY_TYPE_ATI, "address": GL.ELEMENT_ARRAY_POINTER_ATI},
    ),
}


class ArrayPointer(NamedTuple):
    name: str
    size: int
    type: int
    normalized: bool = False
    stride: int = 0
    static_count: int = 0
    memory: Memory = NULL
    buffer: Buffer | None = None
    offset: int = 0  # into the buffer
    is_object: bool = False  # the buffer is ATI_vertex_array_object's
    locked: range | None = None

    @property
    def address(self) -> int:
        return self.offset if self.buffer and not self.is_object else self.memory.address

    @property
    def buffer_name(self) -> int:
        return self.buffer.name if self.buffer and not self.is_object else 0

    @property
    def element_bytes(self) -> int:
        return self.size * DTYPES[self.type].itemsize

    @property
    def step(self) -> int:
        return self.stride or self.element_bytes

    @property
    def source(self) -> Memory:
        return self.buffer.memory(self.offset) if self.buffer else self.memory

    @property
    def length(self) -> int:
        """The elements that may be read."""
        return max(0, (self.source.size - self.element_bytes) // self.step + 1)

    @property
    def static(self) -> range:
        """The elements that may be cached. A buffer's may change with no new pointer call, so none of them."""
        if self.buffer or not (self.static_count or self.locked):
            return range(0)
        promised = self.locked if self.locked and self.locked.stop > self.static_count else range(self.static_count)
        return range(promised.start, min(promised.stop, self.length))

    def _extent(self, start: int, stop: int) -> tuple[int, int]:
        """The offset and size of those elements, in bytes."""
        size = self.element_bytes
        step = self.stride or size
        return start * step, (stop - start - 1) * step + size

    def holds(self, start: int, stop: int) -> bool:
        return self.source.holds(*self._extent(start, stop))

    def check_holds(self, start: int, stop: int) -> None:
        if self.holds(start, stop):
            return
        wanted = f"element {start}" if stop == start + 1 else f"elements {start} to {stop - 1}"
        if self.source.bytes is None and self.length:
            found = f"at {self.address:#x} does not reach there"
        else:
            found = f"has {self.length} elements (it {self.source.describe_size()})"
        raise BoundsError(f"the call reads {wanted}, but the {self.name} array {found}")

    def elements(self, start: int, stop: int) -> Array:
        """A view of those elements, as rows."""
        dtype = DTYPES[self.type]
        data = self.source.view(*self._extent(start, stop), f"the {self.name} array")
        return np.ndarray((stop - start, self.size), dtype, data, 0, (self.step, dtype.itemsize))

    def column(self, start: int, stop: int, chosen: Array | None = None) -> Array:
        """A copy as float rows of four. `chosen` counts from `start`."""
        elements = self.elements(start, stop)
        return four_wide(to_floats(elements if chosen is None else elements[chosen], self.normalized))


def _initial_pointers() -> dict[int, ArrayPointer]:
    pointers = {}
    for kind in KINDS.values():
        initial_type = GL.FLOAT if GL.FLOAT in kind.types else kind.types[-1]
        for unit in range(limits.TEXTURE_UNITS if kind.slot == slots.TEXCOORD else 1):
            pointers[kind.slot + unit] = ArrayPointer(kind.name, kind.sizes[-1], initial_type, kind.normalized)
    for index in range(limits.GENERIC_ATTRIBUTES):
        pointers[slots.GENERIC + index] = ArrayPointer(f"generic attribute {index}", 4, GL.FLOAT)
    return pointers


_INITIAL = _initial_pointers()


class VertexArrays:
    """Whoever changes these sets `plan` to None."""

    def __init__(self) -> None:
        self.pointers = dict(_INITIAL)
        self.enabled: frozenset[int] = frozenset()
        self.element_buffer: Buffer | None = None
        self.locked = range(0)
        self.plan: Any = None  # what the draw path has worked out from the rest

    def copy_from(self, other: "VertexArrays") -> None:
        self.pointers, self.enabled, self.plan = dict(other.pointers), other.enabled, None
        self.element_buffer, self.locked = other.element_buffer, other.locked

    def in_use(self) -> dict[int, ArrayPointer]:
        """The enabled arrays of vertex data. Generic attribute 0 takes the place of the vertex array."""
        used = {slot: self.pointers[slot] for slot in sorted(self.enabled) if slot != slots.ELEMENT}
        if slots.GENERIC in used:
            used[slots.POSITION] = used.pop(slots.GENERIC)
        return used
