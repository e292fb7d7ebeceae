"""Buffer objects: their names and queries. The core binds, fills and maps them."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, invalid_operation, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.objects import Buffer


def bound(gl: Machine, target: int) -> Buffer:
    buffer = gl.state.buffer_bindings[check_enum("buffer target", target, gl.state.buffer_bindings)]
    if buffer is None:
        raise invalid_operation(f"no buffer is bound to {token_name(target)}")
    return buffer


def _check_part(buffer: Buffer, offset: int, size: int) -> None:
    check_not_negative(offset=offset, size=size)
    if offset + size > buffer.facts.size:
        raise invalid_value(f"bytes {offset} to {offset + size} lie outside the buffer, which has {buffer.facts.size}")
    if buffer.mapped:
        raise invalid_operation("the buffer is mapped")


@query("glGenBuffers")
def gen_buffers(gl: Machine, count: int) -> range:
    return gl.shared.buffers.generate(count)


@command("glDeleteBuffers", listed=False)
def delete_buffers(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "buffers"):
        if buffer := gl.shared.buffers.release(name):
            gl.core.discard_buffer(buffer.handle)


@command("glGetBufferSubData", listed=False)
def get_buffer_sub_data(gl: Machine, target: int, offset: int, size: int, data: Memory) -> None:
    buffer = bound(gl, target)
    _check_part(buffer, offset, size)
    data.write(buffer.data[offset : offset + size])


@query("glGetBufferParameter{i,i64}v")
def get_buffer_parameter(gl: Machine, target: int, name: int) -> int:
    facts = bound(gl, target).facts
    values: dict[int, int] = {GL.BUFFER_SIZE: facts.size, GL.BUFFER_USAGE: facts.usage}
    values |= {
        GL.BUFFER_ACCESS: facts.access,
        GL.BUFFER_MAPPED: facts.mapped,
        GL.BUFFER_ACCESS_FLAGS: facts.access_flags,
    }
    values |= {GL.BUFFER_MAP_OFFSET: facts.map_offset, GL.BUFFER_MAP_LENGTH: facts.map_length}
    return values[check_enum("buffer parameter", name, values)]


@query("glGetBufferPointerv")
def get_buffer_pointer(gl: Machine, target: int, name: int) -> int:
    check_enum("buffer pointer", name, (GL.BUFFER_MAP_POINTER,))
    buffer = bound(gl, target)
    return int(buffer.data.ctypes.data + buffer.facts.map_offset) if buffer.mapped else 0
