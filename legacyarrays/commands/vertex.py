"""The per-vertex calls. Each appends one record; ATTRIBUTE_CALLS lets a front do that without coming here."""

from typing import NamedTuple

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import invalid_enum
from legacyarrays.geometry.datatypes import normalization
from legacyarrays.geometry.records import RECORD
from legacyarrays.spec import limits, slots
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL, prototype


class AttributeCall(NamedTuple):
    slot: int
    size: int
    letter: str
    vector: bool
    scale: float  # a value is recorded as value * scale + bias
    bias: float
    per_unit: bool  # the first argument is GL_TEXTUREi, and i is added to the slot


_COLOR_TYPES = "{b,ub,s,us,i,ui,f,d}{,v}"
_FAMILIES = {
    "glVertex{2,3,4}{s,i,f,d}{,v}": slots.POSITION,
    "glNormal3{b,s,i,f,d}{,v}": slots.NORMAL,
    "glColor{3,4}" + _COLOR_TYPES: slots.COLOR,
    "glSecondaryColor3" + _COLOR_TYPES: slots.SECONDARY_COLOR,
    "gl{,Multi}TexCoord{1,2,3,4}{s,i,f,d}{,v}": slots.TEXCOORD,
    "glFogCoord{f,d}{,v}": slots.FOG_COORD,
    "glIndex{ub,s,i,f,d}{,v}": slots.INDEX,
    "glEdgeFlag{,v}": slots.EDGE_FLAG,
}


def _describe(name: str, slot: int) -> AttributeCall:
    parameters, per_unit = prototype(name).parameters, name.startswith("glMulti")
    last = parameters[-1]
    is_scaled = slot in (slots.NORMAL, slots.COLOR, slots.SECONDARY_COLOR)
    scale, bias = normalization(np.dtype(last.letter)) if is_scaled else (1.0, 0.0)
    size = last.length if last.pointer else len(parameters) - per_unit
    return AttributeCall(slot, size, last.letter, last.pointer, scale, bias, per_unit)


ATTRIBUTE_CALLS = {name: _describe(name, slot) for pattern, slot in _FAMILIES.items() for name in expand(pattern)}


def _enter(name: str, call: AttributeCall) -> None:
    @command(name, in_block=True, recorded=True)
    def record(gl: Machine, *values: float) -> None:
        slot = call.slot
        if call.per_unit:
            unit, values = int(values[0]) - GL.TEXTURE0, values[1:]
            if not 0 <= unit < limits.TEXTURE_UNITS:
                raise invalid_enum("texture unit", unit + GL.TEXTURE0)
            slot += unit
        scaled = [value * call.scale + call.bias for value in values]
        gl.recording.write(RECORD.pack(slot, *scaled, *slots.DEFAULT[call.size :]))


for _name, _call in ATTRIBUTE_CALLS.items():
    _enter(_name, _call)
