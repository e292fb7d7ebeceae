"""The tessellator and NURBS, which run on the system's GLU."""

import importlib
import re

import numpy as np
import pytest

from legacyarrays import advice
from legacyarrays.errors import SetupError
from legacyarrays.gl import *
from legacyarrays.glu import *

STAR = [(32 + 30 * np.sin(turn), 32 + 30 * np.cos(turn), 0) for turn in np.arange(5) * 0.8 * np.pi]
KNOTS = [0, 0, 0, 0, 1, 1, 1, 1]
HILL = [[(u - 1.5, v - 1.5, 1.5 if 0 < u < 3 and 0 < v < 3 else -0.5) for v in range(4)] for u in range(4)]


def outline(tess, data=None):
    gluTessBeginPolygon(tess, data)
    gluTessBeginContour(tess)
    for point in STAR:
        gluTessVertex(tess, point, point)
    gluTessEndContour(tess)
    gluTessEndPolygon(tess)


def star(rule):
    tess = gluNewTess()
    gluTessProperty(tess, GLU_TESS_WINDING_RULE, rule)
    for which, function in (GLU_TESS_BEGIN, glBegin), (GLU_TESS_VERTEX, glVertex3dv), (GLU_TESS_END, glEnd):
        gluTessCallback(tess, which, function)
    gluTessCallback(tess, GLU_TESS_COMBINE, lambda point, corners, weights: point)
    outline(tess)
    gluDeleteTess(tess)


@pytest.mark.parametrize("rule", [GLU_TESS_WINDING_ODD, GLU_TESS_WINDING_NONZERO])
def test_a_polygon_that_crosses_itself(mesa, rule):
    mesa.assert_same(star, int(rule))


def tessellator_events(combines):
    tess, events = gluNewTess(), []
    for kind in "BEGIN", "VERTEX", "END", "EDGE_FLAG", "ERROR", *["COMBINE"] * combines:
        function = lambda *given, kind=kind: events.append(repr((kind, given))) or "made"  # noqa: E731
        gluTessCallback(tess, globals()[f"GLU_TESS_{kind}_DATA"], function)
    outline(tess, {"polygon": 1})
    return events, gluGetTessProperty(tess, GLU_TESS_WINDING_RULE)


@pytest.mark.parametrize("combines", [True, False])
def test_tessellator_callbacks_get_the_programs_objects(mesa, combines):
    ours, theirs = mesa.results(tessellator_events, combines)
    assert ours == theirs
    assert ours[0]


def test_misuse_of_the_tessellator_is_an_error_and_no_crash():
    tess = gluNewTess()
    gluBeginPolygon(tess)
    for point in (1, 2), (1, 2, float("nan")):
        with pytest.raises(ValueError, match="gluTessVertex"):
            gluTessVertex(tess, point)
    gluDeleteTess(tess)
    with pytest.raises(GLUError, match="deleted"):
        gluEndPolygon(tess)


def hill(trimmed, properties, weights=None):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(-2, 2, -2, 2, -4, 4)
    glMatrixMode(GL_MODELVIEW)
    glRotatef(-40, 1, 0.3, 0)
    for capability in GL_LIGHTING, GL_LIGHT0, GL_AUTO_NORMAL, GL_NORMALIZE, GL_DEPTH_TEST:
        glEnable(capability)
    nurb = gluNewNurbsRenderer()
    for name, value in properties.items():
        gluNurbsProperty(nurb, name, value)
    gluBeginSurface(nurb)
    if weights:
        glEnable(GL_COLOR_MATERIAL)
        gluNurbsSurface(nurb, KNOTS, KNOTS, np.random.default_rng(1).random((4, 4, 4)), GL_MAP2_COLOR_4)
        points = np.dstack([HILL, np.ones((4, 4))]) * np.array(weights)[:, None]
        gluNurbsSurface(nurb, KNOTS, KNOTS, points, GL_MAP2_VERTEX_4)
    else:
        gluNurbsSurface(nurb, KNOTS, KNOTS, HILL, GL_MAP2_VERTEX_3)
    loops = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], [(0.3, 0.3), (0.5, 0.7), (0.7, 0.3), (0.3, 0.3)]
    for loop in loops if trimmed else ():
        gluBeginTrim(nurb)
        gluPwlCurve(nurb, loop, GLU_MAP1_TRIM_2)
        gluEndTrim(nurb)
    gluEndSurface(nurb)


