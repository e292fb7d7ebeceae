import itertools

import numpy as np
import pytest

from legacyarrays.gl import *
from support import oracle
from support.scenes import MODES, block, color_at, lit

POLYGON_MODES = [GL_POINT, GL_LINE, GL_FILL]
SPOKES = [(32 + 27 * np.cos(turn), 32 + 27 * np.sin(turn)) for turn in np.arange(11) * 0.571 + 0.1]
COLORS = np.random.default_rng(2).random((11, 3))


def in_diamond(x, y):
    """For an end near a pixel's corner, Mesa may draw one fragment fewer than the diamond-exit rule gives."""
    return np.floor(x) + 0.4 + x % 0.23, np.floor(y) + 0.4 + y % 0.23


def spokes(width, smooth):
    glLineWidth(width)
    if smooth:
        glEnable(GL_LINE_SMOOTH)
        glEnable(GL_BLEND)
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    for color, (x, y) in zip(COLORS, SPOKES, strict=True):
        glColor3f(*color)
        block(GL_LINES, in_diamond(0.3 * x + 22, 0.3 * y + 22), in_diamond(x, y))


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("width", [1, 1.5, 2, 2.5, 3, 6])
def test_lines_match_mesa(mesa, width, smooth):
    mesa.assert_same(spokes, width, smooth)


def stippled(factor, pattern, width):
    glEnable(GL_LINE_STIPPLE)
    glLineStipple(factor, pattern)
    glLineWidth(width)
    block(GL_LINES, (3, 5.5), (60, 5.5), (60, 12.5), (3, 12.5))
    block(GL_LINE_STRIP, (5, 20.5), (27, 20.5), (58, 20.5))
    block(GL_LINES, (30.5, 26), (30.5, 61))


