"""The way of a draw from validated call to queued work, and the one place where the queue is flushed."""

import os
from collections.abc import Callable, Hashable

from legacyarrays.geometry import primitives
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.geometry.primitives import CORNERS
from legacyarrays.gpu import keys, placements, pools, raster_state
from legacyarrays.gpu.batches import TEXTURE_STARTS, TEXTURES, Batches
from legacyarrays.gpu.buffers import Buffers
from legacyarrays.gpu.cache import BufferCache
from legacyarrays.gpu.client_arrays import ClientArrays, Plan
from legacyarrays.gpu.driver import Driver, Stats
from legacyarrays.gpu.executor import DrawCall, Executor, Layout, Ready, core_mode
from legacyarrays.gpu.indices import Elements, Indices
from legacyarrays.gpu.interrupts import uninterrupted
from legacyarrays.gpu.meshes import Meshes
from legacyarrays.gpu.pipeline import NO_KIND, Pipeline
from legacyarrays.gpu.pools import Pools
from legacyarrays.gpu.programs.programs import Programs
from legacyarrays.gpu.queue import LARGE, Queue
from legacyarrays.gpu.series import Series
from legacyarrays.gpu.targets.target import Target
from legacyarrays.gpu.textures.textures import Textures
from legacyarrays.spec import dirty
from legacyarrays.spec.dirty import MODELVIEW
from legacyarrays.spec.registry import GL
from legacyarrays.state import stipple
from legacyarrays.state.recorder import Recorder
from legacyarrays.state.store import State

