"""The few calls of Windows that the hosts need, and a window that is never shown."""

import _thread
import ctypes
import sys
from ctypes import byref, c_char_p, c_int, c_size_t, c_uint, c_void_p, c_wchar_p
from functools import cache
from typing import Any

# Each function's library, its result and its parameters.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "ChoosePixelFormat": ("gdi32", c_int, c_void_p, c_void_p),
    "CreateWindowExW": ("user32", c_void_p, c_uint, c_wchar_p, c_wchar_p, c_uint, *[c_int] * 4, *[c_void_p] * 4),
    "DefWindowProcW": ("user32", c_size_t),
    "DispatchMessageW": ("user32", c_size_t, c_void_p),
    "GetClientRect": ("user32", c_int, c_void_p, c_void_p),
    "GetDC": ("user32", c_void_p, c_void_p),
    "GetMessageW": ("user32", c_int, c_void_p, c_void_p, c_uint, c_uint),
    "GetModuleHandleW": ("kernel32", c_void_p, c_wchar_p),
    "IsWindow": ("user32", c_int, c_void_p),
    "PostMessageW": ("user32", c_int, c_void_p, c_uint, c_size_t, c_size_t),
    "RegisterClassW": ("user32", ctypes.c_ushort, c_void_p),
    "SetPixelFormat": ("gdi32", c_int, c_void_p, c_int, c_void_p),
    "WindowFromDC": ("user32", c_void_p, c_void_p),
    "wglCreateContext": ("opengl32", c_void_p, c_void_p),
    "wglDeleteContext": ("opengl32", c_int, c_void_p),
    "wglGetCurrentContext": ("opengl32", c_void_p),
    "wglGetCurrentDC": ("opengl32", c_void_p),
    "wglGetProcAddress": ("opengl32", c_void_p, c_char_p),
    "wglMakeCurrent": ("opengl32", c_int, c_void_p, c_void_p),
}
_CLASS_NAME = "legacyarrays"
_OWN_DC, _POPUP_THAT_CLIPS, _CLOSE = 0x20, 0x86000000, 0x10
_MESSAGE_BYTES = 64
# Some drivers' wglGetProcAddress gives one of these in place of null.
_NO_ADDRESS = (None, 1, 2, 3, c_void_p(-1).value)


@cache
def library(name: str) -> ctypes.CDLL:
    if sys.platform != "win32":
        raise OSError(f"{name}.dll is part of Windows")
    return ctypes.WinDLL(name, use_last_error=True)


@cache
def function(name: str) -> Any:
    home, result, *parameters = _SIGNATURES[name]
    found = library(home)[name]
    found.restype, found.argtypes = result, parameters
    return found


def call(name: str, *arguments: Any) -> Any:
    return function(name)(*arguments)


def last_error() -> str:
    if sys.platform != "win32":
        return "this is not Windows"
    return f"Windows error 0x{ctypes.get_last_error() & 0xFFFFFFFF:X}"


def gl_address(name: str) -> int | None:
    """The driver of the current context has the functions after OpenGL 1.1, and opengl32.dll has the others."""
    found: int | None = call("wglGetProcAddress", name.encode())
    return ctypes.cast(getattr(library("opengl32"), name, 0), c_void_p).value if found in _NO_ADDRESS else found


def current_window_size() -> tuple[int, int]:
    """Of the window that the current context draws in."""
    left_top_right_bottom = (c_int * 4)()
    call("GetClientRect", call("WindowFromDC", call("wglGetCurrentDC")), left_top_right_bottom)
    return left_top_right_bottom[2], left_top_right_bottom[3]


class _WindowClass(ctypes.Structure):
    """WNDCLASSW."""

    _fields_ = (
        ("style", c_uint),
        ("procedure", c_void_p),
        ("extra_bytes", c_int * 2),
        ("module", c_void_p),
        ("icon_cursor_brush_menu", c_void_p * 4),
        ("name", c_wchar_p),
    )


@cache
def _register_class() -> None:
    procedure, module = ctypes.cast(function("DefWindowProcW"), c_void_p), call("GetModuleHandleW", None)
    call("RegisterClassW", byref(_WindowClass(_OWN_DC, procedure, module=module, name=_CLASS_NAME)))


class HiddenWindow:
    """It has a thread of its own, for two reasons.

    A window dies with the thread that made it, and no other thread may destroy it. And a window whose thread reads no
    messages holds up each program that sends one to all windows.
    """

    def __init__(self) -> None:
        self._handle: int | None = None
        self._problem, is_made = "", _thread.allocate_lock()
        _register_class()
        is_made.acquire()
        # `threading` would count it among the program's threads, for which a recorded run waits.
        _thread.start_new_thread(self._live, (is_made,))
        is_made.acquire()
        if not self._handle:
            raise OSError(f"no hidden window could be made ({self._problem})")

    def _live(self, is_made: _thread.LockType) -> None:
        try:
            place, owners = (0, 0, 1, 1), (None, None, call("GetModuleHandleW", None), None)
            self._handle = call("CreateWindowExW", 0, _CLASS_NAME, "", _POPUP_THAT_CLIPS, *place, *owners)
            self._problem = last_error()
            self.device_context: int = call("GetDC", self._handle)
        finally:
            is_made.release()
        message = ctypes.create_string_buffer(_MESSAGE_BYTES)
        while call("IsWindow", self._handle) and call("GetMessageW", message, None, 0, 0) > 0:
            call("DispatchMessageW", message)

    def close(self) -> None:
        call("PostMessageW", self._handle, _CLOSE, 0, 0)
