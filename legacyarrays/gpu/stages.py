"""Supplies the pipeline with the program object in use: the variant for each draw, its uniforms and its textures."""

from legacyarrays.errors import invalid_operation
from legacyarrays.gpu import keys
from legacyarrays.gpu.executor import Executor
from legacyarrays.gpu.programs.executable import Executable, Variant
from legacyarrays.gpu.programs.programs import Program, Programs
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.textures.textures import Textures
from legacyarrays.spec import dirty, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.recorder import Recorder
from legacyarrays.state.store import State
from legacyarrays.state.textures import Sampling

_ANY_TEXTURE = Sampling(GL.TEXTURE_2D, GL.RGBA, False, (False,) * 3)
_UNEXPANDED = ("expanded", "line_stipple", "line_smooth", "stipple_phases", "thin_lines")
_FILLED = (GL.FRONT_AND_BACK, GL.FILL)


class Stages:
    def __init__(
        self, queue: Queue, state: State, recorder: Recorder, executor: Executor, programs: Programs, textures: Textures
    ) -> None:
        self._queue, self._state, self._recorder, self._executor = queue, state, recorder, executor
        self._programs, self._textures = programs, textures
        self.executable: Executable
        self._variant: Variant | None = None
        self._units: dict[frozenset[int], keys.TexturingKey] = {}

    def use(self, executable: Executable | None) -> "Stages | None":
        """Return what the pipeline is to hold."""
        self._queue.set("glPolygonMode", *_FILLED)
        self._set_point_origin(GL.UPPER_LEFT)
        self._state.dirty |= dirty.RASTER_KEY | dirty.TEXTURES
        self._units.clear()
        if executable is None or not executable.shaders:
            return None
        self.executable = executable
        return self

    def _set_point_origin(self, origin: int) -> None:
        self._queue.set("glPointParameteri", GL.POINT_SPRITE_COORD_ORIGIN, origin, part=GL.POINT_SPRITE_COORD_ORIGIN)

    def check_samplers(self) -> None:
        if self._state.dirty & dirty.TEXTURES and (conflict := self.executable.conflict()):
            raise invalid_operation(f"the program in use cannot draw: {conflict}")

    def settle_materials(self) -> bool:
        """Return whether the shaders read a material that follows the current colour."""
        tracked = self.executable.reads_materials and self._state.tracked_materials()
        for key in tracked or ():
            self._state.set(key, self._recorder.current()[slots.COLOR])
        return bool(tracked)

    def possible(self, raster: keys.RasterKey) -> keys.RasterKey:
        """Without the layer's geometry shader, lines are thin and the driver outlines the polygons."""
        if self.executable.expands:
            return raster
        outlined = raster.expanded and raster.corners == 3
        self._queue.set(
            "glPolygonMode", GL.FRONT_AND_BACK, (outlined and (raster.front_mode or raster.back_mode)) or GL.FILL
        )
        return raster._replace(**dict.fromkeys(_UNEXPANDED, False))  # type: ignore[arg-type]

    def _texturing(self, coordinates: frozenset[int]) -> keys.TexturingKey:
        """The units whose coordinates a fragment shader reads, enabled or not."""
        if coordinates not in self._units:
            self._units[coordinates] = keys.texturing_key(self._state, dict.fromkeys(sorted(coordinates), _ANY_TEXTURE))
        return self._units[coordinates]

    def choose(self, key: keys.ProgramKey, narrow: bool) -> Program | None:
        """None where the fixed function draws alone. A `narrow` target is a window with 8-bit colours."""
        executable, values = self.executable, self._state.values
        lighting, texturing, raster = key
        self._variant = None
        if self._state.dirty & dirty.TEXTURING_KEY:
            self._units.clear()
        if raster.color_index or (raster.pixel_source and not executable.shades(raster.pixel_source)):
            return None
        sizes_points = False
        if executable.has_fragment_stage:
            texturing = self._texturing(executable.coordinates)
            if "gl_PointCoord" in executable.fragment_names:
                # The driver then turns the coordinate over, so the wrapper must not do so again.
                self._set_point_origin(values[GL.POINT_SPRITE_COORD_ORIGIN])
                raster = raster._replace(sprite_origin=raster.sprite_origin and GL.UPPER_LEFT)
            fog = GL.LINEAR * ("gl_FogFragCoord" in executable.fragment_names)
            raster = raster._replace(
                fog_mode=fog,
                fog_from_coord=bool(fog) and values[GL.FOG_COORD_SRC] == GL.FOG_COORD,
                color_sum="gl_SecondaryColor" in executable.fragment_names,
                clamps_outputs=narrow,
            )
        elif lighting.separate_specular:
            raster = raster._replace(color_sum=True)
        if executable.has_vertex_stage and not raster.pixel_source:
            lighting = keys.LightingKey(two_sided=values[GL.VERTEX_PROGRAM_TWO_SIDE])
            sizes_points = values[GL.VERTEX_PROGRAM_POINT_SIZE] and "gl_PointSize" in executable.vertex_names
            if executable.clips_itself:
                raster = raster._replace(clip_planes=())
                self._queue.enable_clip_distances(sum(values[each] << n for n, each in enumerate(table.CLIP_PLANES)))
        key = keys.ProgramKey(lighting, texturing, raster)
        self._variant = executable.variant(self._queue, self._programs, key, sizes_points)
        return self._variant.program

    def send(self, changed: int) -> None:
        variant, queue = self._variant, self._queue
        if variant is None:
            return
        if variant.stale:
            queue.add(self._executor.use, variant.program)
            queue.calls += [uniform.call(queue.driver, variant.locations[uniform]) for uniform in variant.stale]
            queue.held_bytes += sum(len(uniform.data) for uniform in variant.stale)
            variant.stale.clear()
        if changed & (dirty.TEXTURES | dirty.KEYS):
            for unit, target in self.executable.sampled():
                texture = self._state.values[unit, table.TEXTURE_TARGETS[target]]
                if texture.sampling is None:
                    queue.bind_texture(unit, target, 0)
                else:
                    self._textures.bind(unit, texture)
