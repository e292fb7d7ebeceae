"""OpenGL.arrays.vbo: an array that copies itself into a buffer object when it is bound."""

import contextlib
import ctypes
import weakref
from typing import Any

import numpy as np

from legacyarrays import gl
from legacyarrays.api.arrays import ArrayDatatype
from legacyarrays.api.text import as_str
from legacyarrays.binding.offsets import BufferOffset
from legacyarrays.commands import buffers
from legacyarrays.commands.current import local
from legacyarrays.geometry.datatypes import Array

__all__ = ["VBO", "VBOOffset", "get_implementation", "mapVBO"]

# The collector may run in the middle of a GL call or in another thread, so buffers wait here for the next bind.
_ORPHANS: "weakref.WeakKeyDictionary[Any, list[int]]" = weakref.WeakKeyDictionary()


def get_implementation(*_: Any) -> Any:
    return gl


def _orphans() -> list[int]:
    return _ORPHANS.setdefault(local.machine, []) if hasattr(local, "machine") else []


class VBO(BufferOffset):
    """Stands for offset 0 wherever a pointer is wanted, and `vbo + n` for offset n."""

    _no_cache_ = True
    offset = 0
    implementation = gl

    def __init__(
        self, data: Any, usage: Any = "GL_DYNAMIC_DRAW", target: Any = "GL_ARRAY_BUFFER", size: int | None = None
    ) -> None:
        self.usage, self.target, self.size = usage, target, size or 0
        self.buffers: list[int] = []
        self._orphans: list[int] = []  # of the context that made its buffer
        self._changes: list[tuple[int, int]] = []
        self.set_array(data, size)

    def resolve(self, value: Any) -> Any:
        return getattr(gl, as_str(value).removesuffix("_ARB")) if isinstance(value, (str, bytes)) else value

    def set_array(self, data: Any, size: int | None = None) -> None:
        self.data, self.copied = data, False
        if size is not None or data is not None:
            self.size = ArrayDatatype.arrayByteCount(data) if size is None else size

    def __setitem__(self, place: slice | int, values: Any) -> None:
        """The rows go to the buffer at the next bind."""
        self.data[place] = values
        rows = range(len(self.data))[place if isinstance(place, slice) else slice(place, place + 1 or None)]
        if self.copied and rows:
            self._changes.append((min(rows[0], rows[-1]), max(rows[0], rows[-1]) + 1))

    def __getitem__(self, place: Any) -> Any:
        return self.data[place]

    def __len__(self) -> int:
        return len(self.data)

    def __bool__(self) -> bool:
        return True

    def __getattr__(self, name: str) -> Any:
        if name == "data" or name.startswith("__"):
            raise AttributeError(name)
        return getattr(self.data, name)

    def create_buffers(self) -> list[int]:
        if not self.buffers:
            self.target, self.usage = self.resolve(self.target), self.resolve(self.usage)
            self.buffers.append(int(gl.glGenBuffers(1)))
            self._orphans = _orphans()
            weakref.finalize(self, self._orphans.extend, self.buffers)
        return self.buffers

    def copy_data(self) -> None:
        changes, self._changes = self._changes, []
        if not self.copied:
            gl.glBufferData(self.target, self.size, self.data, self.usage)
            self.copied = True
            return
        for start, stop in changes:
            rows = np.asarray(memoryview(self.data))[start:stop]
            gl.glBufferSubData(self.target, start * rows[:1].nbytes, rows)

    def delete(self) -> None:
        gl.glDeleteBuffers(self.buffers)
        self.buffers.clear()
        self.copied = False

    def __int__(self) -> int:
        return self.create_buffers()[0]

    __index__ = __int__

    def bind(self) -> None:
        if self._orphans or not self.buffers:
            orphans = _orphans()
            while orphans:
                gl.glDeleteBuffers([orphans.pop()])
            self.create_buffers()
        gl.glBindBuffer(self.target, self.buffers[0])
        if self._changes or not self.copied:
            self.copy_data()

    def unbind(self) -> None:
        gl.glBindBuffer(self.resolve(self.target), 0)

    def __add__(self, other: Any) -> "VBOOffset":
        return VBOOffset(self, int(getattr(other, "offset", other)))

    def __enter__(self) -> None:
        self.bind()

    def __exit__(self, *_: object) -> None:
        self.unbind()


class VBOOffset(BufferOffset):
    def __init__(self, vbo: VBO, offset: int) -> None:
        self.vbo = vbo
        self._as_parameter_ = self.offset = offset

    def __getattr__(self, name: str) -> Any:
        if name == "vbo" or name.startswith("__"):
            raise AttributeError(name)
        return getattr(self.vbo, name)

    def __add__(self, other: Any) -> "VBOOffset":
        return VBOOffset(self.vbo, self.offset + int(getattr(other, "offset", other)))


def mapVBO(vbo: VBO, access: int = gl.GL_READ_WRITE) -> Array:
    """The bytes of a VBO that is bound. It stays mapped until they are dropped."""
    size = int(gl.glGetBufferParameteriv(vbo.target, gl.GL_BUFFER_SIZE))
    mapped = (ctypes.c_ubyte * size).from_address(gl.glMapBuffer(vbo.target, access))
    storage = buffers.bound(local.machine, vbo.target).data

    def unmap(_keeps_alive: Array) -> None:
        with contextlib.suppress(gl.Error):
            gl.glUnmapBuffer(vbo.target)

    weakref.finalize(mapped, unmap, storage).atexit = False
    return np.frombuffer(mapped, np.uint8)  # type: ignore[call-overload,no-any-return]
