"""glXUseXFont, which a driver does with legacy calls of its own: a display list with one glBitmap for each glyph."""

import ctypes
from ctypes import POINTER, c_char_p, c_int, c_short, c_size_t, c_uint, c_ulong, c_ushort, c_void_p
from functools import cache
from typing import Any

import numpy as np

from legacyarrays.commands import COMMANDS
from legacyarrays.commands.machine import Machine
from legacyarrays.errors import GLError, invalid_operation, invalid_value
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL

_XY_PIXMAP = 1
_UNPACKING = {
    GL.UNPACK_ALIGNMENT: 1,
    **dict.fromkeys((GL.UNPACK_LSB_FIRST, GL.UNPACK_ROW_LENGTH, GL.UNPACK_SKIP_ROWS, GL.UNPACK_SKIP_PIXELS), 0),
}


class _Metrics(ctypes.Structure):
    """XCharStruct"""

    _fields_ = (*((name, c_short) for name in ("left", "right", "advance", "ascent", "descent")), ("flags", c_ushort))


_FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "XQueryFont": (c_void_p, c_void_p, c_ulong),
    "XFreeFontInfo": (c_int, c_void_p, c_void_p, c_int),
    "XTextExtents16": (c_int, c_void_p, c_char_p, c_int, *[POINTER(c_int)] * 3, POINTER(_Metrics)),
    "XDefaultRootWindow": (c_ulong, c_void_p),
    "XCreatePixmap": (c_ulong, c_void_p, c_ulong, c_uint, c_uint, c_uint),
    "XFreePixmap": (c_int, c_void_p, c_ulong),
    "XCreateGC": (c_void_p, c_void_p, c_ulong, c_ulong, c_void_p),
    "XFreeGC": (c_int, c_void_p, c_void_p),
    "XSetFont": (c_int, c_void_p, c_void_p, c_ulong),
    "XSetForeground": (c_int, c_void_p, c_void_p, c_ulong),
    "XFillRectangle": (c_int, c_void_p, c_ulong, c_void_p, c_int, c_int, c_uint, c_uint),
    "XDrawString16": (c_int, c_void_p, c_ulong, c_void_p, c_int, c_int, c_char_p, c_int),
    "XGetImage": (c_void_p, c_void_p, c_ulong, c_int, c_int, c_uint, c_uint, c_size_t, c_int),
    "XGetPixel": (c_ulong, c_void_p, c_int, c_int),
    "XDestroyImage": (c_int, c_void_p),
}


@cache
def _xlib() -> ctypes.CDLL:
    library = ctypes.CDLL("libX11.so.6")
    for name, (result, *parameters) in _FUNCTIONS.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, parameters
    return library


def _glyph(display: int, font: int, character: bytes, metrics: _Metrics) -> Array:
    """Its pixels, bottom row first."""
    x, width, height = _xlib(), max(metrics.right - metrics.left, 0), max(metrics.ascent + metrics.descent, 0)
    if not width or not height:
        return np.zeros((0, 0), bool)
    pixmap = x.XCreatePixmap(display, x.XDefaultRootWindow(display), width, height, 1)
    pen = x.XCreateGC(display, pixmap, 0, None)
    x.XFillRectangle(display, pixmap, pen, 0, 0, width, height)
    x.XSetFont(display, pen, font)
    x.XSetForeground(display, pen, 1)
    x.XDrawString16(display, pixmap, pen, -metrics.left, metrics.ascent, character, 1)
    image = x.XGetImage(display, pixmap, 0, 0, width, height, 1, _XY_PIXMAP)
    rows = [[x.XGetPixel(image, column, row) for column in range(width)] for row in reversed(range(height))]
    x.XDestroyImage(image)
    x.XFreeGC(display, pen)
    x.XFreePixmap(display, pixmap)
    return np.array(rows, bool)


def _make_lists(gl: Machine, display: int, font: int, codes: range, base: int) -> None:
    def call(name: str, *arguments: Any) -> Any:
        return gl.call(COMMANDS[name], arguments)

    if gl.common.compiling:
        raise invalid_operation("a display list is being compiled")
    x, metrics, unused = _xlib(), _Metrics(), c_int()
    description = x.XQueryFont(display, font)
    if not description:
        raise invalid_value(f"{font} is not an X font")
    before = {name: int(gl.values[name]) for name in _UNPACKING}
    try:
        for name, value in _UNPACKING.items():
            call("glPixelStorei", name, value)
        for name, code in enumerate(codes, base):
            character = (code & 0xFFFF).to_bytes(2, "big")
            x.XTextExtents16(description, character, 1, unused, unused, unused, metrics)
            pixels = _glyph(display, font, character, metrics)
            bits = Memory(np.packbits(pixels, axis=1))
            call("glNewList", name, GL.COMPILE)
            call("glBitmap", *pixels.shape[::-1], -metrics.left, metrics.descent - 1, metrics.advance, 0, bits)
            call("glEndList")
    finally:
        x.XFreeFontInfo(None, description, 1)
        for name, value in before.items():
            call("glPixelStorei", name, value)


def make_lists(gl: Machine, display: int, font: int, codes: range, base: int) -> None:
    try:
        _make_lists(gl, display, font, codes, base)
    except GLError as error:
        gl.note_error(error, "glXUseXFont")
