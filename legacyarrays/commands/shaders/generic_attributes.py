"""The queries of generic vertex attributes, and the names of vertex array objects."""

from typing import Any

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, check_range, invalid_operation
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL

_FIELDS = {
    GL.VERTEX_ATTRIB_ARRAY_SIZE: "stated_size",
    GL.VERTEX_ATTRIB_ARRAY_STRIDE: "stride",
    GL.VERTEX_ATTRIB_ARRAY_TYPE: "type",
    GL.VERTEX_ATTRIB_ARRAY_NORMALIZED: "normalized",
    GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING: "buffer_name",
    GL.VERTEX_ATTRIB_ARRAY_INTEGER: "is_integer",
    GL.VERTEX_ATTRIB_ARRAY_DIVISOR: "divisor",
}


def _slot(index: int) -> int:
    check_range("index", index, 0, limits.GENERIC_ATTRIBUTES - 1)
    return slots.GENERIC + index


@query("glGetVertexAttrib{d,f,i}v")
def get_vertex_attrib(gl: Machine, index: int, name: int) -> Any:
    slot = _slot(index)
    if name == GL.CURRENT_VERTEX_ATTRIB:
        if not index:
            raise invalid_operation("generic attribute 0 is the vertex position, which has no current value")
        return gl.state.current()[slot]
    if name == GL.VERTEX_ATTRIB_ARRAY_ENABLED:
        return slot in gl.state.arrays.enabled
    return getattr(gl.state.arrays.pointers[slot], _FIELDS[check_enum("attribute parameter", name, _FIELDS)])


@query("glGetVertexAttribI{i,ui}v")
def get_integer_attrib(gl: Machine, index: int, name: int) -> Any:
    value = get_vertex_attrib(gl, index, name)
    return gl.state.current_floats()[_slot(index)].view("i").tolist() if name == GL.CURRENT_VERTEX_ATTRIB else value


@query("glGetVertexAttribPointerv")
def get_attrib_pointer(gl: Machine, index: int, name: int) -> int:
    check_enum("attribute pointer", name, (GL.VERTEX_ATTRIB_ARRAY_POINTER,))
    return gl.state.arrays.pointers[_slot(index)].address


@query("glGenVertexArrays")
def gen_vertex_arrays(gl: Machine, count: int) -> range:
    return gl.vertex_arrays.generate(count)


@command("glDeleteVertexArrays", listed=False)
def delete_vertex_arrays(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in filter(None, names.values(count, "arrays")):
        if name == gl.state.arrays.name:
            gl.core.glBindVertexArray(0)
        gl.vertex_arrays.release(name)
