"""Selection and feedback: buffers that are allocated if omitted, and glRenderMode's parsed results."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.constant import Constant
from legacyarrays.api.conventions.table import adapts
from legacyarrays.api.entry import Function, described
from legacyarrays.commands.current import local
from legacyarrays.errors import GLError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL, token_name

# For each feedback type: a vertex's number of coordinates, and whether a colour and texture coordinates follow.
_TYPES = {
    GL._2D: (2, False, False),
    GL._3D: (3, False, False),
    GL._3D_COLOR: (3, True, False),
    GL._3D_COLOR_TEXTURE: (3, True, True),
    GL._4D_COLOR_TEXTURE: (4, True, True),
}
_VERTEX_COUNTS = {GL.LINE_TOKEN: 2, GL.LINE_RESET_TOKEN: 2}


class GLSelectRecord:
    """One hit: its depths between 0 and 1, and the name stack. It also unpacks as those three."""

    __slots__ = ("far", "names", "near")

    def __init__(self, near: int, far: int, names: list[int]) -> None:
        self.near, self.far, self.names = near / 0xFFFFFFFF, far / 0xFFFFFFFF, names

    def __getitem__(self, key: Any) -> Any:
        return getattr(self, key) if isinstance(key, str) else (self.near, self.far, self.names)[key]

    def __repr__(self) -> str:
        return f"GLSelectRecord(near={self.near}, far={self.far}, names={self.names})"


class Vertex(NamedTuple):
    vertex: Array
    color: Array | None = None
    texture: Array | None = None


def _hits(values: Array, count: int) -> Iterator[GLSelectRecord]:
    start = 0
    for _ in range(count):
        depth, near, far = values[start : start + 3].tolist()
        yield GLSelectRecord(near, far, list(values[start + 3 : start + 3 + depth]))
        start += 3 + depth


def _primitives(values: Array, vertex_type: int, color_size: int) -> Iterator[tuple[Any, ...]]:
    coordinates, colored, textured = _TYPES[vertex_type]
    color_end = coordinates + colored * color_size
    width, start = color_end + textured * 4, 0
    while start < len(values):
        code = int(values[start])
        token = Constant(token_name(code), code)
        if code == GL.PASS_THROUGH_TOKEN:
            yield token, values[start + 1]
            start += 2
            continue
        count = int(values[start + 1]) if code == GL.POLYGON_TOKEN else _VERTEX_COUNTS.get(code, 1)
        start += 1 + (code == GL.POLYGON_TOKEN)
        rows = values[start : start + count * width].reshape(count, width)
        parts = ((row[:coordinates], row[coordinates:color_end], row[color_end:]) for row in rows)
        yield token, *(Vertex(*(part if len(part) else None for part in each)) for each in parts)  # type: ignore[arg-type]
        start += count * width


def _buffer(call: str, size: int, given: Any, dtype: str) -> Any:
    if given is None:
        size = arguments.integer(call, "size", size)
        return np.zeros(size if 0 <= size <= limits.OBJECT_BYTES // 4 else 0, dtype)
    memory = arguments.memory(call, "buffer", given, np.dtype(dtype))
    return memory.array(memory.size // 4) if memory.temporary else given


@adapts("glSelectBuffer")
def _select_buffer(name: str, raw: Function) -> Function:
    def call(size: int, buffer: Any = None) -> Any:
        raw(size, buffer := _buffer(name, size, buffer, "I"))
        return buffer

    return call


@adapts("glFeedbackBuffer")
def _feedback_buffer(name: str, raw: Function) -> Function:
    def call(size: int, type: int, buffer: Any = None) -> Any:
        raw(size, type, buffer := _buffer(name, size, buffer, "f"))
        return buffer

    return call


@adapts("glRenderMode")
def _render_mode(name: str, raw: Function) -> Function:
    def call(newMode: int) -> Any:
        gl: Any = getattr(local, "machine", None)
        old = gl.render_mode if gl else GL.RENDER
        count = raw(newMode) or 0
        if old == GL.RENDER:
            return count
        if count < 0:
            buffer = "glSelectBuffer" if old == GL.SELECT else "glFeedbackBuffer"
            raise described(GLError(GL.STACK_OVERFLOW, f"the buffer given to {buffer} is too small", name))
        if old == GL.SELECT:
            output = gl.common.selection
            return list(_hits(Memory.at(output.data or 0, np.dtype("I")).array(output.size), count))
        output, color_size = gl.common.feedback, 1 if gl.common.target.color_index else 4
        values = Memory.at(output.data or 0, np.dtype("f")).array(count).copy()
        return list(_primitives(values, output.type, color_size))

    return call
