import numpy as np
import pytest

from legacyarrays.gl import *
from support.scenes import BLUE, GREEN, RED, block, color_at, lit, raises

TRIANGLE = [(4, 4), (60, 8), (20, 58)]


def compiled(name, draw, *arguments):
    glNewList(name, GL_COMPILE)
    draw(*arguments)
    glEndList()


def test_a_block_may_span_lists(context):
    compiled(1, glBegin, GL_TRIANGLES)
    compiled(2, lambda: [glVertex2f(*corner) for corner in TRIANGLE[:2]])
    compiled(3, glEnd)
    glCallList(1)
    glCallList(2)
    glVertex2f(*TRIANGLE[2])
    glCallList(3)
    spanning = lit(context)
    glClear(GL_COLOR_BUFFER_BIT)
    block(GL_TRIANGLES, *TRIANGLE)
    assert spanning.any() and (spanning == lit(context)).all()


def test_a_list_that_did_not_fit_leaves_the_old_one(context):
    compiled(1, glLineWidth, 2)
    glNewList(1, GL_COMPILE)
    glLineWidth(3)
    with raises(GL_OUT_OF_MEMORY):
        glCallLists(2**28 + 1, GL_UNSIGNED_INT, np.zeros(2**28 + 1, "u4"))
    with raises(GL_OUT_OF_MEMORY, "list 1, which stays as it was"):
        glEndList()
    glCallList(1)
    assert glGetFloatv(GL_LINE_WIDTH) == 2
    compiled(1, glLineWidth, 4)
    glCallList(1)
    assert glGetFloatv(GL_LINE_WIDTH) == 4


def test_attributes_that_a_list_sets_late_come_from_the_call(context):
    def two_points():
        glBegin(GL_POINTS)
        glVertex2f(1.5, 1.5)
        glColor3ub(0, 0, 9)
        glVertex2f(5.5, 1.5)
        glEnd()

    compiled(1, two_points)
    for color in RED, GREEN:
        glColor3ub(*color)
        glCallList(1)
        assert (color_at(context, 1, 1), color_at(context, 5, 1)) == (color, (0, 0, 9))


def materials(in_list):
    def draw():
        glBegin(GL_TRIANGLES)
        for place, corner in enumerate(TRIANGLE):
            glMaterialfv(GL_FRONT, GL_DIFFUSE, [*np.eye(3)[place], 1])
            glVertex2f(*corner)
        glEnd()

    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    compiled(1, draw)
    glMaterialfv(GL_FRONT, GL_EMISSION, (0.2, 0.1, 0, 1))
    glCallList(1) if in_list else draw()
    glRectf(50, 50, 60, 60)


@pytest.mark.parametrize("in_list", [False, True])
def test_materials_inside_a_block(mesa, in_list):
    mesa.assert_same(materials, in_list)


def test_errors_come_when_a_list_runs_and_do_not_stop_it(context):
    compiled(1, lambda: [glEnable(0x1234), glBegin(99), glLineWidth(3)])
    with raises(GL_INVALID_ENUM, "glEnable: 0x1234"):
        glCallList(1)
    assert glGetFloatv(GL_LINE_WIDTH) == 3


def test_list_that_calls_itself_stops_at_the_nesting_limit(context):
    compiled(1, lambda: [glTranslatef(1, 0, 0), glCallList(1)])
    glCallList(1)
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3, 0] == glGetIntegerv(GL_MAX_LIST_NESTING)


def test_list_that_calls_itself_twice_ends(context):
    compiled(1, lambda: [glCallList(1), glCallList(1), glColor3f(0, 1, 0)])
    glCallList(1)
    assert list(glGetFloatv(GL_CURRENT_COLOR)) == [0, 1, 0, 1]


def test_list_geometry_is_sent_once_and_repeats_are_one_draw(context):
    compiled(1, glRectf, 0, 0, 1, 1)
    frames = []
    for _ in range(3):
        glLoadIdentity()
        for _ in range(60):
            glTranslatef(1, 1, 0)
            glCallList(1)
        frames.append(context.stats)
    assert (frames[2].bytes_cached, frames[2].bytes_streamed) == (frames[0].bytes_cached, 0)
    assert frames[2].draw_calls - frames[1].draw_calls == 1
    assert np.argwhere(lit(context)).tolist() == [[step, step] for step in range(1, 61)]


def test_names_and_bases(context):
    first = glGenLists(3)
    assert [bool(glIsList(first + each)) for each in range(4)] == [True, True, True, False]
    compiled(first + 258, glLineWidth, 5)
    glListBase(first)
    glCallLists(1, GL_2_BYTES, b"\x01\x02")
    glDeleteLists(first, 2**31 - 1)
    assert (glGetFloatv(GL_LINE_WIDTH), bool(glIsList(first + 258))) == (5, False)


