"""Work that must not grow with the size of what a call leaves alone. The counters show it, and no clock."""

import ctypes

import numpy as np
import pytest

from legacyarrays.gl import *
from support.scenes import BLUE, GREEN, RED, block, check_driver, color_at, lit

MIB = 2**20
SQUARE = np.float32([(0, 0), (8, 0), (8, 8), (0, 8)])


def sent(context):
    stats = context.stats
    return stats.bytes_cached + stats.bytes_streamed


def write_mapped(target, offset, values):
    ctypes.memmove(glMapBuffer(target, GL_WRITE_ONLY) + offset, values.ctypes.data, values.nbytes)
    assert glUnmapBuffer(target)


def large_vertex_buffer():
    glBindBuffer(GL_ARRAY_BUFFER, 1)
    glBufferData(GL_ARRAY_BUFFER, 16 * MIB, None, GL_DYNAMIC_DRAW)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    glDrawArrays(GL_QUADS, 0, 4)


def test_a_draw_sends_only_its_part_of_a_buffer_that_was_mapped(context):
    large_vertex_buffer()
    before = sent(context)
    for number in range(8):
        write_mapped(GL_ARRAY_BUFFER, 8000 * number, SQUARE + 8 * number)
        glDrawArrays(GL_QUADS, 1000 * number, 4)
    assert lit(context).sum() == 8 * 64
    assert sent(context) - before < 4096


def test_many_draws_send_a_mapped_buffer_about_once(context):
    large_vertex_buffer()
    write_mapped(GL_ARRAY_BUFFER, 0, np.tile(SQUARE, (MIB // 2, 1)))
    before = sent(context)
    for _ in range(40):
        glDrawArrays(GL_POINTS, 4 * MIB // 8, MIB // 8)
    assert 16 * MIB <= sent(context) - before < 21 * MIB
    glDrawArrays(GL_QUADS, 2 * MIB - 4, 4)
    assert lit(context)[:8, :8].all()


def test_mapped_indices_and_later_updates_reach_the_draw(context):
    large_vertex_buffer()
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2)
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, MIB, None, GL_DYNAMIC_DRAW)
    glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_INT, None)
    write_mapped(GL_ELEMENT_ARRAY_BUFFER, 400, np.uint32([50, 51, 52, 50, 52, 53]))
    for color, shift in (RED, 0), (GREEN, 16), (BLUE, 32):
        glBufferData(GL_ARRAY_BUFFER, 16 * MIB, None, GL_DYNAMIC_DRAW)
        glBufferSubData(GL_ARRAY_BUFFER, 400, SQUARE + shift)
        glColor3ub(*color)
        glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_INT, ctypes.c_void_p(400))
    assert [color_at(context, at, at) for at in (4, 20, 36)] == [RED, GREEN, BLUE]


def test_a_buffer_that_was_mapped_and_deleted_still_draws_from_a_vertex_array_object(context):
    glBindVertexArray(name := glGenVertexArrays(1))
    large_vertex_buffer()
    write_mapped(GL_ARRAY_BUFFER, 0, SQUARE)
    glBindVertexArray(0)
    glDeleteBuffers(1, [1])
    glBindVertexArray(name)
    glDrawArrays(GL_QUADS, 0, 4)
    assert lit(context).sum() == 64
    check_driver(context)


def long_strip(change):
    """A list whose first 40 vertices come before any `change`."""
    glNewList(1, GL_COMPILE)
    glBegin(GL_QUAD_STRIP)
    for number in range(3000):
        if number >= 20 and number % 500 == 20:
            change(((number // 500) % 2, 0.5, 1, 1))
        glVertex2f(number**0.5, 0)
        glVertex2f(number**0.5, 8)
    glEnd()
    glEndList()


def set_emission(color):
    glMaterialfv(GL_FRONT, GL_EMISSION, color)


def call_in_each_color(change):
    for row, color in enumerate([(1, 0, 0, 1), (0, 1, 0, 1), (0, 1, 0, 1), (1, 1, 0, 1)]):
        change(color)
        glPushMatrix()
        glTranslatef(0, 10 * row, 0)
        glCallList(1)
        glPopMatrix()


@pytest.mark.parametrize("change", [glColor4fv, set_emission], ids=["color", "material"])
def test_a_list_that_inherits_stays_on_the_gpu(context, change):
    if change is set_emission:
        glEnable(GL_LIGHTING)
        glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))
    long_strip(change)
    glCallList(1)
    before = sent(context)
    call_in_each_color(change)
    assert sent(context) - before < 8192
    assert [color_at(context, 2, 10 * row + 4) for row in range(4)] == [RED, GREEN, GREEN, (255, 255, 0)]
    for row in range(4):
        assert color_at(context, 10, 10 * row + 4) == pytest.approx((0, 128, 255), abs=1)
        assert color_at(context, 28, 10 * row + 4) == pytest.approx((255, 128, 255), abs=1)


def test_a_list_with_materials_follows_the_lighting_switch(context):
    long_strip(set_emission)
    glColor3ub(*GREEN)
    for _ in range(2):
        glCallList(1)
        assert color_at(context, 28, 4) == GREEN
        glEnable(GL_LIGHTING)
        glCallList(1)
        assert color_at(context, 28, 4)[::2] == (255, 255)
        glDisable(GL_LIGHTING)


@pytest.mark.parametrize(
    ("generate", "delete"),
    [
        (glGenLists, lambda name: glDeleteLists(name, 1)),
        (glGenRenderbuffers, lambda name: glDeleteRenderbuffers(1, [name])),
    ],
    ids=["core", "python"],
)
def test_released_names_come_back_in_bulk_and_never_twice(context, generate, delete):
    names = [int(generate(1)) for _ in range(2000)]
    for place in range(6000):
        delete(names[place * 7 % 2000])
        names[place * 7 % 2000] = int(generate(1))
    assert len(set(names)) == 2000
    assert 2000 < max(names) < 3000


def select_and_feed_back():
    glSelectBuffer(64)
    glFeedbackBuffer(1024, GL_3D_COLOR)
    for mode in GL_SELECT, GL_FEEDBACK:
        glRenderMode(mode)
        glPushName(3)
        glPassThrough(1)
        block(GL_QUADS, *(SQUARE - 4))
        assert glRenderMode(GL_RENDER)


def evaluate():
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 0, 1, np.float32([[(0, 0, 0), (0, 9, 0)], [(9, 0, 0), (9, 9, 0)]]))
    glEnable(GL_MAP2_VERTEX_3)
    glMapGrid2f(4, 0, 1, 4, 0, 1)
    glEvalMesh2(GL_FILL, 0, 4, 0, 4)


def count_samples():
    glBeginQuery(GL_SAMPLES_PASSED, 1)
    glRectf(0, 0, 4, 4)
    glEndQuery(GL_SAMPLES_PASSED)
    assert glGetQueryObjectuiv(1, GL_QUERY_RESULT) == 16


def map_and_flush():
    large_vertex_buffer()
    write_mapped(GL_ARRAY_BUFFER, 0, SQUARE)
    glDrawArrays(GL_QUADS, 0, 4)
    glFlush()
    glFinish()


@pytest.mark.parametrize("work", [select_and_feed_back, evaluate, count_samples, map_and_flush])
def test_the_core_does_it_alone(context, work):
    work()
    before = context.stats.python_calls
    work()
    assert context.stats.python_calls == before
