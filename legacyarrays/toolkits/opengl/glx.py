"""OpenGL.GLX, with the types of X that its functions take."""

import ctypes
from collections.abc import Callable
from ctypes import POINTER, c_int, c_uint, c_ulong, c_void_p
from typing import Any

from legacyarrays.api import c_types
from legacyarrays.api.constant import Constant
from legacyarrays.toolkits.opengl.platforms import system_library
from legacyarrays.toolkits.opengl.window_api import WindowApi, by_name


def _structure(name: str, *runs: tuple[str, Any], base: type = ctypes.Structure) -> Any:
    """Each run is the names of neighbouring fields, and their type."""
    return type(name, (base,), {"_fields_": [(field, kind) for fields, kind in runs for field in fields.split()]})


_MASKS = "red_mask green_mask blue_mask", c_ulong
_Display, _Context, _Config = (
    _structure(name, ("_opaque_struct", c_int))
    for name in ("struct__XDisplay", "struct___GLXcontextRec", "struct___GLXFBConfigRec")
)
_Visual = _structure(
    "Visual", ("ext_data", c_void_p), ("visualid", c_ulong), ("class", c_int), _MASKS,
    ("bits_per_rgb map_entries", c_int),
)  # fmt: skip
_VisualInfo = _structure(
    "XVisualInfo", ("visual", POINTER(_Visual)), ("visualid", c_ulong), ("screen depth class", c_int), _MASKS,
    ("colormap_size bits_per_rgb", c_int),
)  # fmt: skip
_EVENT = ("serial", c_ulong), ("send_event", c_int), ("display", POINTER(_Display)), ("drawable", c_ulong)
_Clobber = _structure(
    "GLXPbufferClobberEvent", ("event_type draw_type", c_int), *_EVENT, ("buffer_mask aux_buffer", c_uint),
    ("x y width height count", c_int),
)  # fmt: skip
_Swap = _structure(
    "GLXBufferSwapComplete", ("type", c_int), *_EVENT, ("event_type", c_int), ("ust msc sbc", ctypes.c_int64)
)
_Event = _structure(
    "GLXEvent", ("glxpbufferclobber", _Clobber), ("glxbufferswapcomplete", _Swap), ("pad", ctypes.c_long * 24),
    base=ctypes.Union,
)  # fmt: skip
_Hyperpipe = _structure(
    "GLXHyperpipeConfigSGIX", ("pipeName", ctypes.c_char * 80), ("channel", c_int), ("participationType", c_uint),
    ("timeSlice", c_int),
)  # fmt: skip
_STRUCTURES = _Display, _Context, _Config, _Visual, _VisualInfo, _Clobber, _Swap, _Event, _Hyperpipe
_TYPES = {each.__name__: each for each in _STRUCTURES} | {
    "Bool GLXVideoDeviceNV": c_uint,
    "Status": c_int,
    "XID Colormap Font Pixmap VisualID Window GLXContextID GLXDrawable GLXFBConfigID GLXPbuffer GLXPbufferSGIX"
    " GLXPixmap GLXVideoCaptureDeviceNV GLXVideoSourceSGIX GLXWindow": c_ulong,
    "Display": _Display,
    "GLXContext": POINTER(_Context),
    "GLXFBConfig GLXFBConfigSGIX": POINTER(_Config),
    "XPointer": ctypes.c_char_p,
    "__GLXextFuncPtr": ctypes.CFUNCTYPE(None),
}


class _Glx(WindowApi):
    api, types, assumed_version = "GLX", c_types.NAMES | by_name(_TYPES), [1, 1]

    def address(self, name: str, feature: str) -> int | None:
        """GetProcAddress gives an address for any name at all, so the extension has to be asked for."""
        return super().address(name, feature) if "_VERSION_" in feature or self(feature) else None

    def _ask(self, question: Callable[[Any, int], Any]) -> Any:
        """Ask about the current context's display and screen, or about the default display if there is no context."""
        x11 = system_library("X11")
        current = self.core["glXGetCurrentDisplay"]()
        display = current or ctypes.CFUNCTYPE(c_void_p, c_void_p)(("XOpenDisplay", x11))(None)
        if not display:
            return False
        try:
            return question(display, x11.XDefaultScreen(ctypes.cast(display, c_void_p)))
        finally:
            if not current:
                x11.XCloseDisplay(c_void_p(display))

    def pullVersion(self) -> Any:
        major, minor = c_int(), c_int()
        known = self._ask(lambda display, _: self.core["glXQueryVersion"](display, major, minor))
        return known and [major.value, minor.value]

    def pullExtensions(self) -> Any:
        return (self._ask(self.core["glXQueryExtensionsString"]) or b"").split()


API = _Glx("glXGetProcAddressARB", "GLX", "GL")
# The contents of OpenGL.raw.GLX._types, which has all of ctypes in it too.
BASICS = {name: value for name, value in vars(ctypes).items() if not name.startswith("_")} | API.types
BASICS |= {"GLXQuerier": API, "GLX_ARB_get_proc_address": Constant("GLX_ARB_get_proc_address", 1)}
