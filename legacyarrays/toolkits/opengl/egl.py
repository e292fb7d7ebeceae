"""OpenGL.EGL."""

import ctypes
from ctypes import CFUNCTYPE, c_char_p, c_int, c_size_t, c_void_p
from functools import cached_property
from typing import Any

from legacyarrays.api.error import EGLError
from legacyarrays.api.flags import FLAGS
from legacyarrays.toolkits.opengl.opaque import opaque_pointer_cls
from legacyarrays.toolkits.opengl.window_api import Names, WindowApi, by_name

_SUCCESS, _CONTEXT_LOST, _VERSION, _EXTENSIONS = 0x3000, 0x300E, 0x3054, 0x3055
_HANDLES = (
    "EGLClientBuffer", "EGLConfig", "EGLContext", "EGLDeviceEXT", "EGLDisplay", "EGLImageKHR EGLImage",
    "EGLNativeDisplayType NativeDisplayType", "EGLNativePixmapType NativePixmapType",
    "EGLNativeWindowType NativeWindowType", "EGLOutputLayerEXT", "EGLOutputPortEXT", "EGLStreamKHR", "EGLSurface",
    "EGLSync EGLSyncKHR EGLSyncNV",
)  # fmt: skip


class EGLClientPixmapHI(ctypes.Structure):
    _fields_ = (("pData", c_void_p), ("iWidth", c_int), ("iHeight", c_int), ("iStride", c_int))


_TYPES = {names: opaque_pointer_cls(names.split()[0]) for names in _HANDLES} | {
    "EGLBoolean EGLenum": ctypes.c_uint,
    "EGLint EGLNativeFileDescriptorKHR c_int": c_int,
    "EGLTime EGLTimeKHR EGLTimeNV EGLuint64KHR EGLuint64NV": ctypes.c_uint64,
    "EGLnsecsANDROID": ctypes.c_int64,
    "EGLModeMESA EGLScreenMESA EGLsizeiANDROID": c_size_t,
    # It is an integer as wide as a pointer, but programs treat it as the pointer that PyOpenGL makes it.
    "EGLAttrib EGLAttribKHR": ctypes.POINTER(c_int),
    "EGLLabelKHR EGLObjectKHR": c_void_p,
    "EGLDEBUGPROCKHR": CFUNCTYPE(None, ctypes.c_uint, c_char_p, c_int, c_void_p, c_void_p, c_char_p),
    "EGLGetBlobFuncANDROID": CFUNCTYPE(c_size_t, c_void_p, c_size_t, c_void_p, c_size_t),
    "EGLSetBlobFuncANDROID": CFUNCTYPE(None, c_void_p, c_size_t, c_void_p, c_size_t),
    "EGLClientPixmapHI": EGLClientPixmapHI,
}


class _Egl(WindowApi):
    api, types = "EGL", by_name(_TYPES)

    def __init__(self) -> None:
        super().__init__("eglGetProcAddress", "EGL")
        self._error = CFUNCTYPE(c_int)(("eglGetError", self.library))
        self._string = CFUNCTYPE(c_char_p, c_void_p, c_int)(("eglQueryString", self.library))

    def check(self, result: Any, function: Any, given: Any) -> Any:
        if FLAGS.ERROR_CHECKING and (code := self._error()) != _SUCCESS:
            details = {"result": result, "baseOperation": function, "cArguments": given, "description": None}
            raise EGLError(self._error_tokens.get(code, code), call=function.__name__, **details)
        return result

    @cached_property
    def _error_tokens(self) -> dict[int, int]:
        return {each: each for each in self.core.values() if isinstance(each, int) and _SUCCESS < each <= _CONTEXT_LOST}

    def getDisplay(self) -> Any:
        return self.core["eglGetCurrentDisplay"]() or self.core["eglGetDisplay"](None)

    def _words(self, display: Any, name: int) -> list[bytes]:
        """A display that has not been initialized gives no words, and the error that it sets is cleared."""
        text: bytes = self._string(display, name) or b""
        self._error()
        return text.split()

    def pullVersion(self) -> list[int]:
        return [int(part) for word in self._words(self.getDisplay(), _VERSION)[:1] for part in word.split(b".")]

    def pullExtensions(self) -> list[bytes]:
        return self._words(None, _EXTENSIONS) + self._words(self.getDisplay(), _EXTENSIONS)

    def feature_names(self, feature: str) -> Names:
        names = super().feature_names(feature)
        if feature == "EGL_VERSION_1_5":
            names["eglGetPlatformDisplayEXT"] = self.feature_names("EGL_EXT_platform_base")["eglGetPlatformDisplayEXT"]

        def egl_get_devices(max_count: int = 10) -> list[Any]:
            devices, count = (self.types["EGLDeviceEXT"] * max_count)(), c_int()
            names["eglQueryDevicesEXT"](max_count, devices, count)
            return list(devices[: count.value])

        return names | ({"egl_get_devices": egl_get_devices} if feature == "EGL_EXT_device_base" else {})


API = _Egl()
# The contents of OpenGL.raw.EGL._types.
BASICS = API.types | {"EGLError": EGLError, "EGLQuerier": API}
BASICS |= {name: API.core[name] for name in API.core if name.startswith(("EGL_NO_", "EGL_DEFAULT_", "EGL_DONT_"))}
