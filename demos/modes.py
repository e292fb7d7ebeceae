"""All ten modes of glDrawArraysEXT, each from its own range of one array."""

import numpy as np
from _stage import backdrop, flat_camera, floats, ramp, show
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import *
from OpenGL.GLUT import *

SPECTRUM = {
    0.0: (1.0, 0.75, 0.2),
    0.25: (1.0, 0.25, 0.4),
    0.5: (0.6, 0.3, 1.0),
    0.75: (0.1, 0.75, 0.95),
    1.0: (1.0, 0.75, 0.2),
}


def figure(radius, turns, hue, shade=1):
    """Rows of x, y, red, green and blue."""
    radius, turns, hue, shade = (each.ravel() for each in np.broadcast_arrays(radius, turns, hue, shade))
    x, y = radius * np.sin(2 * np.pi * turns), radius * np.cos(2 * np.pi * turns)
    return np.column_stack([x, y, ramp(hue % 1, SPECTRUM) * shade[:, None]])


def steps(count, closed=False):
    """A column of fractions of a turn."""
    return np.linspace(0, 1, count + closed, endpoint=closed)[:, None]


seeds, chords, curve, loop, coil = steps(260), steps(60), steps(400, True), steps(23), steps(44, True)
blades, rays, ring, tiles, corners = steps(12), steps(20, True), steps(18, True), steps(10), steps(7)
FIGURES = {
    GL_POINTS: figure(np.sqrt(seeds), seeds * 260 * 0.381966, seeds * 0.8),
    GL_LINES: figure(1, chords * (1, 2), chords),
    GL_LINE_STRIP: figure(curve * (0.85 + 0.15 * np.cos(curve * 70 * np.pi)), curve * 7, curve * 0.8),
    GL_LINE_LOOP: figure(1, loop * 9, loop * 9),
    GL_TRIANGLES: figure((0.15, 1, 0.75), np.add(blades, (0, 0, 0.07)), blades, (0.5, 1, 0.8)),
    GL_TRIANGLE_STRIP: figure((0.1 + 0.9 * coil) * (1, 0.66), np.add(coil * 2, (0, 0.02)), coil * 0.8, (1, 0.55)),
    GL_TRIANGLE_FAN: np.vstack([(0, 0, 1, 1, 0.9), figure(0.78 + 0.22 * np.cos(rays * 20 * np.pi), rays, rays)]),
    GL_QUADS: figure((0.2, 0.7, 1, 0.7), np.add(tiles, (0, -0.042, 0, 0.042)), tiles, (0.4, 0.75, 1, 1)),
    GL_QUAD_STRIP: figure((1, 0.52), ring, ring, (1, 0.5)),
    GL_POLYGON: figure(1, corners, corners),
}
vertices = floats(np.vstack(list(FIGURES.values())))


def prepare():
    glVertexPointerEXT(2, GL_FLOAT, vertices.strides[0], len(vertices), vertices.ravel())
    glColorPointerEXT(3, GL_FLOAT, vertices.strides[0], len(vertices), vertices.ravel()[2:])
    glPointSize(4)
    glLineWidth(1.3)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    for feature in GL_BLEND, GL_POINT_SMOOTH, GL_VERTEX_ARRAY_EXT, GL_COLOR_ARRAY_EXT:
        glEnable(feature)


def label(text):
    glColor3f(0.8, 0.83, 0.92)
    glRasterPos2f(0, -1.5)
    width = sum(glutBitmapWidth(GLUT_BITMAP_HELVETICA_12, ord(letter)) for letter in text)
    glBitmap(0, 0, 0, 0, -(width // 2), 0, b"")
    for letter in text:
        glutBitmapCharacter(GLUT_BITMAP_HELVETICA_12, ord(letter))


def draw(seconds):
    backdrop((0.08, 0.09, 0.17), (0.02, 0.02, 0.05))
    flat_camera(13.4, 8)
    first = 0
    for number, (mode, rows) in enumerate(FIGURES.items()):
        glLoadIdentity()
        glTranslatef(2.58 * (number % 5 - 2), 2.05 - 3.7 * (number // 5), 0)
        glColor4f(0.6, 0.7, 1, 0.07)
        glRectf(-1.2, -1.85, 1.2, 1.45)
        label(mode.name)
        glTranslatef(0, 0.1, 0)
        glRotatef(-12 * seconds, 0, 0, 1)
        glDrawArraysEXT(mode, first, len(rows))
        first += len(rows)


show("The ten modes", prepare, draw)
