"""Palette cycling in colour-index mode: the indices never change, and glutSetColor does all the moving."""

import numpy as np
from _stage import flat_camera, floats, ramp, show
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import *
from OpenGL.GLUT import *

PETALS, BANDS, SHADES = 520, 16, 16
HUES = {
    0.0: (1.0, 0.8, 0.25),
    0.2: (1.0, 0.35, 0.25),
    0.4: (0.9, 0.2, 0.65),
    0.6: (0.35, 0.3, 1.0),
    0.8: (0.1, 0.85, 0.85),
    1.0: (1.0, 0.8, 0.25),
}


def make_dahlia():
    """Triangles, from the outermost petal in. A petal's indices run from dark to light through one band."""
    along = np.linspace(0, 1, 11)
    width = 0.36 * np.sin(np.pi * along**1.3) ** 0.9
    width[-1] = 0
    # Each half of a petal is a fan round a point on its rib. A corner is (across, along, shade).
    fans = []
    for side, light in (1, 1.0), (-1, 0.8):
        rim = np.column_stack([side * width, along, light * along**1.6])
        fans += [((0, 0.5, 0.16), rim[n], rim[n + 1]) for n in range(len(rim) - 1)]
    across, along, shade = np.reshape(fans, (-1, 3)).T

    number = np.arange(PETALS)[::-1, None]
    distance = 0.02 * np.sqrt(number) + 1.9 * (number / PETALS) ** 2.2
    length = 0.07 + 0.46 * distance
    places = (distance + length * (along - 0.4 + 0.8j * across)) * np.exp(2.399963j * number)
    indices = number // 20 % BANDS * SHADES + shade * (SHADES - 1)
    return floats(np.stack([places.real, places.imag], -1).reshape(-1, 2)), floats(indices.ravel())


positions, indices = make_dahlia()


def prepare():
    glVertexPointerEXT(2, GL_FLOAT, 0, len(positions), positions)
    glIndexPointerEXT(GL_FLOAT, 0, len(indices), indices)
    glEnable(GL_VERTEX_ARRAY_EXT)
    glEnable(GL_INDEX_ARRAY_EXT)
    glClearIndex(0)


def draw(seconds):
    hues = ramp((np.arange(BANDS) / BANDS - seconds / 5) % 1, HUES)[:, None]
    shades = np.linspace(0, 1, SHADES)[:, None]
    palette = hues * (0.06 + 1.15 * shades) + 0.4 * shades**4
    for index, colour in enumerate(palette.reshape(-1, 3).clip(0, 1).tolist()):
        glutSetColor(index, *colour)
    glClear(GL_COLOR_BUFFER_BIT)
    flat_camera(3.2, 2)
    glDrawArraysEXT(GL_TRIANGLES, 0, len(positions))


show("Palette", prepare, draw, GLUT_INDEX)
