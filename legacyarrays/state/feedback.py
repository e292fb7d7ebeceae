"""The state of feedback and selection, and the program's buffers that they fill."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from legacyarrays.errors import check_not_negative
from legacyarrays.geometry.datatypes import Array, clamp
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL

# The coordinates of a vertex, and whether a colour and texture coordinates follow.
TYPES = {
    GL._2D: (2, False, False),
    GL._3D: (3, False, False),
    GL._3D_COLOR: (3, True, False),
    GL._3D_COLOR_TEXTURE: (3, True, True),
    GL._4D_COLOR_TEXTURE: (4, True, True),
}


class Output:
    """The program's buffer for selection or feedback."""

    def __init__(self, memory: Memory, size: int) -> None:
        check_not_negative(size=size)
        self.memory, self.size = memory, size
        self.values = memory.writable(size * memory.dtype.itemsize, "the buffer").view(memory.dtype)
        self.used = 0  # past `size` once the buffer has overflowed

    def add(self, values: Sequence[float] | Array) -> None:
        room = self.values[self.used : self.used + len(values)]
        with np.errstate(all="ignore"):
            room[:] = values[: len(room)]
        self.used += len(values)

    def finish(self, result: int) -> int:
        """Start again, and give the result, or -1 after an overflow."""
        used, self.used = self.used, 0
        return -1 if used > self.size else result


class Feedback:
    def __init__(self, values: Mapping[Any, Any], output: Output, vertex_type: int, indexed: bool) -> None:
        self._values, self.output, self.type, self.indexed = values, output, vertex_type, indexed
        coordinates, colored, textured = TYPES[vertex_type]
        extras = colored * (1 if indexed else 4) + textured * 4
        self.columns = [*range(coordinates), *range(4, 4 + extras)]

    def add_raster_position(self, token: int) -> None:
        values = self._values
        color = (values[GL.CURRENT_RASTER_INDEX],) if self.indexed else values[GL.CURRENT_RASTER_COLOR]
        vertex = (*values[GL.CURRENT_RASTER_POSITION], *color, *values[0, GL.CURRENT_RASTER_TEXTURE_COORDS])
        self.output.add([token, *(vertex[column] for column in self.columns)])

    def finish(self) -> int:
        return self.output.finish(self.output.used)


class Selection:
    def __init__(self, output: Output) -> None:
        self.output = output
        self.names: list[int] = []
        self._depths: tuple[float, ...] = ()  # the nearest and farthest, if there has been a hit
        self._records = 0

    def hit(self, nearest: float, farthest: float) -> None:
        self._depths = min((nearest, *self._depths)), max((farthest, *self._depths))

    def write_hit(self) -> None:
        if self._depths:
            depths = [round(clamp(float(depth)) * 0xFFFFFFFF) for depth in self._depths]
            self.output.add([len(self.names), *depths, *self.names])
            self._depths, self._records = (), self._records + 1

    def finish(self) -> int:
        self.write_hit()
        records, self._records, self.names = self._records, 0, []
        return self.output.finish(records)
