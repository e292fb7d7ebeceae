"""A read-only view of the vertex arrays, which the core keeps."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.binding import Core
from legacyarrays.binding.records import record
from legacyarrays.geometry.datatypes import DTYPES, Array
from legacyarrays.geometry.memory import NULL, Memory
from legacyarrays.spec import slots
from legacyarrays.spec.arrays import PACKED, array_name
from legacyarrays.spec.registry import GL
from legacyarrays.state.objects import Buffer

_DTYPES = DTYPES | {GL.HALF_FLOAT: np.dtype("e")} | dict.fromkeys(PACKED, np.dtype("I"))
_SLOTS = [slot for slot in range(slots.ARRAYS) if slot != slots.MATERIAL_NUMBER]


class ArrayPointer(NamedTuple):
    """A copy of what a pointer call has stored."""

    name: str
    size: int
    type: int
    normalized: bool
    stride: int
    static_count: int
    memory: Memory
    buffer: Buffer | None
    offset: int  # into the buffer
    is_object: bool  # the buffer is ATI_vertex_array_object's
    locked: range | None
    serial: int  # changes whenever the static elements may have changed
    is_bgra: bool
    is_integer: bool
    divisor: int

    @property
    def stated_size(self) -> int:
        return GL.BGRA if self.is_bgra else self.size

    @property
    def dtype(self) -> np.dtype[Any]:
        return _DTYPES[self.type]

    @property
    def address(self) -> int:
        return self.offset if self.buffer and not self.is_object else self.memory.address

    @property
    def buffer_name(self) -> int:
        return self.buffer.name if self.buffer and not self.is_object else 0

    @property
    def element_bytes(self) -> int:
        return self.dtype.itemsize * (1 if self.type in PACKED else self.size)

    @property
    def step(self) -> int:
        return self.stride or self.element_bytes

    @property
    def source(self) -> Memory:
        return self.buffer.memory(self.offset) if self.buffer else self.memory

    @property
    def length(self) -> int:
        """How many elements may be read."""
        return max(0, (self.source.size - self.element_bytes) // self.step + 1)

    @property
    def static(self) -> range:
        """The elements that may be cached. A buffer has none, since it can change without a new pointer call."""
        if self.buffer or not (self.static_count or self.locked):
            return range(0)
        promised = self.locked if self.locked and self.locked.stop > self.static_count else range(self.static_count)
        return range(promised.start, min(promised.stop, self.length))

    def elements(self, start: int, stop: int) -> Array:
        """A view of those elements, as rows. A packed element is one word."""
        dtype, size = self.dtype, (stop - start - 1) * self.step + self.element_bytes
        data = self.source.view(start * self.step, size, f"the {self.name} array")
        return np.ndarray(
            (stop - start, self.element_bytes // dtype.itemsize), dtype, data, 0, (self.step, dtype.itemsize)
        )


def _describe(core: Core, slot: int) -> tuple[Any, Any]:
    """The pointer's facts, and its buffer or the owner of its memory."""
    facts = record("pointer_facts")()
    return facts, core.describe_pointer(slot, facts)


def _client_memory(facts: Any, owner: object) -> Memory:
    memory = Memory.at(facts.address, owner=owner)
    if facts.extent >= 0 and facts.address:
        memory.bytes = memory.view(0, facts.extent)
    return memory


class _Pointers(Mapping[int, ArrayPointer]):
    def __init__(self, core: Core) -> None:
        self._core = core

    def __iter__(self) -> Iterator[int]:
        return iter(_SLOTS)

    def __len__(self) -> int:
        return len(_SLOTS)

    def __getitem__(self, slot: int) -> ArrayPointer:
        if slot not in _SLOTS:
            raise KeyError(slot)
        facts, holder = _describe(self._core, slot)
        buffer = Buffer(self._core, holder) if facts.buffer_name or facts.is_object else None
        return ArrayPointer(
            array_name(slot),
            facts.size,
            facts.type,
            bool(facts.normalized),
            facts.stride,
            facts.static_count,
            NULL if buffer else _client_memory(facts, holder),
            buffer,
            facts.address if buffer else 0,
            bool(facts.is_object),
            range(facts.lock_first, facts.lock_first + facts.lock_count) or None,
            facts.serial,
            bool(facts.is_bgra),
            bool(facts.is_integer),
            facts.divisor,
        )


class VertexArrays:
    """A view of whichever vertex array object is bound."""

    def __init__(self, core: Core) -> None:
        self._core, self.pointers = core, _Pointers(core)

    @property
    def name(self) -> int:
        return int(self._core.bound_vertex_arrays())

    @property
    def enabled(self) -> frozenset[int]:
        return frozenset(slot for slot in _SLOTS if _describe(self._core, slot)[0].enabled)

    @property
    def element_buffer(self) -> Buffer | None:
        handle = self._core.bound_buffer(GL.ELEMENT_ARRAY_BUFFER)
        return None if handle is None else Buffer(self._core, handle)

    def in_use(self) -> dict[int, ArrayPointer]:
        """The enabled arrays of vertex data. Generic attribute 0 takes the place of the vertex array."""
        used = {slot: self.pointers[slot] for slot in sorted(self.enabled) if slot != slots.ELEMENT}
        if slots.GENERIC in used:
            used[slots.POSITION] = used.pop(slots.GENERIC)
        return used
