"""Pixel buffer objects, for the commands that transfer pixels.

Each such command is wrapped here, so that its own module need not know about buffers. Those modules are imported first,
so that their commands are already in the table.
"""

from dataclasses import replace
from struct import calcsize
from typing import Any

from legacyarrays.commands import rasterization  # noqa: F401
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels import pixel_rectangles  # noqa: F401
from legacyarrays.commands.table import IN_PYTHON, enter_command
from legacyarrays.commands.textures import texture_images, texture_queries  # noqa: F401
from legacyarrays.errors import invalid_operation
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import ALL_DTYPES
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL, prototype
from legacyarrays.state.objects import Buffer

_UNPACKING = "gl{,Compressed}Tex{,Sub}Image{1,2,3}D glDrawPixels glBitmap glPolygonStipple glPixelMap{f,ui,us}v"
_PACKING = "glReadPixels glGetTexImage glGetCompressedTexImage glGetPolygonStipple glGetPixelMap{f,ui,us}v"


def _value_bytes(name: str, arguments: tuple[Any, ...]) -> int:
    """The size of one value, to which the offset must be aligned.

    An invalid type gives 1, and the command refuses it.
    """
    *others, pointer = prototype(name).parameters
    if others and others[-1].name == "type":
        return ALL_DTYPES[arguments[-2]].itemsize if arguments[-2] in ALL_DTYPES else 1
    return calcsize(pointer.letter or "B")


def _within(buffer: Buffer, name: str, arguments: tuple[Any, ...]) -> Memory:
    offset, size = arguments[-1], _value_bytes(name, arguments)
    if buffer.mapped:
        raise invalid_operation("the pixel buffer is mapped")
    if offset.address % size:
        raise invalid_operation(f"the offset into the pixel buffer, {offset.address}, is no multiple of {size} bytes")
    memory = buffer.memory(offset.address)
    memory.dtype = offset.dtype
    return memory


def _unpack_from_buffer(name: str) -> None:
    read = IN_PYTHON[name].read
    assert read is not None

    def read_from_buffer(gl: Machine, *arguments: Any) -> tuple[Any, ...]:
        buffer = gl.state.buffer_bindings.get(GL.PIXEL_UNPACK_BUFFER)
        if buffer is None or arguments[-1].bytes is not None:
            return read(gl, *arguments)
        return read(gl, *arguments[:-1], _within(buffer, name, arguments))

    enter_command(replace(IN_PYTHON[name], read=read_from_buffer))


def _pack_into_buffer(name: str) -> None:
    run = IN_PYTHON[name].run

    def write_into_buffer(gl: Machine, *arguments: Any) -> None:
        buffer = gl.state.buffer_bindings.get(GL.PIXEL_PACK_BUFFER)
        if buffer is None or arguments[-1].bytes is not None:
            run(gl, *arguments)
        else:
            run(gl, *arguments[:-1], _within(buffer, name, arguments))
            buffer.send()

    enter_command(replace(IN_PYTHON[name], run=write_into_buffer))


for _name in expand(_UNPACKING):
    _unpack_from_buffer(_name)
for _name in expand(_PACKING):
    _pack_into_buffer(_name)
