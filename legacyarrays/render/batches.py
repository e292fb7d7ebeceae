"""Begin/End blocks. Neighbours with the same state merge into one draw, and a flush converts them all at once."""

from typing import Any

import numpy as np

from legacyarrays.geometry import primitives, records
from legacyarrays.geometry.datatypes import Array
from legacyarrays.registry import GL
from legacyarrays.render.driver import Stats
from legacyarrays.render.executor import Binding, DrawCall, Layout, core_mode
from legacyarrays.render.queue import Stream
from legacyarrays.state.recorder import Recorder

# The places of Executor.draw's arguments, in the list that a queued draw keeps them in.
PROGRAM, VALUES, CALL, PLACEMENT, COPIES = range(5)


def float_binding(buffer: int, offset: int) -> Binding:
    return Binding(buffer, 4, GL.FLOAT, False, 16, offset)


class Batches:
    def __init__(self, recorder: Recorder, stream: Stream, stats: Stats) -> None:
        self._recorder, self._stream, self._stats = recorder, stream, stats
        self.spans: list[int] = []  # topology, start and end of each block
        self._draws: list[tuple[list[Any], int, int]] = []  # each with its first block and its corners

    def open(self, draw: list[Any], corners: int) -> None:
        """The blocks from now on belong to this draw, which `upload` completes."""
        self._draws.append((draw, len(self.spans) // 3, corners))

    def _send(self, data: Array) -> int:
        self._stats.bytes_streamed += data.nbytes
        return self._stream.add(data)

    def upload(self) -> None:
        log, before = self._recorder.take()
        if not self._draws:
            return
        draws, self._draws = self._draws, []
        columns, blocks = records.expand(log, np.array(self.spans).reshape(-1, 3), before)
        self.spans.clear()
        layout: Layout = {
            slot: float_binding(self._stream.name, self._send(column))
            for slot, column in columns.items()
            if len(column)
        }
        lasts = [first for _, first, _ in draws[1:]] + [len(blocks)]
        shapes = [(corners, draw[PROGRAM].outlined) for draw, _, corners in draws]
        for corners, outlined in set(shapes):
            mine = [shape == (corners, outlined) for shape in shapes]
            chosen = blocks
            if not all(mine):
                chosen = blocks[np.repeat(mine, np.diff([0, *lasts]))]
            assembly = primitives.Assembly(chosen)
            indices = assembly.indices(outlined)
            offset, width = self._send(indices) if len(indices) else 0, indices.shape[1]
            mode, ends, taken, done = core_mode(corners, outlined), assembly.ends.tolist(), 0, 0
            for (draw, first, _), last, is_mine in zip(draws, lasts, mine, strict=True):
                if is_mine:
                    taken += last - first
                    end = ends[taken - 1] * width
                    draw[VALUES] = before
                    draw[CALL] = DrawCall(layout, mode, end - done, 0, self._stream.name, offset + 4 * done)
                    done = end
