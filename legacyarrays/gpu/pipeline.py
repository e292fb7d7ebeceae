"""Turns dirty state into queued work: driver state, uniform blocks, texture bindings and the choice of program."""

from itertools import combinations

from legacyarrays.geometry import primitives
from legacyarrays.geometry.matrices import Matrix
from legacyarrays.gpu import blocks, keys, raster_state
from legacyarrays.gpu.programs.programs import Program, Programs
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.stages import Stages
from legacyarrays.gpu.targets.target import Target
from legacyarrays.gpu.textures.textures import Textures
from legacyarrays.spec import dirty
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.store import State
from legacyarrays.state.textures import Sampling, Texture

NO_KIND = 0
_PACKED_BLOCKS = sum(blocks.PACKERS)
# For each set of dirty groups, the blocks that it names.
_PACKERS = {
    sum(groups): [(group, *blocks.PACKERS[group]) for group in groups]
    for count in range(len(blocks.PACKERS) + 1)
    for groups in combinations(blocks.PACKERS, count)
}


class Pipeline:
    def __init__(self, queue: Queue, state: State, target: Target, programs: Programs, textures: Textures) -> None:
        self._queue, self._state, self._programs, self._textures = queue, state, programs, textures
        self.target = target
        self.kind = NO_KIND  # what the queued state is ready to draw, while nothing is dirty
        self.program: Program
        self.shaders: Stages | None = None  # of the program object in use
        self._topologies = primitives.topologies(flat=False), primitives.topologies(flat=True)
        self.topologies = self._topologies[0]

        self.modelviews: list[Matrix] = []
        self.moves: list[bytes] = []  # still to be applied to each of those
        self.projections: list[tuple[int, Matrix]] = []
        self._blocks: dict[int, bytes] = {}
        self._offsets: dict[bytes, int] = {}  # of the blocks in the stream
        self._unsent = _PACKED_BLOCKS

        self._lighting = keys.LightingKey()
        self._texturing: keys.TexturingKey = ()
        self._rasters: dict[int, keys.RasterKey] = {}
        self._raster: keys.RasterKey | None = None
        self._binding_keys: list[tuple[int, int]] = []
        self._samplings: dict[int, Sampling] = {}

    def send(self, groups: int) -> None:
        """Send those groups of the driver's own state that are dirty."""
        pending = self._state.dirty & groups
        if pending:
            if pending & dirty.FRAMEBUFFER:
                self.target.check_complete()
            self.kind = NO_KIND
            self._state.dirty &= ~pending
            for group, sender in raster_state.SENDERS.items():
                if pending & group:
                    sender(self._queue, self._state, self.target)

    def prepare(self, kind: int) -> None:
        state, shaders = self._state, self.shaders
        if state.dirty == dirty.TEXTURES and kind == self.kind and (texture := self.switch_texture()):
            self._queue.add(self._queue.bind_now, texture.target, texture.gpu.name)
            return
        if shaders is not None:
            shaders.check_samplers()
        follows_color = shaders is not None and shaders.settle_materials()
        changed = state.dirty
        if changed & (dirty.TEXTURES | dirty.TEXTURING_KEY):
            changed |= self._bind_textures(changed)
        if changed & dirty.KEYS or kind != self.kind:
            self._choose_program(kind, changed)
        if state.dirty & raster_state.GROUPS:
            self._send_driver_state()
        if (changed | self._unsent) & _PACKED_BLOCKS:
            self._send_blocks(changed)
        if changed & dirty.PLACEMENT or not self.modelviews:
            if changed & dirty.PROJECTION or not self.projections:
                self.projections.append((len(self.modelviews), state.projection.top))
            self.modelviews.append(state.modelview.base)
            self.moves.append(state.modelview.moves)
        if shaders is not None:
            shaders.send(changed)
        # A change of the current colour marks nothing, so a shader that reads it as a material is never ready.
        state.dirty, self.kind = 0, NO_KIND if follows_color else kind

    def outlines_polygons(self) -> bool:
        if self.shaders and not self.shaders.executable.expands:
            return False
        return not set(keys.drawn_polygon_modes(self._state)) <= {GL.FILL, 0}

    def switch_texture(self) -> Texture | None:
        """Call when only the bindings are dirty. If the one texture in use is ready, and is sampled as the last one
        was, then the caller has only to bind it to the active unit."""
        if len(self._binding_keys) != 1 or self.shaders:
            return None
        key, expected = self._binding_keys[0], self._queue.expected
        texture: Texture = self._state.values[key]
        unit, sampling = key[0], texture.sampling
        if not (sampling and texture.parameters_sent and sampling == self._samplings.get(unit)):
            return None
        if sampling.rim_wraps[0] or expected.get(GL.ACTIVE_TEXTURE) != unit:
            return None
        expected[unit, texture.target], self._state.dirty = texture.gpu.name, 0
        return texture

    def _bind_textures(self, changed: int) -> int:
        """Return TEXTURING_KEY if the shader must sample differently."""
        values = self._state.values
        if changed & dirty.TEXTURING_KEY:
            targets = self._state.enabled_targets()
            self._binding_keys = [(unit, table.TEXTURE_TARGETS[target]) for unit, target in targets.items()]
        samplings = {}
        for key in self._binding_keys:
            texture = values[key]
            if texture.sampling is not None:
                samplings[key[0]] = texture.sampling
                self._textures.bind_for_fixed_function(key[0], texture, texture.sampling)
        if samplings == self._samplings:
            return 0
        self._samplings = samplings
        return dirty.TEXTURING_KEY

    def _choose_program(self, kind: int, changed: int) -> None:
        state = self._state
        if changed & dirty.LIGHTING_KEY:
            self._lighting = keys.lighting_key(state)
        if changed & dirty.TEXTURING_KEY:
            self._texturing = keys.texturing_key(state, self._samplings)
        if changed & dirty.RASTER_KEY:
            self._rasters.clear()
            self._queue.new_stamp()
            self.topologies = self._topologies[state.values[GL.SHADE_MODEL] == GL.FLAT]
        raster = self._rasters.get(kind)
        if raster is None:
            outputs = self.target.outputs(state.values[GL.DRAW_BUFFER])
            raster = self._rasters[kind] = keys.raster_key(state, kind, self.target.visual, outputs)
        if self.shaders:
            raster = self.shaders.possible(raster)
        last, self._raster = self._raster, raster
        if not last or (last.expanded, last.pixel_source) != (raster.expanded, raster.pixel_source):
            state.dirty |= dirty.POLYGON | dirty.VIEWPORT
        self._queue.enable_clip_distances((1 << len(raster.clip_planes)) - 1)
        key = keys.program_key(self._lighting, self._texturing, raster)
        own = None
        if self.shaders:
            narrow = not self.target.name and max(self.target.visual.color_bits) <= 8
            own = self.shaders.choose(key, narrow)
        self.program = own or self._programs.fixed(key)

    def _send_driver_state(self) -> None:
        queue, state, raster = self._queue, self._state, self._raster
        assert raster is not None
        if raster.expanded or raster.pixel_source:
            # The triangles that reach the rasterizer are not the program's polygons.
            state.dirty &= ~dirty.POLYGON
            for capability in raster_state.POLYGON_ENABLES:
                queue.enable(capability, False)
        if raster.pixel_source:
            state.dirty &= ~dirty.VIEWPORT
            queue.set("glViewport", 0, 0, self._programs.window_extent, self._programs.window_extent)
            queue.set("glDepthRange", 0.0, 1.0)
        self.send(raster_state.GROUPS)

    def _send_blocks(self, changed: int) -> None:
        queue, unsent, self._unsent = self._queue, self._unsent, 0
        for group, binding, pack in _PACKERS[(changed | unsent) & _PACKED_BLOCKS]:
            if changed & group:
                self._blocks[group] = pack(self._state)
            block = self._blocks[group]
            offset = self._offsets.get(block)
            if offset is None:
                offset = self._offsets[block] = queue.stream.add(block, blocks.ALIGNMENT)
            queue.calls.append((queue.stream.bind_block, (binding, offset, len(block))))

    def flushed(self) -> None:
        """The streams start afresh, so the blocks in them must be sent again."""
        self.modelviews.clear()
        self.moves.clear()
        self.projections.clear()
        self._offsets.clear()
        self._unsent, self.kind = _PACKED_BLOCKS, NO_KIND
