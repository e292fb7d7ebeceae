"""Contexts with no display, over EGL."""

import ctypes
import os
from collections.abc import Callable
from ctypes import byref, c_char_p, c_int, c_uint, c_void_p
from functools import cache
from typing import Any, NamedTuple

from legacyarrays import routing
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.hosts import Host

PACKAGES = "On Debian or Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri"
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
            raise SetupError(f"headless drawing needs libEGL.so.1, which did not load ({error}). {PACKAGES}") from None
        finder = routing.router and routing.router.driver_address("eglGetProcAddress")
        self.address_of = ctypes.CFUNCTYPE(c_void_p, c_char_p)(finder or ("eglGetProcAddress", library))
        self.owner: int | None = None  # the process that started the driver
        self.made: set[int] = set()  # the layer's contexts

    def __getattr__(self, name: str) -> Any:
        address = self.address_of(name.encode())
        if not address:
            raise SetupError(f"EGL has no driver that lists its devices. {PACKAGES}")
        setattr(self, name, ctypes.CFUNCTYPE(*_SIGNATURES[name])(address))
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
        raise SetupError(f"EGL has no device to draw with. {PACKAGES}")
    wanted = str(os.environ.get(DEVICE_VARIABLE, "") if choice is None else choice).lower()
    if not wanted:
        return sorted(available, key=lambda device: device.software)
    chosen = [each for each in available if wanted in (str(each.number), "software" if each.software else "gpu")]
    if not chosen:
        raise SetupError(f"there is no device {wanted!r}; the devices are {', '.join(map(str, available))}")
    return chosen


def _attributes(*values: int) -> Any:
    return (c_int * len(values))(*values)


class EglHost(Host):
    device: Device
    _context: int | None
    _restore_glx: Callable[[], None] | None = None

    def __init__(self, device: int | str | None = None, share: "EglHost | None" = None) -> None:
        egl = self._egl = _library()
        if egl.owner not in (None, os.getpid()):
            raise ContextError("the driver would hang in a forked process: start it with spawn or forkserver instead")
        self._displaced: tuple[int | None, ...] | None = None  # the arguments that make another's context current again
        failures = []
        for self.device in [share.device] if share else candidates(devices(), device):
            self._display = egl.eglGetPlatformDisplayEXT(_PLATFORM_DEVICE, self.device.handle, None)
            self._context = self._create(share._context if share else None)
            if self._context:
                egl.owner = os.getpid()
                egl.made.add(self._context)
                return
            failures.append(f"device {self.device} gave EGL error 0x{egl.eglGetError():X}")
        raise SetupError(f"no OpenGL 3.3 core context could be made: {'; '.join(failures)}. {PACKAGES}")

    def _create(self, share: int | None) -> int | None:
        egl, config, count = self._egl, c_void_p(), c_int()
        wanted = _attributes(_SURFACE_TYPE, 0, _RENDERABLE_TYPE, _OPENGL_BIT, _NONE)
        if not (
            egl.eglInitialize(self._display, None, None)
            and egl.eglBindAPI(_OPENGL_API)
            and egl.eglChooseConfig(self._display, wanted, byref(config), 1, byref(count))
        ):
            return None
        context: int | None = egl.eglCreateContext(self._display, config, share, _attributes(*_CORE_33))
        return context

    def address_of(self, name: str) -> int | None:
        address: int | None = self._egl.address_of(name.encode())
        return address

    def make_current(self) -> None:
        egl = self._egl
        # EGL makes no context current in a thread that has one of GLX's, so that one steps aside meanwhile.
        self._restore_glx = (routing.router and routing.router.leave_glx()) or self._restore_glx
        egl.eglBindAPI(_OPENGL_API)
        other = egl.eglGetCurrentContext()
        if other != self._context:
            surfaces = egl.eglGetCurrentSurface(_DRAW), egl.eglGetCurrentSurface(_READ)
            self._displaced = (egl.eglGetCurrentDisplay(), *surfaces, other) if other not in (None, *egl.made) else None
        if not egl.eglMakeCurrent(self._display, None, None, self._context):
            raise ContextError(
                f"EGL would not make the context current (error 0x{egl.eglGetError():X}):"
                " another library's context may be current in this thread"
            )

    def is_current(self) -> bool:
        return bool(self._context and self._egl.eglGetCurrentContext() == self._context)

    def release_current(self) -> None:
        """Another library's context that this one displaced becomes current again, if it still exists."""
        displaced, self._displaced = self._displaced, None
        restore_glx, self._restore_glx = self._restore_glx, None
        if self.is_current():
            if not (displaced and self._egl.eglMakeCurrent(*displaced)):
                self._egl.eglMakeCurrent(self._display, None, None, None)
            elif routing.router:
                routing.router.follow_driver()
        if restore_glx:
            restore_glx()

    def close(self) -> None:
        if self._context and self._egl.owner == os.getpid():
            self.release_current()
            context, self._context = self._context, None
            self._egl.made.discard(context)
            self._egl.eglDestroyContext(self._display, context)

    def abandon(self) -> None:
        self.close()
