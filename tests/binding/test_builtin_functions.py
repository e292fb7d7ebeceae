"""The builtin functions convert arguments as api/arguments.py does, and run no Python to do so."""

import array
import ctypes
import gc
import inspect
import pickle
import sys
import weakref
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

from legacyarrays import gl
from legacyarrays.api.flags import FLAGS
from legacyarrays.errors import BoundsError, ContextError
from legacyarrays.gl import *

COLOR = [0.25, 0.5, 0.75]
SQUARE = [[8, 8], [56, 8], [56, 56], [8, 56]]


def without_python(function, *arguments):
    entered, earlier = [], sys.getprofile()
    gc.disable()
    sys.setprofile(lambda frame, event, _: event == "call" and entered.append(frame.f_code.co_qualname))
    try:
        result = function(*arguments)
    finally:
        sys.setprofile(earlier)
        gc.enable()
    assert entered == []
    return result


def color():
    return glGetFloatv(GL_CURRENT_COLOR)[:3].tolist()


def square_is_drawn(context, draw=lambda: glDrawArrays(GL_QUADS, 0, 4)):
    glClear(GL_COLOR_BUFFER_BIT)
    glEnableClientState(GL_VERTEX_ARRAY)
    draw()
    return np.count_nonzero(context.read_pixels()[..., 0]) == 48 * 48


def test_a_command_is_a_builtin_that_has_its_name():
    assert repr(glVertex3f) == "<built-in function glVertex3f>"
    assert (glVertex.__name__, glColorPointerub.__qualname__) == ("glVertex", "glColorPointerub")
    assert pickle.loads(pickle.dumps(glVertex3f)) is glVertex3f


@pytest.mark.parametrize(
    "kind", [float, np.float32, np.float64, ctypes.c_float, ctypes.c_double, np.array, np.atleast_1d]
)
def test_real_scalars(context, kind):
    without_python(glColor3f, *map(kind, COLOR))
    assert color() == COLOR


@pytest.mark.parametrize(
    "kind", [int, float, np.uint8, np.int64, np.float32, ctypes.c_ubyte, lambda value: value - 256]
)
def test_whole_scalars(context, kind):
    without_python(glColor3ub, *map(kind, [255, 0, 51]))
    assert color() == pytest.approx([1, 0, 0.2])


@pytest.mark.parametrize("value", [True, GL_TRUE, 2, np.True_, 1.0])
def test_booleans(context, value):
    glDepthMask(False)
    without_python(glDepthMask, value)
    assert glGetBooleanv(GL_DEPTH_WRITEMASK) == 1


VECTORS = {
    "tuple": tuple(COLOR),
    "list": COLOR,
    "named tuple": namedtuple("Color", "r g b")(*COLOR),
    "nested": [COLOR],
    "numpy scalars": [*np.float32(COLOR)],
    "ctypes scalars": [*map(ctypes.c_float, COLOR)],
    "float32": np.float32(COLOR),
    "float64": np.float64(COLOR),
    "column": np.float32([COLOR, COLOR]).T.copy()[:, 1],
    "reversed": np.float64(COLOR[::-1])[::-1],
    "bytes": np.float32(COLOR).tobytes(),
    "ctypes": (ctypes.c_float * 3)(*COLOR),
    "array": array.array("d", COLOR),
    "memoryview": memoryview(np.float32(COLOR).tobytes()),
    "address": ctypes.c_void_p((_kept := np.float32(COLOR)).ctypes.data),
}


@pytest.mark.parametrize("kind", VECTORS)
def test_vectors(context, kind):
    without_python(glColor3fv, VECTORS[kind])
    assert color() == COLOR


@pytest.mark.parametrize(
    "call",
    [
        lambda: glColor3f(*map(Fraction, COLOR)),
        lambda: glColor3f(0.25, blue=0.75, green=0.5),
        lambda: glColor3f(*map(Fraction, COLOR), 0),
        lambda: glColor3fv(np.array(COLOR, ">f4")),
        lambda: glColor3fv(np.float16(COLOR)),
        lambda: glColor3fv(_kept.ctypes.data_as(ctypes.POINTER(ctypes.c_float))),
        lambda: glColor((ctypes.c_float * 3)(*COLOR)),
    ],
)
def test_odd_arguments_reach_the_same_command(context, call):
    call()
    assert color() == COLOR


@pytest.mark.parametrize(
    ("name", "arguments", "error"),
    [
        ("glColor3f", (1, 2), TypeError),
        ("glColor3f", (1, 2, "3"), TypeError),
        ("glColor3f", (1, 2, 3j), TypeError),
        ("glColor3ub", (1, 2, 0.5), TypeError),
        ("glColor3fv", ([0, 0],), BoundsError),
        ("glColor3fv", ([[0, 0], [0]],), TypeError),
        ("glColor3fv", ([0, None, 0],), TypeError),
        ("glColor3fv", (None,), BoundsError),
        ("glColor3fv", (ctypes.c_void_p(12),), BoundsError),
        ("glColor", ([0, 0],), ValueError),
        ("glColor", (), ValueError),
    ],
)
def test_wrong_arguments_change_nothing(context, name, arguments, error):
    with pytest.raises(error, match=name):
        getattr(gl, name)(*arguments)
    assert color() == [1, 1, 1]


def test_fractions_in_a_whole_form_are_kept(context):
    glTexCoord2i(0.5, 2)
    assert glGetFloatv(GL_CURRENT_TEXTURE_COORDS).tolist() == [0.5, 2, 0, 1]


MATRIX = np.arange(16.0).reshape(4, 4)


