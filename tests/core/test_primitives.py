import numpy as np
import pytest

from legacyarrays.gl import *
from support.scenes import MODES

RING = [(32 + 27 * np.cos(turn), 32 + 25 * np.sin(turn)) for turn in np.arange(9) * 0.69 + 0.2]
COLORS = np.random.default_rng(1).random((9, 3))


def ring(mode, shading):
    glShadeModel(shading)
    glNewList(1, GL_COMPILE)
    glBegin(mode)
    zigzag = [RING[each] for each in (0, 8, 1, 7, 2, 6, 3, 5, 4)]
    for color, point in zip(COLORS, zigzag if mode == GL_QUAD_STRIP else RING, strict=True):
        glColor3f(*color)
        glVertex2f(*point)
    glEnd()
    glEndList()
    glCallList(1)


@pytest.mark.parametrize("shading", [GL_FLAT, GL_SMOOTH])
@pytest.mark.parametrize("mode", MODES)
def test_every_mode_matches_mesa(mesa, monkeypatch, mode, shading):
    monkeypatch.setenv("LEGACYARRAYS_QUAD_DIAGONAL", "13")
    mesa.assert_same(ring, mode, shading)
