"""Contexts with no display, over EGL."""

import ctypes
import os
from collections.abc import Callable
from ctypes import byref, c_char_p, c_int, c_uint, c_void_p
from functools import cache
from typing import Any, NamedTuple

from legacyarrays import routing
from legacyarrays.errors import SetupError
from legacyarrays.hosts.windowless_host import Binding, DriverError, WindowlessHost

DEVICE_VARIABLE = "LEGACYARRAYS_DEVICE"

_NONE, _EXTENSIONS, _SURFACE_TYPE, _RENDERABLE_TYPE, _OPENGL_API = 0x3038, 0x3055, 0x3033, 0x3040, 0x30A2
_DRAW, _READ = 0x3059, 0x305A
_PLATFORM_DEVICE, _DRM_DEVICE_FILE, _OPENGL_BIT = 0x313F, 0x3233, 0x8
# Major version, minor version, the core profile, and forward compatibility.
_CORE_33 = (0x3098, 3, 0x30FB, 3, 0x30FD, 1, 0x30FC, 2, _NONE)
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "eglBindAPI": (c_uint, c_uint),
    "eglChooseConfig": (c_uint, c_void_p, c_void_p, c_void_p, c_int, c_void_p),
    "eglCreateContext": (c_void_p, c_void_p, c_void_p, c_void_p, c_void_p),
    "eglDestroyContext": (c_uint, c_void_p, c_void_p),
    "eglGetCurrentContext": (c_void_p,),
    "eglGetCurrentDisplay": (c_void_p,),
    "eglGetCurrentSurface": (c_void_p, c_int),
    "eglGetError": (c_int,),
    "eglGetPlatformDisplayEXT": (c_void_p, c_uint, c_void_p, c_void_p),
    "eglInitialize": (c_uint, c_void_p, c_void_p, c_void_p),
    "eglMakeCurrent": (c_uint, c_void_p, c_void_p, c_void_p, c_void_p),
    "eglQueryDeviceStringEXT": (c_char_p, c_void_p, c_int),
    "eglQueryDevicesEXT": (c_uint, c_int, c_void_p, c_void_p),
}


class Device(NamedTuple):
    number: int
    handle: int | None
    software: bool
    file: str

    def __str__(self) -> str:
        return f"{self.number}: {'software' if self.software else 'GPU'} {self.file}".rstrip()


class _Library:
    def __init__(self) -> None:
        try:
            library = ctypes.CDLL("libEGL.so.1")
        except OSError as error:
            raise DriverError(f"libEGL.so.1 did not load ({error})") from None
        finder = routing.router and routing.router.driver_address("eglGetProcAddress")
        self.address_of = ctypes.CFUNCTYPE(c_void_p, c_char_p)(finder or ("eglGetProcAddress", library))
        # Looking a function up clears EGL's error, so this one cannot wait until a call has failed.
        self.eglGetError = self._function("eglGetError")

    def _function(self, name: str) -> Any:
        if not (address := self.address_of(name.encode())):
            raise DriverError("EGL has no driver that lists its devices")
        return ctypes.CFUNCTYPE(*_SIGNATURES[name])(address)

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, self._function(name))
        return getattr(self, name)


_library = cache(_Library)


def devices() -> list[Device]:
    egl, handles, count = _library(), (c_void_p * 32)(), c_int()
    egl.eglQueryDevicesEXT(len(handles), handles, byref(count))
    found = []
    for number, handle in enumerate(handles[: count.value]):
        extensions = (egl.eglQueryDeviceStringEXT(handle, _EXTENSIONS) or b"").split()
        file = egl.eglQueryDeviceStringEXT(handle, _DRM_DEVICE_FILE) if b"EGL_EXT_device_drm" in extensions else b""
        found.append(Device(number, handle, b"EGL_MESA_device_software" in extensions, (file or b"").decode()))
    return found


def candidates(available: list[Device], choice: int | str | None) -> list[Device]:
    """The devices to try, in order: real GPUs first, unless the user has chosen."""
    if not available:
        raise DriverError("EGL has no device to draw with")
    wanted = str(os.environ.get(DEVICE_VARIABLE, "") if choice is None else choice).lower()
    if not wanted:
        return sorted(available, key=lambda device: device.software)
    chosen = [each for each in available if wanted in (str(each.number), "software" if each.software else "gpu")]
    if not chosen:
        raise SetupError(f"there is no device {wanted!r}; the devices are {', '.join(map(str, available))}")
    return chosen


def _attributes(*values: int) -> Any:
    return (c_int * len(values))(*values)


class EglHost(WindowlessHost):
    route = "EGL"
    device: Device
    _restore_glx: Callable[[], None] | None = None

    def __init__(self, device: int | str | None = None, share: WindowlessHost | None = None) -> None:
        super().__init__(share)
        self._egl, failures = _library(), []
        for self.device in [share.device] if isinstance(share, EglHost) else candidates(devices(), device):
            if context := self._create():
                self._adopt(context)
                return
            failures.append(f"device {self.device} gave {self._last_error()}")
        raise DriverError("; ".join(failures))

    def _create(self) -> int | None:
        egl, config, count = self._egl, c_void_p(), c_int()
        wanted = _attributes(_SURFACE_TYPE, 0, _RENDERABLE_TYPE, _OPENGL_BIT, _NONE)
        self._display = egl.eglGetPlatformDisplayEXT(_PLATFORM_DEVICE, self.device.handle, None)
        if not (
            self._display
            and egl.eglInitialize(self._display, None, None)
            and egl.eglBindAPI(_OPENGL_API)
            and egl.eglChooseConfig(self._display, wanted, byref(config), 1, byref(count))
        ):
            return None
        context: int | None = egl.eglCreateContext(self._display, config, self._shared_context, _attributes(*_CORE_33))
        return context

    def address_of(self, name: str) -> int | None:
        address: int | None = self._egl.address_of(name.encode())
        return address

    def _current_context(self) -> int | None:
        context: int | None = self._egl.eglGetCurrentContext()
        return context

    def _current_binding(self) -> Binding:
        egl = self._egl
        return egl.eglGetCurrentDisplay(), *map(egl.eglGetCurrentSurface, (_DRAW, _READ)), self._current_context()

    def _binding_of(self, context: int | None) -> Binding:
        return self._display, None, None, context

    def _bind(self, binding: Binding) -> bool:
        return bool(self._egl.eglMakeCurrent(*binding))

    def _last_error(self) -> str:
        return f"EGL error 0x{self._egl.eglGetError():X}"

    def _destroy(self, context: int) -> None:
        self._egl.eglDestroyContext(self._display, context)

    def make_current(self) -> None:
        # EGL makes no context current in a thread that has one of GLX's, so that one is released meanwhile.
        self._restore_glx = (routing.router and routing.router.leave_glx()) or self._restore_glx
        self._egl.eglBindAPI(_OPENGL_API)
        super().make_current()

    def release_current(self) -> None:
        restore_glx, self._restore_glx = self._restore_glx, None
        super().release_current()
        if restore_glx:
            restore_glx()
