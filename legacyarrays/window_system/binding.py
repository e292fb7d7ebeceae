"""What a program has made its context current on."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from ctypes import c_int, c_void_p
from typing import NamedTuple

from legacyarrays.bridge.library import Library
from legacyarrays.spec.window_systems import EGL_SIDES, GLX_SIDES


@contextmanager
def surviving_x_errors() -> Iterator[None]:
    """X would end the process for any use of a window that has been destroyed."""
    set_handler = ctypes.CFUNCTYPE(c_void_p, c_void_p)(("XSetErrorHandler", ctypes.CDLL("libX11.so.6")))
    ignore = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)(lambda display, event: 0)
    handler = set_handler(ignore)
    try:
        yield
    finally:
        set_handler(handler)


class Binding(NamedTuple):
    """A drawable is the window system's name for a window, pixmap or pbuffer, or 0."""

    library: Library
    is_egl: bool
    display: int
    handle: int  # of the context
    drawn: int
    read: int

    def is_current(self) -> bool:
        """After its display has been closed, GLX still gives the context, but no display."""
        call, prefix = self.library.call, "egl" if self.is_egl else "glX"
        return call(f"{prefix}GetCurrentContext") == self.handle and bool(call(f"{prefix}GetCurrentDisplay"))

    def _make_current(self, drawn: int, read: int, handle: int) -> bool:
        name = "eglMakeCurrent" if self.is_egl else "glXMakeContextCurrent"
        return self.library.succeeds(name, self.display, drawn, read, handle)

    def rebind(self, drawn: int, read: int) -> bool:
        return self._make_current(drawn, read, self.handle)

    def restore(self) -> bool:
        """Make it current again, if its window is still there."""
        with nullcontext() if self.is_egl else surviving_x_errors():
            return self.rebind(self.drawn, self.read)

    def release(self) -> None:
        self._make_current(0, 0, 0)

    def size_of(self, drawable: int) -> tuple[int, int]:
        if not drawable or not (self.is_egl or self.library.call("glXGetCurrentDisplay")):
            return 0, 0
        query, sides = ("eglQuerySurface", EGL_SIDES) if self.is_egl else ("glXQueryDrawable", GLX_SIDES)
        width, height = (self.library.ask(query, self.display, drawable, side) for side in sides)
        return width, height

    def has_drawable(self) -> bool:
        with nullcontext() if self.is_egl else surviving_x_errors():
            return all(self.size())

    def size(self) -> tuple[int, int]:
        return self.size_of(self.drawn)

    @contextmanager
    def only(self, drawable: int) -> Iterator[None]:
        """Meanwhile the driver both draws into that one of the two and reads from it."""
        if self.drawn == self.read:
            yield
            return
        self.rebind(drawable, drawable)
        try:
            yield
        finally:
            self.rebind(self.drawn, self.read)
