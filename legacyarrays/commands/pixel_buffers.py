"""What OpenGL 2.1 and its extensions add to the commands that move pixels: buffer objects, and packed depth-stencil.

Each of those commands gets a stage in front, so that the fixed-function modules need know of neither. Those
modules are imported here so that their commands are in the table first.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from legacyarrays.commands import rasterization  # noqa: F401
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels import pixel_rectangles, pixel_state
from legacyarrays.commands.table import COMMANDS, command
from legacyarrays.commands.textures import texture_images, texture_queries  # noqa: F401
from legacyarrays.errors import check_not_negative, invalid_operation
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.geometry.pixel_store import Image
from legacyarrays.gpu.surface import Region
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.objects import Buffer

_UNPACKING = "gl{,Compressed}Tex{,Sub}Image{1,2,3}D glDrawPixels glBitmap glPolygonStipple glPixelMap{f,ui,us}v"
_PACKING = "glReadPixels glGetTexImage glGetCompressedTexImage glGetPolygonStipple"
_LARGEST_DEPTH = 2**24 - 1


def _check_both(gl: Machine, reads: bool, draws: bool) -> None:
    for target in [gl.surface.source] * reads + [gl.renderer.target] * draws:
        if not (target.visual.depth_bits and target.visual.stencil_bits):
            raise invalid_operation("the framebuffer lacks a depth buffer or a stencil buffer")


def _write_depths(gl: Machine, write: Any, *arguments: Any) -> None:
    """They replace what is there, whatever the tests say, and no colour is written."""
    passing = {GL.DEPTH_TEST: True, GL.DEPTH_FUNC: GL.ALWAYS, GL.COLOR_WRITEMASK: (False,) * 4}
    passing |= {GL.STENCIL_TEST: False, GL.ALPHA_TEST: False, GL.INDEX_WRITEMASK: 0}
    saved = {key: gl.values[key] for key in passing}
    try:
        for key, value in passing.items():
            gl.state.set(key, value)
        write(gl, *arguments)
    finally:
        for key, value in saved.items():
            gl.state.set(key, value)


@command("glDrawPixels", read=COMMANDS["glDrawPixels"].read)
def draw_pixels(gl: Machine, image: Image) -> None:
    if image.coding.format == GL.DEPTH_STENCIL:
        _check_both(gl, reads=False, draws=True)
        if gl.render_mode == GL.RENDER:
            depths = ((image.pixels >> 8) / _LARGEST_DEPTH).astype(np.float32)
            _write_depths(gl, pixel_rectangles.draw_pixels, Image(Coding(GL.DEPTH_COMPONENT, GL.FLOAT), depths))
        image = Image(Coding(GL.STENCIL_INDEX, GL.UNSIGNED_INT), image.pixels & 0xFF)
    pixel_rectangles.draw_pixels(gl, image)


@command("glCopyPixels")
def copy_pixels(gl: Machine, x: int, y: int, width: int, height: int, buffer: int) -> None:
    if buffer == GL.DEPTH_STENCIL:
        _check_both(gl, reads=True, draws=True)
        if gl.render_mode == GL.RENDER:
            _write_depths(gl, pixel_rectangles.copy_pixels, x, y, width, height, GL.DEPTH)
        buffer = GL.STENCIL
    pixel_rectangles.copy_pixels(gl, x, y, width, height, buffer)


@command("glReadPixels", listed=False)
def read_pixels(gl: Machine, x: int, y: int, width: int, height: int, *rest: Any) -> None:
    pixel_format, pixel_type, memory = rest
    gl.surface.source.check_complete()
    if pixel_format != GL.DEPTH_STENCIL:
        pixel_rectangles.read_pixels(gl, x, y, width, height, *rest)
        return
    check_not_negative(width=width, height=height)
    layout = pixel_state.layout(gl, table.PACK, Coding(pixel_format, pixel_type), (width, height, 1))
    _check_both(gl, reads=True, draws=False)
    region = Region(x, y, width, height).within(gl.surface.source.size)
    depths, stencils = (pixel_rectangles.read_transferred(gl, each, region) for each in (GL.DEPTH, GL.STENCIL))
    packed = np.rint(depths.astype(float) * _LARGEST_DEPTH).astype(np.uint32) << 8 | (stencils & 0xFF).astype(np.uint32)
    layout.write(memory, packed, region.x - x, region.y - y)


def _within(buffer: Buffer, offset: Memory) -> Memory:
    if buffer.mapped:
        raise invalid_operation("the pixel buffer is mapped")
    memory = buffer.memory(offset.address)
    memory.dtype = offset.dtype
    return memory


def _unpack_from_buffer(name: str) -> None:
    read = COMMANDS[name].read
    assert read is not None

    def read_from_buffer(gl: Machine, *arguments: Any) -> tuple[Any, ...]:
        buffer = gl.state.buffer_bindings.get(GL.PIXEL_UNPACK_BUFFER)
        if buffer is None or arguments[-1].bytes is not None:
            return read(gl, *arguments)
        return read(gl, *arguments[:-1], _within(buffer, arguments[-1]))

    COMMANDS[name] = replace(COMMANDS[name], read=read_from_buffer)


def _pack_into_buffer(name: str) -> None:
    run = COMMANDS[name].run

    def write_into_buffer(gl: Machine, *arguments: Any) -> None:
        buffer = gl.state.buffer_bindings.get(GL.PIXEL_PACK_BUFFER)
        if buffer is None or arguments[-1].bytes is not None:
            run(gl, *arguments)
        else:
            run(gl, *arguments[:-1], _within(buffer, arguments[-1]))
            gl.renderer.buffers.send(buffer)

    COMMANDS[name] = replace(COMMANDS[name], run=write_into_buffer)


for _name in expand(_UNPACKING):
    _unpack_from_buffer(_name)
for _name in expand(_PACKING):
    _pack_into_buffer(_name)
