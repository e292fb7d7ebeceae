"""The state, errors and display-list rules of EXT_vertex_array. Mesa ignores several, so the specification decides."""

import numpy as np
import pytest

import legacyarrays
from legacyarrays import gl
from legacyarrays.gl import *
from support.arrays import *
from support.scenes import GREEN, RED, color_at, floats, lit, raises

each_array = pytest.mark.parametrize("array", SIX, ids=[row[1] for row in SIX.values()])


def token(array, field):
    return getattr(gl, f"GL_{SIX[array][1]}_ARRAY_{field}_EXT")


def assert_array(array, size, data_type, stride, count, address):
    _, _, sizes, types = SIX[array]
    if len(sizes) > 1:
        assert_state(token(array, "SIZE"), size)
    if len(types) > 1:
        assert_state(token(array, "TYPE"), data_type)
    assert_state(token(array, "STRIDE"), stride)
    assert_state(token(array, "COUNT"), count)
    assert pointer_of(token(array, "POINTER")) == address


@each_array
def test_state_starts_as_tabled_and_follows_every_legal_call(context, array):
    assert_array(array, 4, GL_FLOAT, 0, 0, 0)
    for size in SIX[array][2]:
        for data_type in SIX[array][3]:
            data = np.zeros(64, DTYPE[data_type])
            point(array, size, data_type, 37, 5, data)
            assert_array(array, size, data_type, 37, 5, data.ctypes.data)
            point(array, size, data_type, 0, None, data)
            assert_array(array, size, data_type, 0, 0, data.ctypes.data)
    for other in SIX.keys() - {array}:
        assert_array(other, 4, GL_FLOAT, 0, 0, 0)


@each_array
def test_enables(context, array):
    assert_state(array, False)
    for switch, on in (glEnable, True), (glDisableClientState, False), (glEnableClientState, True), (glDisable, False):
        switch(array)
        assert_state(array, on)
        assert [each for each in SIX if glIsEnabled(each)] == [array] * on


@each_array
def test_a_bad_pointer_call_changes_nothing(context, array):
    name, _, sizes, types = SIX[array]
    size, data_type = sizes[0], types[0]
    data = np.zeros(64, DTYPE[data_type])
    point(array, size, data_type, 24, 2, data)
    faults = [(GL_INVALID_VALUE, size, data_type, -1, 0), (GL_INVALID_VALUE, size, data_type, 0, -1)]
    if len(sizes) > 1:
        faults += [(GL_INVALID_VALUE, bad, data_type, 0, 0) for bad in range(-1, 6) if bad not in sizes]
    if len(types) > 1:
        faults += [(GL_INVALID_ENUM, size, bad, 0, 0) for bad in (*DTYPE, GL_2_BYTES, 0) if bad not in types]
    for code, *arguments in faults:
        with raises(code, f"{name}EXT"):
            point(array, *arguments, bytes(64))
        assert_array(array, size, data_type, 24, 2, data.ctypes.data)


def test_byte_colour_indices_came_with_opengl_1_1(context):
    glIndexPointer(GL_UNSIGNED_BYTE, 0, bytes(4))
    assert_state(GL_INDEX_ARRAY_TYPE, GL_UNSIGNED_BYTE)


def test_pointers_and_values_have_their_own_queries(context):
    for name in GL_VERTEX_ARRAY_SIZE_EXT, GL_VERTEX_ARRAY_EXT, 0:
        with raises(GL_INVALID_ENUM, "glGetPointervEXT"):
            pointer_of(name)
    with raises(GL_INVALID_ENUM):
        glGetIntegerv(GL_VERTEX_ARRAY_POINTER_EXT)
    with raises(GL_INVALID_ENUM):
        glEnableClientState(GL_LIGHTING)


BAD_DRAWS = [
    (GL_INVALID_ENUM, (GL_TRIANGLE_STRIP_ADJACENCY + 1, 0, 4)),
    (GL_INVALID_VALUE, (GL_QUADS, 0, -1)),
    (GL_INVALID_VALUE, (GL_QUADS, -1, 4)),
]


