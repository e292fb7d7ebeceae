"""Multi-draws of many small parts, and a few indices that are spread over a huge array."""

import ctypes
import sys

import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *
from support import raw
from support.arrays import covered, in_buffer, sent, square, take_lit, take_picture, use
from support.scenes import MODES

PARTS = 3000
STYLES = {
    "plain": lambda: None,
    "flat": lambda: glShadeModel(GL_FLAT),
    "outlined": lambda: glPolygonMode(GL_FRONT_AND_BACK, GL_LINE),
    "stippled": lambda: (glEnable(GL_LINE_STIPPLE), glLineStipple(1, 0x3C3C)),
}


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
@pytest.mark.parametrize("mode", [GL_LINE_LOOP, GL_TRIANGLE_STRIP, GL_POLYGON])
def test_scattered_parts_draw_what_single_draws_do_in_a_few_calls(context, mode, style):
    rng = np.random.default_rng(1)
    use(GL_VERTEX_ARRAY, rng.uniform(0, 64, (50_000, 2)).astype("f"))
    use(GL_COLOR_ARRAY, rng.integers(0, 256, (50_000, 4), "B"))
    parts = [rng.integers(0, 50_000, rng.integers(6), "u4") for _ in range(PARTS)]
    parts[-9] = np.arange(300, dtype="u4") // 100  # one that is drawn by itself
    style()
    for part in parts:
        glDrawElements(mode, len(part), GL_UNSIGNED_INT, part)
    expected, before = take_picture(context), context.stats.draw_calls
    for is_listed in False, True:
        if is_listed:
            glNewList(1, GL_COMPILE_AND_EXECUTE)
        glMultiDrawElements(mode, [*map(len, parts)], GL_UNSIGNED_INT, parts, PARTS)
        if is_listed:
            glEndList()
        assert (take_picture(context) == expected).all()
    assert expected[..., :3].any()
    assert context.stats.draw_calls - before < 20


def test_small_parts_in_a_buffer_are_one_call_and_stay_there(context):
    in_buffer(GL_ARRAY_BUFFER, np.concatenate([square(x, 0) for x in (0, 20, 40)]))
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    before = context.stats.draw_calls
    _, streamed = sent(context, glMultiDrawArrays, GL_TRIANGLE_FAN, [0, 8] * 500, [4] * 1000, 1000)
    assert (take_lit(context) == covered((0, 0), (40, 0))).all()
    assert (context.stats.draw_calls - before, streamed) == (1, 1000 * 6 * 4)


TABLES = {
    "void pointers": lambda values: (ctypes.c_void_p * 2)(*values),
    "typed pointers": lambda values: (ctypes.POINTER(GLuint) * 2)(
        *(ctypes.cast(n, ctypes.POINTER(GLuint)) for n in values)
    ),
    "addresses": lambda values: np.array(values, np.uintp),
    "integers": lambda values: np.array(values, np.int64),
}


@pytest.mark.parametrize("form", TABLES)
def test_an_array_of_pointers_is_read_with_no_python(context, form):
    use(GL_VERTEX_ARRAY, np.concatenate([square(0, 0), square(20, 0), square(40, 0)]))
    indices, entered = np.arange(12, dtype="u4"), []
    addresses = TABLES[form]([indices.ctypes.data, indices.ctypes.data + 32])
    if form == "integers":
        with pytest.raises(legacyarrays.GLError, match="index array has 0 indices"):
            glMultiDrawElements(GL_QUADS, [4, 4], GL_UNSIGNED_INT, addresses, 2)
    else:
        glMultiDrawElements(GL_QUADS, [4, 4], GL_UNSIGNED_INT, addresses, 2)
        assert (take_lit(context) == covered((0, 0), (40, 0))).all()
    in_buffer(GL_ELEMENT_ARRAY_BUFFER, indices)
    arguments = GL_QUADS, [4, 4], GL_UNSIGNED_INT, TABLES[form]([16, 32]), 2
    glMultiDrawElements(*arguments)
    sys.setprofile(lambda frame, event, _: event == "call" and entered.append(frame.f_code.co_name))
    glMultiDrawElements(*arguments)
    sys.setprofile(None)
    assert not entered
    assert (take_lit(context) == covered((20, 0), (40, 0))).all()


def test_a_part_where_the_process_has_no_memory_stops_the_whole_draw(context):
    use(GL_VERTEX_ARRAY, square(0, 0))
    indices = np.arange(4, dtype="u4")
    with pytest.raises(legacyarrays.GLError, match="no such memory"):
        glMultiDrawElements(GL_QUADS, [4, 4], GL_UNSIGNED_INT, np.uintp([indices.ctypes.data, 2**46]), 2)
    assert not take_lit(context).any()


def test_scattered_static_elements_reach_the_cache_only_once_that_pays(context):
    points = np.zeros((20_000, 2), "f")
    indices = np.uint32([0, 9000, 19_998, 19_999])
    points[indices] = square(0, 0)
    use(GL_VERTEX_ARRAY, points)

    def locked(draws):
        glLockArraysEXT(0, len(points))
        for _ in range(draws):
            glDrawElements(GL_QUADS, 4, GL_UNSIGNED_INT, indices)
        glUnlockArraysEXT()

    assert sent(context, locked, 9)[0] == 0
    assert (take_lit(context) == covered((0, 0))).all()
    assert sent(context, locked, 1000)[0] == points.nbytes
    assert (take_lit(context) == covered((0, 0))).all()


def fed_back(draw):
    values = np.zeros(4000, "f")
    raw.call("glFeedbackBuffer", len(values), GL_3D_COLOR, values)
    raw.call("glRenderMode", GL_FEEDBACK)
    draw()
    return values[: raw.call("glRenderMode", GL_RENDER)].tolist()


@pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)
@pytest.mark.parametrize("mode", MODES)
def test_parts_feed_back_what_single_draws_do(context, mode, style):
    rng = np.random.default_rng(1)
    use(GL_VERTEX_ARRAY, rng.uniform(-9, 70, (60, 2)).astype("f"))
    use(GL_COLOR_ARRAY, rng.uniform(0, 1, (60, 4)).astype("f"))
    firsts, counts = [0, 9, 3, 10, 50], [5, 1, 8, 40, 4]
    style()
    expected = fed_back(lambda: [glDrawArrays(mode, *part) for part in zip(firsts, counts, strict=True)])
    assert len(expected) > 100 and fed_back(lambda: glMultiDrawArrays(mode, firsts, counts, 5)) == expected
