"""Qt's buffers, vertex arrays, textures and framebuffer objects, on the layer."""

import ctypes
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, partialmethod
from importlib import import_module
from typing import Any, NoReturn

from legacyarrays import gl
from legacyarrays.api.entry import Missing, present
from legacyarrays.state.textures import WRAPS
from legacyarrays.toolkits.hooks.qt.fallback import images
from legacyarrays.toolkits.hooks.qt.fallback.arguments import integer, numbers

# The collector may run in the middle of a GL call, so what it frees waits here until the context makes another object.
_ORPHANS: "weakref.WeakKeyDictionary[Any, list[Callable[[], None]]]" = weakref.WeakKeyDictionary()


def refuse(what: str) -> NoReturn:
    Missing(what)()


def binding_part(instance: Any, part: str) -> Any:
    """A module of the binding that an object's class comes from."""
    module = next(each.__module__ for each in type(instance).__mro__ if each.__module__.startswith(("PyQt", "PySide")))
    return import_module(f"{module.partition('.')[0]}.{part}")


def _memory(data: Any) -> Any:
    """PySide's VoidPtr and PyQt's voidptr may know no length."""
    return ctypes.c_void_p(int(data)) if type(data).__name__.lower() == "voidptr" else data


class Named:
    _name = 0
    _deletions: tuple[Any, ...] = ()

    def _id(self) -> int:
        return self._name

    def isCreated(self) -> bool:
        return bool(self._name)

    def _own(self, name: Any, delete: Callable[[int], None]) -> int:
        """As in Qt, the object is deleted with its wrapper."""
        waiting = _ORPHANS.setdefault(present(), [])
        self._deletions += (weakref.finalize(self, waiting.append, partial(delete, int(name))),)
        return int(name)

    def _create(self, make: Callable[[], Any], delete: Callable[[int], None]) -> bool:
        if not self._name and present():
            _delete_orphans()
            self._name = self._own(make(), delete)
        return bool(self._name)

    def destroy(self) -> None:
        for deletion in self._deletions:
            deletion()
        self._name, self._deletions = 0, ()
        _delete_orphans()


def _delete_orphans() -> None:
    waiting = _ORPHANS.get(machine, []) if (machine := present()) else []
    while waiting:
        waiting.pop()()


class QOpenGLBuffer(Named):
    bufferId = Named._id

    def __init__(self, type: Any = gl.GL_ARRAY_BUFFER) -> None:
        self._target, self._usage = integer(type), gl.GL_STATIC_DRAW
        vars(self)["release"] = partial(QOpenGLBuffer.release, type)  # Qt has it both static and not

    def create(self) -> bool:
        return self._create(lambda: gl.glGenBuffers(1), gl.glDeleteBuffers)

    def setUsagePattern(self, value: Any) -> None:
        self._usage = integer(value)

    def bind(self) -> bool:
        gl.glBindBuffer(self._target, self._name)
        return bool(self._name)

    @staticmethod
    def release(type: Any) -> None:
        gl.glBindBuffer(integer(type), 0)

    def allocate(self, data: Any, count: int | None = None) -> None:
        size, data = (data, None) if count is None else (count, _memory(data))
        gl.glBufferData(self._target, size, data, self._usage)

    def write(self, offset: int, data: Any, count: int) -> None:
        gl.glBufferSubData(self._target, offset, count, _memory(data))

    def size(self) -> int:
        return int(gl.glGetBufferParameteriv(self._target, gl.GL_BUFFER_SIZE)) if self._name else -1


class QOpenGLVertexArrayObject(Named):
    objectId = Named._id

    def __init__(self, parent: Any = None) -> None:
        """The object is made by create()."""

    def create(self) -> bool:
        return self._create(lambda: gl.glGenVertexArrays(1), gl.glDeleteVertexArrays)

    def bind(self) -> None:
        gl.glBindVertexArray(self._name)

    def release(self) -> None:
        gl.glBindVertexArray(0)

    class Binder:
        def __init__(self, array: Any) -> None:
            array.create()
            self.rebind, self.release = array.bind, array.release
            self.rebind()

        def __enter__(self) -> Any:
            return self

        def __exit__(self, *_: object) -> None:
            self.release()


@contextmanager
def _bound_texture(name: int) -> Iterator[None]:
    before = gl.glGetIntegerv(gl.GL_TEXTURE_BINDING_2D)
    gl.glBindTexture(gl.GL_TEXTURE_2D, name)
    try:
        yield
    finally:
        gl.glBindTexture(gl.GL_TEXTURE_2D, before)


class _Sized(Named):
    _size = (0, 0)

    def width(self) -> int:
        return self._size[0]

    def height(self) -> int:
        return self._size[1]


