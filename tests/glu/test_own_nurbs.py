"""NURBS where the system's GLU is older than 1.3, as on Windows. Finely sampled, they look as Mesa's GLU draws them."""

from itertools import pairwise

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import *
from support import oracle

KNOTS = [0, 0, 0, 0, 1, 1, 1, 1]
HILL = np.array([[(u - 1.5, v - 1.5, 1.5 if 0 < u < 3 and 0 < v < 3 else -0.5) for v in range(4)] for u in range(4)])
BORDER = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
HOLE = [(0.3, 0.3), (0.5, 0.7), (0.7, 0.3), (0.3, 0.3)]
# A circle, as four quadratic arcs with weights.
ROUND = [(0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1), (0, 1)]
CIRCLE = np.array([(0.5 + 0.3 * x, 0.5 + 0.3 * y, 1) for x, y in ROUND]) * np.resize([1, 0.5**0.5], (9, 1))
CIRCLE_KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]


@pytest.fixture(autouse=True)
def old_library(monkeypatch):
    monkeypatch.setattr("legacyarrays.glu.library._version", lambda: "1.2.2.0 Microsoft Corporation")


def surface(nurb, kind="plain", loops=()):
    gluBeginSurface(nurb)
    if kind == "rational":
        gluNurbsSurface(nurb, KNOTS, KNOTS, np.random.default_rng(1).random((4, 4, 4)), GL_MAP2_COLOR_4)
        points = np.dstack([HILL, np.ones((4, 4))]) * np.array([1, 3, 0.5, 1])[:, None]
        gluNurbsSurface(nurb, KNOTS, KNOTS, points, GL_MAP2_VERTEX_4)
    elif kind == "pieces":
        gluNurbsSurface(nurb, [0, 0, 0, 0.3, 1, 1, 1], [0, 1, 2, 4, 5, 7, 8], HILL, GL_MAP2_VERTEX_3)
    else:
        gluNurbsSurface(nurb, KNOTS, KNOTS, HILL, GL_MAP2_VERTEX_3)
    for loop in loops:
        gluBeginTrim(nurb)
        if len(loop[0]) == 3:
            gluNurbsCurve(nurb, CIRCLE_KNOTS, loop, GLU_MAP1_TRIM_3)
        else:
            gluPwlCurve(nurb, loop, GLU_MAP1_TRIM_2)
        gluEndTrim(nurb)
    gluEndSurface(nurb)


def in_short_steps(loop):
    """Mesa's GLU draws each step of a loop as a straight line, where the layer follows the surface."""
    return np.concatenate([np.linspace(*ends, 30, endpoint=False) for ends in pairwise(loop)] + [loop[:1]])


def lit_surface(kind, loops):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(-2, 2, -2, 2, -4, 4)
    glMatrixMode(GL_MODELVIEW)
    glRotatef(-20, 1, 0.3, 0)
    for capability in GL_LIGHTING, GL_LIGHT0, GL_AUTO_NORMAL, GL_DEPTH_TEST, GL_CULL_FACE, GL_COLOR_MATERIAL:
        glEnable(capability)
    glColor3f(0.7, 0.7, 0.7)
    nurb = gluNewNurbsRenderer()
    gluNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE, 1)
    surface(nurb, kind, loops)


@pytest.mark.parametrize("kind", ["plain", "rational", "pieces"])
def test_a_surface_looks_as_on_mesa(mesa, kind):
    # Two sets of chords cover slightly different pixels along an outline, which here is some 200 pixels long.
    picture = mesa.assert_same(lit_surface, kind, [], allowed=4)
    assert picture[..., :3].any(axis=2).sum() > 300


@pytest.mark.parametrize("hole", [in_short_steps(HOLE), CIRCLE], ids=["straight", "round"])
def test_trimming_cuts_mesas_hole_and_changes_no_other_pixel(mesa, hole):
    """Mesa's GLU samples a trimmed surface's border coarsely, so the shades are compared with its whole surface."""
    ours = oracle.on_layer(lit_surface, "plain", [BORDER, hole])[1]
    whole, trimmed = (mesa.run(lit_surface, "plain", loops)[1] for loops in ([], [BORDER, hole]))
    is_left = trimmed[..., :1] > 0
    assert (whole[..., :1] > 0).sum() - is_left.sum() > 100
    oracle.assert_same_picture(ours, whole * is_left, allowed=8)


