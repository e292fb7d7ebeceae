"""From a program's text to GLSL."""

from typing import NamedTuple

from legacyarrays.assembly.parser import parse
from legacyarrays.assembly.usage import measure
from legacyarrays.assembly.writer import generic_attributes, write


class Translation(NamedTuple):
    """The core fills the uniforms by their names: vertexEnv, vertexLocal, vertexMatrices, the same with `fragment`,
    and fragmentUnit0 and so on."""

    glsl: str
    attributes: dict[str, int]  # the generic attribute that each input must be bound to
    usage: dict[str, int]  # of each of limits.RESOURCES


def translate(text: str, target: int, texture_units: int) -> Translation:
    """`text` has one character for each byte. Raises AssemblyError."""
    program = parse(text, target, texture_units)
    usage = measure(program, len(text))
    return Translation(write(program), generic_attributes(program), usage)