def test_misplaced_block_in_a_list_leaves_the_callers_block_whole(context):
    compiled(1, lambda: [glColor3ub(*GREEN), *[glVertex2f(*corner) for corner in TRIANGLE], glRectf(0, 0, 64, 64)])
    glBegin(GL_TRIANGLES)
    with raises(GL_INVALID_OPERATION):
        glCallList(1)
        glEnd()
    assert (color_at(context, 20, 20), lit(context)[63, 63]) == (GREEN, False)


def rectangle_after_an_array_draw(indexed, between):
    glShadeModel(GL_FLAT)
    glVertexPointer(2, GL_FLOAT, 0, np.float32([(0, 0), (8, 0), (8, 8), (0, 8)]))
    glColorPointer(3, GL_FLOAT, 0, np.float32([RED, GREEN, RED, BLUE]) / 255)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    glNewList(1, GL_COMPILE)
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, bytes([2, 3, 0, 1])) if indexed else glDrawArrays(GL_QUADS, 0, 4)
    {"": lambda: None, "color": lambda: glColor3f(1, 0, 0)}[between]()
    glRectf(20, 20, 40, 40)
    glEndList()
    glCallList(1)


@pytest.mark.parametrize(
    ("indexed", "between", "color"),
    [(False, "", BLUE), (True, "", GREEN), (True, "color", RED)],
)
def test_geometry_straight_after_an_array_draw_takes_its_last_element(mesa, indexed, between, color):
    assert tuple(mesa.assert_same(rectangle_after_an_array_draw, indexed, between)[32, 32, :3]) == color


def test_the_last_element_of_a_compiled_array_draw_stays_current(context):
    glTexCoordPointer(2, GL_FLOAT, 0, np.float32([(0, 0), (1, 2), (3, 4), (5, 6)]))
    glVertexPointer(2, GL_FLOAT, 0, np.zeros((4, 2), "f"))
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_TEXTURE_COORD_ARRAY)
    compiled(1, glMultiDrawArrays, GL_POINTS, [3, 1], [1, 2], 2)
    assert glGetFloatv(GL_CURRENT_TEXTURE_COORDS).tolist() == [0, 0, 0, 1]
    glCallList(1)
    assert glGetFloatv(GL_CURRENT_TEXTURE_COORDS).tolist() == [3, 4, 0, 1]


def chequer():
    """Neighbouring quads repeat each other's corners, some with another colour."""
    glBegin(GL_QUADS)
    for row in range(6):
        for column in range(6):
            for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
                glColor3ub(40 * (column + x), 40 * (row + y), 255 * (row > 2))
                glVertex2f(2.5 + 9 * (column + x), 2.5 + 9 * (row + y))
    glEnd()


def test_a_list_keeps_one_copy_of_equal_vertices(context):
    compiled(1, chequer)
    glCallList(1)
    vertex_bytes, index_bytes = 4 * 36 * 5 * 4, 6 * 36 * 4
    assert 0 < context.stats.bytes_cached - index_bytes < 0.7 * vertex_bytes


@pytest.mark.parametrize("shading", [GL_FLAT, GL_SMOOTH])
def test_a_list_with_equal_vertices_draws_as_its_calls_do(context, shading):
    compiled(1, chequer)
    glShadeModel(shading)
    for mode in GL_FILL, GL_LINE, GL_POINT, GL_FILL:
        glPolygonMode(GL_FRONT_AND_BACK, mode)
        pictures = []
        for draw in chequer, lambda: glCallList(1):
            glClear(GL_COLOR_BUFFER_BIT)
            draw()
            pictures.append(context.read_pixels())
        assert pictures[0][..., :3].any() and (pictures[0] == pictures[1]).all()


def test_the_last_element_stays_current_when_the_list_runs_as_it_is_compiled(context):
    count = 600
    glTexCoordPointer(2, GL_FLOAT, 0, np.arange(2 * count, dtype="f"))
    glVertexPointer(2, GL_FLOAT, 0, np.zeros((count, 2), "f"))
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_TEXTURE_COORD_ARRAY)
    # The first list makes the scratch memory grow, and the second finds it large enough.
    for name in 1, 2:
        glTexCoord2f(9, 9)
        glNewList(name, GL_COMPILE_AND_EXECUTE)
        glDrawElements(GL_POINTS, count, GL_UNSIGNED_INT, np.arange(count, dtype="u4")[::-1].copy())
        glEndList()
        assert glGetFloatv(GL_CURRENT_TEXTURE_COORDS).tolist() == [0, 1, 0, 1]
