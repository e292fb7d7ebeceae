"""Small pieces of scenes. They run on the layer and, through the oracle, on Mesa."""

import contextlib

import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *

SIZE = 64
RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
MODES = range(GL_POINTS, GL_POLYGON + 1)


def pixel_projection():
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(0, SIZE, 0, SIZE, -1, 1)
    glMatrixMode(GL_MODELVIEW)


def block(mode, *points):
    glBegin(mode)
    for point in points:
        glVertex3f(*(*point, 0)[:3])
    glEnd()


def color_at(context, x, y):
    """With y counted from the bottom."""
    return tuple(context.read_pixels()[-1 - y, x, :3].tolist())


def lit(context):
    """Where the picture is not black, indexed [y, x] from the bottom."""
    return context.read_pixels()[::-1, :, :3].any(axis=2)


def floats(*values):
    return np.array(values, np.float32)


@contextlib.contextmanager
def raises(code, match=None):
    with pytest.raises(legacyarrays.GLError, match=match) as caught:
        yield
    assert caught.value.err == code, caught.value


def check_driver(context):
    """The layer never makes an invalid call on the core context."""
    context.make_current()
    context._machine.flush()
    assert context._machine.renderer.driver.glGetError() == GL_NO_ERROR