def sampled(draw, **properties):
    """The vertices that the callbacks get, as a list for each primitive, and the errors."""
    nurb, primitives, errors = gluNewNurbsRenderer(), [], []
    gluNurbsCallback(nurb, GLU_NURBS_ERROR, errors.append)
    gluNurbsCallback(nurb, GLU_NURBS_BEGIN, lambda mode: primitives.append([]))
    gluNurbsCallback(nurb, GLU_NURBS_VERTEX, lambda vertex: primitives[-1].append(vertex))
    for name, value in {"NURBS_MODE": GLU_NURBS_TESSELLATOR, **properties}.items():
        gluNurbsProperty(nurb, globals()[f"GLU_{name}"], value)
    draw(nurb)
    return primitives, errors


def circle(nurb):
    gluNurbsCurve(nurb, CIRCLE_KNOTS, np.insert(CIRCLE, 2, 0, axis=1), GL_MAP1_VERTEX_4)


def test_a_curve_keeps_to_each_kind_of_tolerance():
    def chords(**properties):
        (points,), _ = sampled(circle, **properties)
        assert np.allclose(np.linalg.norm(np.array(points) - (0.5, 0.5, 0), axis=1), 0.3)
        return np.linalg.norm(np.diff(points, axis=0), axis=1)

    assert len(chords(SAMPLING_METHOD=GLU_DOMAIN_DISTANCE, U_STEP=5)) == 20
    assert 0.04 < chords(SAMPLING_METHOD=GLU_OBJECT_PATH_LENGTH, SAMPLING_TOLERANCE=0.05).max() <= 0.05
    longest = chords(SAMPLING_METHOD=GLU_OBJECT_PARAMETRIC_ERROR, PARAMETRIC_TOLERANCE=0.001).max()
    assert 0.0002 < 0.3 - np.sqrt(0.3**2 - longest**2 / 4) <= 0.001


def outline():
    glTranslatef(32, 32, 0)
    glScalef(15, 15, 0.1)
    nurb = gluNewNurbsRenderer()
    gluNurbsProperty(nurb, GLU_DISPLAY_MODE, GLU_OUTLINE_PATCH)
    surface(nurb, loops=[BORDER, HOLE])


def test_the_outline_of_a_patch_is_its_trimming_loops(mesa):
    ours, theirs = oracle.on_layer(outline)[1], mesa.run(outline)[1]
    assert theirs[..., 0].astype(bool).sum() > 200
    assert oracle.differing(ours, theirs).sum() < 10


@pytest.mark.parametrize(
    ("draw", "error"),
    [
        (lambda nurb: surface(nurb, loops=[HOLE]), GLU_NURBS_ERROR28),
        (lambda nurb: surface(nurb, loops=[BORDER[:-1]]), GLU_NURBS_ERROR31),
        (lambda nurb: gluNurbsCurve(nurb, [0, 1, 1, 2], HILL[0, :2], GL_MAP1_VERTEX_3), GLU_NURBS_ERROR3),
        (lambda nurb: gluNurbsProperty(nurb, GLU_FILL, 1), GLU_INVALID_ENUM),
        (lambda nurb: gluNurbsProperty(nurb, GLU_SAMPLING_METHOD, 1), GLU_NURBS_ERROR26),
    ],
)
def test_a_bad_shape_goes_to_the_error_callback(draw, error):
    assert sampled(draw, SAMPLING_METHOD=GLU_DOMAIN_DISTANCE) == ([], [error])


def test_a_loop_of_endless_teeth_is_refused(context):
    teeth = np.stack([np.resize([0.99, 0.01], 20_000), np.linspace(0.9, 0.1, 20_000)], axis=1)
    loop = np.concatenate([teeth, [(1, 0), (1, 1)], teeth[:1]])
    assert sampled(lambda nurb: surface(nurb, loops=[loop]), SAMPLING_METHOD=GLU_DOMAIN_DISTANCE) == (
        [],
        [GLU_OUT_OF_MEMORY],
    )


def test_a_surface_of_too_many_pieces_is_refused_before_it_is_measured(context):
    def draw(nurb):
        gluBeginSurface(nurb)
        gluNurbsSurface(nurb, np.arange(402), np.arange(402), np.zeros((400, 400, 3)), GL_MAP2_VERTEX_3)
        gluEndSurface(nurb)

    assert sampled(draw) == ([], [GLU_OUT_OF_MEMORY])
