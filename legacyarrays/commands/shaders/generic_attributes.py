"""Generic vertex attributes, their arrays, and vertex array objects."""

from typing import Any

import numpy as np

from legacyarrays.commands import array_pointers
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, check_range, invalid_operation
from legacyarrays.geometry.datatypes import DTYPES, normalization, to_floats
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.records import RECORD
from legacyarrays.spec import limits, slots
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL, prototype
from legacyarrays.state.arrays import ArrayPointer, VertexArrays

_FIELDS = {
    GL.VERTEX_ATTRIB_ARRAY_SIZE: "size",
    GL.VERTEX_ATTRIB_ARRAY_STRIDE: "stride",
    GL.VERTEX_ATTRIB_ARRAY_TYPE: "type",
    GL.VERTEX_ATTRIB_ARRAY_NORMALIZED: "normalized",
    GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING: "buffer_name",
}


def _slot(index: int) -> int:
    check_range("index", index, 0, limits.GENERIC_ATTRIBUTES - 1)
    return slots.GENERIC + index


def _attribute_call(name: str) -> None:
    scale, bias = normalization(np.dtype(prototype(name).parameters[-1].letter)) if "4N" in name else (1.0, 0.0)

    @command(name, in_block=True, recorded=True)
    def record(gl: Machine, index: int, *values: float) -> None:
        slot = _slot(index) if index else slots.POSITION
        scaled = [value * scale + bias for value in values]
        try:
            gl.recording.write(RECORD.pack(slot, *scaled, *slots.DEFAULT[len(values) :]))
        except OverflowError:
            record(gl, index, *to_floats(np.array(values), normalize=False).tolist())


for _name in expand("glVertexAttrib{1,2,3,4}{s,f,d}{,v} glVertexAttrib4{,N}{b,i,ub,us,ui}v glVertexAttrib4N{sv,ub}"):
    _attribute_call(_name)


@command("glVertexAttribPointer", listed=False, in_block=True)
def attrib_pointer(gl: Machine, index: int, size: int, kind: int, normalized: int, stride: int, memory: Memory) -> None:
    slot = _slot(index)
    check_range("size", size, 1, 4)
    check_not_negative(stride=stride)
    check_enum("type for a generic attribute", kind, DTYPES)
    pointer = ArrayPointer(f"generic attribute {index}", size, kind, bool(normalized), stride)
    pointer = array_pointers.located(gl, pointer, memory)
    array_pointers.changing(gl).pointers[slot] = pointer


@command("glEnableVertexAttribArray", listed=False, in_block=True)
def enable_attrib_array(gl: Machine, index: int) -> None:
    array_pointers.enable_slot(gl, _slot(index), True)


@command("glDisableVertexAttribArray", listed=False, in_block=True)
def disable_attrib_array(gl: Machine, index: int) -> None:
    array_pointers.enable_slot(gl, _slot(index), False)


@query("glGetVertexAttrib{d,f,i}v")
def get_vertex_attrib(gl: Machine, index: int, name: int) -> Any:
    slot = _slot(index)
    if name == GL.CURRENT_VERTEX_ATTRIB:
        if not index:
            raise invalid_operation("generic attribute 0 is the vertex position, which has no current value")
        return gl.recorder.current()[slot]
    if name == GL.VERTEX_ATTRIB_ARRAY_ENABLED:
        return slot in gl.state.arrays.enabled
    return getattr(gl.state.arrays.pointers[slot], _FIELDS[check_enum("attribute parameter", name, _FIELDS)])


@query("glGetVertexAttribPointerv")
def get_attrib_pointer(gl: Machine, index: int, name: int) -> int:
    check_enum("attribute pointer", name, (GL.VERTEX_ATTRIB_ARRAY_POINTER,))
    return gl.state.arrays.pointers[_slot(index)].address


@query("glGenVertexArrays")
def gen_vertex_arrays(gl: Machine, count: int) -> range:
    return gl.vertex_arrays.generate(count)


@command("glIsVertexArray", listed=False)
def is_vertex_array(gl: Machine, name: int) -> bool:
    return name != 0 and name in gl.vertex_arrays.objects


@command("glBindVertexArray", listed=False)
def bind_vertex_array(gl: Machine, name: int) -> None:
    objects = gl.vertex_arrays.objects
    if name not in gl.vertex_arrays:
        raise invalid_operation(f"{name} is not a name that glGenVertexArrays gave")
    if name != gl.vertex_array:
        # Its plan goes, since a buffer may change while it is not bound.
        array_pointers.changing(gl)
        if name not in objects:
            objects[name] = VertexArrays()
        gl.state.arrays, gl.vertex_array = objects[name], name


@command("glDeleteVertexArrays", listed=False)
def delete_vertex_arrays(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in filter(None, names.values(count, "arrays")):
        if name == gl.vertex_array:
            bind_vertex_array(gl, 0)
        gl.vertex_arrays.release(name)
