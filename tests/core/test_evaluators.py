import numpy as np
import pytest

from legacyarrays.gl import *
from support import raw

RANDOM = np.random.default_rng(6)
PATCH = np.array([[(4 + 18 * u, 5 + 26 * v, 0, 1) for v in range(3)] for u in range(4)], np.float32)
PATCH += RANDOM.uniform(-1, 1, PATCH.shape).astype(np.float32) * np.float32((3, 3, 0.9, 0.05))
COLORS = RANDOM.random(16, np.float32)


def surface(mode, target):
    raw.call("glMap2f", target, 0, 2, 12, 4, 1, 3, 4, 3, PATCH)
    raw.call("glMap2f", GL_MAP2_COLOR_4, 0, 2, 8, 2, 1, 3, 4, 2, COLORS)
    for capability in target, GL_MAP2_COLOR_4, GL_AUTO_NORMAL, GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL:
        glEnable(capability)
    glMapGrid2f(5, 0, 2, 4, 1, 3)
    glEvalMesh2(mode, 0, 5, 0, 4)


@pytest.mark.parametrize("target", [GL_MAP2_VERTEX_3, GL_MAP2_VERTEX_4])
@pytest.mark.parametrize("mode", [GL_POINT, GL_LINE, GL_FILL])
def test_surfaces(mesa, mode, target):
    mesa.assert_same(surface, mode, target)


def curve():
    raw.call("glMap1f", GL_MAP1_VERTEX_3, 0, 1, 16, 3, PATCH)
    raw.call("glMap1f", GL_MAP1_COLOR_4, 0, 1, 4, 4, COLORS)
    glEnable(GL_MAP1_VERTEX_3)
    glEnable(GL_MAP1_COLOR_4)
    glMapGrid1f(8, 0, 1)
    glBegin(GL_LINE_STRIP)
    for step in range(4):
        glEvalPoint1(step)
    glEvalCoord1f(0.9)
    glEnd()
    glTranslatef(0, -7, 0)
    glEvalMesh1(GL_POINT, 1, 7)
    return glGetFloatv(GL_CURRENT_COLOR).tolist()


def test_curves_leave_the_current_colour(mesa):
    mesa.assert_same(curve)
    assert mesa.results(curve)[0] == [1, 1, 1, 1]
