"""Vertex arrays: the cache, the streams, buffers, and each format that goes to the driver as it is."""

import ctypes
from collections.abc import Callable
from functools import partial

import numpy as np

from legacyarrays.check.expectations import ROUNDING, Color
from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import WHOLE, Scene, Sheet
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gl import *

_TYPES = {
    "int8": GL_BYTE,
    "uint8": GL_UNSIGNED_BYTE,
    "int16": GL_SHORT,
    "uint16": GL_UNSIGNED_SHORT,
    "int32": GL_INT,
    "uint32": GL_UNSIGNED_INT,
    "float16": GL_HALF_FLOAT,
    "float32": GL_FLOAT,
    "float64": GL_DOUBLE,
}
# A signed byte has steps of 2/255, and versions of OpenGL differ by one step in how they read it.
_SIGNED_BYTES = ROUNDING + 2


def _point(pointer: Callable[..., None], data: Array) -> None:
    pointer(_TYPES[data.dtype.name], 0, address(data))


def _four(value: Color, kind: str) -> Array:
    """A row for each corner. An integer type's largest number stands for 1."""
    one = np.iinfo(kind).max if "int" in kind else 1
    return np.array([[each * one for each in value]] * 4, np.float64).astype(kind)


def _use_square(*other_arrays: int) -> None:
    glVertexPointer(2, GL_FLOAT, 0, corners())
    for each in GL_VERTEX_ARRAY, *other_arrays:
        glEnableClientState(each)


def _quad(sheet: Sheet, what: str, color: Color, tolerance: int = ROUNDING) -> None:
    sheet.cell(what, color, tolerance)
    glDrawArrays(GL_QUADS, 0, 4)


@Scene
def static_arrays(sheet: Sheet) -> None:
    """Of two quads, the first is static. The GPU joins it to the second, which is read at each draw."""
    positions, colors = np.concatenate([corners(0, 8), corners(8, 16)]), floats(*[RED] * 8)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    glVertexPointerEXT(2, GL_FLOAT, 0, 8, positions)
    for what, static, dynamic, is_specified in (
        ("at first", RED, GREEN, True),
        ("after a change of the dynamic part", RED, BLUE, False),
        ("after the array is specified again", YELLOW, CYAN, True),
        ("with the first data again", RED, MAGENTA, True),
    ):
        colors[:4], colors[4:] = static, dynamic
        if is_specified:
            glColorPointerEXT(3, GL_FLOAT, 0, 4, colors)
        sheet.next_cell()
        glDrawArraysEXT(GL_QUADS, 0, 8)
        sheet.pixel(f"static elements, {what}", 4, 4, static)
        sheet.pixel(f"dynamic elements, {what}", 12, 12, dynamic)


@Scene
def streams(sheet: Sheet) -> None:
    """An array changes after each draw, and nothing waits for the GPU between the flushes."""
    colors = floats(*[BLACK] * 4)
    _use_square(GL_COLOR_ARRAY)
    glColorPointer(3, GL_FLOAT, 0, colors)
    for number in range(16):
        colors[:] = color = (number / 15, 1 - number / 15, number % 2)
        _quad(sheet, f"draw {number}", color)
        if number % 3:
            glFlush()


@Scene
def buffer_updates(sheet: Sheet) -> None:
    """Each draw sees the buffer as it was at its call."""
    _use_square(GL_COLOR_ARRAY)
    new_buffer(GL_ARRAY_BUFFER, _four(RED, "float32"))
    glColorPointer(3, GL_FLOAT, 0, None)
    _quad(sheet, "the first data", RED)
    glBufferSubData(GL_ARRAY_BUFFER, 0, 48, _four(GREEN, "float32"))
    _quad(sheet, "after glBufferSubData", GREEN)
    ctypes.memmove(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), _four(BLUE, "float32").tobytes(), 48)
    glUnmapBuffer(GL_ARRAY_BUFFER)
    _quad(sheet, "after glMapBuffer", BLUE)
    glBufferData(GL_ARRAY_BUFFER, 48, _four(YELLOW, "float32"), GL_STREAM_DRAW)
    _quad(sheet, "after glBufferData", YELLOW)
    new_buffer(GL_COPY_READ_BUFFER, _four(CYAN, "float32"))
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 0, 48)
    _quad(sheet, "after glCopyBufferSubData", CYAN)


@Scene
def position_formats(sheet: Sheet) -> None:
    glEnableClientState(GL_VERTEX_ARRAY)
    glTranslatef(8, 8, 0)
    for kind in "int16", "int32", "float16", "float32", "float64":
        for size in 2, 3, 4:
            rows = np.array([(x, y, 0, 2) for x, y in corners(-6, 6) * (2 if size == 4 else 1)])
            data = np.ascontiguousarray(rows[:, :size], kind)
            _point(partial(glVertexPointer, size), data)
            sheet.next_cell()
            glDrawArrays(GL_QUADS, 0, 4)
            sheet.count(f"{size} of {kind}", (0, 0, 16, 16), WHITE, 12 * 12)
    data = np.array([int(x) % 1024 | int(y) % 1024 << 10 | 1 << 30 for x, y in corners(-6, 6)], np.uint32)
    glVertexPointer(4, GL_INT_2_10_10_10_REV, 0, address(data))
    sheet.next_cell()
    glDrawArrays(GL_QUADS, 0, 4)
    sheet.count("GL_INT_2_10_10_10_REV", (0, 0, 16, 16), WHITE, 12 * 12)


