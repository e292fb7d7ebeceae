"""A context that other code has made and keeps current."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from ctypes import byref, c_char_p, c_int, c_ulong, c_void_p
from typing import Any

from legacyarrays.errors import ContextError, SetupError
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.hosts import Host, cgl, win32
from legacyarrays.spec.window_systems import EGL_SIDES, GLX_SIDES

# A library, its function that gives the current context, and the one that finds functions.
_WINDOW_SYSTEMS = {
    "linux": [
        ("libEGL.so.1", "eglGetCurrentContext", "eglGetProcAddress"),
        ("libGLX.so.0", "glXGetCurrentContext", "glXGetProcAddressARB"),
        ("libGL.so.1", "glXGetCurrentContext", "glXGetProcAddressARB"),
    ],
    "win32": [("opengl32.dll", "wglGetCurrentContext", "")],
    "darwin": [(cgl.FRAMEWORK, "CGLGetCurrentContext", "")],
}
_EGL_DRAW = 0x3059


def _libraries() -> Iterator[tuple[ctypes.CDLL, str, str]]:
    for path, current, finder in _WINDOW_SYSTEMS.get(sys.platform, _WINDOW_SYSTEMS["linux"]):
        try:
            yield ctypes.CDLL(path), current, finder
        except OSError:
            continue


def context_probes() -> set[int]:
    """The addresses of functions that all give null while this thread has no context to attach to."""
    # libglvnd's own function answers for EGL and GLX together, and makes no system call as theirs do.
    found = (getattr(each, "__glDispatchGetCurrentThreadState", None) or each[name] for each, name, _ in _libraries())
    return {ctypes.cast(function, c_void_p).value or 0 for function in found}


class AttachedHost(Host):
    def __init__(self) -> None:
        for library, current, finder in _libraries():
            self._library = library
            self.current_handle: Callable[[], int | None] = ctypes.CFUNCTYPE(c_void_p)((current, self._library))
            self.handle = self.current_handle()
            if self.handle:
                self._find: Any = finder and ctypes.CFUNCTYPE(c_void_p, c_char_p)((finder, self._library))
                return
        raise SetupError("attach() needs an OpenGL context that is current in this thread, and there is none")

    def address_of(self, name: str) -> int | None:
        if sys.platform == "win32":
            return win32.gl_address(name)
        found = self._find(name.encode()) if self._find else None
        return found or ctypes.cast(getattr(self._library, name, None) or 0, c_void_p).value


class BorrowedHost(AttachedHost):
    """The context of code that may switch to another or destroy it without a word."""

    def __init__(self, modern: Any = None) -> None:
        """`modern` is a moderngl context, which may be able to make itself current."""
        self._modern = modern
        self._activate()
        super().__init__()

    def _activate(self) -> None:
        # One that has been released, or that came from a bare loader, has no such method.
        with suppress(AttributeError):
            self._modern.__enter__()

    def is_current(self) -> bool:
        return bool(self.current_handle() == self.handle)

    def check_current(self) -> None:
        if not self.is_current():
            raise ContextError("the OpenGL context that attach() was called in is not current: make it current first")

    def make_current(self) -> None:
        if not self.is_current():
            self._activate()
        self.check_current()

    def _call(self, name: str, result: Any, *arguments: Any) -> Any:
        return ctypes.CFUNCTYPE(result, *map(type, arguments))((name, self._library))(*arguments)

    def let_go(self) -> bool:
        """Leave no context current. False if that cannot be done on this system."""
        none = c_void_p()
        if hasattr(self._library, "eglGetCurrentDisplay"):
            self._call("eglMakeCurrent", c_int, c_void_p(self._call("eglGetCurrentDisplay", c_void_p)), *[none] * 3)
        elif hasattr(self._library, "glXGetCurrentDisplay"):
            self._call("glXMakeCurrent", c_int, c_void_p(self._call("glXGetCurrentDisplay", c_void_p)), none, none)
        elif hasattr(self._library, "wglMakeCurrent"):
            self._call("wglMakeCurrent", c_int, none, none)
        elif hasattr(self._library, "CGLSetCurrentContext"):
            self._call("CGLSetCurrentContext", c_int, none)
        return not self.current_handle()

    def drawable_size(self) -> Extent | None:
        """That of the window, where the window system tells it."""
        width, height = sides = c_int(), c_int()
        places = [ctypes.cast(byref(side), c_void_p) for side in sides]
        if hasattr(self._library, "eglQuerySurface"):
            display = c_void_p(self._call("eglGetCurrentDisplay", c_void_p))
            surface = c_void_p(self._call("eglGetCurrentSurface", c_void_p, c_int(_EGL_DRAW)))
            for name, place in zip(EGL_SIDES, places, strict=True):
                self._call("eglQuerySurface", c_int, display, surface, c_int(name), place)
        elif hasattr(self._library, "glXQueryDrawable"):
            display = c_void_p(self._call("glXGetCurrentDisplay", c_void_p))
            drawable = c_ulong(self._call("glXGetCurrentDrawable", c_ulong))
            for name, place in zip(GLX_SIDES, places, strict=True):
                self._call("glXQueryDrawable", None, display, drawable, c_int(name), place)
        elif sys.platform == "win32":
            width.value, height.value = win32.current_window_size()
        return (width.value, height.value) if width.value and height.value else None
