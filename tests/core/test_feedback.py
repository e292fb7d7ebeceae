"""Feedback and selection."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support import raw
from support.scenes import block

CORNERS = [(5, 6, 0.5), (50, 9, -0.25), (40, 55, 0.1), (12, 40, 0.7)]


def fed_back(mode, vertex_type, polygon_mode, shift):
    values = np.zeros(400, np.float32)
    raw.call("glFeedbackBuffer", len(values), vertex_type, values)
    for capability in GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_TEXTURE_GEN_S, GL_TEXTURE_2D:
        glEnable(capability)
    raw.call("glTexImage2D", GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, values)
    glPolygonMode(GL_FRONT_AND_BACK, polygon_mode)
    raw.call("glRenderMode", GL_FEEDBACK)
    glPassThrough(7.5)
    glTranslatef(shift, 0, 0)
    glBegin(mode)
    for place, corner in enumerate(CORNERS):
        glColor3f(0.2 * place, 0.5, 0.1)
        glTexCoord2f(1, place)
        glVertex3f(*corner)
    glEnd()
    return values[: raw.call("glRenderMode", GL_RENDER)].tolist()


@pytest.mark.parametrize("vertex_type", [GL_2D, GL_3D_COLOR, GL_3D_COLOR_TEXTURE])
@pytest.mark.parametrize(("mode", "shift"), [(GL_POINTS, 20), (GL_LINES, 20), (GL_LINE_LOOP, 0), (GL_TRIANGLE_FAN, 0)])
def test_feedback_matches_mesa(mesa, mode, shift, vertex_type):
    ours, theirs = mesa.results(fed_back, mode, vertex_type, GL_FILL, shift)
    # Mesa marks the start of a line only while stipple is enabled.
    assert ours.count(GL_LINE_RESET_TOKEN) == {GL_LINES: 2, GL_LINE_LOOP: 1}.get(mode, 0)
    ours = [GL_LINE_TOKEN if value == GL_LINE_RESET_TOKEN else value for value in ours]
    assert len(ours) > 5 and ours == pytest.approx(theirs, abs=2e-3)


def test_outlined_polygon_feeds_back_its_edges(mesa):
    ours, theirs = mesa.results(fed_back, GL_POLYGON, GL_2D, GL_LINE, 0)
    assert len(ours) == 2 + 4 * 5 and ours == pytest.approx(theirs, abs=2e-3)


def test_feedback_of_a_clipped_triangle_and_a_bitmap(context):
    values = np.zeros(40, np.float32)
    raw.call("glFeedbackBuffer", len(values), GL_2D, values)
    raw.call("glRenderMode", GL_FEEDBACK)
    block(GL_TRIANGLES, (54, 0), (74, 0), (54, 20))
    glRasterPos2i(3, 4)
    glBitmap(0, 0, 0, 0, 1, 1, None)
    assert raw.call("glRenderMode", GL_RENDER) == 13
    assert values[:13].tolist() == [GL_POLYGON_TOKEN, 4, 54, 0, 64, 0, 64, 10, 54, 20, GL_BITMAP_TOKEN, 3, 4]


def selected(room):
    values = np.zeros(room, np.uint32)
    raw.call("glSelectBuffer", room, values)
    raw.call("glRenderMode", GL_SELECT)
    glEnable(GL_CULL_FACE)
    glPushName(1)
    for name, shift, order in (2, 0, 1), (3, 100, 1), (4, 30, 1), (5, 0, -1):
        glPushName(name)
        glLoadIdentity()
        glTranslatef(shift, 0, 0)
        block(GL_QUADS, *CORNERS[::order])
        glPopName()
    block(GL_LINES, *CORNERS[:2])
    return [raw.call("glRenderMode", GL_RENDER), *values.tolist()]


@pytest.mark.parametrize("room", [30, 7])
def test_selection_matches_mesa(mesa, monkeypatch, room):
    monkeypatch.setenv("LEGACYARRAYS_QUAD_DIAGONAL", "13")
    ours, theirs = mesa.results(selected, room)
    assert ours[0] == (3 if room == 30 else -1) and ours == pytest.approx(theirs, rel=1e-5)


def outline_cut_by_planes(polygon_mode):
    """Gives each point or line without its token, in an order that does not depend on the driver."""
    values = np.zeros(200, np.float32)
    for plane, equation in (GL_CLIP_PLANE0, (1, 0, 0, -20)), (GL_CLIP_PLANE3, (0, -1, 0, 30)):
        glClipPlane(plane, equation)
        glEnable(plane)
    glPolygonMode(GL_FRONT_AND_BACK, polygon_mode)
    raw.call("glFeedbackBuffer", len(values), GL_2D, values)
    raw.call("glRenderMode", GL_FEEDBACK)
    block(GL_TRIANGLES, (5, 5), (60, 10), (30, 60))
    rows = values[: raw.call("glRenderMode", GL_RENDER)].reshape(-1, 5 if polygon_mode == GL_LINE else 3)
    return sorted(rows[:, 1:].astype(float).round(2).tolist())


@pytest.mark.parametrize("polygon_mode", [GL_LINE, GL_POINT])
def test_an_outline_feeds_back_the_edges_that_clip_planes_add(mesa, polygon_mode):
    ours, theirs = mesa.results(outline_cut_by_planes, polygon_mode)
    assert len(ours) == 4 and ours == theirs


@pytest.mark.parametrize("polygon_mode", [GL_FILL, GL_LINE, GL_POINT])
def test_a_polygon_around_the_view_is_selected_in_any_mode_unless_it_is_culled(context, polygon_mode):
    glPolygonMode(GL_FRONT_AND_BACK, polygon_mode)
    glEnable(GL_CULL_FACE)
    glSelectBuffer(16)
    glRenderMode(GL_SELECT)
    for name, side in (1, 100), (2, -100):
        glPushName(name)
        glRectf(-side, -100, side, 100)
        glPopName()
    assert [list(hit.names) for hit in glRenderMode(GL_RENDER)] == [[1]]
