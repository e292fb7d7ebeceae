"""The way of a draw from validated call to queued work, and the one place where the queue is flushed."""

import os
from collections.abc import Callable, Hashable

from legacyarrays.geometry import primitives
from legacyarrays.geometry.datatypes import Vector
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.geometry.primitives import CORNERS
from legacyarrays.registry import GL
from legacyarrays.render import blocks, raster_state
from legacyarrays.render.batches import Batches
from legacyarrays.render.buffers import Buffers
from legacyarrays.render.cache import BufferCache
from legacyarrays.render.client_arrays import ClientArrays, Plan
from legacyarrays.render.driver import Driver, Stats
from legacyarrays.render.executor import DrawCall, Executor, Layout, Ready, core_mode
from legacyarrays.render.indices import Elements, Indices
from legacyarrays.render.interrupts import uninterrupted
from legacyarrays.render.meshes import Meshes
from legacyarrays.render.pipeline import NO_KIND, Pipeline
from legacyarrays.render.programs import Programs
from legacyarrays.render.queue import LARGE, Queue
from legacyarrays.render.target import Target
from legacyarrays.render.textures import Textures
from legacyarrays.state import dirty, stipple
from legacyarrays.state.dirty import MODELVIEW
from legacyarrays.state.recorder import OUTSIDE, Recorder
from legacyarrays.state.store import State

# A flush comes early when this much waits, which bounds memory and lets the GPU start.
_MOST_CALLS = 8192
_MOST_BYTES = 4 * 2**20
_MOST_KEPT_CALLS = 4096
_FILLED = (GL.FILL, GL.FILL)


