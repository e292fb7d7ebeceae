"""ATI_vertex_array_object. Its buffers are ordinary buffer objects in a separate namespace."""

from legacyarrays.commands import array_pointers
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL
from legacyarrays.state.objects import Buffer

_USAGES = {GL.STATIC_ATI: GL.STATIC_DRAW, GL.DYNAMIC_ATI: GL.DYNAMIC_DRAW}


def _named(gl: Machine, name: int) -> Buffer:
    buffer = gl.shared.object_buffers.objects.get(name)
    if buffer is None:
        raise invalid_value(f"{name} is not the name of an object buffer")
    return buffer


@command("glNewObjectBufferATI", listed=False)
def new_object_buffer(gl: Machine, size: int, data: Memory, usage: int) -> int:
    buffer = Buffer(gl.core, gl.core.make_buffer(size, data, _USAGES[check_enum("usage", usage, _USAGES)]))
    buffer.facts.name = gl.shared.object_buffers.generate(1)[0]
    gl.shared.object_buffers.objects[buffer.name] = buffer
    return buffer.name


@command("glUpdateObjectBufferATI", listed=False)
def update_object_buffer(gl: Machine, name: int, offset: int, size: int, data: Memory, preserve: int) -> None:
    buffer = _named(gl, name)
    check_enum("value of preserve", preserve, (GL.PRESERVE_ATI, GL.DISCARD_ATI))
    gl.core.update_buffer(buffer.handle, offset, size, data)


@query("glGetObjectBuffer{f,i}vATI")
def get_object_buffer(gl: Machine, name: int, parameter: int) -> int:
    buffer = _named(gl, name)
    usage = GL.STATIC_ATI if buffer.facts.usage == GL.STATIC_DRAW else GL.DYNAMIC_ATI
    values: dict[int, int] = {GL.OBJECT_BUFFER_SIZE_ATI: buffer.facts.size, GL.OBJECT_BUFFER_USAGE_ATI: usage}
    return values[check_enum("object buffer parameter", parameter, values)]


@command("glFreeObjectBufferATI", listed=False)
def free_object_buffer(gl: Machine, name: int) -> None:
    gl.core.discard_buffer(_named(gl, name).handle)
    gl.shared.object_buffers.release(name)


@query("glGetArrayObject{f,i}vATI")
def get_array_object(gl: Machine, array: int, parameter: int) -> int:
    pointer = array_pointers.pointer_of(gl, array)
    check_enum("array object parameter", parameter, (GL.ARRAY_OBJECT_BUFFER_ATI, GL.ARRAY_OBJECT_OFFSET_ATI))
    if not (pointer.buffer and pointer.is_object):
        return 0
    return pointer.buffer.name if parameter == GL.ARRAY_OBJECT_BUFFER_ATI else pointer.offset
