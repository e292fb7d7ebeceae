"""The way of a draw from validated call to queued work, and the one place where the queue is flushed."""

import os
from collections.abc import Callable
from typing import Any

from legacyarrays.geometry import primitives
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.geometry.primitives import CORNERS
from legacyarrays.registry import GL
from legacyarrays.render import blocks, raster_state
from legacyarrays.render.batches import CALL, COPIES, PLACEMENT, PROGRAM, VALUES, Batches
from legacyarrays.render.buffers import Buffers
from legacyarrays.render.cache import BufferCache
from legacyarrays.render.client_arrays import ClientArrays, Plan
from legacyarrays.render.driver import Driver, Stats
from legacyarrays.render.executor import DrawCall, Executor, Layout, core_mode
from legacyarrays.render.indices import Elements, Indices
from legacyarrays.render.meshes import Meshes
from legacyarrays.render.pipeline import NO_KIND, Pipeline
from legacyarrays.render.programs import Programs
from legacyarrays.render.queue import LARGE, Queue
from legacyarrays.render.target import Target
from legacyarrays.render.textures import Textures
from legacyarrays.state import dirty, stipple
from legacyarrays.state.recorder import Recorder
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
        self.executor = Executor(driver, self.stats)
        self.pipeline = Pipeline(queue, state, target(queue), self.programs, self.textures)
        self.arrays = ClientArrays(queue, self.cache, self.buffers, self.stats)
        self._indices = Indices(queue.stream, self.cache, self.buffers, self.stats)
        self._meshes = Meshes(queue, state, self.cache, self.stats)
        self._batches = Batches(recorder, queue.stream, self.stats)
        self.before_flush: list[Callable[[], None]] = []

        self._batching = os.environ.get("LEGACYARRAYS_BATCHING") != "0"
        self._most_calls = 0
        self._last_draw: list[Any] = []
        self._open_batch: object = None  # the queued call that further blocks may join, while it is the last
        self._epoch = 0  # with the count of cache misses, it changes whenever a cached buffer may have gone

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
        pipeline, executor = self.pipeline, self.executor
        self._batches.upload()
        self.cache.trim()
        if not self.queue.calls:
            return
        for finish in self.before_flush:
            finish()
        if pipeline.modelviews:
            executor.placements.add(blocks.placements(pipeline.modelviews, pipeline.projections))
            executor.placements.reserve(blocks.INSTANCES * blocks.PLACEMENT_BYTES * (len(pipeline.modelviews) > 1))
            executor.placements.upload()
        pipeline.flushed()
        self._last_draw, self._open_batch = [], None
        self._epoch += 1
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
            self._open_batch = None

    def _queue_draw(self, values: object, call: DrawCall | None) -> list[Any]:
        pipeline = self.pipeline
        draw = self._last_draw = [pipeline.program, values, call, len(pipeline.modelviews) - 1, 1]
        self.queue.calls.append((self.executor.draw, draw))
        return draw

    def add_block(self, mode: int, start: int, end: int) -> None:
        """Draw a Begin/End block, which lies between those offsets in the recorder's log."""
        pipeline, corners, calls = self.pipeline, CORNERS[mode], self.queue.calls
        if self.state.dirty or corners != pipeline.kind or not calls or calls[-1] is not self._open_batch:
            self.prepare(corners)
            self._batches.open(self._queue_draw(None, None), corners)
            self._open_batch = calls[-1]
        self._batches.spans += (pipeline.topologies[mode], start, end)
        if end > _MOST_BYTES or len(calls) > self._most_calls:
            self.flush()

    def _draw(self, kind: int, call: DrawCall) -> None:
        state, pipeline, values = self.state, self.pipeline, self.recorder.current()
        if state.dirty == dirty.MODELVIEW and kind == pipeline.kind:
            state.dirty = 0
            pipeline.modelviews.append(state.modelview.top)
            last = self._last_draw
            if last and last[CALL] is call and last[VALUES] is values and self._add_copy(last):
                return
        elif state.dirty or kind != pipeline.kind:
            self.prepare(kind)
        self._queue_draw(values, call)

    def _add_copy(self, draw: list[Any]) -> bool:
        """The same geometry in a new place joins the draw before as an instance."""
        pipeline = self.pipeline
        if self.queue.calls[-1][1] is not draw or draw[PLACEMENT] + draw[COPIES] != len(pipeline.modelviews) - 1:
            return False
        if draw[COPIES] == 1:
            if draw[PROGRAM] is not pipeline.program or pipeline.program.key is None:
                return False
            draw[PROGRAM] = self.programs.fixed(pipeline.program.key, instanced=True)
        draw[COPIES] += 1
        self.queue.held_bytes += blocks.PLACEMENT_BYTES
        return True

    def draw_mesh(self, mesh: Mesh, keep: bool = False) -> None:
        """`keep` asks for the mesh to stay on the GPU."""
        state, pipeline = self.state, self.pipeline
        if state.dirty & dirty.RASTER_KEY or pipeline.kind == NO_KIND:
            self.prepare(CORNERS[mesh.blocks[0, 0]])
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
        self.queued()

    def _resident_layout(self, plan: Plan) -> Layout:
        changes = self._epoch + self.stats.cache_misses
        if plan.layout is None or plan.checked_at != changes:
            layout = self.arrays.layout(plan, plan.resident.start, plan.resident.stop)
            plan.layout, plan.checked_at = layout, self._epoch + self.stats.cache_misses
            plan.calls.clear()
        return plan.layout

    def draw_arrays(self, plan: Plan, mode: int, first: int, count: int) -> None:
        """The plan's arrays hold these elements."""
        known = plan.calls.get((mode, first, count))
        if (
            known
            and plan.checked_at == self._epoch + self.stats.cache_misses
            and known[0] == self.pipeline.revision
            and not self.state.dirty & dirty.RASTER_KEY
        ):
            self._draw(CORNERS[mode], known[1])
            self.queued()
        else:
            self._draw_range(plan, mode, first, first + count, count, None)

    def draw_elements(self, plan: Plan, mode: int, elements: Elements) -> None:
        self._draw_range(plan, mode, elements.start, elements.stop, len(elements.indices), elements)

    def _draw_range(self, plan: Plan, mode: int, start: int, stop: int, count: int, elements: Elements | None) -> None:
        corners, stream = CORNERS[mode], self.queue.stream
        drawn = primitives.primitive_count(mode, count) * corners
        if not drawn:
            return
        if self.state.dirty & ~dirty.MODELVIEW or corners != self.pipeline.kind:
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
            plan.calls[mode, start, count] = self.pipeline.revision, call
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
