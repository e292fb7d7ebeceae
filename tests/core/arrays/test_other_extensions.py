"""The state and errors of the two ATI extensions, ANGLE_client_arrays and EXT_compiled_vertex_array."""

import ctypes
import traceback

import numpy as np
import pytest

import legacyarrays
from legacyarrays import glx
from legacyarrays.gl import *
from support.arrays import *
from support.scenes import GREEN, check_driver, color_at, lit, pixel_projection, raises

TWO_SQUARES = np.concatenate([square(0, 0), square(20, 20)])
FIRST, SECOND = np.arange(4, dtype="u2"), np.arange(4, 8, dtype="u2")
INDEX_TYPES = (GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT)


def answers(query, *arguments):
    """What the integer and the float form give."""
    found = []
    for letter in "if":
        place = np.full(1, -1, letter)
        globals()[f"glGet{query}{letter}vATI"](*arguments, place)
        found.append(place[0])
    assert found[0] == found[1]
    return found[0]


def test_element_array_state(context):
    assert_state(GL_ELEMENT_ARRAY_ATI, False)
    assert_state(GL_ELEMENT_ARRAY_TYPE_ATI, GL_UNSIGNED_INT)
    assert pointer_of(GL_ELEMENT_ARRAY_POINTER_ATI) == 0
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glEnableClientState(GL_ELEMENT_ARRAY_ATI)
    assert glIsEnabled(GL_ELEMENT_ARRAY_ATI)
    assert_state(GL_ELEMENT_ARRAY_ATI, True)
    use(GL_VERTEX_ARRAY, TWO_SQUARES)
    for index_type in INDEX_TYPES[::-1]:
        indices = SECOND.astype(DTYPE[index_type])
        glElementPointerATI(index_type, indices)
        for bad in DTYPE.keys() - INDEX_TYPES:
            with raises(GL_INVALID_ENUM, "glElementPointerATI"):
                glElementPointerATI(bad, bytes(8))
        assert_state(GL_ELEMENT_ARRAY_TYPE_ATI, index_type)
        assert pointer_of(GL_ELEMENT_ARRAY_POINTER_ATI) == indices.ctypes.data
        glDrawElementArrayATI(GL_QUADS, 4)
        assert (take_lit(context) == covered((20, 20))).all()
    glPopClientAttrib()
    assert not glIsEnabled(GL_ELEMENT_ARRAY_ATI)
    assert_state(GL_ELEMENT_ARRAY_TYPE_ATI, GL_UNSIGNED_INT)


def test_element_array_errors(context):
    use(GL_VERTEX_ARRAY, TWO_SQUARES)
    glElementPointerATI(GL_UNSIGNED_SHORT, FIRST)
    for draw in glDrawElementArrayATI, lambda mode, count: glDrawRangeElementArrayATI(mode, 0, 3, count):
        glDisableClientState(GL_ELEMENT_ARRAY_ATI)
        with raises(GL_INVALID_OPERATION, "ElementArrayATI.*not enabled"):
            draw(GL_QUADS, 4)
        glEnableClientState(GL_ELEMENT_ARRAY_ATI)
        with raises(GL_INVALID_ENUM):
            draw(GL_TRIANGLE_STRIP_ADJACENCY + 1, 4)
        with raises(GL_INVALID_VALUE):
            draw(GL_QUADS, -1)
        with raises(GL_INVALID_OPERATION, "count is 5, but the index array has 4"):
            draw(GL_QUADS, 5)
        with raises(GL_INVALID_OPERATION, "between glBegin"):
            glBegin(GL_POINTS)
            draw(GL_QUADS, 4)
            glEnd()
    with raises(GL_INVALID_VALUE, "end is 2"):
        glDrawRangeElementArrayATI(GL_QUADS, 3, 2, 4)
    assert not lit(context).any()


def test_the_element_array_and_draw_elements_ignore_each_other(context):
    use(GL_VERTEX_ARRAY, TWO_SQUARES)
    glElementPointerATI(GL_UNSIGNED_SHORT, FIRST)
    glEnableClientState(GL_ELEMENT_ARRAY_ATI)
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, SECOND)
    glDrawRangeElements(GL_QUADS, 4, 7, 4, GL_UNSIGNED_SHORT, SECOND)
    assert (take_lit(context) == covered((20, 20))).all()
    in_buffer(GL_ELEMENT_ARRAY_BUFFER, SECOND)
    in_buffer(GL_ARRAY_BUFFER, SECOND)
    glElementPointerATI(GL_UNSIGNED_SHORT, ctypes.c_void_p(FIRST.ctypes.data))
    glDrawRangeElementArrayATI(GL_QUADS, 0, 3, 4)
    assert (take_lit(context) == covered((0, 0))).all()


