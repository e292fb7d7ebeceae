"""Writes the GLSL that carries values from one stage to the next, or to transform feedback."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from legacyarrays.glsl import names
from legacyarrays.glsl.built_ins import Usage
from legacyarrays.glsl.interface import Variable

# A shader's own varyings take these prefixes on the two sides of the layer's geometry shader.
BEFORE_GEOMETRY, AFTER_GEOMETRY = "la_before_", "la_after_"
# What feedback must take from a copy, since the wrapper changes it or core OpenGL lacks it.
_COPIED = names.VERTEX_OUTPUTS | {"gl_Position", "gl_PointSize"}
_SCALARS = ("gl_FogFragCoord", "gl_PointSize", "gl_ClipDistance")


class Code(NamedTuple):
    declarations: str = ""
    statements: str = ""


def joined(parts: Iterable[Code]) -> Code:
    return Code(*(" ".join(column) for column in zip(*parts, strict=True)))


def _size(length: int | None) -> str:
    return f"[{length}]" if length else ""


def _subscripts(length: int | None) -> list[str]:
    return [f"[{index}]" for index in range(length or 0)] or [""]


def _type_of(built_in: str) -> str:
    return "float" if built_in in _SCALARS else "vec4"


def _value_of(built_in: str) -> str:
    return built_in if built_in in ("gl_Position", "gl_PointSize") else names.replacement(built_in)


def _blend(variable: Variable, source: str, member: str, target: str) -> str:
    form = "{0}[PROVOKING].{1}" if "flat" in variable.interpolation else "BLEND({0}, {1})"
    return " ".join(f"{target}{at} = {form.format(source, member + at)};" for at in _subscripts(variable.length))


def _pass_variable(variable: Variable) -> Code:
    before, after, size = BEFORE_GEOMETRY + variable.name, AFTER_GEOMETRY + variable.name, _size(variable.length)
    # GLSL 3.30 has no arrays of arrays, so each varying travels in a block.
    return Code(
        f"in {before}_block {{ {variable.type} value{size}; }} {before}_in[]; "
        f"{variable.interpolation} out {variable.type} {after}{size};",
        _blend(variable, f"{before}_in", "value", after),
    )


def _pass_block(block: str, members: list[Variable]) -> Code:
    body = " ".join(f"{each.interpolation} {each.type} {each.name}{_size(each.length)};" for each in members)
    before, after = BEFORE_GEOMETRY + block, AFTER_GEOMETRY + block
    return Code(
        f"in {before} {{ {body} }} {before}_in[]; out {after} {{ {body} }} {after}_out;",
        " ".join(_blend(each, f"{before}_in", each.name, f"{after}_out.{each.name}") for each in members),
    )


def through_expansion(varyings: list[Variable], vertex: Usage) -> Code:
    """With this, shaders/primitives.geom carries those varyings, and the vertex shader's clip distances."""
    blocks = dict.fromkeys(each.block for each in varyings if each.block)
    passed = [_pass_block(block, [each for each in varyings if each.block == block]) for block in blocks]
    distances = (f"gl_ClipDistance[{index}]" for index in vertex.elements_of("gl_ClipDistance"))
    passed += [Code("", f"{each} = BLEND(gl_in, {each});") for each in distances]
    return joined(passed + [_pass_variable(each) for each in varyings if not each.block])


def to_expansion(varyings: list[Variable]) -> Code:
    """With this, a vertex shader's wrapper gives those varyings to shaders/primitives.geom."""

    def hand_over(variable: Variable) -> Code:
        before, size = BEFORE_GEOMETRY + variable.name, _size(variable.length)
        return Code(
            f"{variable.interpolation} out {variable.type} {before}{size}; "
            f"out {before}_block {{ {variable.type} value{size}; }} {before}_out;",
            f"{before}_out.value = {before};",
        )

    return joined(hand_over(each) for each in varyings if not each.block)


def received_block(geometry: Usage, direction: str, instance: str) -> str:
    """It stands in for the members of gl_in that a geometry shader reads and core OpenGL lacks."""
    members = (f"{_type_of(name)} {names.replacement(name)}{_size(length)};" for name, length in geometry.inputs())
    return f"{direction} la_Received {{ {' '.join(members)} }} {instance};" if geometry.received else ""


def to_geometry(vertex: Usage, geometry: Usage) -> Code:
    """With this, a vertex shader's wrapper fills that block."""
    copies = (
        f"la_sent.{names.replacement(name)}{at} = {_value_of(name)}{at};"
        for name, length in geometry.inputs()
        for index, at in enumerate(_subscripts(length))
        if name != "gl_ClipDistance" or index in vertex.elements_of(name)
    )
    return Code(received_block(geometry, "out", "la_sent"), " ".join(copies))


def to_clipping(last: Usage, disabled: int) -> Code:
    """With this, the last stage's wrapper gives each vertex the clip distances that the shader has written.

    NVIDIA's driver did not clip where a geometry shader wrote gl_ClipDistance and the wrapper emitted the vertex.
    Zink clips by a distance even if its plane is disabled, so those with a bit in `disabled` are made positive.
    """
    length = last.clip_distances
    values = ("1.0" if disabled >> index & 1 else f"la_ClipDistance[{index}]" for index in range(length))
    copies = (f"gl_ClipDistance[{index}] = {value};" for index, value in enumerate(values))
    return Code(f"out float gl_ClipDistance[{length}];" * bool(length), " ".join(copies))


def _root(name: str) -> str:
    return re.split(r"\W", name)[0]


def captured_name(name: str) -> str:
    """The output that transform feedback reads for a built-in one. Any other name stays."""
    return names.CAPTURED_PREFIX + name.removeprefix("gl_") if _root(name) in _COPIED else name


def to_feedback(captured: Iterable[str], last: Usage) -> Code:
    """With this, the last wrapper before the rasterizer copies the built-in outputs that are captured."""

    def copy(name: str) -> Code:
        length = max(last.elements_of(name), default=0) + 1 if name == "gl_TexCoord" else 0
        output, form = captured_name(name), "VERTEX_COLOR({})" if name.endswith("Color") else "{}"
        return Code(
            f"out {_type_of(name)} {output}{_size(length)};",
            " ".join(f"{output}{at} = {form.format(_value_of(name) + at)};" for at in _subscripts(length)),
        )

    return joined(copy(name) for name in sorted(_COPIED.intersection(map(_root, captured))))