class QOpenGLTexture(_Sized):
    """Two-dimensional, from a QImage."""

    textureId = Named._id

    def __init__(self, source: Any, genMipMaps: Any = 0) -> None:
        if hasattr(source, "isNull"):
            self.setData(source, genMipMaps)
        elif integer(source) != gl.GL_TEXTURE_2D:
            refuse(f"QOpenGLTexture for {source!r}")

    def create(self) -> bool:
        return self._create(lambda: gl.glGenTextures(1), gl.glDeleteTextures)

    def setData(self, image: Any, genMipMaps: Any = 0, *rest: Any) -> None:
        if not hasattr(image, "isNull"):
            refuse("QOpenGLTexture.setData for anything but a QImage")
        if not image.isNull() and self.create():
            self._size = image.width(), image.height()
            with _bound_texture(self._name):
                images.upload(image, gl.GL_TEXTURE_2D)
                if integer(genMipMaps) == 0:
                    gl.glGenerateMipmap(gl.GL_TEXTURE_2D)
                else:
                    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MAX_LEVEL, 0)

    def _set(self, name: int, value: Any) -> None:
        self.create()
        with _bound_texture(self._name):
            gl.glTexParameteri(gl.GL_TEXTURE_2D, name, integer(value))

    setMinificationFilter = partialmethod(_set, gl.GL_TEXTURE_MIN_FILTER)
    setMagnificationFilter = partialmethod(_set, gl.GL_TEXTURE_MAG_FILTER)

    def setMinMagFilters(self, minificationFilter: Any, magnificationFilter: Any) -> None:
        self.setMinificationFilter(minificationFilter)
        self.setMagnificationFilter(magnificationFilter)

    def setWrapMode(self, *arguments: Any) -> None:
        for direction in arguments[:-1] or WRAPS:
            self._set(integer(direction), arguments[-1])

    def bind(self, unit: int | None = None) -> None:
        if unit is not None:
            gl.glActiveTexture(gl.GL_TEXTURE0 + unit)
        gl.glBindTexture(gl.GL_TEXTURE_2D, self._name)

    def release(self, unit: int | None = None) -> None:
        self.bind(unit)
        gl.glBindTexture(gl.GL_TEXTURE_2D, 0)


class QOpenGLFramebufferObject(_Sized):
    """With RGBA colours and one sample."""

    handle, isValid = Named._id, Named.isCreated

    def __init__(self, *arguments: Any) -> None:
        flat: list[Any] = [*numbers(arguments[0]), *arguments[1:]]
        width, height, *rest = flat
        self._size, self._texture = (int(width), int(height)), 0
        attachment = rest[0] if rest else 0
        attachment = attachment.attachment() if hasattr(attachment, "attachment") else attachment
        if not self._create(lambda: gl.glGenFramebuffers(1), gl.glDeleteFramebuffers):
            return
        self._texture = self._own(gl.glGenTextures(1), gl.glDeleteTextures)
        with _bound_texture(self._texture), self._bound():
            gl.glTexImage2D(gl.GL_TEXTURE_2D, 0, gl.GL_RGBA8, *self._size, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, None)
            for name in gl.GL_TEXTURE_MIN_FILTER, gl.GL_TEXTURE_MAG_FILTER:
                gl.glTexParameteri(gl.GL_TEXTURE_2D, name, gl.GL_NEAREST)
            for name in WRAPS:
                gl.glTexParameteri(gl.GL_TEXTURE_2D, name, gl.GL_CLAMP_TO_EDGE)
            gl.glFramebufferTexture2D(gl.GL_FRAMEBUFFER, gl.GL_COLOR_ATTACHMENT0, gl.GL_TEXTURE_2D, self._texture, 0)
            if integer(attachment) in (1, 2):  # CombinedDepthStencil and Depth
                depth = self._own(gl.glGenRenderbuffers(1), gl.glDeleteRenderbuffers)
                gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, depth)
                gl.glRenderbufferStorage(gl.GL_RENDERBUFFER, gl.GL_DEPTH24_STENCIL8, *self._size)
                gl.glFramebufferRenderbuffer(
                    gl.GL_FRAMEBUFFER, gl.GL_DEPTH_STENCIL_ATTACHMENT, gl.GL_RENDERBUFFER, depth
                )

    @contextmanager
    def _bound(self) -> Iterator[None]:
        before = gl.glGetIntegerv(gl.GL_FRAMEBUFFER_BINDING)
        self.bind()
        try:
            yield
        finally:
            gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, before)

    def bind(self) -> bool:
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, self._name)
        return bool(self._name)

    @staticmethod
    def bindDefault() -> bool:
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, 0)
        return True

    release = bindDefault

    def texture(self) -> int:
        return self._texture

    def size(self) -> Any:
        return binding_part(self, "QtCore").QSize(*self._size)

    def toImage(self, flipped: bool = True) -> Any:
        with self._bound():
            data = bytes(gl.glReadPixels(0, 0, *self._size, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE))
        image = binding_part(self, "QtGui").QImage
        read = image(data, *self._size, image.Format.Format_RGBA8888_Premultiplied)
        return read.convertToFormat(image.Format.Format_ARGB32_Premultiplied).mirrored(False, flipped)