@pytest.mark.parametrize(("factor", "pattern", "width"), [(1, 0x0F0F, 1), (2, 0x1C47, 1), (3, 0xAAAA, 3)])
def test_stipple_counts_fragments(context, factor, pattern, width):
    stippled(factor, pattern, width)
    bits = [bool(pattern >> (count // factor % 16) & 1) for count in range(57)]
    drawn = lit(context)
    assert drawn[5, 3:60].tolist() == drawn[12, 59:2:-1].tolist() == bits
    assert drawn[20, 5:58].tolist() == bits[:53]
    assert drawn[26:61, 30].tolist() == bits[:35]


def points(size, smooth, attenuation):
    glPointSize(size)
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, attenuation)
    if smooth:
        glEnable(GL_POINT_SMOOTH)
        glEnable(GL_BLEND)
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    block(GL_POINTS, (10, 10), (30.5, 10.5), (50.25, 10.75), (10.7, 40.2), (30, 40.5), (50.9, 40))


@pytest.mark.parametrize("size", [1, 1.5, 2, 2.5, 2.6, 3, 8, 15])
def test_points_match_mesa(mesa, size):
    mesa.assert_same(points, size, False, (1, 0, 0))


def test_attenuated_points_match_mesa(mesa):
    mesa.assert_same(points, 12, False, (16, 0, 0))


def unfilled(mode, front, back, shading):
    glPolygonMode(GL_FRONT, front)
    glPolygonMode(GL_BACK, back)
    glShadeModel(shading)
    glPointSize(3)
    if mode in (GL_QUAD_STRIP, GL_TRIANGLE_STRIP):
        corners = [(3.2 + 7.9 * (each // 2) + each, 6.1 + 43.4 * (each % 2) + each) for each in range(8)]
    else:
        corners = [(0.48 * x, y) for x, y in SPOKES[:8]]
    for mirrored in False, True:
        glBegin(mode)
        for place, (x, y) in enumerate(corners):
            glColor3f(*COLORS[place])
            # Mesa lets edge flags act on strips and fans, which the specification does not.
            glEdgeFlag(place % 3 != 1 or mode not in (GL_TRIANGLES, GL_QUADS, GL_POLYGON))
            glVertex2f(*in_diamond(63.9 - x if mirrored else x, y))
        glEnd()


@pytest.mark.parametrize("shading", [GL_FLAT, GL_SMOOTH])
@pytest.mark.parametrize("mode", MODES[4:])
def test_polygon_modes_match_mesa(mesa, monkeypatch, mode, shading):
    monkeypatch.setenv("LEGACYARRAYS_QUAD_DIAGONAL", "13")
    for front, back in list(itertools.product(POLYGON_MODES, repeat=2))[:-1]:
        # Where the faces differ, lines are drawn as triangles, and a tie within 1/256 of a pixel may go either way.
        ties = 2 * ((front == GL_LINE) != (back == GL_LINE))
        mesa.assert_same(unfilled, mode, front, back, shading, allowed=ties)


def hidden_lines(capability, factor):
    if factor:
        glEnable(GL_DEPTH_TEST)
    glEnable(capability)
    glPolygonOffset(factor, factor)
    glEnable(GL_CLIP_PLANE2)
    glClipPlane(GL_CLIP_PLANE2, (-1, -0.3, 0, 52))
    for mode, color in (GL_FILL, (0, 0, 1)), (GL_LINE, (1, 1, 0)):
        glPolygonMode(GL_FRONT_AND_BACK, mode)
        glColor3f(*color)
        block(GL_TRIANGLES, (4.2, 5.1, 0.8), (60.3, 9.7, -0.5), (22.6, 58.4, 0.1))


@pytest.mark.parametrize(("capability", "factor"), [(GL_POLYGON_OFFSET_FILL, 2), (GL_POLYGON_OFFSET_LINE, -2)])
def test_offset_outline_of_a_clipped_polygon_shows_whole(mesa, capability, factor):
    _, without_depth_test = mesa.run(hidden_lines, capability, 0)
    oracle.assert_same_picture(oracle.on_layer(hidden_lines, capability, factor)[1], without_depth_test)


def in_perspective(width):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glFrustum(-1, 1, -1, 1, 1, 20)
    glLineWidth(width)
    glPolygonMode(GL_FRONT, GL_LINE)
    glEnable(GL_CULL_FACE)
    block(GL_QUADS, (-0.53, -0.61, 3), (0.47, -0.61, 3), (0.47, -0.61, -6), (-0.53, -0.61, -6))


def test_outline_that_passes_behind_the_eye(mesa):
    mesa.assert_same(in_perspective, 1)


@pytest.mark.parametrize("size", [3, 8, 15])
def test_smooth_points_cover_their_area(size):
    _, picture = oracle.on_layer(points, size, True, (1, 0, 0))
    assert picture[..., 0].sum() / 255 == pytest.approx(6 * np.pi * size**2 / 4, rel=0.05)
    assert len(np.unique(picture[..., 0])) > 5


def test_edge_flags_do_not_act_on_strips(context):
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glEdgeFlag(False)
    block(GL_TRIANGLE_STRIP, (10.5, 10.5), (30.5, 10.5), (10.5, 30.5))
    assert lit(context)[[10, 20, 20], [20, 20, 10]].all()


def test_the_colour_sum_is_clamped_before_fog(context):
    for capability in GL_COLOR_SUM, GL_FOG:
        glEnable(capability)
    glFogi(GL_FOG_MODE, GL_LINEAR)
    glSecondaryColor3f(1, 0, 0)
    glTranslatef(0, 0, -0.6)
    glRecti(0, 0, 8, 8)
    assert color_at(context, 4, 4) == (102, 102, 102)


def test_a_directional_spot_with_no_shininess_has_its_whole_highlight(context):
    for capability in GL_LIGHTING, GL_LIGHT0:
        glEnable(capability)
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 70)
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (0, 0, 0, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0.4, 0.4, 0.4, 1))
    glNormal3f(0.8, 0, 0.6)
    glRecti(0, 0, 8, 8)
    assert color_at(context, 4, 4) == (102, 102, 102)


@pytest.mark.parametrize("w", [1e-40, -3e-30, 6e37])
def test_a_light_with_rubbish_for_w_does_not_put_the_others_out(context, w):
    for capability in GL_LIGHTING, GL_LIGHT0, GL_LIGHT1:
        glEnable(capability)
    glLightfv(GL_LIGHT1, GL_POSITION, (0, 20, -1, w))
    glRecti(0, 0, 8, 8)
    assert color_at(context, 4, 4) == (214, 214, 214)
