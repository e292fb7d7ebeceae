"""What the demos share, as programs of the time shared aux.c: a window, a camera and a backdrop."""

import sys

import numpy as np
from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *

SIZE = 800, 500


def floats(rows):
    """A C array of GLfloat."""
    return np.ascontiguousarray(rows, np.float32)


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def ramp(values, stops):
    """Colours for the values, blended between the stops, which map values to colours."""
    return np.stack([np.interp(values, list(stops), channel) for channel in zip(*stops.values(), strict=True)], -1)


def quads(grid):
    """The corners of each cell of a (rows, columns, values) grid, in the order that GL_QUADS takes."""
    corners = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return floats(corners.reshape(-1, grid.shape[-1]))


def texture(image):
    """A texture from a square array of RGB or RGBA floats."""
    name, layout = glGenTextures(1), GL_RGBA if image.shape[2] == 4 else GL_RGB
    glBindTexture(GL_TEXTURE_2D, name)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glTexImage2D(GL_TEXTURE_2D, 0, layout, len(image), len(image), 0, layout, GL_FLOAT, floats(image.clip(0, 1)))
    return name


def camera(angle, eye, centre):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(angle, _aspect(), 0.5, 200)
    glMatrixMode(GL_MODELVIEW)
    glLoadIdentity()
    gluLookAt(*eye, *centre, 0, 1, 0)


def flat_camera(width, height):
    """Show at least this much of the plane, around the origin."""
    half = max(height, width / _aspect()) / 2
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluOrtho2D(-half * _aspect(), half * _aspect(), -half, half)
    glMatrixMode(GL_MODELVIEW)
    glLoadIdentity()


def _aspect():
    return max(glutGet(GLUT_WINDOW_WIDTH), 1) / max(glutGet(GLUT_WINDOW_HEIGHT), 1)


def backdrop(middle, rim):
    """Clear to a radial gradient."""
    glClearColor(*rim, 1)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    flat_camera(2, 2)
    glPushAttrib(GL_ENABLE_BIT)
    glDisable(GL_DEPTH_TEST)
    glBegin(GL_TRIANGLE_FAN)
    glColor3f(*middle)
    glVertex2f(0, 0.1)
    glColor3f(*rim)
    for angle in np.linspace(0, 2 * np.pi, 49):
        glVertex2f(2.1 * np.cos(angle), 1.5 * np.sin(angle))
    glEnd()
    glPopAttrib()


def show(title, prepare, draw, mode=GLUT_RGB | GLUT_DEPTH | GLUT_MULTISAMPLE):
    """Open a window, call prepare(), and then draw(seconds) for each frame until Escape or Q is pressed."""

    def display():
        draw(glutGet(GLUT_ELAPSED_TIME) / 1000)
        glutSwapBuffers()

    def keyboard(key, x, y):
        if key in (b"\x1b", b"q"):
            sys.exit()

    glutInit(sys.argv)
    glutInitDisplayMode(mode | GLUT_DOUBLE)
    glutInitWindowSize(*SIZE)
    glutCreateWindow(title.encode())
    prepare()
    glutDisplayFunc(display)
    glutKeyboardFunc(keyboard)
    glutIdleFunc(glutPostRedisplay)
    glutMainLoop()
