"""Reading past an array, or from memory that is gone, is an error and never a crash."""

import ctypes
import gc
import mmap
import sys
import weakref

import numpy as np
import pytest

from legacyarrays.gl import *
from support.arrays import *
from support.scenes import lit, raises

PAST = np.array([0, 1, 2, 3, 0, 1, 2, 9], "u2")


def array_elements():
    glBegin(GL_POINTS)
    glArrayElementEXT(9)
    glEnd()


def element_array():
    glElementPointerATI(GL_UNSIGNED_SHORT, PAST)
    glEnableClientState(GL_ELEMENT_ARRAY_ATI)
    glDrawElementArrayATI(GL_QUADS, 8)


def compiled():
    glNewList(1, GL_COMPILE_AND_EXECUTE)
    try:
        glDrawArrays(GL_QUADS, 0, 10)
    finally:
        glEndList()


OVERRUNS = {
    "glDrawArraysEXT: the call reads elements 0 to 9": lambda: glDrawArraysEXT(GL_QUADS, 0, 10),
    "glDrawArrays: the call reads elements 2147483647 to": lambda: glDrawArrays(GL_QUADS, 2**31 - 1, 4),
    "glDrawArrays: the call reads elements 0 to 9": compiled,
    "glDrawElements: the call reads elements 0 to 9": lambda: glDrawElements(GL_QUADS, 8, GL_UNSIGNED_SHORT, PAST),
    "glDrawRangeElements: .* 0 to 9": lambda: glDrawRangeElements(GL_QUADS, 0, 3, 8, GL_UNSIGNED_SHORT, PAST),
    "glMultiDrawArrays: .* 6 to 9": lambda: glMultiDrawArrays(GL_QUADS, [0, 6], [4, 4], 2),
    "glMultiDrawElements: .* 0 to 9": lambda: glMultiDrawElements(GL_QUADS, [4, 8], GL_UNSIGNED_SHORT, [PAST] * 2, 2),
    "glDrawElementArrayATI: .* 0 to 9": element_array,
    "glArrayElementEXT: the call reads element 9": array_elements,
    "glArrayElement: the call reads element -1": lambda: glArrayElement(-1),
}


@pytest.mark.parametrize("where", ["dynamic", "static", "buffer"])
def test_an_overrun_names_the_call_the_array_and_the_numbers(context, where):
    use(GL_VERTEX_ARRAY, np.tile(square(0, 0), (3, 1)))
    colors = np.ones((9, 3), "f")
    if where == "buffer":
        in_buffer(GL_ARRAY_BUFFER, colors)
    glColorPointerEXT(3, GL_FLOAT, 0, 1000 * (where == "static"), None if where == "buffer" else colors)
    glEnable(GL_COLOR_ARRAY_EXT)
    for message, overrun in OVERRUNS.items():
        with raises(GL_INVALID_OPERATION, message + ".*but the (colour array has 9|vertex array has 12) elements"):
            overrun()
        assert not lit(context).any()
    glDrawArraysEXT(GL_QUADS, 0, 9)
    assert (lit(context) == covered((0, 0))).all()


def test_the_last_element_needs_no_whole_stride(context):
    glEnable(GL_VERTEX_ARRAY_EXT)
    padded = np.pad(square(0, 0), ((0, 0), (0, 3))).tobytes()
    glVertexPointerEXT(2, GL_FLOAT, 20, 4, padded[:67])
    with raises(GL_INVALID_OPERATION, r"has 3 elements \(it holds 67 bytes\)"):
        glDrawArraysEXT(GL_QUADS, 0, 4)
    glVertexPointerEXT(2, GL_FLOAT, 20, 4, padded[:68])
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert (lit(context) == covered((0, 0))).all()


