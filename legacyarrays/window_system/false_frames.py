"""The swaps that a C program's toolkit makes for itself, which are none of the program's frames."""

import ctypes
import mmap
from contextlib import suppress
from ctypes import c_int, c_long, c_void_p
from functools import cache
from pathlib import Path

from legacyarrays.window_system.binding import Binding, surviving_x_errors


@cache
def has_glfw() -> bool:
    """Whether the program uses glfw, which clears and swaps each new window.

    A copy that is linked statically is recognised by one of its error messages.
    """
    with suppress(OSError), open("/proc/self/exe", "rb") as file:
        if b"/libglfw" in Path("/proc/self/maps").read_bytes():
            return True
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as program:
            return program.find(b"The GLFW library is not initialized") >= 0
    return False


class _WindowAttributes(ctypes.Structure):
    """Xlib's XWindowAttributes."""

    _fields_ = (
        ("box_and_depth", c_int * 6),
        ("visual_and_root", c_void_p * 2),
        ("class_and_gravities", c_int * 4),
        ("backing", c_long * 2),
        ("save_under", c_int),
        ("colormap", c_long),
        ("map_states", c_int * 2),
        ("event_masks", c_long * 3),
        ("override_redirect", c_int),
        ("screen", c_void_p),
    )


def _is_unmanaged(binding: Binding) -> bool:
    attributes = _WindowAttributes()
    with surviving_x_errors():
        describe = ctypes.CDLL("libX11.so.6").XGetWindowAttributes
        describe(c_void_p(binding.display), c_void_p(binding.drawn), ctypes.byref(attributes))
    return bool(attributes.override_redirect)


class Menus:
    """freeglut draws its menus with OpenGL, in small windows that no window manager handles."""

    def __init__(self) -> None:
        self._first_window = self._its_width = 0

    def is_menu(self, binding: Binding) -> bool:
        if not self._first_window:
            self._first_window, self._its_width = binding.drawn, binding.size()[0]
        if binding.is_egl or binding.drawn == self._first_window:
            return False
        # A full-screen window is unmanaged too.
        return binding.size()[0] < self._its_width and _is_unmanaged(binding)
