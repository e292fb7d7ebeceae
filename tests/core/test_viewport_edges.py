"""Lines and points are clipped before they get their width, so they may light pixels outside an inset viewport."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support import programs
from support.scenes import SIZE, block, lit

VIEWPORTS = [(12, 10, 40, 36), (9, 14, 37, 41), (0, 0, 32, SIZE)]


def inset(viewport):
    """Returns its corners."""
    _, _, width, height = viewport
    glViewport(*viewport)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(0, width, 0, height, -1, 1)
    glMatrixMode(GL_MODELVIEW)
    return [(0, 0), (width, 0), (width, height), (0, height)]


def border(viewport, style):
    inset(viewport)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    glColor3f(0, 0, 0.5)
    glRectf(-3, -3, 3, 3)
    glColor3f(1, 1, 0)
    glLineWidth(3 if "wide" in style else 1)
    glPointSize(4 if "wide" in style else 1)
    if "shader" in style:
        glUseProgram(programs.link(programs.PLAIN_VERTEX, None))
    if "clipped" in style:
        for plane in range(4):
            glClipPlane(GL_CLIP_PLANE0 + plane, (-1, -1, 0, 1.52 + plane))
            glEnable(GL_CLIP_PLANE0 + plane)
    if "outline" in style:
        glPolygonMode(GL_FRONT_AND_BACK, GL_POINT if "points" in style else GL_LINE)
    block(GL_QUADS if "outline" in style else GL_POINTS if "points" in style else GL_LINE_LOOP, *corners)


STYLES = "thin, wide, outline, wide outline, points, wide points, wide outline points, shader, wide shader, clipped"


@pytest.mark.parametrize("style", STYLES.split(", "))
@pytest.mark.parametrize("viewport", VIEWPORTS)
def test_a_border_is_drawn_as_on_mesa(mesa, viewport, style):
    mesa.assert_same(border, viewport, style)


def test_a_stippled_border_has_four_sides(context):
    glEnable(GL_LINE_STIPPLE)
    glLineStipple(1, 0x0F0F)
    block(GL_LINE_LOOP, *inset((16, 16, 32, 32)))
    drawn = lit(context)
    for side in drawn[15, 16:48], drawn[47, 16:48], drawn[16:48, 15], drawn[16:48, 47]:
        assert 15 <= side.sum() <= 17


def crossing(viewport, mode):
    inset(viewport)
    glPointSize(7)
    block(mode, *np.random.default_rng(4).uniform(-10, 50, (40, 2)))


@pytest.mark.parametrize("mode", [GL_LINES, GL_POINTS])
@pytest.mark.parametrize("viewport", [*VIEWPORTS, (0, 0, SIZE, SIZE)])
def test_what_lies_outside_the_view_is_clipped(mesa, viewport, mode):
    mesa.assert_same(crossing, viewport, mode)


def boxes(viewport):
    inset(viewport)
    for margin in range(1, 15, 2):
        block(GL_LINE_LOOP, (margin, margin), (31 - margin, margin), (31 - margin, 35 - margin), (margin, 35 - margin))


@pytest.mark.parametrize("viewport", VIEWPORTS)
def test_lines_on_the_pixel_grid_keep_their_pixels(mesa, viewport):
    mesa.assert_same(boxes, viewport)


def test_a_filled_back_stays_inside_while_the_front_is_outlined(context):
    corners = inset((16, 16, 32, 32))
    glPolygonMode(GL_FRONT, GL_LINE)
    block(GL_QUADS, (-9, -9), (-9, 99), (99, 99), (99, -9))
    assert lit(context)[16:48, 16:48].all() and lit(context).sum() == 32 * 32
    block(GL_QUADS, *corners)
    assert lit(context)[15, 20:40].all()


def test_all_six_clip_planes_still_act(context):
    inset((16, 16, 32, 32))
    for plane in range(6):
        glClipPlane(GL_CLIP_PLANE0 + plane, (-1, 0, 0, 30 - 2 * plane))
        glEnable(GL_CLIP_PLANE0 + plane)
    block(GL_LINES, (-9, 4.5), (99, 4.5))
    assert np.flatnonzero(lit(context)[20]).tolist() == list(range(16, 36))
