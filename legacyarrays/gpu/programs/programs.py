"""Compiles the variants that the core asks for, and the programs of the layer's own passes."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any

from legacyarrays.binding import Handle
from legacyarrays.binding.records import record
from legacyarrays.errors import invalid_operation
from legacyarrays.gpu import queue
from legacyarrays.gpu.programs import expansion, linking
from legacyarrays.gpu.programs.constants import constants_of
from legacyarrays.gpu.programs.executable import Executable
from legacyarrays.gpu.programs.sources import Source, with_constants
from legacyarrays.gpu.programs.uniforms import SHAPES
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL

_BLOCKS = ("la_Placements", "la_Lights", "la_Materials", "la_Units", "la_Scene")  # in the order of their bindings
_SAMPLER_UNITS = {f"la_sampler{unit}": unit for unit in range(limits.TEXTURE_UNITS)} | {
    "la_pixels": queue.PIXELS_UNIT,
    "la_palette": queue.PALETTE_UNIT,
    "la_rows": queue.ROWS_UNIT,
    "la_placementRows": queue.PLACEMENTS_UNIT,
}


@dataclass(eq=False)
class Program:
    name: int
    variants: int = 0  # how many draw with it


def _fixed_sources(key: Any, constants: dict[str, object]) -> list[Source]:
    vertex = "rectangle.vert" if key.raster.pixel_source else "fixed.vert"
    files = [vertex, "fixed.frag", *["primitives.geom"] * key.raster.expanded]
    return [with_constants(file, constants) for file in files]


class Programs:
    """It calls the driver at once, and not through the queue. It leaves the driver's bindings as it found them."""

    def __init__(self, work: queue.Queue, stats: Any) -> None:
        self._queue, self._driver, self._stats = work, work.driver, stats
        self._screens: dict[str, Program] = {}
        # Variants with the same text share a program, as those of thin lines and of triangles often do. A change of
        # program costs llvmpipe far more than a draw does.
        self._by_recipe: dict[Hashable, Program] = {}
        self._settings = work.core.common.settings

    def compile_variant(
        self, variant: Handle, key_bytes: memoryview, locations: memoryview | None, *executables: Handle | None
    ) -> None:
        """See spec.services.UPCALLS."""
        key = record("program_key").from_buffer_copy(key_bytes)
        parts: list[Executable] = [each.peer for each in executables if each is not None]
        own = self._joined(parts) if parts else None
        constants = constants_of(key, self._settings.window_extent, bool(self._settings.uses.draw_numbers))
        recipe = key.executable, *constants.values()
        if recipe not in self._by_recipe:
            try:
                program = self._link(key, constants, own)
                self._by_recipe[recipe] = self._connect(
                    program, [each.driver_name for each in own.blocks] if own else []
                )
            except linking.BuildError as error:
                subject = "the program in use" if own else "the driver"
                raise invalid_operation(f"{subject} cannot draw in this state: {error}") from None
        self._by_recipe[recipe].variants += 1
        variant.peer, name = partial(self._leave, recipe), self._by_recipe[recipe].name

        facts, inputs = record("variant_facts").from_buffer(variant), self._inputs(name, key, own)
        facts.driver_name, facts.input_count = name, len(inputs)
        for at, (location, slot, letter) in enumerate(inputs):
            facts.locations[at], facts.slots[at], facts.letters[at] = location, slot, letter
        if own and locations:
            with locations.cast("B").cast("i") as places:
                for at, uniform in enumerate(uniform for each in parts for uniform in each.uniforms):
                    places[at] = self._driver.glGetUniformLocation(name, uniform.driver_name.encode())

    def _link(self, key: Any, constants: dict[str, Any], own: Executable | None) -> int:
        edges = expansion.most_edges(self._driver, constants, own.stages.varying_components if own else 0)
        # GLSL 3.30 takes only a plain number in a layout.
        constants = constants | {"MOST_EDGES": edges, "MAX_VERTICES": edges * expansion.edge_vertices(constants)}
        try:
            if own:
                return own.link(self._driver, own.sources(key, constants), captures=bool(key.raster.captures))
            return linking.link(self._driver, _fixed_sources(key, constants), {})
        except linking.BuildError:
            if edges <= expansion.TRIANGLE_EDGES:
                raise
        # A driver that pads each varying counts more components than the layer does.
        return self._link(key, constants | {"MOST_EDGES": edges - 1}, own)

    def _joined(self, parts: list[Executable]) -> Executable:
        """Assembly programs supply the stages that a program object lacks, which comes last among the parts."""
        if len(parts) == 1:
            return parts[0]
        shaders = [shader for each in reversed(parts) for shader in each.shaders]
        inputs = {name: number for each in parts for name, number in each.input_bindings.items()}
        last = parts[-1]
        try:
            return Executable(self._driver, shaders, inputs, last.output_bindings, last.second_colors, last.capture)
        except linking.BuildError as error:
            raise invalid_operation(f"the programs in use do not fit together: {error}") from None

    def _leave(self, recipe: Hashable) -> None:
        self._by_recipe[recipe].variants -= 1
        if not self._by_recipe[recipe].variants:
            self._driver.glDeleteProgram(self._by_recipe.pop(recipe).name)

    def _inputs(self, program: int, key: Any, own: Executable | None) -> list[tuple[int, int, int]]:
        """The location, the slot and the letter of each attribute that the program reads."""
        active = list(linking.active(self._driver, program, "Attrib"))
        found = {name: location for name, _, _, location in active}
        if own and own.replaces_vertex_stage(key):
            letters = {
                location + element: ord(SHAPES[kind].letter)
                for _, kind, length, location in active
                if SHAPES[kind].letter != "f"
                for element in range(length)
            }
            return [(at, slot, letters.get(at, 0)) for at, slot in sorted(own.inputs(found))]
        replaced = {slots.COLOR: slots.INDEX} if key.raster.color_index else {}
        return [(at, replaced.get(slots.BY_LOCATION[at], slots.BY_LOCATION[at]), 0) for at in sorted(found.values())]

    def screen(self, fragment_file: str) -> Program:
        """A program that covers the viewport."""
        if fragment_file not in self._screens:
            sources = [with_constants(file, {}) for file in ("screen.vert", fragment_file)]
            self._screens[fragment_file] = self._connect(linking.link(self._driver, sources, {}), [])
        return self._screens[fragment_file]

    def _connect(self, program: int, own_blocks: list[str]) -> Program:
        """Gives a new program the bindings of its uniform blocks, and the layer's texture units."""
        driver = self._driver
        self._stats.programs_compiled += 1
        for binding, name in enumerate([*_BLOCKS, *own_blocks]):
            if (index := driver.glGetUniformBlockIndex(program, name.encode())) != GL.INVALID_INDEX:
                driver.glUniformBlockBinding(program, index, binding)
        for name, unit in _SAMPLER_UNITS.items():
            if unit and (location := driver.glGetUniformLocation(program, name.encode())) >= 0:
                in_use = driver.integer(GL.CURRENT_PROGRAM)
                driver.glUseProgram(program)
                driver.glUniform1i(location, unit)
                driver.return_to_program(in_use)
        return Program(program)

    def release(self) -> None:
        """The core deletes the variants."""
        while self._screens:
            self._queue.add(self._driver.glDeleteProgram, self._screens.popitem()[1].name)