@Scene
def color_formats(sheet: Sheet) -> None:
    _use_square(GL_COLOR_ARRAY)
    for kind, size in *[(each, 4) for each in _TYPES], ("uint8", 3), ("int16", 3), ("float32", 3):
        data = _four((*ORANGE, 1)[:size], kind)
        _point(partial(glColorPointer, size), data)
        _quad(sheet, f"{size} of {kind}", ORANGE, _SIGNED_BYTES if kind == "int8" else ROUNDING)
    data = _four((*ORANGE[::-1], 1), "uint8")
    _point(partial(glColorPointer, GL_BGRA), data)
    _quad(sheet, "GL_BGRA", ORANGE)
    data = np.full(4, 1023 | 614 << 10 | 205 << 20, np.uint32)
    glColorPointer(4, GL_UNSIGNED_INT_2_10_10_10_REV, 0, address(data))
    _quad(sheet, "GL_UNSIGNED_INT_2_10_10_10_REV", ORANGE)


@Scene
def normal_and_coordinate_formats(sheet: Sheet) -> None:
    _use_square(GL_NORMAL_ARRAY)
    enable(GL_LIGHTING, GL_LIGHT0)
    glLightfv(GL_LIGHT0, GL_POSITION, (-1, 0, 0, 0))
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 1, 0, 1))
    for kind in "int8", "int16", "int32", "float16", "float32", "float64":
        data = _four((-0.6, 0, 0.8), kind)
        _point(glNormalPointer, data)
        _quad(sheet, f"normals of {kind}", (0.6, 0.6, 0), _SIGNED_BYTES if kind == "int8" else ROUNDING)

    glDisable(GL_LIGHTING)
    glDisableClientState(GL_NORMAL_ARRAY)
    glEnableClientState(GL_TEXTURE_COORD_ARRAY)
    texture([RED, GREEN], [BLUE, CYAN])
    glMatrixMode(GL_TEXTURE)
    glScalef(0.25, 0.25, 1)
    for kind in "int16", "int32", "float16", "float32", "float64":
        data = np.array([(3, 1)] * 4, kind)
        _point(partial(glTexCoordPointer, 2), data)
        _quad(sheet, f"texture coordinates of {kind}", GREEN)


@Scene
def indices(sheet: Sheet) -> None:
    """The quad lies at the end of a buffer, past what 16 bits can number."""
    far = 70_000
    glEnableClientState(GL_VERTEX_ARRAY)
    new_buffer(GL_ARRAY_BUFFER, np.concatenate([np.zeros((far, 2), np.float32), corners()]))
    glVertexPointer(2, GL_FLOAT, 0, None)
    sheet.cell("the end of a long draw", WHITE)
    glDrawArrays(GL_QUADS, 0, far + 4)
    for kind in "uint8", "uint16", "uint32":
        new_buffer(GL_ELEMENT_ARRAY_BUFFER, np.array([0, 1, 2, 3, 0, 2], kind))
        for what, mode, count in ("a quad", GL_QUADS, 4), ("triangles", GL_TRIANGLES, 6):
            sheet.next_cell()
            glDrawElementsBaseVertex(mode, count, _TYPES[kind], None, far)
            sheet.count(f"{what} from indices of {kind}, with a base vertex", (0, 0, 16, 16), WHITE, 14 * 14)


@Scene
def instanced_attributes(sheet: Sheet) -> None:
    program = compiled("""#version 130
        in ivec2 shift; in vec3 tint;
        void main() {
            gl_Position = gl_ModelViewProjectionMatrix * (gl_Vertex + vec4(shift, 0, 0));
            gl_FrontColor = vec4(tint, 1);
        }""")
    glBindAttribLocation(program, 6, "shift")
    glBindAttribLocation(program, 7, "tint")
    link_and_use(program)
    _use_square()
    new_buffer(GL_ARRAY_BUFFER, np.array([(0, 0), (16, 16), (32, 32), (48, 48)], np.int16))
    glVertexAttribIPointer(6, 2, GL_SHORT, 0, None)
    new_buffer(GL_ARRAY_BUFFER, floats(RED, GREEN))
    glVertexAttribPointer(7, 3, GL_FLOAT, False, 0, None)
    for location, divisor in (6, 1), (7, 2):
        glEnableVertexAttribArray(location)
        glVertexAttribDivisor(location, divisor)
    glDrawArraysInstanced(GL_QUADS, 0, 4, 4)
    for number, color in enumerate((RED, RED, GREEN, GREEN)):
        sheet.pixel(f"instance {number}", 8 + 16 * number, 8 + 16 * number, color)
    sheet.count("around the instances", WHOLE, BLACK, 64 * 64 - 4 * 14 * 14)