def test_lists_copy_the_elements_and_hold_no_pointer_or_object_call(context):
    indices = SECOND.copy()
    glNewList(1, GL_COMPILE)
    vertices = in_object(TWO_SQUARES)
    glArrayObjectATI(GL_VERTEX_ARRAY, 2, GL_FLOAT, 0, vertices, 0)
    glEnableClientState(GL_VERTEX_ARRAY)
    glElementPointerATI(GL_UNSIGNED_SHORT, indices)
    glEnableClientState(GL_ELEMENT_ARRAY_ATI)
    glDrawElementArrayATI(GL_QUADS, 4)
    indices[:] = FIRST
    glDrawRangeElementArrayATI(GL_QUADS, 0, 3, 4)
    glFreeObjectBufferATI(vertices)
    glEndList()
    assert not lit(context).any()
    assert not glIsObjectBufferATI(vertices)
    glElementPointerATI(GL_UNSIGNED_BYTE, None)
    glCallList(1)
    assert (lit(context) == covered((0, 0), (20, 20))).all()
    assert_state(GL_ELEMENT_ARRAY_TYPE_ATI, GL_UNSIGNED_BYTE)


def test_object_buffer_state(context):
    names = [in_object(TWO_SQUARES), glNewObjectBufferATI(100, None, GL_DYNAMIC_ATI)]
    assert [bool(glIsObjectBufferATI(name)) for name in (*names, 0, 99)] == [True, True, False, False]
    assert not glIsBuffer(names[0])
    assert [answers("ObjectBuffer", name, GL_OBJECT_BUFFER_SIZE_ATI) for name in names] == [64, 100]
    usages = [answers("ObjectBuffer", name, GL_OBJECT_BUFFER_USAGE_ATI) for name in names]
    assert usages == [GL_STATIC_ATI, GL_DYNAMIC_ATI]

    def place(array):
        return [
            answers("ArrayObject", array, name) for name in (GL_ARRAY_OBJECT_BUFFER_ATI, GL_ARRAY_OBJECT_OFFSET_ATI)
        ]

    for array, (_, _, sizes, types) in [*SIX.items(), (GL_ELEMENT_ARRAY_ATI, ("", "", (1,), INDEX_TYPES))]:
        assert place(array) == [0, 0]
        glArrayObjectATI(array, sizes[0], types[0], 0, names[1], 100)
        assert place(array) == [names[1], 100]
    use(GL_VERTEX_ARRAY, TWO_SQUARES)
    assert place(GL_VERTEX_ARRAY) == [0, 0]
    glArrayObjectATI(GL_VERTEX_ARRAY, 3, GL_SHORT, 10, names[0], 2)
    assert pointer_of(GL_VERTEX_ARRAY_POINTER) == 0
    assert_state(GL_VERTEX_ARRAY_SIZE, 3)
    assert_state(GL_VERTEX_ARRAY_TYPE, GL_SHORT)
    assert_state(GL_VERTEX_ARRAY_STRIDE, 10)
    assert_state(GL_VERTEX_ARRAY_BUFFER_BINDING, 0)
    glFreeObjectBufferATI(names[0])
    assert place(GL_VERTEX_ARRAY) == [0, 0]
    with raises(GL_INVALID_OPERATION, "vertex array has 0 elements"):
        glDrawArrays(GL_POINTS, 0, 1)


