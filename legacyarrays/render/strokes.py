"""Stroke text. Characters that follow one another merge into one draw, although each moves the modelview matrix."""

from typing import Any, NamedTuple

import numpy as np

from legacyarrays.geometry import slots
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.matrices import translated
from legacyarrays.registry import GL
from legacyarrays.render.batches import CALL, VALUES
from legacyarrays.render.executor import Binding, DrawCall
from legacyarrays.render.renderer import Renderer
from legacyarrays.state import dirty

_CORNERS = 2
_MOST_CHARACTERS = 8192


class Stroke(NamedTuple):
    ends: bytes  # of its line segments, as float32 x and y
    advance: float


class Strokes:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer, self._state, self._calls = renderer, renderer.state, renderer.queue.calls
        self._ends: list[bytes] = []
        self._shifts: list[float] = []  # of each character from the first of its draw
        self._draws: list[tuple[list[Any], int]] = []  # each with its first character
        # The queued call that the next character may join, if the matrix and the current values are still these.
        self._open: object = None
        self._matrix: object = None
        self._values: object = None
        self._shift = 0.0
        renderer.before_flush.append(self._upload)

    def join(self, stroke: Stroke) -> bool:
        """Draw it and move on, if nothing has happened since the character before."""
        state, calls, stack = self._state, self._calls, self._state.stack
        if not (
            stack.base is self._matrix
            and not stack.moves
            and state.dirty == dirty.MODELVIEW
            and calls
            and calls[-1] is self._open
            and self._renderer.recorder.current() is self._values
            and len(self._ends) < _MOST_CHARACTERS
        ):
            return False
        ends, advance = stroke
        self._ends.append(ends)
        self._shifts.append(self._shift)
        self._shift += advance
        self._matrix = stack.base = translated(stack.base, advance, 0.0, 0.0)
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
        self._open, self._values, self._shift = self._calls[-1], draw[VALUES], 0.0
        self._matrix, state.dirty = state.stack.top, dirty.MODELVIEW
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
        self._ends, self._shifts, self._draws, self._open = [], [], [], None
