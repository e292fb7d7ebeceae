"""Faults that users of other legacy GL layers have reported. Those of arrays and contexts are tested with them."""

import numpy as np
import pytest

import legacyarrays.gl
from legacyarrays.gl import *
from support.scenes import BLACK, GREEN, RED, WHITE, block, color_at, floats, lit, raises

LEFT, RIGHT = [(2, 2), (28, 2), (2, 28)], [(34, 2), (60, 2), (34, 28)]
SQUARE = [(10, 10), (30, 10), (30, 30), (10, 30)]


def redrawn(context, draw, *arguments):
    glClear(GL_COLOR_BUFFER_BIT)
    draw(*arguments)
    return lit(context)


def test_empty_block_draws_nothing(context):
    assert (redrawn(context, lambda: [block(GL_TRIANGLES), block(GL_TRIANGLES, *LEFT)])).sum() > 300
    assert (lit(context) == redrawn(context, block, GL_TRIANGLES, *LEFT)).all()


def test_colours_may_be_set_any_number_of_times(context):
    glBegin(GL_TRIANGLES)
    for color, repeats, corners in (RED, 1, LEFT), (GREEN, 2, RIGHT):
        for _ in range(repeats):
            glColor3ub(*color)
        for corner in corners:
            glVertex2f(*corner)
    glEnd()
    assert (color_at(context, 5, 5), color_at(context, 37, 5)) == (RED, GREEN)


def test_normal_outside_a_block_lights_arrays(context):
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glVertexPointer(2, GL_FLOAT, 0, floats(*LEFT))
    glEnableClientState(GL_VERTEX_ARRAY)
    for z, level in (-1, 10), (1, 214):
        glNormal3f(0, 0, z)
        glDrawArrays(GL_TRIANGLES, 0, 3)
        assert color_at(context, 5, 5) == (level,) * 3
        assert list(glGetFloatv(GL_CURRENT_NORMAL)) == [0, 0, z]


def test_polygon_covers_what_its_fan_covers(context):
    pentagon = [(10, 5), (40, 8), (55, 30), (30, 58), (4, 33)]
    polygon = redrawn(context, block, GL_POLYGON, *pentagon)
    assert polygon.any() and (polygon == redrawn(context, block, GL_TRIANGLE_FAN, *pentagon)).all()


