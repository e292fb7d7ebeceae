"""Matrices that programs use in ways that the specification did not plan for."""

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import gluPerspective
from support import oracle, programs
from support.scenes import color_at

POINTS = [(x, y, 0.3 * x * y) for x in (-1.3, -0.4, 0.5, 1.4) for y in (-1.2, -0.3, 0.6, 1.3)]


def perspective():
    gluPerspective(60, 1, 0.5, 50)
    glTranslatef(0.2, -0.1, -5)
    glRotatef(25, 1, 2, 0.5)


def lopsided():
    glMultMatrixf([0.5, 0.1, 0, 0.1, 0, 0.6, 0.1, -0.15, 0.1, 0, -0.4, 0.2, 0.1, -0.2, 0.6, 1.7])


def zoomed_by_w():
    glMultMatrixf(np.diag([1, 1, 1, 2.5]))


def place(matrix):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glMatrixMode(GL_MODELVIEW)
    globals()[matrix]()


def directional():
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glLightfv(GL_LIGHT0, GL_POSITION, (0.3, 0.2, -1, 0))
    glLightfv(GL_LIGHT0, GL_AMBIENT, (0.5, 0.8, 1, 1))
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (0.6, 0.2, 0.05, 1))
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0, 0.3, 0.5, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 3)


def normalized():
    directional()
    glEnable(GL_NORMALIZE)


def rescaled():
    directional()
    glEnable(GL_RESCALE_NORMAL)


def positional():
    normalized()
    glLightfv(GL_LIGHT0, GL_POSITION, (2, 1, -1, 1))
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.2)


def spot():
    positional()
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, (-0.3, -0.2, 1))
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 80)
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 2)


def local_viewer():
    normalized()
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, True)


def generating(mode):
    ramp = np.uint8([[(16 * x, 16 * y, 99) for x in range(16)] for y in range(16)])
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 16, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, ramp)
    for capability in GL_TEXTURE_2D, GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T, GL_NORMALIZE:
        glEnable(capability)
    for axis in GL_S, GL_T:
        glTexGeni(axis, GL_TEXTURE_GEN_MODE, mode)


def sphere_map():
    generating(GL_SPHERE_MAP)


def reflection_map():
    generating(GL_REFLECTION_MAP)


def eye_linear():
    generating(GL_EYE_LINEAR)


def fog():
    glEnable(GL_FOG)
    glFogf(GL_FOG_DENSITY, 0.3)


def attenuated_points():
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (0.5, 0.3, 0.1))


def own_shader():
    body = "gl_FrontColor = vec4(0.5 + 0.1 * gl_NormalMatrix * gl_Normal, 1); gl_Position = ftransform();"
    glUseProgram(programs.link(f"void main() {{ {body} }}", None))


def normal_at(x, y, z):
    glNormal3f(0.3 * x, 0.3 * y, 0.8)


def dots(matrix, feature):
    globals()[feature]()
    place(matrix)
    glPointSize(5)
    glBegin(GL_POINTS)
    for point in POINTS:
        normal_at(*point)
        glVertex3f(*point)
    glEnd()


MATRICES = ["perspective", "lopsided", "zoomed_by_w"]
ON_THE_CPU_TOO = "directional normalized rescaled positional spot local_viewer sphere_map reflection_map eye_linear"


@pytest.mark.parametrize("feature", [*ON_THE_CPU_TOO.split(), "fog", "attenuated_points", "own_shader"])
@pytest.mark.parametrize("matrix", MATRICES)
def test_a_projective_modelview_draws_as_on_mesa(mesa, matrix, feature):
    mesa.assert_same(dots, matrix, feature)


def fed_back(matrix, feature):
    """The colour and the texture coordinates of each point."""
    glFeedbackBuffer(1000, GL_3D_COLOR_TEXTURE)
    glRenderMode(GL_FEEDBACK)
    dots(matrix, feature)
    return [[*vertex.color, *vertex.texture[:2]] for _, vertex in glRenderMode(GL_RENDER)]


def at_raster_positions(matrix, feature):
    globals()[feature]()
    place(matrix)
    found = []
    for point in POINTS:
        normal_at(*point)
        glRasterPos3f(*point)
        if glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID):
            found.append([*glGetFloatv(GL_CURRENT_RASTER_COLOR), *glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS)[:2]])
    return found


@pytest.mark.parametrize("feature", ON_THE_CPU_TOO.split())
@pytest.mark.parametrize("matrix", MATRICES)
def test_feedback_and_the_raster_position_are_shaded_as_mesas_vertices(mesa, matrix, feature):
    """Mesa lights its own raster position in object space, so that is no reference."""
    reference = np.array(mesa.run(fed_back, matrix, feature)[0])
    assert len(reference) > 8
    compared = slice(0, 6 if feature.endswith(("map", "linear")) else 4)
    for scene in fed_back, at_raster_positions:
        ours = np.array(oracle.on_layer(scene, matrix, feature)[0])
        np.testing.assert_allclose(ours[:, compared], reference[:, compared], atol=2e-3)


def lit_from_within_the_perspective():
    place("perspective")
    positional()
    glLightfv(GL_LIGHT0, GL_POSITION, (0, 0, 1, 0))
    glBegin(GL_TRIANGLES)
    for point in POINTS[0], POINTS[13], POINTS[7]:
        normal_at(*point)
        glVertex3f(*point)
    glEnd()


def test_a_direction_under_a_perspective_becomes_a_position(mesa):
    mesa.assert_same(lit_from_within_the_perspective)


def test_a_vertex_is_lit_where_its_own_w_puts_it(context):
    """Mesa ignores that w too, which the specification does not allow."""
    positional()
    glLightfv(GL_LIGHT0, GL_POSITION, (10, 10, 4, 1))
    for w in 1, 4:
        glClear(GL_COLOR_BUFFER_BIT)
        glBegin(GL_POINTS)
        glVertex4f(12.5 * w, 10.5 * w, 0, w)
        glEnd()
        expected = color_at(context, 12, 10) if w == 1 else expected
        assert color_at(context, 12, 10) == expected and expected[0] > 80


def turned(name, angle):
    globals()[name](angle, 1, 2, 3)
    return glGetFloatv(GL_MODELVIEW_MATRIX)


@pytest.mark.parametrize("angle", [90, 1234567.891, 1.8e9, -1804289383, 3e20])
@pytest.mark.parametrize("name", ["glRotatef", "glRotated"])
def test_an_angle_has_single_precision(mesa, name, angle):
    np.testing.assert_allclose(*mesa.results(turned, name, angle), atol=1e-6)
