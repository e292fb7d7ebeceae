"""Draws in a row that differ only in the modelview matrix and the current colour. They are queued as one call."""

from typing import Any

import numpy as np

from legacyarrays.geometry import records
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.gpu import placements
from legacyarrays.gpu.executor import DrawCall, Executor, Ready
from legacyarrays.gpu.pipeline import Pipeline
from legacyarrays.gpu.queue import Queue
from legacyarrays.spec.dirty import MODELVIEW
from legacyarrays.spec.slots import COLOR
from legacyarrays.state.recorder import OUTSIDE, Recorder
from legacyarrays.state.store import State

_LONGEST = 8192
_COLOR_SLOT = records.RECORD.pack(COLOR, 0, 0, 0, 0)[: records.VALUES_AT]


class Series:
    """The last series, which more draws may join while its call is the last in the queue."""

    def __init__(self, state: State, recorder: Recorder, queue: Queue, pipeline: Pipeline, executor: Executor) -> None:
        self._state, self._recorder, self._queue, self._pipeline = state, recorder, queue, pipeline
        self._log, self._queued, self._draw = recorder.log, queue.calls, executor.draw_series
        self.open: Any = None  # the queued call
        self.values: list[Vector] = []  # the current ones, at the first draw
        self._calls: list[DrawCall] = []
        self._values_at = 0  # while the log ends here, `values` hold
        self._color_at = 0  # while it ends here, they hold but for the last of `_colors`
        self._colors: dict[int, bytes] = {}  # records, each by the number of the first draw that it is for
        self._recolored: list[tuple[list[Any], dict[int, bytes]]] = []  # arguments of queued calls, with their colours

    def start(self, call: DrawCall) -> None:
        """The pipeline is ready for it."""
        pipeline = self._pipeline
        self._queue.held_bytes += len(self._calls) * placements.BYTES
        self.values, self._calls, self._colors = self._recorder.current(), [call], {}
        self._values_at = self._color_at = self._log.tell()
        self.open = self._draw, [pipeline.program, self.values, self._calls, len(pipeline.modelviews) - 1, None]
        self._queued.append(self.open)

    def join(self, ready: Ready) -> bool:
        """Draw it, if since the draw before only the modelview matrix has changed, and at most one glColor has come."""
        stamp, kind, call = ready
        state, pipeline = self._state, self._pipeline
        if (
            state.dirty != MODELVIEW
            or stamp != self._queue.stamp
            or kind != pipeline.kind
            or self._queued[-1] is not self.open
            or self._recorder.mode != OUTSIDE
            or len(self._calls) >= _LONGEST
            or (self._log.tell() != self._values_at and not self._takes_color(call))
        ):
            return False
        state.dirty = 0
        modelview = state.modelview
        pipeline.modelviews.append(modelview.base)
        pipeline.moves.append(modelview.moves)
        self._calls.append(call)
        return True

    def join_after_records(self, ready: Ready) -> bool:
        """As `join`, but looks into whatever has been recorded."""
        if self._state.dirty != MODELVIEW or not self.open:
            return False
        values, mine, end = self._recorder.current(), self.values, self._log.tell()
        if values is mine and not self._colors:
            self._values_at = self._color_at = end
        elif end != self._color_at:
            if COLOR in ready[2].layout or values[:COLOR] != mine[:COLOR] or values[COLOR + 1 :] != mine[COLOR + 1 :]:
                return False
            self._recolor(records.RECORD.pack(COLOR, *values[COLOR]), end)
        return self.join(ready)

    def _takes_color(self, call: DrawCall) -> bool:
        """A display list with colours of its own leaves the last of them current, so it cannot skip its steps."""
        end = self._log.tell()
        if end == self._color_at + records.SIZE and COLOR not in call.layout:
            record = self._recorder.part(self._color_at, end)
            if record.startswith(_COLOR_SLOT):
                self._recolor(record, end)
        return end == self._color_at and COLOR not in call.layout

    def _recolor(self, record: bytes, end: int) -> None:
        if not self._colors:
            self._colors[0] = records.RECORD.pack(COLOR, *self.values[COLOR])
            self._recolored.append((self.open[1], self._colors))
        self._colors[len(self._calls)], self._color_at = record, end

    def fill_in_colors(self, rows: Array) -> None:
        """Call at the flush, with its placements."""
        for arguments, colors in self._recolored:
            _, _, calls, first, _ = arguments
            served = np.diff([*colors, len(calls)])
            arguments[-1] = place = rows[first : first + len(calls), placements.COLOR]
            place[:] = records.as_rows(b"".join(colors.values()))[:, 1:].view(np.float32).repeat(served, axis=0)

    def flushed(self) -> None:
        self.open, self._calls, self._recolored = None, [], []
