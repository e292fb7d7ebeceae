"""GPU buffers that are kept for reuse, within a budget. The superseded go first, then the least recently used."""

import os
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import moderngl

from legacyarrays.errors import SetupError
from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.queue import Data, Queue

DEFAULT_BUDGET_MIB = 256
# An entry counts as no less than this, which bounds how many there can be.
_SMALLEST_COST = 4096
# A program that changes its static data in every frame leaves a trail of superseded entries, which these bound.
_SUPERSEDED_SHARE = 0.25
_MOST_SUPERSEDED = 1024


def budget_from_environment() -> int:
    setting = os.environ.get("LEGACYARRAYS_CACHE_MIB", str(DEFAULT_BUDGET_MIB))
    try:
        return max(int(float(setting) * 2**20), 0)
    except (ValueError, OverflowError):
        raise SetupError(f"LEGACYARRAYS_CACHE_MIB is {setting!r}, and must be a number of MiB") from None


@dataclass(eq=False, slots=True)
class Entry:
    key: Hashable
    buffer: moderngl.Buffer
    name: int
    cost: int
    contents: Any = None  # whatever its maker wants to remember
    alive: bool = True


class BufferCache:
    def __init__(self, queue: Queue, stats: Stats) -> None:
        self._queue, self._stats = queue, stats
        self._entries: OrderedDict[Hashable, Entry] = OrderedDict()
        self._superseded: OrderedDict[Hashable, Entry] = OrderedDict()
        self._superseded_cost = 0
        self.budget = budget_from_environment()
        self.used = 0
        self.unwanted: list[Hashable] = []  # keys whose owners are gone; finalizers append here, from any thread

    def peek(self, key: Hashable) -> Entry | None:
        """Look, without counting that as a use."""
        return self._entries.get(key)

    def find(self, key: Hashable) -> Entry | None:
        entry = self._entries.get(key)
        if entry is not None:
            self._entries.move_to_end(key)
            self._stats.cache_hits += 1
            if self._superseded.pop(key, None) is not None:
                self._superseded_cost -= entry.cost
        return entry

    def supersede(self, entry: Entry) -> None:
        """Other data has taken its place in client memory. It stays a while, since meshes may take turns there."""
        if entry.alive and entry.key not in self._superseded:
            self._superseded[entry.key] = entry
            self._superseded_cost += entry.cost

    def fits(self, size: int) -> bool:
        return max(size, _SMALLEST_COST) <= self.budget

    def store(self, key: Hashable, data: Data, recycled: Entry | None = None) -> Entry:
        """`data` fits, and nobody will change it. The entry takes the place and the buffer of `recycled`."""
        size = memoryview(data).nbytes  # type: ignore[arg-type]
        if key in self._entries and self._entries[key] is not recycled:
            self._drop(self._entries[key])
        if recycled is not None and recycled.alive:
            self._forget(recycled)
            buffer = recycled.buffer
            self._queue.add(buffer.orphan, size)
            self._queue.add(buffer.write, data)
            self._queue.held_bytes += size
        else:
            buffer = self._queue.driver.modern.buffer(data)
        entry = self._entries[key] = Entry(key, buffer, buffer.glo, max(size, _SMALLEST_COST))
        self.used += entry.cost
        self._stats.cache_misses += 1
        self._stats.bytes_cached += size
        return entry

    def _forget(self, entry: Entry) -> None:
        del self._entries[entry.key]
        self._queue.new_stamp()
        self.used -= entry.cost
        if self._superseded.pop(entry.key, None):
            self._superseded_cost -= entry.cost
        entry.alive, entry.contents = False, None

    def _drop(self, entry: Entry) -> None:
        self._forget(entry)
        self._queue.add(entry.buffer.release)

    def trim(self) -> None:
        """Call between draws, so that no draw loses a buffer that it has just been given."""
        while self.unwanted:
            if (entry := self._entries.get(self.unwanted.pop())) is not None:
                self._drop(entry)
        while (
            self.used > self.budget
            or len(self._superseded) > _MOST_SUPERSEDED
            or (len(self._superseded) > 1 and self._superseded_cost > self.budget * _SUPERSEDED_SHARE)
        ):
            self._drop(next(iter((self._superseded or self._entries).values())))
            self._stats.cache_evictions += 1

    def release(self) -> None:
        for entry in list(self._entries.values()):
            self._drop(entry)
