"""Contexts on Windows with no window to show. WGL makes none without a window, so each has a hidden one."""

import ctypes
import struct
from ctypes import c_int, c_void_p

from legacyarrays.hosts import win32
from legacyarrays.hosts.win32 import call
from legacyarrays.hosts.windowless_host import Binding, DriverError, WindowlessHost
from legacyarrays.spec.window_systems import ARB_CORE_33

_DRAW_TO_WINDOW, _SUPPORT_OPENGL = 0x4, 0x20
# A PIXELFORMATDESCRIPTOR: its size, its version, the flags, RGBA, and the bits of colour.
_PIXEL_FORMAT = struct.pack("<HHIBB30x", 40, 1, _DRAW_TO_WINDOW | _SUPPORT_OPENGL, 0, 24)


class WglHost(WindowlessHost):
    route = "WGL, in a hidden window"

    def __init__(self, share: WindowlessHost | None = None) -> None:
        super().__init__(share)
        try:
            win32.library("opengl32")  # gdi32 hands the pixel formats to it
            self._window = win32.HiddenWindow()
        except OSError as error:
            raise DriverError(str(error)) from None
        try:
            self._adopt(self._create(self._window.device_context))
        except BaseException:
            self._window.close()
            raise

    def _create(self, surface: int) -> int:
        """The function that makes a core context can be found only while an old-style context is current."""
        if not call("SetPixelFormat", surface, call("ChoosePixelFormat", surface, _PIXEL_FORMAT), _PIXEL_FORMAT):
            raise DriverError(f"no pixel format has OpenGL ({self._last_error()})")
        before, old_style = self._current_binding(), call("wglCreateContext", surface)
        try:
            if not (old_style and self._bind((surface, old_style))):
                raise DriverError(f"WGL makes no context at all ({self._last_error()})")
            if not (address := win32.gl_address("wglCreateContextAttribsARB")):
                raise DriverError("the driver has only an older OpenGL")
            create = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_void_p, c_void_p, use_last_error=True)(address)
            context: int | None = create(surface, self._shared_context, (c_int * len(ARB_CORE_33))(*ARB_CORE_33))
            if not context:
                raise DriverError(f"WGL refused it ({self._last_error()})")
            return context
        finally:
            self._bind(before)
            call("wglDeleteContext", old_style)

    def address_of(self, name: str) -> int | None:
        return win32.gl_address(name)

    def _current_context(self) -> int | None:
        context: int | None = call("wglGetCurrentContext")
        return context

    def _current_binding(self) -> Binding:
        return call("wglGetCurrentDC"), self._current_context()

    def _binding_of(self, context: int | None) -> Binding:
        return context and self._window.device_context, context

    def _bind(self, binding: Binding) -> bool:
        return bool(call("wglMakeCurrent", *binding))

    def _last_error(self) -> str:
        return win32.last_error()

    def _destroy(self, context: int) -> None:
        call("wglDeleteContext", context)
        self._window.close()