class Renderer:
    def __init__(self, driver: Driver, state: State, recorder: Recorder, target: Callable[[Queue], Target]) -> None:
        self.driver, self.state, self.recorder, self.stats = driver, state, recorder, Stats()
        self.queue = queue = Queue(driver)
        raster_state.reset(queue)
        self.cache = BufferCache(queue, self.stats)
        self.buffers = Buffers(queue, self.stats)
        self.textures = Textures(queue)
        self.programs = Programs(queue, self.stats)
        self.executor = Executor(driver, self.programs, self.stats)
        self.pipeline = Pipeline(queue, state, target(queue), self.programs, self.textures)
        self.arrays = ClientArrays(queue, self.cache, self.buffers, self.stats)
        self._indices = Indices(queue.stream, self.cache, self.buffers, self.stats)
        self._meshes = Meshes(queue, state, self.cache, self.stats)
        self._batches = Batches(recorder, queue.stream, self._indices, self.stats)
        self.before_flush: list[Callable[[], None]] = []

        self._batching = os.environ.get("LEGACYARRAYS_BATCHING") != "0"
        self._most_calls = 0
        self._calls, self._log = queue.calls, recorder.log
        # The queued calls that more may join, while they are the last: one of blocks, and one of a series.
        self._open: object = None
        self._open_mode: int | None = None  # of the last block, with its topology
        self._topology = 0
        self._series_call: object = None
        self._series: list[DrawCall] = []
        self._series_log = 0  # the length of the log, and so the current values, that the series began with
        self.series_values: list[Vector] = []
        self._made: dict[Hashable, Ready] = {}  # the array draws in the queue, by key

    @property
    def target(self) -> Target:
        return self.pipeline.target

    def retarget(self, target: Target) -> None:
        self.pipeline.target = target
        self.state.dirty = dirty.ALL

    def defer(self, deferring: bool) -> None:
        """Work may wait only while someone will flush at the end of the frame."""
        self._most_calls = _MOST_CALLS if deferring and self._batching else 0

    def queued(self) -> None:
        """Call after queueing work."""
        queue = self.queue
        if len(queue.calls) > self._most_calls or queue.stream.size + queue.held_bytes > _MOST_BYTES:
            self.flush()

    def flush(self) -> None:
        """Half a flush would lose uploads and leave the driver in any state, so Ctrl-C waits for its end."""
        try:
            uninterrupted(self._send_all)
        except Exception:
            self.discard_draws()
            raise

    def discard_draws(self) -> None:
        """Call when the last draw in the queue may be half made. Uploads stay, since later draws need them."""
        self._calls[:] = [call for call in self._calls if getattr(call[0], "__self__", None) is not self.executor]
        self._batches = Batches(self.recorder, self.queue.stream, self._indices, self.stats)
        self.pipeline.flushed()
        self._open = None
        self.forget_driver_state()

    def _send_all(self) -> None:
        pipeline, executor = self.pipeline, self.executor
        self._batches.upload()
        self.cache.trim()
        if not self.queue.calls:
            return
        for finish in self.before_flush:
            finish()
        if pipeline.modelviews:
            executor.placements.add(blocks.placements(pipeline.modelviews, pipeline.moves, pipeline.projections))
            executor.placements.reserve(blocks.INSTANCES * blocks.PLACEMENT_BYTES * (len(pipeline.modelviews) > 1))
            executor.placements.upload()
        pipeline.flushed()
        self._open = self._series_call = None
        self._made.clear()
        self.stats.flushes += 1
        executor.forget()
        self.queue.run()

    def forget_driver_state(self) -> None:
        """Call, with nothing queued, after other code has used the context."""
        self.queue.expected.clear()
        self.state.dirty = dirty.ALL
        raster_state.reset(self.queue)

    def prepare(self, kind: int) -> None:
        if self.state.dirty or kind != self.pipeline.kind:
            self.pipeline.prepare(kind)
            self._open = self._series_call = None

    def add_block(self, mode: int, start: int, end: int) -> None:
        """Draw a Begin/End block, which lies between those offsets in the recorder's log."""
        pipeline, corners, calls = self.pipeline, CORNERS[mode], self._calls
        if self.state.dirty or corners != pipeline.kind or not calls or calls[-1] is not self._open:
            pipeline.prepare(corners)
            draw = [pipeline.program, None, None, len(pipeline.modelviews) - 1]
            self._batches.open(draw, corners)
            self._open = call = (self.executor.draw, draw)
            calls.append(call)
        self._open_mode, self._topology = mode, pipeline.topologies[mode]
        self._batches.spans += (self._topology, start, end)
        if end > _MOST_BYTES or len(calls) > self._most_calls:
            self.flush()

    def join_block(self) -> bool:
        """End the open block and draw it, if it is a plain one and nothing has changed since the one before."""
        recorder, end = self.recorder, len(self._log)
        if recorder.mode != self._open_mode or self.state.dirty or recorder.special or end > _MOST_BYTES:
            return False
        if not self._open or self._calls[-1] is not self._open or self.pipeline.kind == NO_KIND:
            return False
        recorder.mode = OUTSIDE
        self._batches.spans += (self._topology, recorder.start, end)
        return True

    def repeat(self, ready: Ready) -> bool:
        """Draw it as part of the series before, if only the modelview matrix has changed since that."""
        stamp, kind, call = ready
        state, pipeline = self.state, self.pipeline
        if (
            state.dirty != MODELVIEW
            or stamp != self.queue.stamp
            or kind != pipeline.kind
            or not self._calls
            or self._calls[-1] is not self._series_call
            or len(self._log) != self._series_log
            or self.recorder.mode != OUTSIDE
            or len(self._series) >= _MOST_CALLS
        ):
            return False
        state.dirty, modelview = 0, state.modelview
        pipeline.modelviews.append(modelview.base)
        pipeline.moves.append(modelview.moves)
        self._series.append(call)
        return True

    def _draw(self, kind: int, call: DrawCall) -> None:
        pipeline, values = self.pipeline, self.recorder.current()
        if values is self.series_values:
            self._series_log = len(self._log)
            if self._series_call and self.repeat((self.queue.stamp, kind, call)):
                return
        self.queue.held_bytes += len(self._series) * blocks.PLACEMENT_BYTES
        self.prepare(kind)
        self._series, self._series_log, self.series_values = [call], len(self._log), values
        series = (pipeline.program, values, self._series, len(pipeline.modelviews) - 1)
        self._series_call = queued = (self.executor.draw_series, series)
        self._calls.append(queued)

    def draw_mesh(self, mesh: Mesh, keep: bool = False) -> None:
        """`keep` asks for the mesh to stay on the GPU."""
        state, pipeline, queue = self.state, self.pipeline, self.queue
        if state.dirty & dirty.RASTER_KEY or pipeline.kind == NO_KIND:
            self.prepare(CORNERS[mesh.blocks[0, 0]])
        if mesh.ready and mesh.ready[0] == queue.stamp:
            self._draw(*mesh.ready[1:])
            self.queued()
            return
        outlined = state.values[GL.POLYGON_MODE] != _FILLED and pipeline.outlines_polygons()
        parts = self._meshes.parts(mesh, pipeline.topologies, outlined, keep)
        if mesh.has_materials or state.values[GL.LINE_STIPPLE]:
            flags = self._meshes.send_materials(mesh) if mesh.has_materials and parts else 0
            for (kind, call), assembly in zip(parts, mesh.assemblies(pipeline.topologies), strict=True):
                if any(stipple.runs_on(state, mode) for mode in set(assembly.blocks[:, 0].tolist())):
                    kind |= self._meshes.send_phases(mesh, assembly, self.recorder.current())
                self._draw(kind | flags, call)
        else:
            for kind, call in parts:
                self._draw(kind, call)
            if len(parts) == 1:
                mesh.ready = (queue.stamp, *parts[0])
        self.queued()

    def _resident_layout(self, plan: Plan) -> Layout:
        if plan.layout is None or plan.checked_at != self.queue.stamp:
            plan.layout = self.arrays.layout(plan, plan.resident.start, plan.resident.stop)
            plan.checked_at = self.queue.stamp
            plan.calls.clear()
        return plan.layout

    def draw_arrays(self, plan: Plan, mode: int, first: int, count: int) -> None:
        """The plan's arrays hold these elements."""
        ready = plan.calls.get((mode, first, count))
        if ready and ready[0] == self.queue.stamp and not self.state.dirty & dirty.RASTER_KEY:
            self._draw(ready[1], ready[2])
            self.queued()
        elif not self.draw_again(key := plan.key(mode, first, count)):
            self._draw_range(plan, mode, range(first, first + count), None, key)

    def draw_elements(self, plan: Plan, mode: int, elements: Elements, key: Hashable = None) -> None:
        self._draw_range(plan, mode, range(elements.start, elements.stop), elements, key)

    def draw_again(self, key: Hashable) -> bool:
        """If a draw with that key (see Plan.key) is in the queue, its vertices and indices serve once more."""
        ready = self._made.get(key)
        if ready is None or ready[0] != self.queue.stamp or self.state.dirty & dirty.RASTER_KEY:
            return False
        self._draw(ready[1], ready[2])
        self.queued()
        return True

    def _draw_range(self, plan: Plan, mode: int, used: range, elements: Elements | None, key: Hashable) -> None:
        corners, stream, start, stop = CORNERS[mode], self.queue.stream, used.start, used.stop
        count = len(used if elements is None else elements.indices)
        drawn = primitives.primitive_count(mode, count) * corners
        if not drawn:
            return
        if self.state.dirty & ~MODELVIEW or corners != self.pipeline.kind:
            self.prepare(corners)
        topology, outlined, streamed = self.pipeline.topologies[mode], self.pipeline.program.outlined, stream.size
        if elements is None:
            place = self._indices.for_range(topology, count, outlined)
        else:
            place = self._indices.for_elements(topology, elements, outlined)
        resident = plan.resident.start <= start and stop <= plan.resident.stop
        layout = self._resident_layout(plan) if resident else self.arrays.layout(plan, start, stop)
        first = (0 if elements else start) - (plan.resident.start if resident else start)
        call = DrawCall(layout, core_mode(corners, outlined), drawn * (1 + outlined), first, *place)
        if resident and not elements and stream.size == streamed and len(plan.calls) < _MOST_KEPT_CALLS:
            plan.calls[mode, start, count] = self.queue.stamp, corners, call
        if key and len(self._made) < _MOST_KEPT_CALLS:
            self._made[key] = self.queue.stamp, corners, call
        self._draw(corners, call)
        if stream.size - streamed >= LARGE or self.cache.used > self.cache.budget:
            self.flush()
        else:
            self.queued()

    def release(self) -> None:
        self.cache.release()
        self.programs.release()
        self._meshes.release()
        self.flush()
        self.executor.release()
        self.queue.stream.buffer.release()
