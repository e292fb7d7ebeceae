"""How client arrays will lie on the GPU. Nothing here refers to their memory, so it may be remembered."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import DTYPES, Array
from legacyarrays.geometry.memory import Memory, address_of
from legacyarrays.gpu.executor import Binding, Layout, Ready
from legacyarrays.spec.registry import GL
from legacyarrays.state.arrays import ArrayPointer

_LARGEST_STRIDE = 2048  # that every driver takes
_FORMAT = slice(ArrayPointer._fields.index("memory"))  # the fields that come before the location
Pointers = dict[int, ArrayPointer]  # by slot


def _is_aligned(pointer: ArrayPointer, start: int, unit: int) -> bool:
    return pointer.step <= _LARGEST_STRIDE and pointer.step % unit == 0 and start % unit == 0


class Packing:
    """Of arrays that are interleaved in client memory, and so share one upload."""

    def __init__(self, pointers: Pointers, budget: int) -> None:
        first = next(iter(pointers.values()))
        self.slots, self.address = tuple(pointers), first.source.address
        offsets = [each.source.address - self.address for each in pointers.values()]
        span = max(at + each.element_bytes for at, each in zip(offsets, pointers.values(), strict=True))
        # Memory goes as it is when a GPU can read it well and it holds nothing else. Otherwise it is packed.
        used = sum(each.element_bytes for each in pointers.values())
        self._as_it_is = span <= first.step < used + 4 and all(
            each.type != GL.DOUBLE and _is_aligned(each, at, 4)
            for at, each in zip(offsets, pointers.values(), strict=True)
        )
        self.formats: dict[int, tuple[int, int, bool, int]] = {}  # size, type, normalized and offset, by slot
        packed = 0
        for (slot, each), offset in zip(pointers.items(), offsets, strict=True):
            data_type = GL.FLOAT if each.type == GL.DOUBLE else each.type
            self.formats[slot] = (each.size, data_type, each.normalized, offset if self._as_it_is else packed)
            packed += (each.size * DTYPES[data_type].itemsize + 3) & ~3
        self.stride = first.step if self._as_it_is else packed
        self.span = span if self._as_it_is else packed  # the bytes that a row uses
        self.static = static = first.static
        # Most drivers ignore the static count, so behind a raw address it may be far too large.
        if static and not (
            len(static) * self.stride <= budget
            and all(each.holds(static.start, static.stop) for each in pointers.values())
        ):
            self.static = range(0)

    def rows(self, pointers: Pointers, start: int, stop: int) -> Array:
        """The bytes for the GPU, which may be the caller's own. Every array holds those elements."""
        if self._as_it_is:
            offset, size = start * self.stride, (stop - start - 1) * self.stride + self.span
            # The first array may be a column of a table, and so end before the last row does.
            source = pointers[self.slots[0]].source
            return (source if offset + size <= source.size else Memory.at(self.address)).view(offset, size)
        rows = np.zeros((stop - start) * self.stride, np.uint8)
        with np.errstate(all="ignore"):
            for slot, (size, data_type, _, offset) in self.formats.items():
                dtype = DTYPES[data_type]
                place: Array = np.ndarray((stop - start, size), dtype, rows, offset, (self.stride, dtype.itemsize))
                place[:] = pointers[slot].elements(start, stop)
        return rows

    def bind(self, layout: Layout, buffer: int, offset: int) -> None:
        for slot, (size, data_type, normalized, at) in self.formats.items():
            layout[slot] = Binding(buffer, size, data_type, normalized, self.stride, offset + at)


def _interleaved(pointers: Pointers) -> list[Pointers]:
    groups: list[Pointers] = []
    for slot, each in sorted(pointers.items(), key=lambda item: (item[1].step, item[1].source.address)):
        first = next(iter(groups[-1].values())) if groups else None
        if (
            first
            and (first.step, first.static) == (each.step, each.static)
            and each.source.address + each.element_bytes <= first.source.address + first.step
        ):
            groups[-1][slot] = each
        else:
            groups.append({slot: each})
    return groups


class Arrangement(NamedTuple):
    """Of all the enabled arrays."""

    in_buffers: list[int]  # the slots that the GPU reads straight from a buffer object
    packings: list[Packing]
    length: int
    resident: range  # the elements for which every array stays on the GPU
    uses_client_memory: bool
    at_raw_addresses: list[int]  # slots
    formats: Hashable  # the same for all whose vertices can share a pool; None unless every array is streamed
    calls: dict[Hashable, Ready]  # see Plan.calls


def arrange(pointers: Pointers, budget: int) -> Arrangement:
    """`budget` is the most bytes that one upload may keep."""
    in_buffers = [
        slot
        for slot, each in pointers.items()
        if each.buffer and _is_aligned(each, each.offset, DTYPES[each.type].itemsize)
    ]
    others = {slot: each for slot, each in pointers.items() if slot not in in_buffers}
    packings = [Packing(members, budget) for members in _interleaved(others)]
    length = min((each.length for each in pointers.values()), default=2**31)
    resident = range(
        max((each.static.start for each in packings), default=0),
        min((each.static.stop for each in packings), default=length),
    )
    client = [slot for slot, each in pointers.items() if each.buffer is None]
    raw = [slot for slot in client if pointers[slot].memory.bytes is None]
    streamed = not in_buffers and not any(each.static for each in packings)
    formats = repr([(each.stride, each.span, each.formats) for each in packings]) if streamed else None
    return Arrangement(in_buffers, packings, length, resident, bool(client), raw, formats, {})


def signature(pointers: Pointers) -> tuple[object, ...]:
    """All that `arrange` depends on."""
    return tuple(
        [
            (slot, each[_FORMAT], each.offset, id(each.buffer), address_of(each.buffer.data), len(each.buffer.data))
            if each.buffer
            else (slot, each[_FORMAT], each.locked, each.memory.address, each.memory.size, each.memory.bytes is None)
            for slot, each in pointers.items()
        ]
    )
