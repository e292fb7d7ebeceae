import itertools

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import *
from support.scenes import floats, lit, raises

SHAPES = [
    ("gluSphere", 0.8, 7, 5),
    ("gluSphere", 0.8, 3, 1),
    ("gluSphere", 0.8, 4, 2),
    ("gluCylinder", 0.7, 0.3, 0.6, 6, 3),
    ("gluCylinder", 0.7, 0, 0.6, 300, 1),
    ("gluDisk", 0, 0.8, 5, 1),
    ("gluDisk", 0.2, 0.8, 5, 3),
    ("gluDisk", 0.5, 0.5, 5, 2),
    ("gluPartialDisk", 0, 0.8, 5, 3, 20, -130),
    ("gluPartialDisk", 0.3, 0.8, 4, 2, 20, 400),
]


def quadric(style, normals, orientation, textured):
    made = gluNewQuadric()
    gluQuadricDrawStyle(made, style)
    gluQuadricNormals(made, normals)
    gluQuadricOrientation(made, orientation)
    gluQuadricTexture(made, textured)
    return made


def view():
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glMatrixMode(GL_MODELVIEW)
    glRotatef(50, 1, 0.4, 0.1)


def fed_back(name, arguments, styles):
    """Every vertex, coloured by its normal: three lights shine along the axes."""
    view()
    glEnable(GL_LIGHTING)
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (0.5, 0.5, 0.5, 1))
    for axis, sign in itertools.product(range(3), (1, -1)):
        light = GL_LIGHT0 + axis + 3 * (sign < 0)
        glEnable(light)
        glLightfv(light, GL_POSITION, np.eye(4)[axis] * sign)
        glLightfv(light, GL_DIFFUSE, [*np.roll([1, 0, 0], axis + (sign < 0)), 1])
    glFeedbackBuffer(60000, GL_3D_COLOR_TEXTURE)
    results = []
    for style in styles:
        glNormal3f(0, 1, 0)
        glRenderMode(GL_FEEDBACK)
        globals()[name](quadric(*style), *arguments)
        records = glRenderMode(GL_RENDER)
        rows = [[*each.vertex, *each.color[:3], *each.texture[:2]] for record in records for each in record[1:]]
        results.append((np.array(rows), [*glGetFloatv(GL_CURRENT_NORMAL), *glGetFloatv(GL_CURRENT_TEXTURE_COORDS)]))
    return results


def farthest(rows, others):
    return max(np.abs(others - row).max(axis=1).min() for row in rows[:: 1 + len(rows) // 150])


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_every_style_has_the_vertices_of_the_reference(mesa, shape):
    every = itertools.product(
        (GLU_FILL, GLU_LINE, GLU_SILHOUETTE, GLU_POINT),
        (GLU_SMOOTH, GLU_FLAT, GLU_NONE),
        (GLU_OUTSIDE, GLU_INSIDE),
        (0, 1),
    )
    # With flat normals, the reference's points and silhouettes read memory that it never set.
    styles = [tuple(map(int, each)) for each in every if each[1] != GLU_FLAT or each[0] in (GLU_FILL, GLU_LINE)]
    ours, theirs = mesa.results(fed_back, shape[0], shape[1:], styles)
    assert any(len(rows) for rows, _ in theirs)
    for style, (rows, left), (wanted, wanted_left) in zip(styles, ours, theirs, strict=True):
        assert np.allclose(left, wanted_left, atol=1e-5), style
        assert style[0] == GLU_FILL or len(rows) == len(wanted), style
        if len(wanted):
            assert max(farthest(rows, wanted), farthest(wanted, rows)) < 0.005, style


def shaded(name, arguments, style, listed):
    view()
    for capability in GL_LIGHTING, GL_LIGHT0, GL_CULL_FACE, GL_DEPTH_TEST:
        glEnable(capability)
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1)
    glShadeModel(GL_FLAT)
    glFrontFace(GL_CCW if style[2] == GLU_OUTSIDE else GL_CW)
    if listed:
        glNewList(1, GL_COMPILE)
    globals()[name](quadric(*style), *arguments)
    if listed:
        glEndList()
        glCallList(1)


@pytest.mark.parametrize("shape", [SHAPES[0], SHAPES[3], SHAPES[6], SHAPES[8]], ids=str)
@pytest.mark.parametrize(("orientation", "listed"), [(GLU_OUTSIDE, False), (GLU_INSIDE, True)])
def test_faces_wind_and_shade_as_the_reference(mesa, shape, orientation, listed):
    mesa.assert_same(shaded, shape[0], shape[1:], (int(GLU_FILL), int(GLU_FLAT), int(orientation), 0), listed)


def test_bad_sizes_go_to_the_error_callback_and_draw_nothing(context):
    made, codes = gluNewQuadric(), []
    glTranslatef(32, 32, 0)
    gluQuadricCallback(made, GLU_ERROR, codes.append)
    gluSphere(made, -9, 4, 4)
    gluCylinder(made, 9, 9, 0, 4, 4)
    gluDisk(made, 9, 5, 4, 4)
    gluDisk(made, 0, 9, 1, 4)
    gluQuadricNormals(made, GLU_FILL)
    gluDisk(made, 0, 9, 200, 2**30)
    assert codes == [GLU_INVALID_VALUE] * 4 + [GLU_INVALID_ENUM, GLU_OUT_OF_MEMORY]
    assert not lit(context).any()
    with pytest.raises(TypeError, match="gluNewQuadric"):
        gluSphere(None, 1, 4, 4)


def test_a_shape_is_sent_once(context):
    made = gluNewQuadric()
    gluSphere(made, 20, 60, 60)
    before = context.stats
    gluSphere(gluNewQuadric(), 20, 60, 60)
    after = context.stats
    assert after.draw_calls > before.draw_calls
    assert (after.bytes_cached, after.bytes_streamed) == (before.bytes_cached, before.bytes_streamed)


def test_a_flat_sphere_after_an_array_element_is_only_misplaced(context):
    quadric = gluNewQuadric()
    gluQuadricNormals(quadric, GLU_FLAT)
    glVertexPointer(2, GL_FLOAT, 0, floats(3.5, 3.5))
    glEnableClientState(GL_VERTEX_ARRAY)
    glBegin(GL_POINTS)
    glArrayElement(0)
    gluSphere(quadric, 20, 5, 4)
    with raises(GL_INVALID_OPERATION, "gluSphere"):
        glEnd()
    assert lit(context).sum() == 1
