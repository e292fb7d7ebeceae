"""Gets vertex arrays to the GPU: static elements from the cache, dynamic ones through the stream."""

import zlib
from collections import OrderedDict
from functools import cached_property

import numpy as np

from legacyarrays.geometry.datatypes import DTYPES, Array
from legacyarrays.registry import GL
from legacyarrays.render.buffers import Buffers
from legacyarrays.render.cache import BufferCache, Entry
from legacyarrays.render.driver import Stats
from legacyarrays.render.executor import Binding, DrawCall, Layout
from legacyarrays.render.queue import Queue
from legacyarrays.state.arrays import ArrayPointer, VertexArrays

_LARGEST_STRIDE = 2048  # that every driver takes
_REMEMBERED_ADDRESSES = 4096


def _is_aligned(pointer: ArrayPointer, start: int, unit: int) -> bool:
    return pointer.step <= _LARGEST_STRIDE and pointer.step % unit == 0 and start % unit == 0


class Group:
    """Arrays that are interleaved in client memory, and so share one upload."""

    def __init__(self, pointers: dict[int, ArrayPointer]) -> None:
        self.pointers = pointers
        self.first = next(iter(pointers.values()))
        self.static = self.first.static
        self.entry: Entry | None = None
        offsets = [each.source.address - self.first.source.address for each in pointers.values()]
        self._span = max(at + each.element_bytes for at, each in zip(offsets, pointers.values(), strict=True))
        # Memory goes as it is when a GPU can read it well and it holds nothing else. Otherwise it is packed.
        self._as_it_is = (
            self._span <= self.first.step < sum(each.element_bytes for each in pointers.values()) + 4
            and self.first.source.size >= (self.length - 1) * self.first.step + self._span
            and all(
                each.type != GL.DOUBLE and _is_aligned(each, at, 4)
                for at, each in zip(offsets, pointers.values(), strict=True)
            )
        )
        self.formats: dict[int, tuple[int, int, bool, int]] = {}  # size, type, normalized and offset, by slot
        packed = 0
        for (slot, each), offset in zip(pointers.items(), offsets, strict=True):
            data_type = GL.FLOAT if each.type == GL.DOUBLE else each.type
            self.formats[slot] = (each.size, data_type, each.normalized, offset if self._as_it_is else packed)
            packed += (each.size * DTYPES[data_type].itemsize + 3) & ~3
        self.stride = self.first.step if self._as_it_is else packed

    @cached_property
    def length(self) -> int:
        return min(each.length for each in self.pointers.values())

    def rows(self, start: int, stop: int) -> Array:
        """The bytes for the GPU, which may be the caller's own."""
        if self._as_it_is:
            return self.first.source.view(start * self.stride, (stop - start - 1) * self.stride + self._span)
        rows = np.zeros((stop - start) * self.stride, np.uint8)
        for slot, (size, data_type, _, offset) in self.formats.items():
            dtype = DTYPES[data_type]
            place: Array = np.ndarray((stop - start, size), dtype, rows, offset, (self.stride, dtype.itemsize))
            with np.errstate(all="ignore"):
                place[:] = self.pointers[slot].elements(start, stop)
        return rows

    def layout(self, buffer: int, offset: int) -> Layout:
        return {
            slot: Binding(buffer, size, data_type, normalized, self.stride, offset + at)
            for slot, (size, data_type, normalized, at) in self.formats.items()
        }


def _interleaved(pointers: dict[int, ArrayPointer]) -> list[dict[int, ArrayPointer]]:
    if len(pointers) == 1:
        return [pointers]
    groups: list[dict[int, ArrayPointer]] = []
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


class Plan:
    """What has been worked out from the arrays' state. It lasts until that changes."""

    def __init__(self, pointers: dict[int, ArrayPointer], in_buffers: dict[int, ArrayPointer], groups: list[Group]):
        self.pointers, self.in_buffers, self.groups = pointers, in_buffers, groups
        self.length = min((each.length for each in pointers.values()), default=2**31)
        self.uses_client_memory = any(each.buffer is None for each in pointers.values())
        # The elements for which every array stays on the GPU.
        self.resident = range(
            max((group.static.start for group in groups), default=0),
            min((group.static.stop for group in groups), default=self.length),
        )
        self.layout: Layout | None = None  # of those elements
        self.calls: dict[tuple[int, int, int], tuple[int, DrawCall]] = {}  # of glDrawArrays on them
        self.checked_at = -1  # the renderer's `epoch` for which `layout` and `calls` hold


