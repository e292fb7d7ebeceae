"""The polygon stipple, to which the pixel storage modes apply."""

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels.pixel_state import BITMAP, pack, unpack
from legacyarrays.commands.table import command
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL

_STIPPLE = (GL.POLYGON_STIPPLE, GL.POLYGON_STIPPLE)
_ROW = np.dtype("<u4")


def _read_stipple(gl: Machine, mask: Memory) -> tuple[tuple[int, ...]]:
    rows = np.packbits(unpack(gl, BITMAP, (32, 32, 1), mask).pixels, bitorder="little").view(_ROW)
    return (tuple(rows.tolist()),)


@command("glPolygonStipple", read=_read_stipple)
def polygon_stipple(gl: Machine, rows: tuple[int, ...]) -> None:
    gl.state.set(_STIPPLE, rows)


@command("glGetPolygonStipple", listed=False)
def get_polygon_stipple(gl: Machine, mask: Memory) -> None:
    bits = np.unpackbits(np.array(gl.values[_STIPPLE], _ROW).view(np.uint8), bitorder="little")
    pack(gl, BITMAP, (32, 32, 1), mask, bits.reshape(1, 32, 32, 1))
