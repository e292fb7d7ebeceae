"""Large arrays, and GLUT's text and shapes. Each scene sets itself up, and returns the function that draws a frame."""

from OpenGL.GL import *
from OpenGL.GLUT import *

from geometry import SIDE, pixel_squares, places
from scene_parts import light, vertex_array

LINE = b"Static elements may be cached by the implementatio"


def in_pixels(side):
    glMatrixMode(GL_PROJECTION)
    glOrtho(0, side, 0, side, -50, 50)
    glMatrixMode(GL_MODELVIEW)


def static_vertices(count=1_000_000):
    vertex_array(pixel_squares(count), count)
    return lambda: glDrawArrays(GL_QUADS, 0, count)


def dynamic_vertices(count=1_000_000):
    vertex_array(pixel_squares(count), 0)
    return lambda: glDrawArrays(GL_QUADS, 0, count)


def text(count=2000):
    in_pixels(SIDE)
    half = LINE[: len(LINE) // 2]

    def frame():
        for row in range(count // len(half)):
            glRasterPos2i(4 + row // 20, SIDE - 12 - 12 * (row % 20))
            for character in half:
                glutBitmapCharacter(GLUT_BITMAP_8_BY_13, character)

    return frame


def stroke_text(count=2000):
    in_pixels(2 * SIDE)

    def frame():
        for row in range(count // len(LINE)):
            glPushMatrix()
            glTranslatef(4.5, 2 * SIDE - 12.5 - 12 * row, 0)
            glScalef(0.08, 0.08, 0.08)
            for character in LINE:
                glutStrokeCharacter(GLUT_STROKE_ROMAN, character)
            glPopMatrix()

    return frame


def spheres(count=200):
    light()
    glMatrixMode(GL_PROJECTION)
    glOrtho(-1, 1, -1, 1, -1, 1)
    glMatrixMode(GL_MODELVIEW)
    centres = places(count)

    def frame():
        for x, y in centres:
            glPushMatrix()
            glTranslatef(x, y, 0)
            glutSolidSphere(0.08, 16, 12)
            glPopMatrix()

    return frame
