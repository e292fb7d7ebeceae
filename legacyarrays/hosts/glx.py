"""Contexts with no window, over GLX. They are for a Unix machine that has an X server and no working EGL."""

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_char_p, c_int, c_void_p
from functools import cache
from typing import Any

from legacyarrays import routing
from legacyarrays.hosts.windowless_host import Binding, DriverError, WindowlessHost
from legacyarrays.spec.window_systems import ARB_CORE_33

_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "glXChooseFBConfig": (POINTER(c_void_p), c_void_p, c_int, c_void_p, c_void_p),
    "glXCreateContextAttribsARB": (c_void_p, c_void_p, c_void_p, c_void_p, c_int, c_void_p),
    "glXDestroyContext": (None, c_void_p, c_void_p),
    "glXGetCurrentContext": (c_void_p,),
    "glXGetCurrentDisplay": (c_void_p,),
    "glXGetCurrentDrawable": (c_void_p,),
    "glXGetCurrentReadDrawable": (c_void_p,),
    "glXMakeContextCurrent": (c_int, c_void_p, c_void_p, c_void_p, c_void_p),
}
_ErrorHandler = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
_IGNORE = _ErrorHandler(lambda display, event: 0)
# Xlib has one handler for all threads. Two that swapped it at once would leave the program without its own.
_SWAPPING_HANDLER = threading.RLock()


class _Connection:
    """The layer's own connection to the X server, which lasts as long as the process."""

    def __init__(self) -> None:
        try:
            self._x, library = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libGL.so.1")
        except OSError as error:
            raise DriverError(f"GLX did not load ({error})") from None
        # Through the bridge, these contexts would be taken for a legacy program's.
        finder = routing.router and routing.router.driver_address("glXGetProcAddressARB")
        self.address_of = ctypes.CFUNCTYPE(c_void_p, c_char_p)(finder or ("glXGetProcAddressARB", library))
        self.call = {
            name: ctypes.CFUNCTYPE(*types)(self.address_of(name.encode())) for name, types in _SIGNATURES.items()
        }
        for provide in routing.display_providers:
            provide()
        self._x.XInitThreads()
        self._x.XOpenDisplay.restype = self._x.XSetErrorHandler.restype = c_void_p
        self.display: int = self._x.XOpenDisplay(None)
        if not self.display:
            name = os.environ.get("DISPLAY")
            raise DriverError(f"GLX cannot open the display {name}" if name else "GLX has no DISPLAY")

    def first_config(self) -> int | None:
        screen, count = self._x.XDefaultScreen(c_void_p(self.display)), c_int()
        configs = self.call["glXChooseFBConfig"](self.display, screen, (c_int * 1)(), byref(count))
        if not configs:
            return None
        first: int = configs[0]
        self._x.XFree(configs)
        return first

    @contextmanager
    def surviving_errors(self, display: int | None) -> Iterator[None]:
        """Xlib would end the process when GLX refuses a request."""
        with _SWAPPING_HANDLER:
            handler = self._x.XSetErrorHandler(_IGNORE)
            try:
                yield
            finally:
                self._x.XSync(c_void_p(display), False)
                self._x.XSetErrorHandler(c_void_p(handler))


_connection = cache(_Connection)


class GlxHost(WindowlessHost):
    route = "GLX, with no window"

    def __init__(self, share: WindowlessHost | None = None) -> None:
        super().__init__(share)
        glx = self._glx = _connection()
        create, wanted = glx.call["glXCreateContextAttribsARB"], (c_int * len(ARB_CORE_33))(*ARB_CORE_33)
        with glx.surviving_errors(glx.display):
            config = glx.first_config()
            context = config and create(glx.display, config, self._shared_context, True, wanted)
        if not context:
            raise DriverError("GLX refused it")
        self._adopt(context)

    def address_of(self, name: str) -> int | None:
        address: int | None = self._glx.address_of(name.encode())
        return address

    def _current_context(self) -> int | None:
        context: int | None = self._glx.call["glXGetCurrentContext"]()
        return context

    def _current_binding(self) -> Binding:
        parts = "Display", "Drawable", "ReadDrawable", "Context"
        return tuple(self._glx.call[f"glXGetCurrent{part}"]() for part in parts)

    def _binding_of(self, context: int | None) -> Binding:
        return self._glx.display, None, None, context

    def _bind(self, binding: Binding) -> bool:
        if not binding[0]:  # the displaced context's display has been closed
            return False
        with self._glx.surviving_errors(binding[0]):
            return bool(self._glx.call["glXMakeContextCurrent"](*binding))

    def _last_error(self) -> str:
        return "GLX refused it"

    def _destroy(self, context: int) -> None:
        self._glx.call["glXDestroyContext"](self._glx.display, context)