def test_object_buffer_errors(context):
    name, data, place = in_object(TWO_SQUARES), bytes(64), np.zeros(1, "i")
    glArrayObjectATI(GL_VERTEX_ARRAY, 2, GL_FLOAT, 0, name, 0)
    for code, call, *arguments in [
        (GL_INVALID_ENUM, glNewObjectBufferATI, 4, data, GL_STATIC_DRAW),
        (GL_INVALID_VALUE, glNewObjectBufferATI, -1, data, GL_STATIC_ATI),
        (GL_INVALID_OPERATION, glNewObjectBufferATI, 65, data, GL_STATIC_ATI),
        (GL_OUT_OF_MEMORY, glNewObjectBufferATI, 2**31 - 1, None, GL_STATIC_ATI),
        (GL_INVALID_VALUE, glUpdateObjectBufferATI, 99, 0, 4, data, GL_PRESERVE_ATI),
        (GL_INVALID_VALUE, glUpdateObjectBufferATI, name, 1, 64, data, GL_PRESERVE_ATI),
        (GL_INVALID_VALUE, glUpdateObjectBufferATI, name, 0, -1, data, GL_PRESERVE_ATI),
        (GL_INVALID_ENUM, glUpdateObjectBufferATI, name, 0, 64, data, GL_STATIC_ATI),
        (GL_INVALID_VALUE, glGetObjectBufferivATI, 99, GL_OBJECT_BUFFER_SIZE_ATI, place),
        (GL_INVALID_ENUM, glGetObjectBufferivATI, name, GL_ARRAY_OBJECT_BUFFER_ATI, place),
        (GL_INVALID_VALUE, glFreeObjectBufferATI, 99),
        (GL_INVALID_ENUM, glArrayObjectATI, GL_LIGHTING, 2, GL_FLOAT, 0, name, 0),
        (GL_INVALID_VALUE, glArrayObjectATI, GL_VERTEX_ARRAY, 2, GL_FLOAT, 0, 99, 0),
        (GL_INVALID_VALUE, glArrayObjectATI, GL_VERTEX_ARRAY, 1, GL_FLOAT, 0, name, 0),
        (GL_INVALID_VALUE, glArrayObjectATI, GL_VERTEX_ARRAY, 2, GL_BYTE, 0, name, 0),
        (GL_INVALID_VALUE, glArrayObjectATI, GL_VERTEX_ARRAY, 2, GL_FLOAT, -4, name, 0),
        (GL_INVALID_VALUE, glArrayObjectATI, GL_VERTEX_ARRAY, 2, GL_FLOAT, 0, name, 65),
        (GL_INVALID_VALUE, glArrayObjectATI, GL_ELEMENT_ARRAY_ATI, 2, GL_UNSIGNED_INT, 0, name, 0),
        (GL_INVALID_VALUE, glArrayObjectATI, GL_ELEMENT_ARRAY_ATI, 1, GL_UNSIGNED_INT, 4, name, 0),
        (GL_INVALID_ENUM, glArrayObjectATI, GL_ELEMENT_ARRAY_ATI, 1, GL_INT, 0, name, 0),
        (GL_INVALID_ENUM, glGetArrayObjectivATI, GL_LIGHTING, GL_ARRAY_OBJECT_BUFFER_ATI, place),
        (GL_INVALID_ENUM, glGetArrayObjectivATI, GL_VERTEX_ARRAY, GL_OBJECT_BUFFER_SIZE_ATI, place),
    ]:
        with raises(code, call.__name__):
            call(*arguments)
    assert not glIsObjectBufferATI(name + 1)
    glEnableClientState(GL_VERTEX_ARRAY)
    glDrawArrays(GL_QUADS, 0, 8)
    assert (lit(context) == covered((0, 0), (20, 20))).all()


def test_object_buffers_stay_on_the_gpu_and_updates_keep_their_order(context):
    vertices, elements = in_object(TWO_SQUARES), in_object(np.concatenate([SECOND, FIRST]))
    glArrayObjectATI(GL_VERTEX_ARRAY, 2, GL_FLOAT, 0, vertices, 0)
    glArrayObjectATI(GL_ELEMENT_ARRAY_ATI, 1, GL_UNSIGNED_SHORT, 0, elements, 8)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_ELEMENT_ARRAY_ATI)
    glDrawElementArrayATI(GL_QUADS, 4)
    glUpdateObjectBufferATI(vertices, 0, 32, square(40, 0), GL_PRESERVE_ATI)
    glDrawElementArrayATI(GL_QUADS, 4)
    glUpdateObjectBufferATI(elements, 8, 8, SECOND, GL_DISCARD_ATI)
    glDrawElementArrayATI(GL_QUADS, 4)
    assert (lit(context) == covered((0, 0), (40, 0), (20, 20))).all()
    assert sent(context, glDrawElementArrayATI, GL_QUADS, 4) == (0, 0)
    use(GL_COLOR_ARRAY, np.tile(np.array([0, 255, 0, 255], "u1"), (8, 1)))
    assert sent(context, glDrawElementArrayATI, GL_QUADS, 4) == (0, 16)
    assert color_at(context, 22, 22) == GREEN


def test_lock_state_and_errors(context):
    def assert_lock(first, count):
        assert_state(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, first)
        assert_state(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, count)

    for arguments in (-1, 4), (0, 0), (0, -1):
        with raises(GL_INVALID_VALUE, "glLockArraysEXT"):
            glLockArraysEXT(*arguments)
    for call, arguments, locked in (glLockArraysEXT, (2, 5), (0, 0)), (glUnlockArraysEXT, (), (2, 5)):
        with raises(GL_INVALID_OPERATION, "between glBegin"):
            glBegin(GL_POINTS)
            call(*arguments)
            glEnd()
        assert_lock(*locked)
        glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
        call(*arguments)
        glPopClientAttrib()
        assert_lock(*locked)
        glNewList(1, GL_COMPILE)
        call(*arguments)
        glEndList()
        glCallList(1)
        with raises(GL_INVALID_OPERATION, call.__name__):
            call(*arguments)
    assert_lock(0, 0)


