"""A linked program object. It becomes one program on the driver for each state of the fixed function around it."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from legacyarrays.binding.records import record
from legacyarrays.glsl import interface, names
from legacyarrays.glsl.translator import Translation, original_names
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.programs import linking
from legacyarrays.gpu.programs.constants import constants_of
from legacyarrays.gpu.programs.linking import BuildError
from legacyarrays.gpu.programs.sources import Source, with_constants
from legacyarrays.gpu.programs.uniforms import SHAPES, Uniform
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL, token_name

_BUILT_IN_SLOTS = {
    "la_Vertex": slots.POSITION, "la_Normal": slots.NORMAL, "la_Color": slots.COLOR, "la_edgeFlag": slots.EDGE_FLAG,
    "la_SecondaryColor": slots.SECONDARY_COLOR, "la_FogCoord": slots.FOG_COORD, "la_vertexNumber": slots.VERTEX_NUMBER,
} | {f"la_MultiTexCoord{unit}": slots.TEXCOORD + unit for unit in range(limits.TEXTURE_UNITS)}  # fmt: skip


class Attribute(NamedTuple):
    name: str
    type: int
    length: int
    number: int  # the generic attribute that it starts at; -1 for a built-in one

    @property
    def span(self) -> int:
        return self.length * (SHAPES[self.type].columns if self.type in SHAPES else 1)


def _is_own(driver_name: str) -> bool:
    return driver_name.startswith(names.OWN_PREFIX) or not driver_name.startswith(names.PREFIX)


def _take_free(taken: set[int], span: int) -> int:
    """The first of the lowest run of that many free numbers."""
    first = next(n for n in itertools.count() if taken.isdisjoint(range(n, n + span)))
    taken.update(range(first, first + span))
    return first


class Executable:
    """The peer of the core's executable. Making one raises BuildError if the shaders do not link."""

    def __init__(
        self, driver: Driver, shaders: Sequence[Translation], inputs: Mapping[str, int], outputs: Mapping[str, int]
    ) -> None:
        self.shaders, self.output_bindings = shaders, dict(outputs)
        vertex, fragment, geometry = (
            [each for each in shaders if each.stage == stage]
            for stage in (GL.VERTEX_SHADER, GL.FRAGMENT_SHADER, GL.GEOMETRY_SHADER)
        )
        self.has_vertex_stage, self.has_fragment_stage = bool(vertex), bool(fragment)
        if geometry and not (vertex and fragment):
            raise BuildError("error: a geometry shader needs a vertex and a fragment shader\n")
        if geometry and any(each.mentioned & names.FRAGMENT_VARYINGS for each in fragment):
            raise BuildError("error: built-in varyings cannot pass through a geometry shader; declare your own\n")
        self.vertex_names = {name for each in vertex for name in each.mentioned}
        self.fragment_names = {name for each in fragment for name in each.mentioned}
        self.coordinates = frozenset(unit for each in fragment for unit in each.coordinates)
        self.clips_itself = bool(geometry) or "gl_ClipDistance" in self.vertex_names
        self._fragment, self._has_geometry_stage = fragment, bool(geometry)
        read = {each.name for shader in fragment for each in shader.varyings or ()}
        self._varyings = list(
            {each.name: each for shader in vertex for each in shader.varyings or () if each.name in read}.values()
        )

        self.attributes: dict[str, Attribute] = {}  # by the driver's name
        self.uniforms: list[Uniform] = []
        self.blocks: list[Any] = []  # its own uniform blocks, in the order of their indices
        self.locations: list[tuple[Uniform, int]] = []  # for each location, the uniform and its element
        self.location_of: dict[str, int] = {}
        self.outputs: dict[str, int] = {}
        self._first_output = ""  # the driver's name for it, if the fragment shader declares it as a vec4
        self.initial_values = bytearray()  # of the uniforms
        if shaders:
            self._probe(driver, inputs)

    def facts(self) -> bytes:
        """As the executable_facts of spec.records."""
        return bytes(
            record("executable_facts")(
                has_vertex_stage=self.has_vertex_stage,
                has_fragment_stage=self.has_fragment_stage,
                takes_varyings=any(each.varyings != () for each in self._fragment),
                expands=not self.clips_itself and all(each.varyings is not None for each in self.shaders),
                clips_itself=self.clips_itself,
                writes_point_size="gl_PointSize" in self.vertex_names,
                reads_materials=any(each.mentioned & names.MATERIAL_STATE for each in self.shaders),
                reads_point_coord="gl_PointCoord" in self.fragment_names,
                reads_fog="gl_FogFragCoord" in self.fragment_names,
                reads_secondary_color="gl_SecondaryColor" in self.fragment_names,
                coordinates=sum(1 << unit for unit in self.coordinates),
                reads_color="gl_Color" in self.fragment_names,
                reads_vertex_id="gl_VertexID" in self.vertex_names,
                reads_primitive_id=any(
                    each.mentioned & {"gl_PrimitiveID", "gl_PrimitiveIDIn"} for each in self.shaders
                ),
                attributes=sum({1 << slot for _, slot in self.inputs(dict.fromkeys(self.attributes, 0))}),
            )
        )

    def _widest_key(self) -> Any:
        """A state in which the fixed function reads all that it ever may."""
        key = record("program_key")()
        units = sorted(self.coordinates if self.has_fragment_stage else range(limits.TEXTURE_UNITS))
        key.unit_count, key.lighting.two_sided = len(units), True
        for unit, number in zip(key.units, units, strict=False):
            unit.number, unit.target = number, GL.TEXTURE_2D
            for combiner in unit.rgb, unit.alpha:
                combiner.function, combiner.scale = GL.MODULATE, 1
                combiner.sources[:2] = GL.PREVIOUS, 1 + units.index(number)
        key.raster = record("raster_key")(
            outputs=limits.DRAW_BUFFERS if "gl_FragData" in self.fragment_names else 1,
            corners=3,
            fog_mode=GL.LINEAR,
            color_sum=True,
            alpha_func=GL.ALWAYS,
            clip_planes=not self.clips_itself,
            sizes_points=True,
        )
        return key

    def _probe(self, driver: Driver, bindings: Mapping[str, int]) -> None:
        """Link once, to learn what is active."""
        key = self._widest_key()
        program = self.link(driver, self.sources(key, constants_of(key)))
        try:
            self._find_uniforms(driver, program)
            if self.has_vertex_stage:
                self._find_attributes(driver, program, bindings)
            words = {token.text for each in self._fragment for token in each.tokens}
            for word in filter(lambda word: word.isidentifier() and _is_own(word), words):
                if (number := driver.glGetFragDataLocation(program, word.encode())) >= 0:
                    self.outputs[original_names(word)] = number
        finally:
            driver.glDeleteProgram(program)
        self._number_outputs()
        if not self._has_geometry_stage:
            for name in (name for each in self._fragment for name in interface.color_outputs(each.tokens)):
                if self.outputs.get(original_names(name)) == 0:
                    self._first_output = name

    def _declared(self, driver: Driver, program: int, kind: str) -> list[tuple[str, int, int, int]]:
        """As linking.active, in the order of the source. Programs rely on that order, which the wrappers upset."""
        shaders = sorted(self.shaders, key=lambda each: each.stage != GL.VERTEX_SHADER)
        declared = [word for each in shaders for word in interface.global_words(each.tokens)]
        places = {word: place for place, word in reversed(list(enumerate(declared)))}

        def order(found: tuple[str, int, int, int]) -> tuple[int, int]:
            return places.get(re.split(r"\W", found[0])[0], len(declared)), found[3]

        return sorted(linking.active(driver, program, kind), key=order)

    def _number_outputs(self) -> None:
        """Those that the program has not placed get theirs in the order of the source."""
        declared = [interface.varyings(each.tokens, "out") for each in self._fragment]
        if None in declared:
            return
        spans = {original_names(each.name): max(each.length, 1) for found in declared for each in found or ()}
        spans = {name: span for name, span in spans.items() if name in self.outputs}
        taken = {
            self.output_bindings[name] + n for name in spans if name in self.output_bindings for n in range(spans[name])
        }
        for name, span in spans.items():
            if name not in self.output_bindings:
                self.outputs[name] = self.output_bindings[name] = _take_free(taken, span)

    def _find_uniforms(self, driver: Driver, program: int) -> None:
        for name, kind, length, _ in self._declared(driver, program, "Uniform"):
            if not _is_own(name):
                continue
            if kind not in SHAPES:
                raise BuildError(f"error: uniform {name} is a {token_name(kind)}, which OpenGL 2.1 does not have\n")
            uniform = Uniform(original_names(name), name, kind, length, len(self.initial_values))
            self.initial_values += uniform.initial_values(driver, program)
            self.uniforms.append(uniform)
            self.location_of[uniform.name] = len(self.locations)
            for element in range(length):
                if uniform.is_array:
                    self.location_of[f"{uniform.name}[{element}]"] = len(self.locations)
                self.locations.append((uniform, element))

    def _find_attributes(self, driver: Driver, program: int, bindings: Mapping[str, int]) -> None:
        """The numbers are the layer's own, so that built-in attributes take none but 0."""
        placed = {name for each in self.shaders for name in interface.placed_inputs(each.tokens)}
        for name, kind, length, location in self._declared(driver, program, "Attrib"):
            if name == "la_vertexNumber":
                continue
            shown = original_names(name)
            number = location if name in placed else bindings.get(shown, -1)
            self.attributes[name] = Attribute(shown, kind, length, number)
        taken = {each.number + n for each in self.attributes.values() if each.number >= 0 for n in range(each.span)}
        taken |= {0} if "la_Vertex" in self.attributes else set()
        # Matrices go first, as on Mesa, since they need a run of numbers.
        for name, each in sorted(self.attributes.items(), key=lambda item: -item[1].span):
            if each.number < 0 and _is_own(name):
                self.attributes[name] = each._replace(number=_take_free(taken, each.span))
        if max(taken, default=0) >= limits.GENERIC_ATTRIBUTES:
            raise BuildError(f"error: the attributes do not fit into the {limits.GENERIC_ATTRIBUTES} that there are\n")

    def replaces_vertex_stage(self, key: Any) -> bool:
        return self.has_vertex_stage and not key.raster.pixel_source

    def sources(self, key: Any, key_constants: Mapping[str, object]) -> list[Source]:
        """All the shaders of the variant for that key."""
        raster, own_vertex = key.raster, self.replaces_vertex_stage(key)
        constants = dict(key_constants) | {
            "BUILT_IN_VARYINGS": not self._has_geometry_stage,
            "WRITES_CLIP_VERTEX": "gl_ClipVertex" in self.vertex_names,
            "WRITES_FRAG_COLOR": "gl_FragColor" in self.fragment_names,
            "WRITES_FRAG_DATA": "gl_FragData" in self.fragment_names,
        }
        prefixes = {GL.VERTEX_SHADER: linking.BEFORE_GEOMETRY, GL.FRAGMENT_SHADER: linking.AFTER_GEOMETRY}
        sources = [
            linking.translated(each, prefixes[each.stage] if raster.expanded else "")
            for each in self.shaders
            if own_vertex or each.stage == GL.FRAGMENT_SHADER
        ]
        if own_vertex:
            handed = linking.handing_over(self._varyings * raster.expanded)
            sources.append(linking.wrapper(GL.VERTEX_SHADER, constants | handed))
        else:
            file = "rectangle.vert" if raster.pixel_source else "fixed.vert"
            sources.append(with_constants(file, constants))
        if self.has_fragment_stage:
            if self._first_output and (raster.line_smooth or raster.point_smooth or raster.alpha_func != GL.ALWAYS):
                constants["OWN_OUTPUT"] = self._first_output
                sources.append(with_constants("own_output.frag", {"OWN_OUTPUT": self._first_output}))
            sources.append(linking.wrapper(GL.FRAGMENT_SHADER, constants))
        else:
            sources.append(with_constants("fixed.frag", constants))
        if raster.expanded:
            passed = constants | linking.passing_on(self._varyings)
            sources.append(with_constants("primitives.geom", passed))
        return sources

    def link(self, driver: Driver, sources: Sequence[Source]) -> int:
        """A program on the driver, with this one's bindings. Raises BuildError."""
        return linking.link(driver, sources, self.output_bindings)

    def inputs(self, locations: Mapping[str, int]) -> Iterator[tuple[int, int]]:
        """Each location of those attributes of a variant, with its slot."""
        for name, location in locations.items():
            if name in _BUILT_IN_SLOTS:
                yield location, _BUILT_IN_SLOTS[name]
            elif attribute := self.attributes.get(name):
                for column, number in enumerate(range(attribute.number, attribute.number + attribute.span)):
                    yield location + column, slots.GENERIC + number if number else slots.POSITION
