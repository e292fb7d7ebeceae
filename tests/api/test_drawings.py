"""Shapes and text that are drawn again run no Python, and never come out stale."""

import ctypes
import sys

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import *
from legacyarrays.glu import meshes, quadrics
from legacyarrays.glut import *
from support.arrays import take_picture
from support.scenes import raises

QUADRIC = gluNewQuadric()
gluQuadricTexture(QUADRIC, True)
CALLS = [
    (gluSphere, QUADRIC, 0.9, 8, 6),
    (gluCylinder, QUADRIC, 0.9, 0.2, 0.5, 8, 2),
    (gluDisk, QUADRIC, 0.2, 0.9, 8, 2),
    (gluPartialDisk, QUADRIC, 0.2, 0.9, 8, 2, 10, 100),
    (glutSolidSphere, 0.9, 8, 6),
    (glutWireCube, np.float32(1.2)),
    (glutSolidOctahedron,),
    (glutBitmapCharacter, GLUT_BITMAP_9_BY_15, ord("g")),
    (glutBitmapString, GLUT_BITMAP_9_BY_15, b"a b\nc"),
    (glutStrokeCharacter, GLUT_STROKE_ROMAN, ord("g")),
    (glutStrokeString, GLUT_STROKE_ROMAN, "a b\nc"),
]
LEFT_BEHIND = (GL_CURRENT_NORMAL, GL_CURRENT_TEXTURE_COORDS, GL_CURRENT_RASTER_POSITION, GL_MODELVIEW_MATRIX)
each_call = pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0].__name__)


def drawn(context, function, *arguments):
    """The picture and the state after the call, and the Python functions that it has run."""
    entered, scale = [], 0.1 if "Stroke" in function.__name__ else 20
    glLoadIdentity()
    glTranslatef(24, 32, 0)
    glRasterPos2f(0, 0)
    glScalef(scale, scale, 1)
    glNormal3f(1, 2, 3)
    glTexCoord2f(7, 8)
    sys.setprofile(lambda frame, event, _: event == "call" and entered.append(frame.f_code.co_name))
    try:
        function(*arguments)
    finally:
        sys.setprofile(None)
    picture = take_picture(context)[..., :3]
    assert picture.any()
    return (picture.tobytes(), [glGetFloatv(name).tolist() for name in LEFT_BEHIND]), entered


@each_call
def test_a_repeated_call_runs_no_python_and_does_the_same(context, call):
    call[0].forget()
    (first, planning), _, (third, entered) = (drawn(context, *call) for _ in range(3))
    assert planning and entered == []
    assert first == third


@each_call
def test_a_repeated_call_goes_into_a_list_and_is_misplaced_in_a_block(context, call):
    function, *arguments = call
    expected = [drawn(context, *call)[0] for _ in range(3)][-1]
    glNewList(1, GL_COMPILE)
    function(*arguments)
    glEndList()
    assert not take_picture(context)[..., :3].any()

    def listed():
        glCallList(1)

    listed.__name__ = function.__name__
    assert drawn(context, listed) == (expected, ["listed"])
    glBegin(GL_POINTS)
    function(*arguments)
    with raises(GL_INVALID_OPERATION, "between glBegin and glEnd"):
        glEnd()


def test_a_quadrics_new_style_counts(context):
    def lines():
        made = gluNewQuadric()
        gluQuadricDrawStyle(made, GLU_LINE)
        return made

    quadric = gluNewQuadric()
    filled = [drawn(context, gluDisk, quadric, 0, 1, 5, 1)[0] for _ in range(3)][-1]
    gluQuadricDrawStyle(quadric, GLU_LINE)
    assert filled != drawn(context, gluDisk, quadric, 0, 1, 5, 1)[0] == drawn(context, gluDisk, lines(), 0, 1, 5, 1)[0]


def test_the_option_for_dots_counts(context):
    glPointSize(4)
    call = glutStrokeCharacter, GLUT_STROKE_ROMAN, ord("L")
    plain = [drawn(context, *call)[0] for _ in range(3)][-1]
    glutSetOption(GLUT_STROKE_FONT_DRAW_JOIN_DOTS, 1)
    try:
        assert drawn(context, *call)[0] != plain
    finally:
        glutSetOption(GLUT_STROKE_FONT_DRAW_JOIN_DOTS, 0)
    assert drawn(context, *call)[0] == plain


def test_an_argument_that_can_change_is_read_each_time(context):
    size = ctypes.c_double(1)
    small = [drawn(context, glutSolidCube, size)[0] for _ in range(3)][-1]
    size.value = 2
    assert small != drawn(context, glutSolidCube, size)[0] == drawn(context, glutSolidCube, 2)[0]


def test_a_mesh_that_leaves_the_cache_is_not_held_on_to(context, monkeypatch):
    monkeypatch.setattr(quadrics, "MESHES", meshes.MeshCache(budget=10_000))
    call = gluDisk, gluNewQuadric(), 0, 1, 5, 1
    assert [bool(drawn(context, *call)[1]) for _ in range(2)] == [True, False]
    for slices in range(6, 9):
        gluCylinder(gluNewQuadric(), 1, 1, 1, slices, 1)
    assert drawn(context, *call)[1]
