"""Puts a program's own shaders and the layer's together, for one state of the fixed function."""

from collections.abc import Mapping, Sequence
from typing import Any

from legacyarrays.glsl import names
from legacyarrays.glsl.built_ins import Usage
from legacyarrays.glsl.interface import Variable
from legacyarrays.glsl.lookups import Lookup
from legacyarrays.glsl.translator import Translation
from legacyarrays.gpu.programs import linking, varyings
from legacyarrays.gpu.programs.linking import BuildError
from legacyarrays.gpu.programs.outputs import Output, finishing
from legacyarrays.gpu.programs.sources import Source, with_constants
from legacyarrays.spec.registry import GL

Constants = dict[str, object]
# For each colour that a fragment shader reads: the word in the shaders' macros, and the outputs that it comes from.
_COLORS = {
    "gl_Color": ("COLOR", "gl_FrontColor", "gl_BackColor"),
    "gl_SecondaryColor": ("SECONDARY", "gl_FrontSecondaryColor", "gl_BackSecondaryColor"),
}


class Stage:
    """The shaders of one stage. It is false if there are none."""

    def __init__(self, shaders: Sequence[Translation], stage: int) -> None:
        self.shaders = [each for each in shaders if each.stage == stage]
        self.usage = Usage.of_all(each.usage for each in self.shaders)
        self.mentioned = self.usage.mentioned
        self.inputs = list(dict.fromkeys(variable for each in self.shaders for variable in each.inputs))
        self.outputs = list(dict.fromkeys(variable for each in self.shaders for variable in each.outputs))

    def __bool__(self) -> bool:
        return bool(self.shaders)


def _more_outputs(code: varyings.Code) -> Constants:
    return {"MORE_OUTPUTS": code.declarations, "COPY_MORE_OUTPUTS": code.statements}


