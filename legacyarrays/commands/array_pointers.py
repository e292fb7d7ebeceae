"""The calls that describe and enable vertex arrays. They are client state, so no display list holds them."""

from operator import itemgetter
from typing import Any

from legacyarrays.commands.begin_end import resolve_elements
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, invalid_enum, invalid_operation, invalid_value
from legacyarrays.geometry.memory import NULL, Memory
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL, prototype
from legacyarrays.state.arrays import KINDS, ArrayPointer, VertexArrays

_POINTER_CALLS = {
    "glVertexPointer glVertexPointerEXT": GL.VERTEX_ARRAY,
    "glNormalPointer glNormalPointerEXT": GL.NORMAL_ARRAY,
    "glColorPointer glColorPointerEXT": GL.COLOR_ARRAY,
    "glIndexPointer glIndexPointerEXT": GL.INDEX_ARRAY,
    "glTexCoordPointer glTexCoordPointerEXT": GL.TEXTURE_COORD_ARRAY,
    "glEdgeFlagPointer glEdgeFlagPointerEXT": GL.EDGE_FLAG_ARRAY,
    "glFogCoordPointer": GL.FOG_COORD_ARRAY,
    "glSecondaryColorPointer": GL.SECONDARY_COLOR_ARRAY,
    "glElementPointerATI": GL.ELEMENT_ARRAY_ATI,
}
# The texture coordinates, colour components, normal components and coordinates of each format.
_INTERLEAVED = {
    GL.V2F: (0, 0, 0, 2), GL.V3F: (0, 0, 0, 3), GL.C4UB_V2F: (0, 4, 0, 2), GL.C4UB_V3F: (0, 4, 0, 3),
    GL.C3F_V3F: (0, 3, 0, 3), GL.N3F_V3F: (0, 0, 3, 3), GL.C4F_N3F_V3F: (0, 4, 3, 3), GL.T2F_V3F: (2, 0, 0, 3),
    GL.T4F_V4F: (4, 0, 0, 4), GL.T2F_C4UB_V3F: (2, 4, 0, 3), GL.T2F_C3F_V3F: (2, 3, 0, 3),
    GL.T2F_N3F_V3F: (2, 0, 3, 3), GL.T2F_C4F_N3F_V3F: (2, 4, 3, 3), GL.T4F_C4F_N3F_V4F: (4, 4, 3, 4),
}  # fmt: skip
_BYTE_COLORED = (GL.C4UB_V2F, GL.C4UB_V3F, GL.T2F_C4UB_V3F)
QUERIES = {token: (array, field) for array, kind in KINDS.items() for field, token in kind.queries.items()}


def changing(gl: Machine) -> VertexArrays:
    """The arrays, ready for a change."""
    resolve_elements(gl, gl.recording)
    arrays = gl.state.arrays
    arrays.plan = None
    return arrays


def slot_of(gl: Machine, array: int) -> int:
    slot = KINDS[check_enum("array", array, KINDS)].slot
    return slot + gl.state.client_unit if slot == slots.TEXCOORD else slot


def located(gl: Machine, pointer: ArrayPointer, memory: Memory) -> ArrayPointer:
    """With a buffer bound, an address is an offset into it."""
    buffer = gl.state.buffer_bindings[GL.ARRAY_BUFFER]
    if buffer is not None and memory.bytes is None:
        return pointer._replace(buffer=buffer, offset=memory.address)
    return _in_client_memory(gl, pointer, memory)


def _in_client_memory(gl: Machine, pointer: ArrayPointer, memory: Memory) -> ArrayPointer:
    if not gl.client_arrays and not memory.is_null:
        raise invalid_operation(f"the {pointer.name} array lies in client memory, and client arrays are off")
    return pointer._replace(memory=memory)


def check_size(array: int, size: int) -> None:
    kind = KINDS[array]
    if size not in kind.sizes:
        raise invalid_value(f"size is {size}, and the {kind.name} array takes {' or '.join(map(str, kind.sizes))}")


def _pointer_call(name: str, array: int) -> None:
    kind, fields = KINDS[array], [parameter.name for parameter in prototype(name).parameters]
    # The values that a call leaves out are put behind its arguments.
    implied = {"size": kind.sizes[0], "type": kind.types[0], "stride": 0, "count": 0}
    defaults, pick = tuple(implied.values()), itemgetter(*map([*fields, *implied].index, implied))
    # Unsigned byte indices came only with OpenGL 1.1.
    types = kind.types[1:] if name == "glIndexPointerEXT" else kind.types
    locate = _in_client_memory if array == GL.ELEMENT_ARRAY_ATI else located

    @command(name, listed=False, in_block=True)
    def set_pointer(gl: Machine, *arguments: Any) -> None:
        size, data_type, stride, count = pick(arguments + defaults)
        if stride < 0 or count < 0 or data_type not in types or size not in kind.sizes:
            check_not_negative(stride=stride, count=count)
            check_enum(f"type for the {kind.name} array", data_type, types)
            check_size(array, size)
        memory = arguments[-1]
        pointer = ArrayPointer(kind.name, size, data_type, kind.normalized, stride, count, memory)
        if memory.bytes is None or not gl.client_arrays:
            pointer = locate(gl, pointer._replace(memory=NULL), memory)
        changing(gl).pointers[kind.slot + gl.state.client_unit * (kind.slot == slots.TEXCOORD)] = pointer


