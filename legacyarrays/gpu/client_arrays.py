"""Gets vertex arrays to the GPU: static elements from the cache, dynamic ones through the stream."""

import itertools
import zlib
from collections import OrderedDict
from collections.abc import Hashable, Iterator
from operator import is_
from typing import Any

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.buffers import Buffers
from legacyarrays.gpu.cache import BufferCache, Entry
from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.executor import Binding, Layout, Ready
from legacyarrays.gpu.packing import Arrangement, Packing, Pointers, arrange, signature
from legacyarrays.gpu.queue import Queue
from legacyarrays.state.arrays import ArrayPointer, VertexArrays

_REMEMBERED = 4096  # arrangements, and places in client memory
SMALL_BYTES = 2048  # comparing an array of this size costs less than streaming and binding it again
_SAMPLED_BYTES = 1021


def _content_keys(rows: Array) -> Iterator[Hashable]:
    """The keys under which those bytes may be cached, the cheapest first. Only a comparison shows that they are."""
    yield "static", len(rows), zlib.crc32(rows[:: len(rows) // _SAMPLED_BYTES | 1].tobytes())
    checksum = zlib.crc32(rows.data)
    for attempt in itertools.count():
        yield "static", len(rows), checksum, attempt


class Plan:
    """What has been worked out from the arrays' state. It lasts until that changes."""

    def __init__(self, pointers: Pointers, arrangement: Arrangement) -> None:
        self.pointers = pointers
        self.in_buffers, self.packings, self.length, self.resident = arrangement[:4]
        self.uses_client_memory, self.at_raw_addresses, self.formats, calls = arrangement[4:]
        self.layout: Layout | None = None  # of the resident elements
        self.checked_at = 0  # the queue's stamp for which `layout` holds
        # Queued draws that can be made again, by `key`. Cached data is as old as its pointer, and so are its draws.
        self.calls: dict[Hashable, Ready] = calls if self.formats or not self.packings else {}
        self.compared: list[Any] = []  # the client's bytes, where they may change and are few enough to go in a key
        self.is_comparable = self.resident.start == 0 and self.resident.stop >= self.length
        if not self.is_comparable:
            arrays = [each.memory.bytes for slot, each in pointers.items() if slot not in self.in_buffers]
            if all(each is not None and len(each) <= SMALL_BYTES for each in arrays):
                self.compared, self.is_comparable = arrays, True

    def key(self, *draw: Hashable) -> Hashable:
        """With the draw's arguments, all that decides its vertices: if the plan is comparable, or they are resident."""
        return (*draw, *map(np.ndarray.tobytes, self.compared))


class ClientArrays:
    def __init__(self, queue: Queue, cache: BufferCache, buffers: Buffers, stats: Stats) -> None:
        self._queue, self._cache, self._buffers, self._stats = queue, cache, buffers, stats
        self._arrangements: dict[Hashable, Arrangement] = {}
        # By slots: pointers whose static data has been found in an entry. That holds until one is specified again.
        self._compared: dict[tuple[int, ...], tuple[list[ArrayPointer], Entry]] = {}
        self._last_seen: OrderedDict[tuple[int, int], Entry] = OrderedDict()  # by address and size

    def plan(self, arrays: VertexArrays) -> Plan:
        pointers = arrays.in_use()
        key = signature(pointers)
        arrangement = self._arrangements.get(key)
        if arrangement is None:
            if len(self._arrangements) >= _REMEMBERED:
                self._arrangements.clear()
            arrangement = self._arrangements[key] = arrange(pointers, self._cache.budget * self._cache.fits(1))
        if self._compared:
            specified = set(map(id, arrays.pointers.values()))
            self._compared = {
                slots: found for slots, found in self._compared.items() if specified.issuperset(map(id, found[0]))
            }
        return Plan(pointers, arrangement)

    def _entry_for(self, rows: Array) -> Entry:
        """Equal bytes share one buffer, wherever they lie in memory."""
        for key in _content_keys(rows):
            entry = self._cache.peek(key)
            if entry is None:
                break
            if entry.contents == rows.data:
                self._cache.find(key)
                return entry
        copy = bytearray(rows.data)
        entry = self._cache.store(key, copy)
        entry.contents = copy
        return entry

    def _cached(self, pointers: Pointers, packing: Packing) -> Entry:
        """The buffer with the static elements."""
        members = [pointers[slot] for slot in packing.slots]
        known = self._compared.get(packing.slots)
        if known and known[1].alive and all(map(is_, known[0], members)):
            self._cache.find(known[1].key)
            return known[1]
        rows = packing.rows(pointers, packing.static.start, packing.static.stop)
        place = packing.address + packing.static.start * packing.stride, len(rows)
        entry = self._last_seen.pop(place, None)
        if entry and entry.alive and entry.contents == rows.data:
            self._cache.find(entry.key)
        else:
            if entry:
                self._cache.supersede(entry)
            entry = self._entry_for(rows)
        if len(self._last_seen) >= _REMEMBERED:
            self._last_seen.popitem(last=False)
        self._last_seen[place], self._compared[packing.slots] = entry, (members, entry)
        return entry

    def _stream(self, rows: Array) -> int:
        self._stats.bytes_streamed += len(rows)
        return self._queue.stream.add(rows)

    def _place(self, pointers: Pointers, packing: Packing, start: int, stop: int) -> tuple[int, int]:
        """The buffer and offset at which those elements will lie."""
        static, stream = packing.static, self._queue.stream
        if start not in static:
            return stream.name, self._stream(packing.rows(pointers, start, stop))
        entry, skipped = self._cached(pointers, packing), (start - static.start) * packing.stride
        if stop <= static.stop:
            return entry.name, skipped
        # The draw straddles the boundary, and an attribute has one buffer: the GPU copies the static part over.
        offset = stream.reserve((static.stop - start) * packing.stride)
        self._stream(packing.rows(pointers, static.stop, stop))
        copy = self._queue.driver.modern.copy_buffer
        self._queue.add(copy, stream.buffer, entry.buffer, len(entry.contents) - skipped, skipped, offset)
        return stream.name, offset

    def layout(self, plan: Plan, start: int, stop: int) -> Layout:
        """Bindings in which vertex 0 is element `start`."""
        layout: Layout = {}
        for slot in plan.in_buffers:
            each = plan.pointers[slot]
            assert each.buffer
            name, step = self._buffers.name_of(each.buffer), each.step
            layout[slot] = Binding(name, each.size, each.type, each.normalized, step, each.offset + start * step)
        for packing in plan.packings:
            packing.bind(layout, *self._place(plan.pointers, packing, start, stop))
        return layout