@pytest.mark.parametrize(("code", "arguments"), BAD_DRAWS)
def test_a_bad_draw_does_nothing(context, code, arguments):
    use(GL_VERTEX_ARRAY, square(0, 0))
    use(GL_COLOR_ARRAY, np.full((4, 3), 0.5, "f"))
    with raises(code, "glDrawArraysEXT"):
        glDrawArraysEXT(*arguments)
    assert not lit(context).any()
    assert list(glGetFloatv(GL_CURRENT_COLOR)) == [1, 1, 1, 1]


@pytest.mark.parametrize(("code", "arguments"), BAD_DRAWS)
def test_a_bad_draw_in_a_list_fails_when_the_list_is_called(context, code, arguments):
    use(GL_VERTEX_ARRAY, square(0, 0))
    glNewList(1, GL_COMPILE)
    glDrawArraysEXT(*arguments)
    glEndList()
    with raises(code, "glDrawArrays"):
        glCallList(1)


def test_without_error_checking_only_glgeterror_tells():
    with legacyarrays.headless(8, 8, error_checking=False):
        glDrawArraysEXT(GL_QUADS, 0, -1)
        assert [glGetError(), glGetError()] == [GL_INVALID_VALUE, GL_NO_ERROR]


def draw_inside_a_block():
    glBegin(GL_QUADS)
    for number, corner in enumerate(square(20, 20).tolist()):
        glVertex2f(*corner)
        if number == 1:
            glDrawArraysEXT(GL_QUADS, 0, 4)
    glEnd()


def test_a_draw_inside_begin_end_leaves_the_open_primitive_intact(context):
    use(GL_VERTEX_ARRAY, square(0, 0))
    with raises(GL_INVALID_OPERATION, "glDrawArraysEXT.*between glBegin and glEnd"):
        draw_inside_a_block()
    assert (take_lit(context) == covered((20, 20))).all()
    glNewList(1, GL_COMPILE)
    draw_inside_a_block()
    glEndList()
    with raises(GL_INVALID_OPERATION, "glDrawArrays"):
        glCallList(1)
    assert (take_lit(context) == covered((20, 20))).all()


def test_a_compiled_draw_of_nothing_is_still_misplaced_inside_begin_end(context):
    for draw in lambda: glDrawArraysEXT(GL_QUADS, 0, 4), lambda: glDrawElements(GL_QUADS, 0, GL_UNSIGNED_BYTE, None):
        glNewList(1, GL_COMPILE)
        draw()
        glEndList()
        glCallList(1)
        with raises(GL_INVALID_OPERATION, "between glBegin"):
            glBegin(GL_POINTS)
            glCallList(1)
            glEnd()


def test_a_pointer_call_may_stand_inside_begin_end(context):
    use(GL_VERTEX_ARRAY, square(0, 0))
    glBegin(GL_QUADS)
    for corner in 0, 20:
        glVertexPointerEXT(2, GL_FLOAT, 0, 0, square(corner, corner))
        for index in range(4):
            glArrayElementEXT(index)
    glEnd()
    assert (lit(context) == covered((0, 0), (20, 20))).all()


def test_without_the_vertex_array_nothing_is_drawn_but_array_element_sets_the_rest(context):
    glVertexPointerEXT(2, GL_FLOAT, 0, 0, square(0, 0))
    use(GL_NORMAL_ARRAY, np.array([(0, 0, 0), (127, -128, 0)], "i1"))
    use(GL_COLOR_ARRAY, np.array([(0, 0, 0), (255, 51, 0)], "u1"))
    use(GL_INDEX_ARRAY, np.array([0, 300], "i2"))
    use(GL_TEXTURE_COORD_ARRAY, np.array([(0, 0), (3, 4)], "f8"))
    use(GL_EDGE_FLAG_ARRAY, np.array([1, 0], "u1"))
    glDrawArraysEXT(GL_QUADS, 0, 4)
    glArrayElementEXT(1)
    assert not lit(context).any()
    assert glGetFloatv(GL_CURRENT_NORMAL) == pytest.approx([1, -1, 1 / 255])
    assert glGetFloatv(GL_CURRENT_COLOR) == pytest.approx([1, 0.2, 0, 1])
    assert list(glGetFloatv(GL_CURRENT_TEXTURE_COORDS)) == [3, 4, 0, 1]
    assert_state(GL_CURRENT_INDEX, 300)
    assert_state(GL_EDGE_FLAG, False)