class ClientArrays:
    def __init__(self, queue: Queue, cache: BufferCache, buffers: Buffers, stats: Stats) -> None:
        self._queue, self._cache, self._buffers, self._stats = queue, cache, buffers, stats
        self._groups: list[Group] = []
        self._by_address: OrderedDict[int, Entry] = OrderedDict()

    def plan(self, arrays: VertexArrays) -> Plan:
        pointers = arrays.in_use()
        in_buffers = {
            slot: each
            for slot, each in pointers.items()
            if each.buffer and _is_aligned(each, each.offset, DTYPES[each.type].itemsize)
        }
        # A group lives until one of its arrays is specified again, which is when its static data may have changed.
        self._groups = [
            group
            for group in self._groups
            if all(arrays.pointers[slot] is each and not each.buffer for slot, each in group.pointers.items())
        ]
        groups = []
        for members in _interleaved({slot: each for slot, each in pointers.items() if slot not in in_buffers}):
            group = next((each for each in self._groups if each.pointers.keys() == members.keys()), None)
            if group is None or any(group.pointers[slot] is not each for slot, each in members.items()):
                group = Group(members)
                if not self._cache.fits(len(group.static) * group.stride):
                    group.static = range(0)
                self._groups.append(group)
            groups.append(group)
        return Plan(pointers, in_buffers, groups)

    def _cached(self, group: Group) -> Entry:
        """The buffer with the group's static elements. Equal bytes share one, wherever they lie in memory."""
        if group.entry and group.entry.alive:
            self._cache.find(group.entry.key)
            return group.entry
        rows = group.rows(group.static.start, group.static.stop)
        key = ("static", len(rows), zlib.crc32(rows[:: len(rows) // 1021 | 1].tobytes()), 0)
        source = group.first.source
        previous = None if source.temporary else self._by_address.pop(source.address, None)
        # Different data with the same sample takes the next free key.
        while (entry := self._cache.find(key)) and entry.contents != rows.data and key[3] < 8:
            key = (*key[:3], key[3] + 1)
        if not entry or key[3] == 8:
            copy = bytearray(rows.data)
            entry = self._cache.store(key, copy, recycled=previous)
            entry.contents = copy
        if not source.temporary:
            self._by_address[source.address] = entry
            if len(self._by_address) > _REMEMBERED_ADDRESSES:
                self._by_address.popitem(last=False)
        group.entry = entry
        return entry

    def _stream(self, group: Group, start: int, stop: int) -> int:
        rows = group.rows(start, stop)
        self._stats.bytes_streamed += len(rows)
        return self._queue.stream.add(rows)

    def _group_layout(self, group: Group, start: int, stop: int) -> Layout:
        static, stream = group.static, self._queue.stream
        if start not in static:
            return group.layout(stream.name, self._stream(group, start, stop))
        entry, skipped = self._cached(group), (start - static.start) * group.stride
        if stop <= static.stop:
            return group.layout(entry.name, skipped)
        # The draw straddles the boundary, and an attribute has one buffer: the GPU copies the static part over.
        offset = stream.reserve((static.stop - start) * group.stride)
        self._stream(group, static.stop, stop)
        copy = self._queue.driver.modern.copy_buffer
        self._queue.add(copy, stream.buffer, entry.buffer, len(entry.contents) - skipped, skipped, offset)
        return group.layout(stream.name, offset)

    def layout(self, plan: Plan, start: int, stop: int) -> Layout:
        """Bindings in which vertex 0 is element `start`."""
        layout = {
            slot: Binding(
                self._buffers.name_of(each.buffer), each.size, each.type, each.normalized, each.step,
                each.offset + start * each.step,
            )
            for slot, each in plan.in_buffers.items()
            if each.buffer
        }  # fmt: skip
        for group in plan.groups:
            layout |= self._group_layout(group, start, stop)
        return layout
