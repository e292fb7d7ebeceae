"""Buffer objects."""

import numpy as np

from legacyarrays.commands import array_pointers
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, invalid_operation, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.objects import Buffer, check_object_size

_USAGES = {first + access for first in (GL.STREAM_DRAW, GL.STATIC_DRAW, GL.DYNAMIC_DRAW) for access in range(3)}


def _binding(gl: Machine, target: int) -> Buffer | None:
    if target == GL.ELEMENT_ARRAY_BUFFER:
        return gl.state.arrays.element_buffer
    return gl.state.buffer_bindings[check_enum("buffer target", target, gl.state.buffer_bindings)]


def bound(gl: Machine, target: int) -> Buffer:
    buffer = _binding(gl, target)
    if buffer is None:
        raise invalid_operation(f"no buffer is bound to {token_name(target)}")
    return buffer


def fill(gl: Machine, buffer: Buffer, size: int, data: Memory, usage: int) -> None:
    check_not_negative(size=size)
    check_object_size("the buffer", size)
    contents = np.zeros(size, np.uint8) if data.is_null else data.view(0, size).copy()
    array_pointers.changing(gl)
    buffer.data, buffer.usage, buffer.mapped, buffer.access = contents, usage, False, GL.READ_WRITE
    gl.renderer.buffers.send(buffer)
    gl.renderer.queued()


def _check_part(buffer: Buffer, offset: int, size: int) -> None:
    check_not_negative(offset=offset, size=size)
    if offset + size > len(buffer.data):
        raise invalid_value(f"bytes {offset} to {offset + size} lie outside the buffer, which has {len(buffer.data)}")
    if buffer.mapped:
        raise invalid_operation("the buffer is mapped")


def update(gl: Machine, buffer: Buffer, offset: int, size: int, data: Memory) -> None:
    _check_part(buffer, offset, size)
    if size:
        buffer.data[offset : offset + size] = data.view(0, size)
        gl.renderer.buffers.send(buffer, offset, offset + size)
        gl.renderer.queued()


def discard(gl: Machine, buffer: Buffer) -> None:
    array_pointers.detach(gl, buffer)
    bindings = gl.state.buffer_bindings
    bindings |= {target: None for target, each in bindings.items() if each is buffer}
    buffer.mapped, buffer.deleted = False, True
    gl.renderer.buffers.release(buffer)


@query("glGenBuffers")
def gen_buffers(gl: Machine, count: int) -> range:
    return gl.shared.buffers.generate(count)


@command("glDeleteBuffers", listed=False)
def delete_buffers(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "buffers"):
        if buffer := gl.shared.buffers.release(name):
            discard(gl, buffer)


@command("glIsBuffer", listed=False)
def is_buffer(gl: Machine, name: int) -> bool:
    return name in gl.shared.buffers.objects


@command("glBindBuffer", listed=False)
def bind_buffer(gl: Machine, target: int, name: int) -> None:
    _binding(gl, target)
    objects = gl.shared.buffers.objects
    if name and name not in objects:
        objects[name] = Buffer(name)
    if target == GL.ELEMENT_ARRAY_BUFFER:
        gl.state.arrays.element_buffer = objects.get(name)
    else:
        gl.state.buffer_bindings[target] = objects.get(name)


@command("glBufferData", listed=False)
def buffer_data(gl: Machine, target: int, size: int, data: Memory, usage: int) -> None:
    fill(gl, bound(gl, target), size, data, check_enum("buffer usage", usage, _USAGES))


@command("glBufferSubData", listed=False)
def buffer_sub_data(gl: Machine, target: int, offset: int, size: int, data: Memory) -> None:
    update(gl, bound(gl, target), offset, size, data)


@command("glGetBufferSubData", listed=False)
def get_buffer_sub_data(gl: Machine, target: int, offset: int, size: int, data: Memory) -> None:
    buffer = bound(gl, target)
    _check_part(buffer, offset, size)
    data.write(buffer.data[offset : offset + size])


@command("glMapBuffer", listed=False)
def map_buffer(gl: Machine, target: int, access: int) -> int:
    """What is mapped is the layer's copy, so mapping never waits for the GPU."""
    check_enum("access", access, (GL.READ_ONLY, GL.WRITE_ONLY, GL.READ_WRITE))
    buffer = bound(gl, target)
    _check_part(buffer, 0, 0)
    array_pointers.changing(gl)
    buffer.mapped, buffer.access = True, access
    return int(buffer.data.ctypes.data)


@command("glUnmapBuffer", listed=False)
def unmap_buffer(gl: Machine, target: int) -> bool:
    buffer = bound(gl, target)
    if not buffer.mapped:
        raise invalid_operation("the buffer is not mapped")
    buffer.mapped = False
    if buffer.access != GL.READ_ONLY:
        gl.renderer.buffers.send(buffer)
        gl.renderer.queued()
    return True


@query("glGetBufferParameteriv")
def get_buffer_parameter(gl: Machine, target: int, name: int) -> int:
    buffer = bound(gl, target)
    values = {GL.BUFFER_SIZE: len(buffer.data), GL.BUFFER_USAGE: buffer.usage}
    values |= {GL.BUFFER_ACCESS: buffer.access, GL.BUFFER_MAPPED: buffer.mapped}
    return values[check_enum("buffer parameter", name, values)]


@query("glGetBufferPointerv")
def get_buffer_pointer(gl: Machine, target: int, name: int) -> int:
    check_enum("buffer pointer", name, (GL.BUFFER_MAP_POINTER,))
    buffer = bound(gl, target)
    return int(buffer.data.ctypes.data) if buffer.mapped else 0