@pytest.mark.parametrize(
    ("trimmed", "properties"),
    [
        (False, {GLU_SAMPLING_TOLERANCE: 10}),
        (True, {GLU_SAMPLING_TOLERANCE: 10}),
        (False, {GLU_SAMPLING_METHOD: GLU_DOMAIN_DISTANCE, GLU_U_STEP: 6, GLU_V_STEP: 5}),
        (False, {GLU_SAMPLING_TOLERANCE: 25, GLU_DISPLAY_MODE: GLU_OUTLINE_POLYGON}),
        (True, {GLU_DISPLAY_MODE: GLU_OUTLINE_PATCH}),
    ],
    ids=str,
)
def test_surfaces(mesa, trimmed, properties):
    mesa.assert_same(hill, trimmed, {int(name): float(value) for name, value in properties.items()})


def test_a_rational_surface_with_colours(mesa):
    mesa.assert_same(hill, False, {int(GLU_SAMPLING_TOLERANCE): 2}, [1, 3, 0.5, 1])


def listed_hill():
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glNewList(1, GL_COMPILE)
    hill(False, {GLU_SAMPLING_METHOD: GLU_DOMAIN_DISTANCE, GLU_U_STEP: 4, GLU_V_STEP: 7})
    glEndList()
    glCallList(1)


def test_a_listed_surface_takes_its_normals_when_called_and_sets_its_own_polygon_mode(mesa):
    mesa.assert_same(listed_hill)


def curve(nurb=None):
    nurb = nurb or gluNewNurbsRenderer()
    gluNurbsProperty(nurb, GLU_SAMPLING_TOLERANCE, 9)
    gluBeginCurve(nurb)
    gluNurbsCurve(nurb, KNOTS, [(1, 0, 0, 1), (0, 1, 0, 1), (0, 0, 1, 1), (1, 1, 1, 1)], GL_MAP1_COLOR_4)
    gluNurbsCurve(nurb, KNOTS, [(3, 3, 0, 1), (20, 120, 0, 2), (50, 2, 0, 1), (60, 55, 0, 1)], GL_MAP1_VERTEX_4)
    gluEndCurve(nurb)


def test_a_rational_curve_with_colours(mesa):
    mesa.assert_same(curve)


def curve_events():
    nurb, events = gluNewNurbsRenderer(), []
    gluNurbsProperty(nurb, GLU_NURBS_MODE, GLU_NURBS_TESSELLATOR)
    for which in GLU_NURBS_BEGIN, GLU_NURBS_VERTEX, GLU_NURBS_COLOR, GLU_NURBS_END, GLU_NURBS_ERROR:
        gluNurbsCallback(nurb, which, lambda *given: events.append([np.round(each, 3).tolist() for each in given]))
    curve(nurb)
    gluNurbsProperty(nurb, GLU_FILL, 1)
    return events


def test_nurbs_callbacks(mesa):
    ours, theirs = mesa.results(curve_events)
    assert ours == theirs
    assert len(ours) > 10


def test_bad_nurbs_are_refused(context):
    nurb = gluNewNurbsRenderer()
    with pytest.raises(GLUError, match="must not decrease"):
        gluNurbsSurface(nurb, KNOTS[::-1], KNOTS, HILL, GL_MAP2_VERTEX_3)
    with pytest.raises(GLUError, match="order"):
        gluNurbsSurface(nurb, KNOTS[:4], KNOTS, HILL, GL_MAP2_VERTEX_3)
    with pytest.raises(GLError, match="the points holds"):
        gluNurbsSurface(nurb, KNOTS, KNOTS, HILL, GL_MAP2_VERTEX_4)


def test_a_missing_library_names_its_package(monkeypatch):
    library = importlib.import_module("legacyarrays.glu.library")
    monkeypatch.setattr(library, "_FILES", ("libGLU-absent.so",))
    with pytest.raises(SetupError, match=re.escape(advice.on("GLU"))):
        library._library.__wrapped__()
