"""The vertices of small array draws. Those of one format lie end to end, so that their draws bind nothing anew."""

from collections.abc import Hashable

from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.executor import Layout
from legacyarrays.gpu.packing import Packing, Pointers
from legacyarrays.gpu.queue import Queue

MOST_VERTICES = 1024  # of one draw


class _Pool:
    def __init__(self, packings: list[Packing]) -> None:
        self.packings = packings
        self.layout: Layout = {}  # its slots are right from the start, and its offsets from the flush on
        self.firsts: dict[tuple[bytes, ...], int] = {}  # by the bytes of each packing, in the order that they came
        self.length = 0
        for packing in packings:
            packing.bind(self.layout, 0, 0)


class Pools:
    def __init__(self, queue: Queue, stats: Stats) -> None:
        self._queue, self._stats = queue, stats
        self._pools: dict[Hashable, _Pool] = {}

    def add(
        self, formats: Hashable, packings: list[Packing], pointers: Pointers, start: int, stop: int
    ) -> tuple[Layout, int]:
        """Return the layout, and the vertex in it that element `start` has become. Equal bytes are sent once."""
        pool = self._pools.get(formats)
        if pool is None:
            pool = self._pools[formats] = _Pool(packings)
        data = tuple([each.rows(pointers, start, stop).tobytes() for each in packings])
        first = pool.firsts.setdefault(data, pool.length)
        if first == pool.length:
            pool.length += stop - start
            size = sum(map(len, data))
            self._stats.bytes_streamed += size
            self._queue.held_bytes += size
        return pool.layout, first

    def upload(self) -> None:
        stream, pools, self._pools = self._queue.stream, self._pools, {}
        for pool in pools.values():
            for packing, pieces in zip(pool.packings, zip(*pool.firsts, strict=True), strict=False):
                # The last row of a piece lacks its padding.
                padding = bytes(-len(pieces[0]) % packing.stride)
                packing.bind(pool.layout, stream.name, stream.add(padding.join(pieces)))
