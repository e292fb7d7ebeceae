"""One mesh gives one picture, whichever way it reaches the GPU."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from legacyarrays import glx
from legacyarrays.gl import *
from support.arrays import *
from support.oracle import assert_same_picture
from support.scenes import MODES, color_at, lit, raises

SPARE = 3  # elements before those drawn


def use_all(arrays, static=0):
    for array, values in arrays.items():
        use(array, values, static)


def begin_end(mode, arrays, count):
    glBegin(mode)
    for index in range(SPARE, SPARE + count):
        glEdgeFlag(int(arrays[GL_EDGE_FLAG_ARRAY][index]))
        glNormal3fv(arrays[GL_NORMAL_ARRAY][index])
        glColor4ubv(arrays[GL_COLOR_ARRAY][index])
        glVertex2fv(arrays[GL_VERTEX_ARRAY][index])
    glEnd()


def array_element(mode, arrays, count):
    use_all(arrays, static=count)
    glBegin(mode)
    for index in range(SPARE, SPARE + count):
        glArrayElementEXT(index)
    glEnd()


def dynamic(mode, arrays, count, static=0):
    use_all(arrays, static)
    glDrawArraysEXT(mode, SPARE, count)


def static(mode, arrays, count):
    dynamic(mode, arrays, count, SPARE + count)


def straddling(mode, arrays, count):
    for number, (array, values) in enumerate(arrays.items()):
        use(array, values, SPARE + count // 2 + number - 1)
    glDrawArraysEXT(mode, SPARE, count)


def locked(mode, arrays, count):
    use_all(arrays)
    glLockArraysEXT(SPARE, count)
    glDrawElements(mode, count, GL_UNSIGNED_BYTE, np.arange(SPARE, SPARE + count, dtype="u1"))
    glUnlockArraysEXT()


def ati_elements(mode, arrays, count):
    use_all({array: values[::-1].copy() for array, values in arrays.items()}, static=count // 2)
    glElementPointerATI(GL_UNSIGNED_INT, np.arange(count, dtype="u4")[::-1].copy())
    glEnableClientState(GL_ELEMENT_ARRAY_ATI)
    glDrawRangeElementArrayATI(mode, 0, count - 1, count)


def ati_objects(mode, arrays, count):
    for array, values in (arrays | {GL_ELEMENT_ARRAY_ATI: np.arange(count, dtype="u2") + SPARE}).items():
        data_type = next(token for token, dtype in DTYPE.items() if values.dtype == dtype)
        glArrayObjectATI(array, values[0].size, data_type, 0, in_object(values), 0)
        glEnableClientState(array)
    glDrawElementArrayATI(mode, count)


def buffer_objects(mode, arrays, count):
    for array, values in arrays.items():
        in_buffer(GL_ARRAY_BUFFER, values)
        point(array, values[0].size, GL_FLOAT if values.dtype == "f" else GL_UNSIGNED_BYTE, 0, None, None)
        glEnableClientState(array)
    glDrawArrays(mode, SPARE, count)


def display_list(mode, arrays, count):
    glNewList(1, GL_COMPILE)
    dynamic(mode, arrays, count)
    glEndList()
    glCallList(1)


def glx_round_trip(mode, arrays, count):
    use_all(arrays)
    glx.execute(glx.encode_draw_arrays(mode, SPARE, count))


ROUTES = (
    array_element, dynamic, static, straddling, locked, ati_elements, ati_objects, buffer_objects, display_list,
    glx_round_trip,
)  # fmt: skip


def picture_by(route, context, *arguments):
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    route(*arguments)
    glPopClientAttrib()
    return take_picture(context)


@pytest.mark.parametrize("mode", MODES)
@settings(max_examples=5)
@given(
    count=st.sampled_from([7, 4, 12, 41]),
    shading=st.sampled_from([GL_SMOOTH, GL_FLAT]),
    fill=st.sampled_from([GL_FILL, GL_LINE]),
    seed=st.integers(0, 999),
)
def test_every_route_gives_the_same_picture(context, mode, count, shading, fill, seed):
    random, length = np.random.default_rng(seed), SPARE + count
    arrays = {
        GL_VERTEX_ARRAY: random.uniform(2, 62, (length, 2)).astype("f"),
        GL_NORMAL_ARRAY: random.uniform(0.2, 1, (length, 3)).astype("f"),
        GL_COLOR_ARRAY: random.integers(60, 256, (length, 4), "u1"),
        GL_EDGE_FLAG_ARRAY: (np.arange(length) % 3 != seed % 3).astype("u1"),
    }
    for capability in GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL:
        glEnable(capability)
    glShadeModel(shading)
    glPolygonMode(GL_FRONT_AND_BACK, fill)
    reference = picture_by(begin_end, context, mode, arrays, count)
    assert reference[..., :3].any()
    for route in ROUTES:
        try:
            assert_same_picture(picture_by(route, context, mode, arrays, count), reference)
        except AssertionError as error:
            error.add_note(f"by the route {route.__name__}")
            raise


def test_the_upload_is_sized_by_the_largest_index(context):
    use(GL_VERTEX_ARRAY, np.concatenate([np.zeros((6, 2), "f"), square(20, 20)]))
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, bytes([6, 7, 8, 9]))
    assert (lit(context) == covered((20, 20))).all()


@pytest.mark.parametrize("index_type", [GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT])
def test_the_largest_index_of_a_type_is_a_vertex_like_any_other(context, index_type):
    count = np.iinfo(DTYPE[index_type]).max + 1
    use(GL_VERTEX_ARRAY, np.concatenate([np.zeros((count - 4, 2), "f"), square(20, 20)]), static=count)
    glDrawElements(GL_TRIANGLES, 6, index_type, (count - np.array([4, 3, 2, 4, 2, 1])).astype(DTYPE[index_type]))
    assert (lit(context) == covered((20, 20))).all()


def test_unsigned_byte_colours_arrive_whole(context):
    use(GL_VERTEX_ARRAY, square(0, 0))
    glEnableClientState(GL_COLOR_ARRAY)
    for size, stride in (3, 0), (4, 0), (3, 5), (4, 7), (3, 4):
        glClear(GL_COLOR_BUFFER_BIT)
        glColorPointer(size, GL_UNSIGNED_BYTE, stride, bytes([128, 64, 255, 9, 9, 9, 9])[: stride or size] * 4)
        glDrawArrays(GL_QUADS, 0, 4)
        assert color_at(context, 4, 4) == (128, 64, 255)


def test_a_mapped_or_deleted_buffer_does_not_draw(context):
    vertices = in_buffer(GL_ARRAY_BUFFER, square(0, 0))
    in_buffer(GL_ELEMENT_ARRAY_BUFFER, np.arange(4, dtype="u1"))
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    assert_state(GL_VERTEX_ARRAY_BUFFER_BINDING, vertices)
    for target in GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER:
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, None)
        assert (take_lit(context) == covered((0, 0))).all()
        glMapBuffer(target, GL_READ_ONLY)
        with raises(GL_INVALID_OPERATION, "mapped"):
            glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, None)
        glUnmapBuffer(target)
    glBufferData(GL_ARRAY_BUFFER, 24, None, GL_STREAM_DRAW)
    with raises(GL_INVALID_OPERATION, "vertex array has 3 elements"):
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, None)
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glDeleteBuffers(1, [vertices])
    glPopClientAttrib()
    assert_state(GL_VERTEX_ARRAY_BUFFER_BINDING, 0)
    with raises(GL_INVALID_OPERATION, "null pointer"):
        glDrawArrays(GL_POINTS, 0, 1)
    assert not lit(context).any()