def test_bad_indexed_and_multiple_draws(context):
    use(GL_VERTEX_ARRAY, square(0, 0))
    for code, message, call, *arguments in [
        (GL_INVALID_OPERATION, "index array has 8", glDrawElements, GL_QUADS, 9, GL_UNSIGNED_SHORT, PAST),
        (GL_INVALID_OPERATION, "null pointer", glDrawElements, GL_QUADS, 4, GL_UNSIGNED_SHORT, None),
        (GL_INVALID_OPERATION, "4294967295", glDrawElements, GL_POINTS, 1, GL_UNSIGNED_INT, b"\xff" * 4),
        (GL_INVALID_ENUM, "index type", glDrawElements, GL_QUADS, 4, GL_SHORT, PAST),
        (GL_INVALID_VALUE, "count", glDrawElements, GL_QUADS, -1, GL_UNSIGNED_SHORT, PAST),
        (GL_INVALID_VALUE, "end", glDrawRangeElements, GL_QUADS, 3, 2, 4, GL_UNSIGNED_SHORT, PAST),
        (GL_INVALID_VALUE, "count", glMultiDrawArrays, GL_QUADS, [0, 0], [4, -1], 2),
        (GL_INVALID_VALUE, "first", glMultiDrawArrays, GL_QUADS, [0, -1], [4, 4], 2),
        (GL_INVALID_VALUE, "drawcount", glMultiDrawArrays, GL_QUADS, [0], [4], -1),
        (GL_INVALID_OPERATION, "first", glMultiDrawArrays, GL_QUADS, [0], [4, 4], 2),
        (GL_INVALID_OPERATION, "pointers", glMultiDrawElements, GL_QUADS, [4, 4], GL_UNSIGNED_SHORT, [PAST], 2),
        (GL_INVALID_ENUM, "format", glInterleavedArrays, GL_FLOAT, 0, bytes(8)),
        (GL_INVALID_VALUE, "stride", glInterleavedArrays, GL_V2F, -1, bytes(8)),
        (GL_OUT_OF_MEMORY, "limit", glDrawArrays, GL_POINTS, 0, 2**31 - 1),
    ]:
        with raises(code, f"{call.__name__}: .*{message}"):
            call(*arguments)
    assert not lit(context).any()


@pytest.mark.parametrize("data", [None, ctypes.c_void_p(12), np.empty((0, 2), "f")], ids=["null", "offset", "empty"])
def test_an_enabled_array_with_no_data(context, data):
    glVertexPointerEXT(2, GL_FLOAT, 0, 4, data)
    glEnable(GL_VERTEX_ARRAY_EXT)
    glDrawArraysEXT(GL_QUADS, 0, 0)
    with raises(GL_INVALID_OPERATION, "vertex array has 0 elements"):
        glDrawArraysEXT(GL_QUADS, 0, 4)


@pytest.mark.parametrize("data", [object(), {"x": 1}, [[1, 2], [3]], ["a", "b"], 1.5])
def test_a_wrong_kind_of_argument(context, data):
    use(GL_VERTEX_ARRAY, square(0, 0))
    with pytest.raises(TypeError, match="glVertexPointerEXT: pointer"):
        glVertexPointerEXT(3, GL_FLOAT, 0, 0, data)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert (lit(context) == covered((0, 0))).all()


@pytest.mark.parametrize("static", [0, 4])
def test_arrays_live_for_as_long_as_they_are_specified(context, static):
    points = square(0, 0)
    alive = weakref.ref(points)
    glVertexPointerEXT(2, GL_FLOAT, 0, static, points)
    glColorPointerEXT(3, GL_FLOAT, 0, static, [[1, 1, 1]] * 4)
    glElementPointerATI(GL_UNSIGNED_BYTE, np.arange(4, dtype="u1"))
    for array in GL_VERTEX_ARRAY, GL_COLOR_ARRAY, GL_ELEMENT_ARRAY_ATI:
        glEnableClientState(array)
    del points
    gc.collect(1)
    assert alive() is not None
    glDrawElementArrayATI(GL_QUADS, 4)
    assert (lit(context) == covered((0, 0))).all()
    use(GL_VERTEX_ARRAY, square(20, 0))
    glDrawElementArrayATI(GL_QUADS, 4)
    glFinish()
    assert alive() is None


def page_before_a_hole():
    if sys.platform == "win32":  # it maps memory only at multiples of 64 KiB
        return mmap.mmap(-1, mmap.PAGESIZE)
    pages = mmap.mmap(-1, 2 * mmap.PAGESIZE)
    pages.resize(mmap.PAGESIZE)
    return pages


def test_a_raw_address_is_not_read_past_the_end_of_its_mapping(context):
    glEnable(GL_VERTEX_ARRAY_EXT)
    pages = page_before_a_hole()
    pages[-32:] = square(0, 0).tobytes()
    address = ctypes.addressof(ctypes.c_char.from_buffer(pages, mmap.PAGESIZE - 32))
    # Drivers that ignore the static count let programs get away with one that is too large.
    glVertexPointerEXT(2, GL_FLOAT, 0, 8, ctypes.c_void_p(address))
    with raises(GL_INVALID_OPERATION, "elements 0 to 7, but the vertex array at 0x.* does not reach"):
        glDrawArraysEXT(GL_QUADS, 0, 8)
    with raises(GL_INVALID_OPERATION, "glDrawElements: the index array would be 40 bytes at 0x"):
        glDrawElements(GL_POINTS, 10, GL_UNSIGNED_INT, ctypes.c_void_p(address))
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert (lit(context) == covered((0, 0))).all()