def test_attributes_with_no_array_stay_well_defined(context):
    use(GL_VERTEX_ARRAY, square(0, 0), static=4)
    use(GL_COLOR_ARRAY, np.tile(floats(1, 0, 0), (4, 1)), static=4)
    glNormal3f(0, 1, 0)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert color_at(context, 4, 4) == RED
    glDisable(GL_COLOR_ARRAY_EXT)
    glColor3f(0, 1, 0)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert color_at(context, 4, 4) == GREEN
    assert list(glGetFloatv(GL_CURRENT_NORMAL)) == [0, 1, 0]


@pytest.mark.parametrize("list_mode", [GL_COMPILE, GL_COMPILE_AND_EXECUTE])
def test_lists_copy_array_data_and_hold_no_client_state(context, list_mode):
    points = np.concatenate([square(0, 0), square(10, 0), square(20, 0)])
    indices, expected = np.arange(8, 12, dtype="u1"), covered((0, 0), (10, 0), (20, 0))
    glNewList(1, list_mode)
    glVertexPointerEXT(2, GL_FLOAT, 0, 12, points)
    glEnable(GL_VERTEX_ARRAY_EXT)
    assert glIsEnabled(GL_VERTEX_ARRAY_EXT)
    assert pointer_of(GL_VERTEX_ARRAY_POINTER_EXT) == points.ctypes.data
    glDrawArraysEXT(GL_QUADS, 0, 4)
    glBegin(GL_QUADS)
    for index in range(4, 8):
        glArrayElementEXT(index)
    glEnd()
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, indices)
    glEndList()
    assert (take_lit(context) == expected & (list_mode == GL_COMPILE_AND_EXECUTE)).all()
    points[:], indices[:] = 0, 0
    glVertexPointerEXT(3, GL_SHORT, 0, 0, None)
    glDisable(GL_VERTEX_ARRAY_EXT)
    glCallList(1)
    assert (lit(context) == expected).all()
    assert not glIsEnabled(GL_VERTEX_ARRAY_EXT)
    assert_array(GL_VERTEX_ARRAY, 3, GL_SHORT, 0, 0, 0)


def test_only_the_client_stack_saves_arrays(context):
    first, second = square(0, 0), square(20, 20).astype("i2")
    use(GL_VERTEX_ARRAY, first, static=3)
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT)
    use(GL_VERTEX_ARRAY, second)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    glEnable(GL_COLOR_ARRAY_EXT)
    glPopAttrib()
    glPopClientAttrib()
    assert_array(GL_VERTEX_ARRAY, 2, GL_SHORT, 0, 0, second.ctypes.data)
    assert glIsEnabled(GL_COLOR_ARRAY_EXT)
    glPopClientAttrib()
    assert_array(GL_VERTEX_ARRAY, 2, GL_FLOAT, 0, 3, first.ctypes.data)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert (lit(context) == covered((0, 0), (20, 20))).all()
    with raises(GL_STACK_UNDERFLOW):
        glPopClientAttrib()


def test_the_extensions_are_advertised(context):
    names = "EXT_vertex_array ATI_element_array ATI_vertex_array_object ANGLE_client_arrays EXT_compiled_vertex_array"
    assert {f"GL_{name}" for name in names.split()} <= set(glGetString(GL_EXTENSIONS).decode().split())
