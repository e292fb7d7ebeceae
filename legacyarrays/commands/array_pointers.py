"""The queries of vertex arrays that the core leaves to Python."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import query
from legacyarrays.errors import check_enum
from legacyarrays.spec import slots
from legacyarrays.spec.arrays import KINDS
from legacyarrays.spec.registry import GL
from legacyarrays.state.arrays import ArrayPointer

_ARRAY_OF_POINTER = {kind.queries["address"]: array for array, kind in KINDS.items()}


def pointer_of(gl: Machine, array: int) -> ArrayPointer:
    slot = KINDS[check_enum("array", array, KINDS)].slot
    return gl.state.arrays.pointers[slot + gl.core.client_unit() * (slot == slots.TEXCOORD)]


@query("glGetPointerv", in_block=True)
def get_pointer(gl: Machine, name: int) -> int:
    if name in gl.debug.pointers:
        return gl.debug.pointers[name]
    if name in (GL.SELECTION_BUFFER_POINTER, GL.FEEDBACK_BUFFER_POINTER):
        return (gl.common.selection if name == GL.SELECTION_BUFFER_POINTER else gl.common.feedback).data or 0
    return pointer_of(gl, _ARRAY_OF_POINTER[check_enum("pointer", name, _ARRAY_OF_POINTER)]).address
