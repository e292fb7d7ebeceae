"""OpenGL.GLE, whose C code draws on the current context."""

import math

import numpy as np
import pytest

from legacyarrays.errors import ContextError
from legacyarrays.gl import *
from legacyarrays.toolkits import gle

pytestmark = pytest.mark.usefixtures("own_cache")

PATH = [(0, 32, 0), (8, 32, 0), (56, 32, 0), (64, 32, 0)]
SQUARE = [(-6, -6), (6, -6), (6, 6), (-6, 6)]


@pytest.fixture
def scene(context):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(0, 64, 0, 64, -50, 50)
    glMatrixMode(GL_MODELVIEW)
    gle.gleSetJoinStyle(gle.TUBE_JN_RAW | gle.TUBE_JN_CAP | gle.TUBE_NORM_FACET | gle.TUBE_CONTOUR_CLOSED)
    return context


def drawn(context):
    return context.read_pixels()[..., :3].any(axis=2)


def test_an_extrusion_covers_its_box_in_its_colour(scene):
    gle.gleExtrusion(SQUARE, None, (0, 1, 0), PATH, [(0, 1, 0)] * 3)
    expected = np.zeros((64, 64, 3), np.uint8)
    expected[26:38, 8:56] = (0, 255, 0)
    assert (scene.read_pixels()[..., :3] == expected).all()


def test_a_cap_is_tessellated_and_goes_into_a_list(scene):
    glNewList(1, GL_COMPILE)
    gle.glePolyCylinder([(32, 32, z) for z in (-20, -10, 10, 20)], None, 20)
    glEndList()
    assert not drawn(scene).any()
    glCallList(1)
    sides = gle.gleGetNumSides()
    assert drawn(scene).sum() == pytest.approx(sides / 2 * math.sin(2 * math.pi / sides) * 20**2, rel=0.02)


def test_short_arrays_never_reach_the_library(scene):
    with pytest.raises(ValueError, match="radius_array holds 2 values, but the call needs 4"):
        gle.glePolyCone(PATH, None, [1, 2])
    with pytest.raises(TypeError, match=r"takes 3 arguments \(point_array, color_array, radius\)"):
        gle.glePolyCylinder(PATH)
    gle.glePolyCylinder(PATH[:1], None, 5)
    assert not drawn(scene).any()


def test_drawing_needs_a_context():
    with pytest.raises(ContextError, match="glePolyCylinder"):
        gle.glePolyCylinder(PATH, None, 5)


def test_a_matrix_is_written_in_place():
    matrix = np.zeros((4, 4))
    gle.urot_axis(matrix, math.pi, (0, 0, 1))
    np.testing.assert_allclose(matrix, np.diag([-1, -1, 1, 1]), atol=1e-9)