@pytest.mark.parametrize("matrix", [MATRIX.tolist(), [*MATRIX], np.asfortranarray(MATRIX), MATRIX.astype(np.int16)])
def test_matrices(context, matrix):
    without_python(glLoadMatrixf, matrix)
    answer = without_python(glGetFloatv, GL_MODELVIEW_MATRIX)
    assert answer.dtype == np.float32
    assert answer.tolist() == MATRIX.tolist()


def test_answers(context, monkeypatch):
    assert type(without_python(glGetInteger, GL_MATRIX_MODE)) is np.intc
    place = (ctypes.c_int * 4)()
    assert without_python(glGetIntegerv, GL_VIEWPORT, place) is place
    assert place[:] == [0, 0, 64, 64]
    assert glGetIntegerv(GL_MATRIX_MODE, one := ctypes.c_int()) == one.value == GL_MODELVIEW
    with pytest.raises(BoundsError):
        glGetIntegerv(GL_VIEWPORT, (ctypes.c_int * 3)())
    with pytest.raises(TypeError, match="cannot be written"):
        glGetIntegerv(GL_VIEWPORT, bytes(16))
    monkeypatch.setattr(FLAGS, "SIZE_1_ARRAY_UNPACK", False)
    assert glGetIntegerv(GL_MATRIX_MODE).shape == (1,)


@pytest.mark.parametrize("vertices", [SQUARE, np.float32(SQUARE), np.array(SQUARE), np.float32(SQUARE).T.copy().T])
def test_pointers(context, vertices):
    assert without_python(glVertexPointer, 2, GL_FLOAT, 0, vertices) is vertices
    assert square_is_drawn(context)
    glVertexPointer(2, GL_FLOAT, 0, None)
    assert without_python(glVertexPointerf, vertices).tolist() == SQUARE
    assert square_is_drawn(context)


def test_what_a_typed_pointer_returns_is_what_is_drawn(context):
    glVertexPointerf([[0, 0]] * 4)[:] = SQUARE
    assert square_is_drawn(context)


def test_a_column_with_its_stride_stays_where_it_is(context):
    table = np.zeros((4, 5), np.float32)
    without_python(glVertexPointer, 2, GL_FLOAT, 20, table[:, 3:])
    table[:, 3:] = SQUARE
    assert square_is_drawn(context)
    with pytest.raises(BoundsError):
        glDrawArrays(GL_POINTS, 0, 5)


def test_a_pointer_keeps_its_array_for_as_long_as_it_needs_it(context):
    kept = weakref.ref(glVertexPointer(2, GL_FLOAT, 0, np.float32(SQUARE)))
    assert kept() is not None
    assert square_is_drawn(context)
    glVertexPointer(2, GL_FLOAT, 0, None)
    assert kept() is None


def test_a_bare_number_is_never_followed(context):
    vertices = np.float32(SQUARE)
    glVertexPointer(2, GL_FLOAT, 0, vertices.ctypes.data)
    with pytest.raises(BoundsError):
        square_is_drawn(context)


def test_copies_can_be_forbidden(context, monkeypatch):
    monkeypatch.setattr(FLAGS, "ERROR_ON_COPY", True)
    with pytest.raises(gl.error.CopyError):
        glVertexPointer(2, GL_FLOAT, 0, np.float64(SQUARE))


@pytest.mark.parametrize("parts", [[[0, 1, 2], np.uint16([0, 2, 3])], [range(3), np.uint16([0, 2, 3])]])
def test_an_array_of_pointers(context, parts):
    glVertexPointer(2, GL_FLOAT, 0, SQUARE)
    assert square_is_drawn(context, lambda: glMultiDrawElements(GL_TRIANGLES, [3, 3], GL_UNSIGNED_SHORT, parts, 2))
    with pytest.raises(BoundsError):
        glMultiDrawElements(GL_TRIANGLES, [3, 3, 3], GL_UNSIGNED_SHORT, parts, 3)


def test_short_forms_of_buffers_and_elements(context):
    glBindBuffer(GL_ARRAY_BUFFER, 1)
    without_python(glBufferData, GL_ARRAY_BUFFER, np.zeros(10, np.float32), GL_STATIC_DRAW)
    without_python(glBufferSubData, GL_ARRAY_BUFFER, 8, np.float32(SQUARE))
    without_python(glVertexPointer, 2, GL_FLOAT, 0, ctypes.c_void_p(8))
    assert glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE) == 40
    assert square_is_drawn(context)
    assert square_is_drawn(context, lambda: without_python(glDrawElementsui, GL_QUADS, [0, 1, 2, 3]))


@pytest.mark.parametrize("names", [b"aa", "aa", bytearray(b"aa"), [97, 97], np.array([97, 97])])
def test_call_lists(context, names):
    glNewList(97, GL_COMPILE)
    glTranslatef(1, 0, 0)
    glEndList()
    without_python(glCallLists, names)
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3, 0] == 2


def test_an_error_in_a_block_waits_for_its_end(context):
    glBegin(GL_POINTS)
    without_python(glMatrixMode, GL_PROJECTION)
    without_python(glVertex2f, 0, 0)
    with pytest.raises(GLError, match="glMatrixMode: this call may not stand between"):
        glEnd()
    assert glGetError() == GL_NO_ERROR


def test_another_thread_has_no_context(context):
    with ThreadPoolExecutor(1) as pool, pytest.raises(ContextError):
        pool.submit(glColor3f, 0, 0, 0).result()
    assert color() == [1, 1, 1]


def test_every_builtin_shows_its_parameters():
    shown = {name: str(inspect.signature(each)) for name, each in vars(gl).items() if name[:2] == "gl" and each}
    assert shown["glColor3f"] == "(red, green, blue)"
    assert shown["glGetFloatv"] == "(pname, data=None)"
    assert shown["glDrawElementsui"] == "(mode, indices)"
