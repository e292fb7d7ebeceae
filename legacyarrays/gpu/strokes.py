"""Stroke text. Characters that follow one another merge into one draw, although each moves the modelview matrix."""

from typing import Any, NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.moves import MOVE, TRANSLATE
from legacyarrays.gpu.batches import CALL
from legacyarrays.gpu.executor import Binding, DrawCall
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.spec import slots
from legacyarrays.spec.dirty import MODELVIEW
from legacyarrays.spec.registry import GL

_CORNERS = 2
_MOST_CHARACTERS = 8192
_pack_move = MOVE.pack


class Stroke(NamedTuple):
    ends: bytes  # of its line segments, as float32 x and y
    advance: float


class Strokes:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer, self._state, self._calls = renderer, renderer.state, renderer.queue.calls
        self._ends: list[bytes] = []
        self._shifts: list[float] = []  # of each character from the first of its draw
        self._draws: list[tuple[list[Any], int]] = []  # each with its first character
        # The queued call that the next character may join, if the matrix and the log are still like this.
        self._open: object = None
        self._matrix: object = None
        self._moves: object = None
        self._log, self._log_end = renderer.recorder.log, 0
        self._shift = 0.0
        renderer.before_flush.append(self._upload)

    def join(self, stroke: Stroke) -> bool:
        """Draw it and move on, if nothing has happened since the character before."""
        state, stack = self._state, self._state.stack
        if not (
            stack.moves is self._moves
            and stack.base is self._matrix
            and state.dirty == MODELVIEW
            and self._log.tell() == self._log_end
            and self._calls[-1] is self._open
            and len(self._ends) < _MOST_CHARACTERS
        ):
            return False
        ends, advance = stroke
        self._ends.append(ends)
        self._shifts.append(self._shift)
        self._shift += advance
        self._moves = stack.moves = _pack_move(TRANSLATE, self._shift, 0.0, 0.0, 0.0)
        return True

    def start(self, stroke: Stroke) -> bool:
        """Draw it and move on, unless the state needs each character drawn by itself."""
        renderer, state, pipeline = self._renderer, self._state, self._renderer.pipeline
        # Shaders and texture generation would see the shifted coordinates, and a stipple runs on along a strip.
        textured = state.enabled_targets()
        if pipeline.shaders or textured or state.values[GL.LINE_STIPPLE] or state.stack is not state.modelview:
            return False
        if len(self._ends) >= _MOST_CHARACTERS:
            renderer.flush()
        renderer.prepare(_CORNERS)
        draw = [pipeline.program, renderer.recorder.current(), None, len(pipeline.modelviews) - 1]
        self._calls.append((renderer.executor.draw, draw))
        self._draws.append((draw, len(self._ends)))
        self._open, self._log_end, self._shift = self._calls[-1], self._log.tell(), 0.0
        self._matrix, self._moves, state.dirty = state.stack.top, state.stack.moves, MODELVIEW
        self.join(stroke)
        renderer.queued()
        return True

    def _upload(self) -> None:
        if not self._draws:
            return
        stream, counts = self._renderer.queue.stream, np.fromiter(map(len, self._ends), np.intp) // 8
        points: Array = np.frombuffer(bytearray().join(self._ends), np.float32).reshape(-1, 2)
        points[:, 0] += np.repeat(np.array(self._shifts, np.float32), counts)
        layout = {slots.POSITION: Binding(stream.name, 2, GL.FLOAT, False, 8, stream.add(points.ravel()))}
        self._renderer.stats.bytes_streamed += points.nbytes
        firsts = [*(np.cumsum(counts) - counts)[[first for _, first in self._draws]].tolist(), len(points)]
        for number, (draw, _) in enumerate(self._draws):
            draw[CALL] = DrawCall(layout, GL.LINES, firsts[number + 1] - firsts[number], firsts[number])
        self._ends, self._shifts, self._draws, self._open, self._moves = [], [], [], None, None
