"""The outputs that a fragment shader declares."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from legacyarrays.glsl.interface import Variable
from legacyarrays.glsl.translator import original_names
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.programs.linking import take_free


class Output(NamedTuple):
    variable: Variable
    number: int  # of the draw buffer that it starts at
    source: int  # 1 for the second colour of dual-source blending

    @property
    def span(self) -> int:
        return self.variable.length or 1

    @property
    def subscripts(self) -> list[str]:
        return [""] if self.variable.length == 0 else [f"[{index}]" for index in range(self.span)]

    def numbers(self) -> dict[str, int]:
        """By each name that a program may ask for."""
        name = original_names(self.variable.name)
        return {name: self.number} | {name + at: self.number + index for index, at in enumerate(self.subscripts)}


def find_outputs(driver: Driver, program: int, declared: Sequence[Variable], bound: Mapping[str, int]) -> list[Output]:
    """The active outputs. Those with no location are numbered in the source's order, as they are with no wrapper."""
    found = [
        Output(each, number, driver.glGetFragDataIndex(program, name.encode()))
        for name, each in {each.name: each for each in sorted(declared, key=lambda each: each.is_placed)}.items()
        if (number := driver.glGetFragDataLocation(program, name.encode())) >= 0
    ]
    placed = [each for each in found if each.variable.is_placed or original_names(each.variable.name) in bound]
    if any(each.variable.length is None for each in found):
        return found
    taken = {each.number + index for each in placed if not each.source for index in range(each.span)}
    return [each if each in placed else each._replace(number=take_free(taken, each.span)) for each in found]


def _declaration(output: Output) -> str:
    variable = output.variable
    index = ", index = 1" * output.source
    layout = f"layout(location = {output.number}{index}) " * variable.is_placed
    return f"{layout}out {variable.type} {variable.name}{f'[{variable.length}]' * bool(variable.length)};"


def finishing(outputs: Sequence[Output], clamps: bool, needs_alpha: bool) -> dict[str, str]:
    """The macros of shaders/own_output.frag, or none if it has nothing to do. Integer outputs are left alone."""
    floats = [each for each in outputs if each.variable.type.startswith(("float", "vec"))]
    floats = [each for each in floats if each.variable.length is not None]
    first = [each for each in floats if needs_alpha and (each.variable.type, *each[1:]) == ("vec4", 0, 0)]
    changed = floats if clamps else first
    if not changed:
        return {}
    clamped = [each.variable.name + at for each in floats if clamps for at in each.subscripts]
    return {
        "la_DECLARE_OUTPUTS": " ".join(map(_declaration, changed)),
        "la_CLAMP_OUTPUTS": " ".join(f"{each} = clamp({each}, 0.0, 1.0);" for each in clamped),
    } | ({"la_FIRST": first[0].variable.name + first[0].subscripts[0]} if first else {})
