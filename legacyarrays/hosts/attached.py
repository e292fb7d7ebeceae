"""A context that other code has made and keeps current."""

import ctypes
import sys
from collections.abc import Callable
from ctypes import c_char_p, c_void_p
from typing import Any

from legacyarrays.errors import SetupError
from legacyarrays.hosts import Host

# A library, its function that gives the current context, and the one that finds functions.
_WINDOW_SYSTEMS = {
    "linux": [
        ("libEGL.so.1", "eglGetCurrentContext", "eglGetProcAddress"),
        ("libGLX.so.0", "glXGetCurrentContext", "glXGetProcAddressARB"),
        ("libGL.so.1", "glXGetCurrentContext", "glXGetProcAddressARB"),
    ],
    "win32": [("opengl32.dll", "wglGetCurrentContext", "wglGetProcAddress")],
    "darwin": [("/System/Library/Frameworks/OpenGL.framework/OpenGL", "CGLGetCurrentContext", "")],
}


class AttachedHost(Host):
    def __init__(self) -> None:
        for path, current, finder in _WINDOW_SYSTEMS.get(sys.platform, _WINDOW_SYSTEMS["linux"]):
            try:
                self._library = ctypes.CDLL(path)
            except OSError:
                continue
            self.current_handle: Callable[[], int | None] = ctypes.CFUNCTYPE(c_void_p)((current, self._library))
            self.handle = self.current_handle()
            if self.handle:
                self._find: Any = finder and ctypes.CFUNCTYPE(c_void_p, c_char_p)((finder, self._library))
                return
        raise SetupError("attach() needs an OpenGL context that is current in this thread, and there is none")

    def address_of(self, name: str) -> int | None:
        found = self._find(name.encode()) if self._find else None
        return found or ctypes.cast(getattr(self._library, name, None) or 0, c_void_p).value
