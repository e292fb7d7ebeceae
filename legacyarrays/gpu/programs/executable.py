"""A linked program object. It becomes one program on the driver for each state of the fixed function around it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from legacyarrays.binding.records import record
from legacyarrays.glsl import interface, names
from legacyarrays.glsl.initializers import with_shared_initializers
from legacyarrays.glsl.lookups import Lookup
from legacyarrays.glsl.translator import Translation, original_names
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.programs import expansion, linking, varyings
from legacyarrays.gpu.programs.attributes import Attribute, number_attributes, slots_of
from legacyarrays.gpu.programs.blocks import Block, Listed, find_blocks
from legacyarrays.gpu.programs.constants import constants_of
from legacyarrays.gpu.programs.linking import Active, BuildError
from legacyarrays.gpu.programs.outputs import Output, find_outputs
from legacyarrays.gpu.programs.sources import Source
from legacyarrays.gpu.programs.uniforms import SHAPES, Uniform
from legacyarrays.gpu.programs.variants import Stages
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.shaders import NO_CAPTURE, Capture

_FORMATTED_SAMPLERS = 16  # a key has four bits for each
GEOMETRY_VALUES = (GL.GEOMETRY_INPUT_TYPE, GL.GEOMETRY_OUTPUT_TYPE, GL.GEOMETRY_VERTICES_OUT)


class Executable:
    """Python's half of the core's executable. Making one raises BuildError if the shaders do not link.

    `inputs` and `outputs` are the numbers that names are bound to. `second_colors` are the outputs with index 1.
    """

    def __init__(
        self,
        driver: Driver,
        shaders: Sequence[Translation],
        inputs: Mapping[str, int],
        outputs: Mapping[str, int],
        second_colors: frozenset[str] = frozenset(),
        capture: Capture = NO_CAPTURE,
    ) -> None:
        self.shaders, self.stages = shaders, Stages(with_shared_initializers(shaders), capture.names)
        self.input_bindings, self.output_bindings = dict(inputs), dict(outputs)
        self.second_colors, self.capture = second_colors, capture
        self.has_vertex_stage, self.has_fragment_stage = bool(self.stages.vertex), bool(self.stages.fragment)

        self.attributes: dict[str, Attribute] = {}  # by the driver's name
        self.outputs: list[Output] = []
        self.captured: list[tuple[str, int, int]] = []  # the name, length and type of each
        self.geometry: dict[int, int] = {}  # the values of glGetProgramiv that need a geometry shader
        self.blocks: list[Block] = []
        self.listed: list[Listed] = []  # all active uniforms
        self.uniforms: list[Uniform] = []  # those that have locations
        self.locations: list[tuple[Uniform, int]] = []  # for each location, the uniform and its element
        self.location_of: dict[str, int] = {}
        self.initial_values = bytearray()
        self._most_corners = self._find_most_corners(driver) if self.stages.expands else 0
        if shaders:
            self._probe(driver)

    def facts(self) -> bytes:
        """As the executable_facts of spec.records."""
        stages, fragment = self.stages, self.stages.fragment
        mentioned = stages.vertex.mentioned | stages.geometry.mentioned | fragment.mentioned
        sizes = [
            4 * length * SHAPES[kind].values if kind in SHAPES else 4 * length for _, length, kind in self.captured
        ]
        strides = [sum(sizes)] if sizes and self.capture.mode == GL.INTERLEAVED_ATTRIBS else sizes
        return bytes(
            record("executable_facts")(
                has_vertex_stage=self.has_vertex_stage,
                has_fragment_stage=self.has_fragment_stage,
                has_geometry_stage=bool(stages.geometry),
                geometry_input=self.geometry.get(GL.GEOMETRY_INPUT_TYPE, 0),
                geometry_output=self.geometry.get(GL.GEOMETRY_OUTPUT_TYPE, 0),
                takes_varyings=bool(fragment.inputs),
                has_flat_varyings=stages.has_flat_varyings,
                most_corners=self._most_corners,
                clips_itself=stages.clips_itself,
                writes_point_size="gl_PointSize" in stages.last.mentioned,
                reads_materials=bool(mentioned & names.MATERIAL_STATE),
                reads_point_coord="gl_PointCoord" in fragment.mentioned,
                reads_fog="gl_FogFragCoord" in fragment.mentioned,
                reads_secondary_color="gl_SecondaryColor" in fragment.mentioned,
                coordinates=sum(1 << unit for unit in fragment.usage.elements_of("gl_TexCoord")),
                reads_color="gl_Color" in fragment.mentioned,
                reads_vertex_id="gl_VertexID" in mentioned,
                reads_primitive_id="gl_PrimitiveID" in fragment.mentioned or "gl_PrimitiveIDIn" in mentioned,
                attributes=sum({1 << slot for _, slot in self.inputs(dict.fromkeys(self.attributes, 0))}),
                block_count=len(self.blocks),
                capture_count=len(strides),
                capture_strides=tuple(strides),
            )
        )

    def _find_most_corners(self, driver: Driver) -> int:
        fragment = self.stages.fragment
        units = len(fragment.usage.elements_of("gl_TexCoord")) if fragment else limits.TEXTURE_UNITS
        has_secondary = not fragment or "gl_SecondaryColor" in fragment.mentioned
        return expansion.most_corners(driver, self.stages.varying_components, units, has_secondary)

    def _widest_key(self) -> Any:
        """A state in which the fixed function reads all that the shaders give it, and gives all that they read."""
        reader = self.stages.fragment or self.stages.last
        units = reader.usage.elements_of("gl_TexCoord")
        key = record("program_key")(executable=1, unit_count=len(units))
        key.lighting.two_sided = True
        for place, (unit, number) in enumerate(zip(key.units, units, strict=False)):
            unit.number, unit.target = number, GL.TEXTURE_2D
            for combiner in unit.rgb, unit.alpha:
                combiner.function, combiner.scale = GL.MODULATE, 1
                combiner.sources[:2] = GL.PREVIOUS, 1 + place
        key.raster = record("raster_key")(
            outputs=limits.DRAW_BUFFERS if "gl_FragData" in reader.mentioned else 1,
            corners=3,
            fog_mode=GL.LINEAR if "gl_FogFragCoord" in reader.mentioned else 0,
            color_sum=any(name.endswith("SecondaryColor") for name in reader.mentioned),
            alpha_func=GL.ALWAYS,
            clip_planes="gl_ClipVertex" in self.stages.last.mentioned,
            captures=True,
        )
        return key

    def _probe(self, driver: Driver) -> None:
        """Link once, to learn what is active."""
        key = self._widest_key()
        program = self.link(driver, self.sources(key, constants_of(key)), captures=True)
        try:
            self._find_uniforms(driver, program)
            if self.has_vertex_stage:
                placed = {each.name for each in self.stages.vertex.inputs if each.is_placed}
                self.attributes = number_attributes(
                    self._declared(driver, program, "Attrib"), placed, self.input_bindings
                )
            if self.stages.geometry:
                self.geometry = {each: driver.ask(driver.glGetProgramiv, program, each) for each in GEOMETRY_VALUES}
            self.outputs = find_outputs(driver, program, self.stages.fragment.outputs, self.output_bindings)
            self.output_bindings = {original_names(each.variable.name): each.number for each in self.outputs}
            self.captured = [
                (name, *linking.describe(driver.glGetTransformFeedbackVarying, program, index)[1:])
                for index, name in enumerate(self.capture.names)
            ]
        finally:
            driver.glDeleteProgram(program)

    def _declared(self, driver: Driver, program: int, kind: str) -> list[Active]:
        """As linking.active, in the order of the source. Programs rely on that, and wrappers change the driver's."""
        shaders = self.stages.vertex.shaders + self.stages.geometry.shaders + self.stages.fragment.shaders
        declared = [word for each in shaders for word in interface.global_words(each.tokens)]
        places = {word: place for place, word in reversed(list(enumerate(declared)))}

        def order(found: Active) -> tuple[int, int]:
            return places.get(re.split(r"\W", found[0])[0], len(declared)), found[3]

        return sorted(linking.active(driver, program, kind), key=order)

    def _find_uniforms(self, driver: Driver, program: int) -> None:
        for name, kind, length, _ in self._declared(driver, program, "Uniform"):
            if not names.is_own(name):
                continue
            if kind not in SHAPES:
                raise BuildError(f"error: uniform {name} is a {token_name(kind)}, which OpenGL 3.3 does not have\n")
            uniform = Uniform(original_names(name), name, kind, length, len(self.initial_values))
            self.initial_values += uniform.initial_values(driver, program)
            self.uniforms.append(uniform)
            self.listed.append(Listed(original_names(name), length, kind))
            self.location_of[uniform.name] = len(self.locations)
            for element in range(length):
                if uniform.is_array:
                    self.location_of[f"{uniform.name}[{element}]"] = len(self.locations)
                self.locations.append((uniform, element))
        formatted = {lookup.kind for each in self.shaders for lookup in each.lookups}
        for uniform in [each for each in self.uniforms if each.lookup.kind in formatted][:_FORMATTED_SAMPLERS]:
            uniform.is_formatted = True
        self.blocks, members = find_blocks(driver, program)
        built_in = sorted({uniform for each in self.shaders for uniform in each.usage.uniforms})
        self.listed += members + [Listed(*each) for each in built_in]

    def replaces_vertex_stage(self, key: Any) -> bool:
        return self.has_vertex_stage and not key.raster.pixel_source

    def sources(self, key: Any, key_constants: Mapping[str, object]) -> list[Source]:
        """All the shaders of the variant for that key."""
        formats: dict[Lookup, int] = {}
        for place, uniform in enumerate(each for each in self.uniforms if each.is_formatted):
            formats.setdefault(uniform.lookup, key.sampler_formats >> 4 * place & 15)
        return self.stages.sources(key.raster, key_constants, self.outputs, formats)

    def link(self, driver: Driver, sources: Sequence[Source], captures: bool = False) -> int:
        """A program on the driver, with this one's bindings. Raises BuildError."""
        words = {
            token.text for each in self.shaders for token in each.tokens if token.text.startswith(names.OWN_PREFIX)
        }

        def spelled(name: str) -> str:
            return re.sub(r"\w+", lambda word: own if (own := names.OWN_PREFIX + word[0]) in words else word[0], name)

        outputs = {spelled(name): (number, name in self.second_colors) for name, number in self.output_bindings.items()}
        captured = tuple(varyings.captured_name(spelled(name)) for name in self.capture.names if captures)
        return linking.link(driver, sources, outputs, Capture(captured, self.capture.mode), self._position())

    def _position(self) -> str:
        """The attribute for location 0. A host's compatibility profile draws nothing unless that one has an array."""
        numbered = (name for name, each in self.attributes.items() if each.number == 0)
        return next(numbered, "la_Vertex" if "la_Vertex" in self.attributes else "").removesuffix("[0]")

    def inputs(self, locations: Mapping[str, int]) -> Iterator[tuple[int, int]]:
        """Each location of those attributes of a variant, with its slot."""
        return slots_of(self.attributes, locations)