class Stages:
    """Making one raises BuildError if the shaders cannot belong together."""

    def __init__(self, shaders: Sequence[Translation], captured: Sequence[str]) -> None:
        self.vertex, self.geometry, self.fragment = (
            Stage(shaders, stage) for stage in (GL.VERTEX_SHADER, GL.GEOMETRY_SHADER, GL.FRAGMENT_SHADER)
        )
        self.last = self.geometry or self.vertex  # before the rasterizer
        self.captured = captured
        if not self.vertex and (self.geometry or captured):
            subject = "a geometry shader" if self.geometry else "transform feedback"
            raise BuildError(f"error: {subject} needs a vertex shader\n")
        for name, stage in ("vertex", self.vertex), ("geometry", self.geometry), ("fragment", self.fragment):
            if stage and not any(each.has_main for each in stage.shaders):
                raise BuildError(f"error: no {name} shader has a function main\n")
        if {"gl_FragColor", "gl_FragData"} <= self.fragment.mentioned:
            raise BuildError("error: a program may write gl_FragColor or gl_FragData, but not both\n")
        self.clips_itself = "gl_ClipDistance" in self.last.mentioned
        if self.clips_itself and "gl_ClipVertex" in self.last.mentioned:
            raise BuildError("error: a stage may write gl_ClipVertex or gl_ClipDistance, but not both\n")
        self._interpolation = {color: self._interpolation_of(color) for color in _COLORS}
        read = {each.block or each.name for each in self.fragment.inputs}
        self._varyings: list[Variable] = [each for each in self.vertex.outputs if (each.block or each.name) in read]

    def _interpolation_of(self, color: str) -> str:
        """The qualifier that the shaders give a colour. Without one, glShadeModel decides."""
        users = [(self.fragment, color), *((self.last, output) for output in _COLORS[color][1:])]
        given = {dict(stage.usage.interpolation).get(name, "") for stage, name in users if name in stage.mentioned}
        if len(given) > 1 and color in self.fragment.mentioned:
            raise BuildError(f"error: {color} and the outputs that it comes from differ in their interpolation\n")
        return max(given, default="")

    @property
    def expands(self) -> bool:
        """Whether shaders/primitives.geom can stand before the fragment stage."""
        are_plain = all(each.is_plain for each in (*self._varyings, *self.fragment.inputs))
        return are_plain and not self.geometry

    @property
    def varying_components(self) -> int:
        return sum(each.components for each in self._varyings)

    @property
    def has_flat_varyings(self) -> bool:
        own = (each.interpolation for each in (*self.last.outputs, *self.fragment.inputs))
        return any("flat" in each for each in (*own, *self._interpolation.values()))

    def _shared_constants(self, raster: Any, given: Mapping[str, object]) -> Constants:
        """What shaders/common.glsl lets a program's own shaders decide."""
        stands_alone = self.vertex and self.fragment and self.fragment.mentioned.isdisjoint(names.FRAGMENT_VARYINGS)
        constants = dict(given) | {
            "BUILT_IN_VARYINGS": bool(not stands_alone or raster.pixel_source or raster.expanded or given["SHAPED"]),
            "READS_FACING": names.FACING in self.fragment.mentioned,
            "READS_PRIMITIVE_ID": "gl_PrimitiveID" in self.fragment.mentioned,
        }
        for color, (word, _, _) in _COLORS.items():
            shading = self._interpolation[color] or given["SHADING"]
            constants |= {f"{word}_SHADING": shading, f"FLAT_{word}": shading == "flat"}
        return constants

    def _vertex_wrappers(self, raster: Any, constants: Constants) -> list[Source]:
        if raster.expanded:
            code = varyings.to_expansion(self._varyings)
        else:
            code = varyings.to_feedback(self.captured if raster.captures else (), self.last.usage)
        constants = constants | {
            "WRITES_CLIP_VERTEX": "gl_ClipVertex" in self.last.mentioned,
            "CLIPS_POSITION": any(each.version == 130 for each in self.last.shaders),
        }
        # Drivers pass a disabled plane's distance on to a fragment shader that reads it.
        disabled = 0 if "gl_ClipDistance" in self.fragment.mentioned else raster.disabled_distances
        code = varyings.joined([varyings.to_clipping(self.last.usage, disabled), code])

        def wrapper(kind: int, stage: Stage, outputs: varyings.Code) -> Source:
            macros = constants | _more_outputs(outputs) | {"IS_LAST": stage is self.last}
            if stage.usage.clip_distances:
                macros["la_CLIP_DISTANCES"] = stage.usage.clip_distances
            return linking.wrapper(kind, macros)

        if not self.geometry:
            return [wrapper(GL.VERTEX_SHADER, self.vertex, code)]
        handed_on = varyings.to_geometry(self.vertex.usage, self.geometry.usage)
        return [wrapper(GL.VERTEX_SHADER, self.vertex, handed_on), wrapper(GL.GEOMETRY_SHADER, self.geometry, code)]

    def _fragment_wrappers(self, raster: Any, constants: Constants, outputs: Sequence[Output]) -> list[Source]:
        color, data = (name in self.fragment.mentioned for name in ("gl_FragColor", "gl_FragData"))
        tests = raster.alpha_func != GL.ALWAYS
        finish = finishing(outputs, raster.clamps_outputs, tests or raster.line_smooth or raster.point_smooth)
        constants = constants | {
            "WRITES_FRAG_COLOR": color,
            "WRITES_FRAG_DATA": data,
            "FINISHES_OUTPUTS": bool(finish),
            "TESTS_ALPHA": tests and (color or data or "la_FIRST" in finish),
        }
        own = [with_constants("own_output.frag", finish)] if finish else []
        return [*own, linking.wrapper(GL.FRAGMENT_SHADER, constants)]

    def sources(
        self, raster: Any, given: Mapping[str, object], outputs: Sequence[Output], formats: Mapping[Lookup, int]
    ) -> list[Source]:
        """`raster` is the raster_key, and `given` the macros that come from the whole key."""
        constants, parts = self._shared_constants(raster, given), raster.primitive_parts
        before, after = (varyings.BEFORE_GEOMETRY, varyings.AFTER_GEOMETRY) if raster.expanded else ("", "")
        if self.vertex and not raster.pixel_source:
            received = varyings.received_block(self.geometry.usage, "in", f"{names.RECEIVED}[]")
            sent, emitted = self.vertex.usage.clip_distances, self.geometry.usage.clip_distances
            sources = [
                linking.translated(each, formats, varying_prefix=before, clip_distances=sent)
                for each in self.vertex.shaders
            ]
            sources += [
                linking.translated(each, formats, primitive_parts=parts, received=received, clip_distances=emitted)
                for each in self.geometry.shaders
            ]
            sources += self._vertex_wrappers(raster, constants)
        else:
            sources = [with_constants("rectangle.vert" if raster.pixel_source else "fixed.vert", constants)]
        if raster.expanded:
            code = varyings.through_expansion(self._varyings, self.vertex.usage)
            passed: Constants = {"OWN_VARYINGS": code.declarations, "PASS_OWN_VARYINGS": code.statements}
            sources.append(with_constants("primitives.geom", constants | passed))
        if not self.fragment:
            return [*sources, with_constants("fixed.frag", constants)]
        parts = 0 if self.geometry else parts
        sources += [
            linking.translated(each, formats, primitive_parts=parts, varying_prefix=after)
            for each in self.fragment.shaders
        ]
        return sources + self._fragment_wrappers(raster, constants, outputs)