def test_a_locked_range_is_static_until_it_is_unlocked(context):
    points = TWO_SQUARES.copy()
    use(GL_VERTEX_ARRAY, points)
    for corner in 20, 30:
        points[4:] = square(corner, corner)
        glLockArraysEXT(4, 4)
        assert sent(context, glDrawArrays, GL_POINTS, 4, 4) == (32, 0)
        assert sent(context, glDrawArrays, GL_POINTS, 5, 3) == (0, 0)
        glClear(GL_COLOR_BUFFER_BIT)
        glDrawArrays(GL_QUADS, 0, 8)
        glUnlockArraysEXT()
        assert (take_lit(context) == covered((0, 0), (corner, corner))).all()
    points[4:] = square(40, 40)
    glDrawArrays(GL_QUADS, 4, 4)
    assert (lit(context) == covered((40, 40))).all()


def test_an_array_enabled_after_the_lock_may_change_between_passes(context):
    colors = np.zeros((8, 3), "f")
    use(GL_VERTEX_ARRAY, TWO_SQUARES)
    glLockArraysEXT(0, 8)
    use(GL_COLOR_ARRAY, colors)
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, FIRST)
    colors[:, 1] = 1
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, FIRST)
    assert color_at(context, 2, 2) == GREEN


@pytest.mark.parametrize("allowed", [True, False])
def test_client_arrays_can_only_be_queried(allowed):
    with legacyarrays.headless(8, 8, client_arrays=allowed):
        for switch in glEnable, glDisable, glEnableClientState:
            with raises(GL_INVALID_ENUM):
                switch(GL_CLIENT_ARRAYS_ANGLE)
        assert_state(GL_CLIENT_ARRAYS_ANGLE, allowed)
        assert glIsEnabled(GL_CLIENT_ARRAYS_ANGLE) == glGetInteger64v(GL_CLIENT_ARRAYS_ANGLE) == allowed


@pytest.fixture
def strict():
    with legacyarrays.headless(64, 64, client_arrays=False) as made:
        pixel_projection()
        yield made
        check_driver(made)


def test_without_client_arrays_the_traceback_shows_the_users_line(strict):
    with pytest.raises(legacyarrays.GLError, match="glVertexPointer: the vertex array lies in client memory") as caught:
        glVertexPointer(2, GL_FLOAT, 0, TWO_SQUARES)
    lines = [frame.line for frame in traceback.extract_tb(caught.tb) if frame.filename == __file__]
    assert lines == ["glVertexPointer(2, GL_FLOAT, 0, TWO_SQUARES)"]
    assert caught.value.err == GL_INVALID_OPERATION


def test_without_client_arrays_no_pointer_may_lie_in_client_memory(strict):
    for array, (_, _, sizes, types) in SIX.items():
        for count in None, 0:
            point(array, sizes[0], types[0], 0, count, None)
            with raises(GL_INVALID_OPERATION, "client arrays are off"):
                point(array, sizes[0], types[0], 0, count, bytes(64))
    for call, *arguments in [
        (glInterleavedArrays, GL_V2F, 0),
        (glElementPointerATI, GL_UNSIGNED_BYTE),
        (glFogCoordPointer, GL_FLOAT, 0),
        (glSecondaryColorPointer, 3, GL_FLOAT, 0),
    ]:
        with raises(GL_INVALID_OPERATION, "client arrays are off"):
            call(*arguments, bytes(64))
    assert not glIsEnabled(GL_VERTEX_ARRAY)


def test_without_client_arrays_only_buffers_draw(strict):
    in_buffer(GL_ARRAY_BUFFER, TWO_SQUARES)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    encoded = glx.encode_draw_arrays(GL_QUADS, 0, 4)
    glEnableClientState(GL_COLOR_ARRAY)
    glDrawArrays(GL_QUADS, 0, 0)
    for call, *arguments in (glDrawArrays, GL_QUADS, 0, 4), (glArrayElement, 0), (glx.execute, encoded):
        with raises(GL_INVALID_OPERATION, "client arrays are off"):
            call(*arguments)
    glDisableClientState(GL_COLOR_ARRAY)
    glEnableClientState(GL_ELEMENT_ARRAY_ATI)
    # By revision 2, an indexed draw of nothing needs an index buffer too.
    for count in 4, 0:
        with raises(GL_INVALID_OPERATION, "indices are in no buffer"):
            glDrawElements(GL_QUADS, count, GL_UNSIGNED_SHORT, FIRST)
        with raises(GL_INVALID_OPERATION, "indices are in no buffer"):
            glDrawElementArrayATI(GL_QUADS, count)
    assert not lit(strict).any()
    in_buffer(GL_ELEMENT_ARRAY_BUFFER, SECOND)
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, None)
    assert (lit(strict) == covered((20, 20))).all()