for _names, _array in _POINTER_CALLS.items():
    for _name in _names.split():
        _pointer_call(_name, _array)


def enable_slot(gl: Machine, slot: int, on: bool) -> None:
    if (slot in gl.state.arrays.enabled) != on:
        changing(gl).enabled ^= {slot}


@command("glEnableClientState", listed=False, in_block=True)
def enable_client_state(gl: Machine, array: int) -> None:
    enable_slot(gl, slot_of(gl, array), True)


@command("glDisableClientState", listed=False, in_block=True)
def disable_client_state(gl: Machine, array: int) -> None:
    enable_slot(gl, slot_of(gl, array), False)


@command("glClientActiveTexture", listed=False, in_block=True)
def client_active_texture(gl: Machine, texture: int) -> None:
    units = range(GL.TEXTURE0, GL.TEXTURE0 + limits.TEXTURE_UNITS)
    gl.state.client_unit = check_enum("texture unit", texture, units) - GL.TEXTURE0


@command("glInterleavedArrays", listed=False, in_block=True)
def interleaved_arrays(gl: Machine, layout: int, stride: int, memory: Memory) -> None:
    check_not_negative(stride=stride)
    sizes = _INTERLEAVED[check_enum("interleaved format", layout, _INTERLEAVED)]
    pointers, offset = {}, 0
    for array, size in zip(
        (GL.TEXTURE_COORD_ARRAY, GL.COLOR_ARRAY, GL.NORMAL_ARRAY, GL.VERTEX_ARRAY), sizes, strict=True
    ):
        if size:
            data_type = GL.UNSIGNED_BYTE if array == GL.COLOR_ARRAY and layout in _BYTE_COLORED else GL.FLOAT
            pointer = ArrayPointer(KINDS[array].name, size, data_type, KINDS[array].normalized)
            pointers[slot_of(gl, array)] = located(gl, pointer, memory.beyond(offset))
            offset += pointer.element_bytes
    arrays = changing(gl)
    arrays.pointers |= {slot: each._replace(stride=stride or offset) for slot, each in pointers.items()}
    governed = {slot_of(gl, each) for each in KINDS if each != GL.ELEMENT_ARRAY_ATI}
    arrays.enabled = (arrays.enabled - governed).union(pointers)


@command("glLockArraysEXT", listed=False)
def lock_arrays(gl: Machine, first: int, count: int) -> None:
    if first < 0 or count <= 0:
        raise invalid_value(f"first is {first} and count is {count}; neither may be negative, nor count 0")
    if gl.state.arrays.locked:
        raise invalid_operation("the arrays are locked already")
    arrays = changing(gl)
    arrays.locked = range(first, first + count)
    arrays.pointers |= {slot: arrays.pointers[slot]._replace(locked=arrays.locked) for slot in arrays.enabled}


@command("glUnlockArraysEXT", listed=False)
def unlock_arrays(gl: Machine) -> None:
    if not gl.state.arrays.locked:
        raise invalid_operation("the arrays are not locked")
    arrays = changing(gl)
    arrays.locked = range(0)
    arrays.pointers |= {slot: each._replace(locked=None) for slot, each in arrays.pointers.items() if each.locked}


def detach(gl: Machine, buffer: object) -> None:
    """The arrays that lie in a deleted buffer become null pointers."""
    arrays = changing(gl)
    for slot, each in arrays.pointers.items():
        if each.buffer is buffer:
            arrays.pointers[slot] = each._replace(buffer=None, offset=0, is_object=False, memory=NULL)
    if arrays.element_buffer is buffer:
        arrays.element_buffer = None


def array_value(gl: Machine, name: int) -> int:
    array, field = QUERIES[name]
    return int(getattr(gl.state.arrays.pointers[slot_of(gl, array)], field))


@query("glGetPointerv", in_block=True)
def get_pointer(gl: Machine, name: int) -> int:
    if name in (GL.SELECTION_BUFFER_POINTER, GL.FEEDBACK_BUFFER_POINTER):
        holder = gl.selection if name == GL.SELECTION_BUFFER_POINTER else gl.feedback
        return holder.output.memory.address if holder else 0
    if name not in QUERIES or QUERIES[name][1] != "address":
        raise invalid_enum("pointer", name)
    return array_value(gl, name)
