"""ATI_vertex_array_object. Its buffers are buffer objects with names of their own."""

from legacyarrays.commands import array_pointers, buffers
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, invalid_enum, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.arrays import KINDS, ArrayPointer
from legacyarrays.state.objects import Buffer

_USAGES = {GL.STATIC_ATI: GL.STATIC_DRAW, GL.DYNAMIC_ATI: GL.DYNAMIC_DRAW}


def _named(gl: Machine, name: int) -> Buffer:
    buffer = gl.shared.object_buffers.objects.get(name)
    if buffer is None:
        raise invalid_value(f"{name} is not the name of an object buffer")
    return buffer


@command("glNewObjectBufferATI", listed=False)
def new_object_buffer(gl: Machine, size: int, data: Memory, usage: int) -> int:
    buffer = Buffer(0)
    buffers.fill(gl, buffer, size, data, _USAGES[check_enum("usage", usage, _USAGES)])
    buffer.name = gl.shared.object_buffers.generate(1)[0]
    gl.shared.object_buffers.objects[buffer.name] = buffer
    return buffer.name


@command("glIsObjectBufferATI", listed=False)
def is_object_buffer(gl: Machine, name: int) -> bool:
    return name in gl.shared.object_buffers.objects


@command("glUpdateObjectBufferATI", listed=False)
def update_object_buffer(gl: Machine, name: int, offset: int, size: int, data: Memory, preserve: int) -> None:
    buffer = _named(gl, name)
    check_enum("value of preserve", preserve, (GL.PRESERVE_ATI, GL.DISCARD_ATI))
    buffers.update(gl, buffer, offset, size, data)


@query("glGetObjectBuffer{f,i}vATI")
def get_object_buffer(gl: Machine, name: int, parameter: int) -> int:
    buffer = _named(gl, name)
    usage = GL.STATIC_ATI if buffer.usage == GL.STATIC_DRAW else GL.DYNAMIC_ATI
    values = {GL.OBJECT_BUFFER_SIZE_ATI: len(buffer.data), GL.OBJECT_BUFFER_USAGE_ATI: usage}
    return values[check_enum("object buffer parameter", parameter, values)]


@command("glFreeObjectBufferATI", listed=False)
def free_object_buffer(gl: Machine, name: int) -> None:
    buffers.discard(gl, _named(gl, name))
    gl.shared.object_buffers.release(name)


@command("glArrayObjectATI", listed=False)
def array_object(gl: Machine, array: int, size: int, data_type: int, stride: int, name: int, offset: int) -> None:
    slot, kind, buffer = array_pointers.slot_of(gl, array), KINDS[array], _named(gl, name)
    array_pointers.check_size(array, size)
    check_not_negative(stride=stride)
    if array == GL.ELEMENT_ARRAY_ATI and stride:
        raise invalid_value(f"stride is {stride}, and the element array's must be 0")
    if data_type not in kind.types:
        if array == GL.ELEMENT_ARRAY_ATI:
            raise invalid_enum("type for the element array", data_type)
        raise invalid_value(f"{token_name(data_type)} is not a valid type for the {kind.name} array")
    if offset > len(buffer.data):
        raise invalid_value(f"offset is {offset}, and the buffer has {len(buffer.data)} bytes")
    pointer = ArrayPointer(kind.name, size, data_type, kind.normalized, stride)
    array_pointers.changing(gl).pointers[slot] = pointer._replace(buffer=buffer, offset=offset, is_object=True)


@query("glGetArrayObject{f,i}vATI")
def get_array_object(gl: Machine, array: int, parameter: int) -> int:
    pointer = gl.state.arrays.pointers[array_pointers.slot_of(gl, array)]
    check_enum("array object parameter", parameter, (GL.ARRAY_OBJECT_BUFFER_ATI, GL.ARRAY_OBJECT_OFFSET_ATI))
    if not (pointer.buffer and pointer.is_object):
        return 0
    return pointer.buffer.name if parameter == GL.ARRAY_OBJECT_BUFFER_ATI else pointer.offset