# A flush comes early when this much waits, which bounds memory and lets the GPU start.
_MOST_CALLS = 8192
MOST_BYTES = 4 * 2**20
_MOST_BYTES_WITH_MATERIALS = 2**20  # since a vertex then takes up to ten times its record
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
        self._pools = Pools(queue, self.stats)
        self.batches = Batches(recorder, queue, self._indices, self.stats)
        self.series = Series(state, recorder, queue, self.pipeline, self.executor)
        self.before_flush: list[Callable[[], None]] = [self._pools.upload]

        self._batching = os.environ.get("LEGACYARRAYS_BATCHING") != "0"
        self._most_calls = 0
        self._calls, self._draw_switching = queue.calls, self.executor.draw_switching
        self.remembers_draws = True  # if not, every array draw comes by draw_arrays or draw_elements
        self._remembered: list[dict[Hashable, Ready]] = []  # each Plan.calls that holds any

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
        if len(queue.calls) > self._most_calls or queue.stream.size + queue.held_bytes > MOST_BYTES:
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
        self.batches.clear()
        self._forget_queued()
        self.forget_driver_state()

    def _send_all(self) -> None:
        pipeline, executor = self.pipeline, self.executor
        self.batches.upload()
        self.cache.trim()
        if not self.queue.calls:
            return
        for finish in self.before_flush:
            finish()
        if pipeline.modelviews:
            rows = placements.packed(pipeline.modelviews, pipeline.moves, pipeline.projections)
            self.series.fill_in_colors(rows)
            executor.placements.add(rows.ravel())
            executor.placements.reserve(placements.PER_BLOCK * placements.BYTES * (len(rows) > 1))
            executor.placements.upload()
        self._forget_queued()
        self.stats.flushes += 1
        executor.forget()
        self.queue.run()

    def _forget_queued(self) -> None:
        self.pipeline.flushed()
        self.series.flushed()
        while self._remembered:
            self._remembered.pop().clear()

    def forget_driver_state(self) -> None:
        """Call, with nothing queued, after other code has used the context."""
        self.queue.expected.clear()
        self.state.dirty = dirty.ALL
        raster_state.reset(self.queue)

    def prepare(self, kind: int) -> None:
        if self.state.dirty or kind != self.pipeline.kind:
            self.pipeline.prepare(kind)
            self.batches.call = self.series.open = None

    def add_block(self, mode: int, start: int, end: int) -> None:
        """Draw a Begin/End block, which lies between those offsets in the recorder's log."""
        pipeline, batches, calls, corners = self.pipeline, self.batches, self._calls, CORNERS[mode]
        changed, follows = self.state.dirty, corners == pipeline.kind and calls[-1] is batches.call
        if follows and changed == dirty.TEXTURES and (texture := pipeline.switch_texture()):
            if batches.call[0] is not self._draw_switching:
                self._open_batch(corners, self._draw_switching, texture.target, [], [])
            draw = batches.call[1]
            draw[TEXTURES].append(texture.gpu.name)
            draw[TEXTURE_STARTS].append(len(batches.bounds))
        elif changed or not follows:
            pipeline.prepare(corners)
            self._open_batch(corners, self.executor.draw)
        batches.topologies[len(batches.bounds)] = pipeline.topologies[mode]
        batches.bounds += start, end
        self.recorder.joining_mode = None if pipeline.kind == NO_KIND else mode
        if end > MOST_BYTES or len(calls) > self._most_calls:
            self.flush()

    def add_material_block(self, mode: int, start: int, end: int) -> None:
        """The same for a block that gives each vertex a material, and sets all its properties first."""
        pipeline, batches, kind = self.pipeline, self.batches, CORNERS[mode] | keys.VERTEX_MATERIALS
        changed = self.state.dirty if pipeline.shaders else self.state.dirty & ~dirty.MATERIAL
        if changed or kind != pipeline.kind or self._calls[-1] is not batches.call:
            pipeline.prepare(kind)
            batches.materials.bind()
            self._open_batch(CORNERS[mode], self.executor.draw)
        batches.topologies[len(batches.bounds)] = pipeline.topologies[mode]
        batches.bounds += start, end
        batches.has_materials, self.recorder.joining_mode = True, None
        if end > _MOST_BYTES_WITH_MATERIALS or len(self._calls) > self._most_calls:
            self.flush()

    def _open_batch(self, corners: int, function: Callable[..., None], *more: object) -> None:
        draw = [self.pipeline.program, None, None, len(self.pipeline.modelviews) - 1, *more]
        self.batches.open(draw, corners)
        self.batches.call = function, draw
        self._calls.append(self.batches.call)

    def _draw(self, ready: Ready) -> None:
        if not self.series.join_after_records(ready):
            self.prepare(ready[1])
            self.series.start(ready[2])

    def draw_mesh(self, mesh: Mesh, keep: bool = False) -> None:
        """`keep` asks for the mesh to stay on the GPU."""
        state, pipeline, queue = self.state, self.pipeline, self.queue
        if state.dirty & dirty.RASTER_KEY or pipeline.kind == NO_KIND:
            self.prepare(CORNERS[mesh.blocks[0, 0]])
        if mesh.ready and mesh.ready[0] == queue.stamp:
            self._draw(mesh.ready)
            self.queued()
            return
        outlined = state.values[GL.POLYGON_MODE] != _FILLED and pipeline.outlines_polygons()
        parts = self._meshes.parts(mesh, pipeline.topologies, outlined, keep)
        if mesh.has_materials or state.values[GL.LINE_STIPPLE]:
            flags = self._meshes.send_materials(mesh) if mesh.has_materials and parts else 0
            for (kind, call), assembly in zip(parts, mesh.assemblies(pipeline.topologies), strict=True):
                if any(stipple.runs_on(state, mode) for mode in set(assembly.blocks[:, 0].tolist())):
                    kind |= self._meshes.send_phases(mesh, assembly, self.recorder.current())
                self._draw((queue.stamp, kind | flags, call))
        else:
            for kind, call in parts:
                self._draw((queue.stamp, kind, call))
            if len(parts) == 1:
                mesh.ready = (queue.stamp, *parts[0])
        self.queued()

    def _vertices(self, plan: Plan, start: int, stop: int) -> tuple[Layout, int]:
        """Where those elements will lie, and which vertex there the first of them is."""
        resident = plan.resident
        if resident.start <= start and stop <= resident.stop:
            if plan.layout is None or plan.checked_at != self.queue.stamp:
                plan.layout = self.arrays.layout(plan, resident.start, resident.stop)
                plan.checked_at = self.queue.stamp
            return plan.layout, start - resident.start
        if plan.formats and stop - start <= pools.MOST_VERTICES:
            return self._pools.add(plan.formats, plan.packings, plan.pointers, start, stop)
        return self.arrays.layout(plan, start, stop), 0

    def draw_arrays(self, plan: Plan, mode: int, first: int, count: int) -> None:
        """The plan's arrays hold these elements."""
        key = plan.key(mode, first, count)
        if not self.draw_again(plan, key):
            self._draw_range(plan, mode, first, first + count, None, key)

    def draw_elements(self, plan: Plan, mode: int, elements: Elements, key: Hashable = None) -> None:
        self._draw_range(plan, mode, elements.start, elements.stop, elements, key)

    def draw_again(self, plan: Plan, key: Hashable) -> bool:
        """If a draw with that key (see Plan.key) is in the queue, its vertices and indices serve once more."""
        ready = plan.calls.get(key)
        if ready is None or ready[0] != self.queue.stamp or self.state.dirty & dirty.RASTER_KEY:
            return False
        self._draw(ready)
        self.queued()
        return True

    def _draw_range(
        self, plan: Plan, mode: int, start: int, stop: int, elements: Elements | None, key: Hashable
    ) -> None:
        corners, stream = CORNERS[mode], self.queue.stream
        count = stop - start if elements is None else len(elements.indices)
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
        layout, first = self._vertices(plan, start, stop)
        first -= start if elements else 0
        call = DrawCall(layout, core_mode(corners, outlined), drawn * (1 + outlined), first, *place)
        ready = self.queue.stamp, corners, call
        is_known = plan.is_comparable or layout is plan.layout
        if key and is_known and self.remembers_draws and len(plan.calls) < _MOST_KEPT_CALLS:
            if not plan.calls:
                self._remembered.append(plan.calls)
            plan.calls[key] = ready
        self._draw(ready)
        if stream.size - streamed >= LARGE or self.cache.used > self.cache.budget:
            self.flush()
        else:
            self.queued()

    def release(self) -> None:
        self.cache.release()
        self.programs.release()
        self._meshes.release()
        self.batches.materials.release()
        self.flush()
        self.executor.release()
        self.queue.stream.buffer.release()
