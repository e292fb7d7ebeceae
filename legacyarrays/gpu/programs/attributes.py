"""The attributes of a vertex shader. The layer numbers them itself, since only gl_Vertex may use up a number."""

from collections.abc import Iterable, Iterator, Mapping, Set
from typing import NamedTuple

from legacyarrays.glsl import names
from legacyarrays.glsl.translator import original_names
from legacyarrays.gpu.programs.linking import Active, BuildError, take_free
from legacyarrays.gpu.programs.uniforms import SHAPES
from legacyarrays.spec import limits, slots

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
    def columns(self) -> int:
        return SHAPES[self.type].columns if self.type in SHAPES else 1

    @property
    def span(self) -> int:
        return self.length * self.columns

    def numbers(self) -> dict[str, int]:
        """By each name that a program may ask for."""
        name = self.name.removesuffix("[0]")
        elements = range(self.length if self.length > 1 or name != self.name else 0)
        return {name: self.number} | {f"{name}[{index}]": self.number + index * self.columns for index in elements}


def number_attributes(active: Iterable[Active], placed: Set[str], bound: Mapping[str, int]) -> dict[str, Attribute]:
    """By the driver's names. `placed` are those that give their own location."""
    found = {}
    for name, kind, length, location in active:
        if name != "la_vertexNumber":
            shown = original_names(name)
            number = location if name.removesuffix("[0]") in placed else bound.get(shown.removesuffix("[0]"), -1)
            found[name] = Attribute(shown, kind, length, number)
    taken = {each.number + n for each in found.values() if each.number >= 0 for n in range(each.span)}
    taken |= {0} if "la_Vertex" in found else set()
    # Matrices go first, as on Mesa, since they need a run of numbers.
    for name, each in sorted(found.items(), key=lambda item: -item[1].span):
        if each.number < 0 and names.is_own(name):
            found[name] = each._replace(number=take_free(taken, each.span))
    if max(taken, default=0) >= limits.GENERIC_ATTRIBUTES:
        raise BuildError(f"error: the attributes do not fit into the {limits.GENERIC_ATTRIBUTES} that there are\n")
    return found


def slots_of(attributes: Mapping[str, Attribute], locations: Mapping[str, int]) -> Iterator[tuple[int, int]]:
    """Each location of those attributes of a variant, with its slot."""
    for name, location in locations.items():
        if name in _BUILT_IN_SLOTS:
            yield location, _BUILT_IN_SLOTS[name]
        elif attribute := attributes.get(name):
            for column, number in enumerate(range(attribute.number, attribute.number + attribute.span)):
                yield location + column, slots.GENERIC + number if number else slots.POSITION
