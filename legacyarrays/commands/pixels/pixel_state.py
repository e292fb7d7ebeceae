"""The layout of pixels in memory, and transfer modes, maps and zoom."""

from typing import Any

import numpy as np

from legacyarrays import slips
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import BoundsError, check_enum, check_not_negative, check_range, invalid_value
from legacyarrays.geometry.datatypes import Array, nearest_int, to_floats
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.geometry.pixel_store import Image, Layout, Size
from legacyarrays.spec import limits, table
from legacyarrays.spec.registry import GL
from legacyarrays.state import transfer
from legacyarrays.state.objects import check_object_size

BITMAP = Coding(GL.COLOR_INDEX, GL.BITMAP)
_MAPS = range(GL.PIXEL_MAP_I_TO_I, GL.PIXEL_MAP_A_TO_A + 1)
_INDEX_MAPS = (GL.PIXEL_MAP_I_TO_I, GL.PIXEL_MAP_S_TO_S)
_TRANSFER_MODES = {
    GL.MAP_COLOR, GL.MAP_STENCIL, GL.INDEX_SHIFT, GL.INDEX_OFFSET, GL.DEPTH_SCALE, GL.DEPTH_BIAS,
    *table.COLOR_SCALES, *table.COLOR_BIASES,
}  # fmt: skip
_UNPADDED = (
    "Its rows lack the padding that GL_UNPACK_ALIGNMENT asks for. They are read as a driver reads them, and zeros fill"
    " the end, in later images too"
)


def layout(gl: Machine, direction: tuple[int, ...], coding: Coding, size: Size, dimensions: int = 2) -> Layout:
    check_not_negative(width=size[0], height=size[1], depth=size[2])
    check_object_size("the pixels", size[0] * size[1] * size[2] * coding.values_per_pixel * coding.dtype.itemsize)
    return Layout(gl.state.pixel_store(direction, dimensions), coding, size)


def unpack(gl: Machine, coding: Coding, size: Size, memory: Memory, dimensions: int = 2) -> Image:
    where = layout(gl, table.UNPACK, coding, size, dimensions)
    try:
        return where.read(memory)
    except BoundsError as error:
        # Drivers do check a pixel buffer's length, so missing padding is not tolerated there.
        padded = None if gl.state.buffer_bindings.get(GL.PIXEL_UNPACK_BUFFER) else where.padded(memory)
        if padded is None:
            raise
        reason = error.reason
    slips.meet(reason, _UNPADDED)
    return where.read(padded)


def pack(gl: Machine, coding: Coding, size: Size, memory: Memory, pixels: Array, dimensions: int = 2) -> None:
    layout(gl, table.PACK, coding, size, dimensions).write(memory, pixels)


def _like(old: Any, value: float) -> Any:
    """Converts `value` to the type of `old`."""
    return value != 0 if isinstance(old, bool) else nearest_int(value) if isinstance(old, int) else float(value)


@command("glPixelTransfer{f,i}")
def pixel_transfer(gl: Machine, name: int, value: float) -> None:
    gl.values[name] = _like(gl.values[check_enum("pixel transfer mode", name, _TRANSFER_MODES)], value)


@command("glPixelZoom")
def pixel_zoom(gl: Machine, x: float, y: float) -> None:
    gl.values[GL.ZOOM_X], gl.values[GL.ZOOM_Y] = x, y


def _read_map(gl: Machine, name: int, size: int, entries: Memory) -> tuple[int, Array]:
    check_enum("pixel map", name, _MAPS)
    check_range("mapsize", size, 1, limits.PIXEL_MAP_TABLE)
    if name <= GL.PIXEL_MAP_I_TO_A and size & (size - 1):
        raise invalid_value(f"mapsize is {size}, and a map of indices needs a power of two")
    values = np.nan_to_num(to_floats(entries.array(size, "values"), normalize=name not in _INDEX_MAPS))
    return name, np.rint(values) if name == GL.PIXEL_MAP_S_TO_S else values if name in _INDEX_MAPS else values.clip(
        0, 1
    )


@command("glPixelMap{f,ui,us}v", read=_read_map)
def pixel_map(gl: Machine, name: int, entries: Array) -> None:
    gl.state.pixel_maps[name] = entries


@command("glGetPixelMap{f,ui,us}v", listed=False)
def get_pixel_map(gl: Machine, name: int, memory: Memory) -> None:
    entries = transfer.pixel_map(gl.state, check_enum("pixel map", name, _MAPS)).astype(float)
    if memory.dtype.kind == "u":
        largest = np.iinfo(memory.dtype).max
        entries = np.rint(entries if name in _INDEX_MAPS else entries * largest).clip(0, largest)
    memory.write(entries.astype(memory.dtype))
