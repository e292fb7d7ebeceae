import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import *


def matrix_after(name, arguments):
    glTranslatef(1, 2, 3)
    globals()[name](*arguments)
    return glGetDoublev(GL_MODELVIEW_MATRIX)


@pytest.mark.parametrize(
    "call",
    [
        ("gluPerspective", 45, 1.5, 0.1, 100),
        ("gluPerspective", 200, 1, 0, 10),
        ("gluPerspective", 45, 0, 1, 10),
        ("gluPerspective", 0, 1, 1, 10),
        ("gluPerspective", 45, 1, 3, 3),
        ("gluLookAt", 1, 2, 3, -1, 0.5, 0, 0.2, 3, 0),
        ("gluLookAt", 0, 5, 0, 0, 0, 0, 0, 1, 0),
        ("gluLookAt", 1, 1, 1, 1, 1, 1, 0, 1, 0),
        ("gluOrtho2D", -3, 9, 8, 2),
        ("gluPickMatrix", 10, 20, 3, 5, [2, 4, 60, 50]),
        ("gluPickMatrix", 10, 20, 0, 5, [2, 4, 60, 50]),
    ],
    ids=str,
)
def test_matrices(mesa, call):
    np.testing.assert_allclose(*mesa.results(matrix_after, call[0], call[1:]), rtol=1e-5, atol=1e-6)


def projections():
    glViewport(3, 5, 50, 40)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(50, 1.2, 1, 20)
    glMatrixMode(GL_MODELVIEW)
    gluLookAt(1, 2, 5, 0, 0, 0, 0, 1, 0)
    given = np.eye(4).tolist(), glGetDoublev(GL_PROJECTION_MATRIX), (0, 0, 9, 9)
    return (
        gluProject(0.3, -0.2, 1),
        gluUnProject(20, 30, 0.7),
        gluProject(1, 1, -4, *given),
        gluUnProject(1, 1, 0, *given),
    )


def test_project_and_unproject(mesa):
    np.testing.assert_allclose(*mesa.results(projections), rtol=1e-4)


def test_unproject4_undoes_a_projection_with_its_depth_range(context):
    assert gluUnProject4(48, 16, 3, 1, near=2, far=6) == pytest.approx((48, 16, 0.5, 1))


def test_a_singular_matrix_fails_as_in_pyopengl(context):
    glScalef(0, 1, 1)
    with pytest.raises(ValueError, match="Projection failed"):
        gluUnProject(1, 1, 0)


def picked():
    glSelectBuffer(64)
    glRenderMode(GL_SELECT)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPickMatrix(24, 8, 2, 2, glGetIntegerv(GL_VIEWPORT))
    gluOrtho2D(0, 64, 0, 64)
    glPushName(0)
    for name in range(4):
        glLoadName(name)
        glRectf(16 * name, 0, 16 * name + 15, 16)
    return [(round(near, 4), round(far, 4), list(names)) for near, far, names in glRenderMode(GL_RENDER)]


def test_picking(mesa):
    ours, theirs = mesa.results(picked)
    assert ours == theirs == [(0.5, 0.5, [1])]


def strings():
    codes = [0, 5, *range(0x500, 0x508), *range(100899, 100906), *range(100151, 100159), *range(100251, 100288)]
    tokens = {name: value + 0 for name, value in globals().items() if name.startswith("GLU_")}
    checks = [gluCheckExtension(name, b"a_b c") for name in (b"a", b"a_b", b"c")]
    return (
        [gluErrorString(code) for code in codes],
        gluGetString(GLU_VERSION),
        gluGetString(GLU_EXTENSIONS),
        checks,
        tokens,
    )


def test_strings_and_tokens(mesa):
    ours, theirs = mesa.results(strings)
    assert ours == theirs
