"""OpenGL.error."""

from ctypes import ArgumentError

from legacyarrays.errors import ContextError as NoContext
from legacyarrays.errors import Error, GLError

__all__ = [
    "ArgumentError", "CopyError", "EGLError", "Error", "GLError", "GLUError", "GLUTError", "GLUTerror", "GLUerror",
    "GLerror", "NoContext", "NullFunctionError",
]  # fmt: skip


class CopyError(Error):
    """An array had to be converted, and OpenGL.ERROR_ON_COPY forbids that."""


class NullFunctionError(Error):
    """A function that the layer does not have was called."""


class EGLError(GLError):
    """An EGL call failed. `err` is the code that eglGetError gave."""

    def __str__(self) -> str:
        return f"{self.call or 'an EGL call'} failed with {self.err!r}"


class GLUError(Error):
    """A GLU call was given something that it cannot use."""


class GLUTError(Error):
    """A GLUT call failed."""


GLerror, GLUerror, GLUTerror = GLError, GLUError, GLUTError

DESCRIPTIONS = {
    0: b"no error", 0x500: b"invalid enumerant", 0x501: b"invalid value", 0x502: b"invalid operation",
    0x503: b"stack overflow", 0x504: b"stack underflow", 0x505: b"out of memory",
    0x506: b"invalid framebuffer operation", 0x8031: b"table too large",
}  # fmt: skip
