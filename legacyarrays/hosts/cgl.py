"""Contexts with no window on macOS, over CGL. Cocoa's windows belong to the main thread, but CGL works in any."""

import ctypes
from ctypes import byref, c_char_p, c_int, c_void_p
from functools import cache

from legacyarrays.hosts.windowless_host import Binding, DriverError, WindowlessHost

FRAMEWORK = "/System/Library/Frameworks/OpenGL.framework/OpenGL"
_PROFILE, _CORE, _ALLOW_OFFLINE_RENDERERS = 99, 0x3200, 96
# The core profile is the newest that the machine has. A GPU is "offline" if no screen is plugged into it.
_FORMAT = (_PROFILE, _CORE, _ALLOW_OFFLINE_RENDERERS, 0)


@cache
def _framework() -> ctypes.CDLL:
    try:
        cgl = ctypes.CDLL(FRAMEWORK)
    except OSError as error:
        raise DriverError(f"OpenGL.framework did not load ({error})") from None
    cgl.CGLGetCurrentContext.restype, cgl.CGLErrorString.restype = c_void_p, c_char_p
    return cgl


class CglHost(WindowlessHost):
    route = "CGL, with no window"

    def __init__(self, share: WindowlessHost | None = None) -> None:
        super().__init__(share)
        cgl = self._cgl = _framework()
        chosen, count, context = c_void_p(), c_int(), c_void_p()
        self._error: int = cgl.CGLChoosePixelFormat((c_int * len(_FORMAT))(*_FORMAT), byref(chosen), byref(count))
        if not chosen:
            raise DriverError(f"CGL has no pixel format for it ({self._last_error()})")
        self._error = cgl.CGLCreateContext(chosen, c_void_p(self._shared_context), byref(context))
        cgl.CGLDestroyPixelFormat(chosen)
        if not context.value:
            raise DriverError(f"CGL refused it ({self._last_error()})")
        self._adopt(context.value)

    def address_of(self, name: str) -> int | None:
        return ctypes.cast(getattr(self._cgl, name, 0), c_void_p).value

    def _current_context(self) -> int | None:
        context: int | None = self._cgl.CGLGetCurrentContext()
        return context

    def _current_binding(self) -> Binding:
        return (self._current_context(),)

    def _binding_of(self, context: int | None) -> Binding:
        return (context,)

    def _bind(self, binding: Binding) -> bool:
        self._error = self._cgl.CGLSetCurrentContext(c_void_p(binding[0]))
        return not self._error

    def _last_error(self) -> str:
        return str(self._cgl.CGLErrorString(self._error).decode(errors="replace"))

    def _destroy(self, context: int) -> None:
        self._cgl.CGLDestroyContext(c_void_p(context))
