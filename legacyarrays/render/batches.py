"""Begin/End blocks. Neighbours with the same state merge into one draw, and a flush converts them all at once."""

from itertools import compress
from typing import Any

import numpy as np

from legacyarrays.geometry import primitives, records
from legacyarrays.geometry.datatypes import Array
from legacyarrays.registry import GL
from legacyarrays.render.driver import Stats
from legacyarrays.render.executor import Binding, Layout, core_mode
from legacyarrays.render.indices import Indices, Place
from legacyarrays.render.queue import Stream
from legacyarrays.state.recorder import Recorder

# The places of Executor.draw's arguments, in the list that a queued draw keeps them in.
PROGRAM, VALUES, CALL = range(3)


def float_binding(buffer: int, offset: int, stride: int = 16) -> Binding:
    return Binding(buffer, 4, GL.FLOAT, False, stride, offset)


class Batches:
    def __init__(self, recorder: Recorder, stream: Stream, indices: Indices, stats: Stats) -> None:
        self._recorder, self._stream, self._indices, self._stats = recorder, stream, indices, stats
        self.spans: list[int] = []  # topology, start and end of each block
        self._draws: list[list[Any]] = []
        self._starts: list[int] = []  # of each draw in `spans`
        self._shapes: list[tuple[int, bool]] = []  # each draw's corners, and whether it is outlined

    def open(self, draw: list[Any], corners: int) -> None:
        """The blocks from now on belong to this draw, which `upload` completes."""
        self._draws.append(draw)
        self._starts.append(len(self.spans))
        self._shapes.append((corners, draw[PROGRAM].outlined))

    def _send(self, data: Array | bytearray) -> int:
        self._stats.bytes_streamed += memoryview(data).nbytes  # type: ignore[arg-type]
        return self._stream.add(data)

    def _send_vertices(self, log: bytearray, spans: Array, before: list[Any]) -> tuple[Layout, Array]:
        """Return their layout, and the table of blocks."""
        buffer, order = self._stream.name, records.period(log)
        if order:
            # The log is an interleaved array as it stands.
            offset, stride = self._send(log), len(order) * records.SIZE
            places = {slot: offset + place * records.SIZE + records.VALUES_AT for place, slot in enumerate(order)}
            spans[:, 1:] //= stride
            spans[:, 2] -= spans[:, 1]
            return {slot: float_binding(buffer, at, stride) for slot, at in places.items()}, spans
        columns, blocks = records.expand(log, spans, before)
        return {slot: float_binding(buffer, self._send(each)) for slot, each in columns.items() if len(each)}, blocks

    def _send_indices(self, blocks: Array, outlined: bool) -> tuple[Place, int, Array]:
        """Return where they lie, what is added to each, and how many there are up to the end of each block."""
        if primitives.form_one_block(blocks):
            topology, first, count = int(blocks[0, 0]), int(blocks[0, 1]), int(blocks[:, 2].sum())
            ends = np.cumsum(primitives.primitive_counts(blocks)) * primitives.CORNERS[topology] * (1 + outlined)
            return self._indices.for_range(topology, count, outlined), first, ends
        assembly = primitives.Assembly(blocks)
        indices = assembly.indices(outlined)
        place = (self._stream.name, self._send(indices) if len(indices) else 0, GL.UNSIGNED_INT)
        return place, 0, assembly.ends * indices.shape[1]

    def upload(self) -> None:
        log, before = self._recorder.take()
        if not self._draws:
            return
        draws, shapes, lengths = self._draws, self._shapes, np.diff([*self._starts, len(self.spans)]) // 3
        spans = np.fromiter(self.spans, np.int64, len(self.spans)).reshape(-1, 3)
        self._draws, self._starts, self._shapes, self.spans = [], [], [], []
        layout, blocks = self._send_vertices(log, spans, before)
        for shape in set(shapes):
            mine = list(map(shape.__eq__, shapes))
            chosen = blocks if all(mine) else blocks[np.repeat(mine, lengths)]
            (buffer, offset, index_type), first, ends = self._send_indices(chosen, shape[1])
            mode, done = core_mode(*shape), 0
            for draw, end in zip(compress(draws, mine), ends[np.cumsum(lengths[mine]) - 1].tolist(), strict=True):
                # A DrawCall, without the cost of its constructor.
                start = first if buffer else first + done
                draw[CALL] = (layout, mode, end - done, start, buffer, offset + 4 * done, index_type)
                draw[VALUES], done = before, end