@pytest.mark.parametrize(("vertices", "quads"), [(3, 0), (4, 1), (6, 2), (7, 2)])
def test_quad_strip_drops_a_spare_vertex(context, vertices, quads):
    block(GL_QUAD_STRIP, *[(10 * (each // 2), 10 * (each % 2)) for each in range(vertices)])
    assert lit(context).sum() == 100 * quads


def test_spare_vertex_stays_out_of_the_next_block(context):
    quad = [(x + 30, y + 30) for x, y in SQUARE]
    apart = redrawn(context, block, GL_TRIANGLES, *LEFT) | redrawn(context, block, GL_QUADS, *quad)
    assert (redrawn(context, lambda: [block(GL_TRIANGLES, *LEFT, (60, 5)), block(GL_QUADS, *quad)]) == apart).all()


def test_clear_comes_between_merged_blocks(context):
    glColor3ub(*RED)
    glRectf(0, 0, 64, 64)
    glClear(GL_COLOR_BUFFER_BIT)
    glColor3ub(*GREEN)
    glRectf(0, 0, 4, 4)
    assert (color_at(context, 1, 1), context.read_pixels()[..., 0].max()) == (GREEN, 0)


@pytest.mark.parametrize("form", [size + kind + v for size in "234" for kind in "sifd" for v in ("", "v")])
def test_every_form_of_vertex(context, form):
    vertex = getattr(legacyarrays.gl, f"glVertex{form}")
    glBegin(GL_QUADS)
    for corner in SQUARE:
        values = (*corner, 0, 1)[: int(form[0])]
        vertex(values) if form.endswith("v") else vertex(*values)
    glEnd()
    assert lit(context).sum() == lit(context)[10:30, 10:30].sum() == 400


def test_list_holds_a_colour_alone(context):
    glNewList(1, GL_COMPILE)
    glColor3f(0, 1, 0)
    glEndList()
    assert list(glGetFloatv(GL_CURRENT_COLOR)) == [1, 1, 1, 1]
    glCallList(1)
    assert list(glGetFloatv(GL_CURRENT_COLOR)) == [0, 1, 0, 1]


def test_lists_do_not_nest_while_compiling(context):
    glNewList(1, GL_COMPILE)
    with raises(GL_INVALID_OPERATION, "glNewList"):
        glNewList(2, GL_COMPILE)
    block(GL_QUADS, *SQUARE)
    glEndList()
    with raises(GL_INVALID_OPERATION, "glEndList"):
        glEndList()
    assert not lit(context).any()
    assert redrawn(context, glCallList, 1).sum() == 400


def test_called_lists_are_bound_late_and_run_once(context):
    glNewList(1, GL_COMPILE)
    glCallLists(1, GL_UNSIGNED_INT, np.array([2], np.uint32))
    glEndList()
    glNewList(2, GL_COMPILE)
    glPushName(7)
    block(GL_POINTS, (5, 5))
    glEndList()
    glSelectBuffer(16)
    glRenderMode(GL_SELECT)
    glCallList(1)
    assert glGetIntegerv(GL_NAME_STACK_DEPTH) == 1
    assert [list(hit.names) for hit in glRenderMode(GL_RENDER)] == [[7]]


def test_lists_copy_their_data(context):
    points, color = floats(*SQUARE), floats(0, 1, 0, 1)
    glVertexPointer(2, GL_FLOAT, 0, points)
    glEnableClientState(GL_VERTEX_ARRAY)
    glNewList(1, GL_COMPILE)
    glDrawArrays(GL_QUADS, 0, 4)
    glLightfv(GL_LIGHT0, GL_DIFFUSE, color)
    glEndList()
    points[:], color[:] = 0, 0
    assert redrawn(context, glCallList, 1).sum() == 400
    assert list(glGetLightfv(GL_LIGHT0, GL_DIFFUSE)) == [0, 1, 0, 1]


def test_rotation_about_no_axis_changes_nothing(context):
    glRotatef(0, 0, 0, 0)
    glRotatef(40, 0, 0, 0)
    assert (glGetFloatv(GL_MODELVIEW_MATRIX) == np.eye(4)).all()


def test_matrices_read_back_in_column_order(context):
    glTranslatef(1, 2, 3)
    assert list(glGetFloatv(GL_MODELVIEW_MATRIX).flat[12:15]) == [1, 2, 3]
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glFrustum(-1, 1, -1, 1, 1, 9)
    assert glGetFloatv(GL_PROJECTION_MATRIX).flat[11] == -1


def test_error_checks_cause_no_error_inside_a_block(context):
    block(GL_TRIANGLES, *LEFT)
    assert glGetError() == GL_NO_ERROR


def test_wide_line_on_a_forward_compatible_context(context):
    glLineWidth(4)
    block(GL_LINES, (10, 20), (50, 20))
    assert lit(context).sum() == lit(context)[18:22, 10:50].sum() == 160


@pytest.mark.parametrize("flag", [True, False])
def test_outlined_quad_has_no_diagonal(context, flag):
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glBegin(GL_QUADS)
    for place, (x, y) in enumerate(SQUARE):
        glEdgeFlag(flag or place > 0)
        glVertex2f(x + 0.5, y + 0.5)
    glEnd()
    drawn = lit(context)
    assert [drawn[10, 20], drawn[20, 30], drawn[30, 20], drawn[20, 10]] == [flag, True, True, True]
    assert not drawn[11:30, 11:30].any()


def test_bitmap_has_its_origin_and_the_raster_colour(context):
    glColor3ub(*RED)
    glRasterPos2i(20, 20)
    glColor3ub(*GREEN)
    glBitmap(8, 8, 3, 2, 0, 0, b"\xff" * 32)
    assert lit(context).sum() == lit(context)[18:26, 17:25].sum() == 64
    assert color_at(context, 17, 18) == RED


def test_selection_is_the_same_by_every_route(context):
    corners = floats((2, 2, 0.5), (28, 2, 0), (2, 28, -0.25))
    glSelectBuffer(64)
    glRenderMode(GL_SELECT)
    glPushName(1)
    block(GL_TRIANGLES, *corners)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(3, GL_FLOAT, 0, corners)
    glLoadName(1)
    glDrawArrays(GL_TRIANGLES, 0, 3)
    glBindBuffer(GL_ARRAY_BUFFER, 1)
    glBufferData(GL_ARRAY_BUFFER, corners.nbytes, corners, GL_STATIC_DRAW)
    glVertexPointer(3, GL_FLOAT, 0, None)
    glLoadName(1)
    glDrawArrays(GL_TRIANGLES, 0, 3)
    hits = [(round(hit.near, 6), round(hit.far, 6), list(hit.names)) for hit in glRenderMode(GL_RENDER)]
    assert hits == [(0.25, 0.625, [1])] * 3


def test_stencil_survives_a_depth_clear(context):
    glEnable(GL_STENCIL_TEST)
    glStencilFunc(GL_ALWAYS, 1, 0xFF)
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE)
    block(GL_QUADS, *SQUARE)
    glClear(GL_DEPTH_BUFFER_BIT)
    assert color_at(context, 15, 15) == WHITE
    glStencilFunc(GL_EQUAL, 1, 0xFF)
    glColor3ub(*GREEN)
    glRectf(0, 0, 64, 64)
    assert (color_at(context, 15, 15), color_at(context, 5, 5), lit(context).sum()) == (GREEN, BLACK, 400)
