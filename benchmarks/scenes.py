"""The frames that are timed. This is plain PyOpenGL code: the same source runs on the driver and on the layer.

Each function sets a scene up, and returns the function that draws one frame of it.
"""

import numpy as np
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import glVertexPointerEXT
from OpenGL.GLUT import *

from geometry import CUBE, CUBE_NORMALS, SIDE, places, quads

LINE = b"Static elements may be cached by the implementatio"


def colored_vertices(count):
    return quads(count // 4).tolist(), np.random.default_rng(1).random((count, 3)).tolist()


def one_block(count=40_000):
    rows = [(*color, *point) for point, color in zip(*colored_vertices(count), strict=True)]

    def frame():
        glBegin(GL_QUADS)
        for red, green, blue, x, y, z in rows:
            glColor3f(red, green, blue)
            glVertex3f(x, y, z)
        glEnd()

    return frame


def one_block_of_tuples(count=40_000):
    rows = [(tuple(color), tuple(point)) for point, color in zip(*colored_vertices(count), strict=True)]

    def frame():
        glBegin(GL_QUADS)
        for color, point in rows:
            glColor3fv(color)
            glVertex3fv(point)
        glEnd()

    return frame


def small_blocks(count=5000):
    points, colors = colored_vertices(4 * count)
    rows = [(*colors[first], *points[first][:2], *points[first + 2][:2]) for first in range(0, 4 * count, 4)]

    def frame():
        for red, green, blue, left, bottom, right, top in rows:
            glBegin(GL_QUADS)
            glColor3f(red, green, blue)
            glVertex2f(left, bottom)
            glVertex2f(right, bottom)
            glVertex2f(right, top)
            glVertex2f(left, top)
            glEnd()

    return frame


def vertex_array(points, static_count):
    glVertexPointerEXT(3, GL_FLOAT, 0, static_count, points)
    glEnableClientState(GL_VERTEX_ARRAY)
    return points


def array_elements(count=40_000):
    points = vertex_array(quads(count // 4), count)

    def frame():
        glBegin(GL_QUADS)
        for index in range(len(points)):
            glArrayElement(index)
        glEnd()

    return frame


def light():
    for capability in GL_LIGHTING, GL_LIGHT0, GL_DEPTH_TEST, GL_CULL_FACE:
        glEnable(capability)


def cube_list():
    cube = glGenLists(1)
    glNewList(cube, GL_COMPILE)
    glBegin(GL_QUADS)
    for normal, point in zip(CUBE_NORMALS.tolist(), CUBE.tolist(), strict=True):
        glNormal3f(*normal)
        glVertex3f(*point)
    glEnd()
    glEndList()
    return cube


def called_lists(count=2000):
    light()
    cube = cube_list()
    rows = [(x, y, x + y) for x, y in places(count)]

    def frame():
        for x, y, angle in rows:
            glPushMatrix()
            glTranslatef(x, y, 0)
            glRotatef(angle, 0.5, 1, 0.25)
            glCallList(cube)
            glPopMatrix()

    return frame


def small_array_draws(count=2000, meshes=50):
    points = vertex_array(np.concatenate([CUBE * (0.5 + mesh / meshes) for mesh in range(meshes)]), 24 * meshes)
    rows = [(x, y, 24 * number % len(points)) for number, (x, y) in enumerate(places(count))]

    def frame(keep_alive=points):
        for x, y, first in rows:
            glPushMatrix()
            glTranslatef(x, y, 0)
            glDrawArrays(GL_QUADS, first, 24)
            glPopMatrix()

    return frame


def static_vertices(count=1_000_000):
    points = vertex_array(quads(count // 4), count)
    return lambda: glDrawArrays(GL_QUADS, 0, len(points))


def dynamic_vertices(count=1_000_000):
    points = vertex_array(quads(count // 4), 0)
    return lambda: glDrawArrays(GL_QUADS, 0, len(points))


def sprites(count=2000):
    textures = [int(name) for name in glGenTextures(8)]
    for name in textures:
        glBindTexture(GL_TEXTURE_2D, name)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
        texels = np.random.default_rng(name).bytes(8 * 8 * 4)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels)
    glEnable(GL_TEXTURE_2D)
    rows = [(textures[number % 8], x, y, x + 8, y + 8) for number, (x, y) in enumerate(places(count))]

    def frame():
        for texture, left, bottom, right, top in rows:
            glBindTexture(GL_TEXTURE_2D, texture)
            glBegin(GL_QUADS)
            glTexCoord2f(0, 0)
            glVertex2f(left, bottom)
            glTexCoord2f(1, 0)
            glVertex2f(right, bottom)
            glTexCoord2f(1, 1)
            glVertex2f(right, top)
            glTexCoord2f(0, 1)
            glVertex2f(left, top)
            glEnd()

    return frame


def text(count=2000):
    def frame():
        for row in range(count // len(LINE)):
            glRasterPos2i(4, SIDE - 12 - 12 * row)
            for character in LINE:
                glutBitmapCharacter(GLUT_BITMAP_8_BY_13, character)

    return frame


def spheres(count=200):
    light()
    rows = places(count)

    def frame():
        for x, y in rows:
            glPushMatrix()
            glTranslatef(x, y, 0)
            glutSolidSphere(10, 16, 12)
            glPopMatrix()

    return frame


def stroke_text(count=2000):
    def frame():
        for row in range(count // len(LINE)):
            glPushMatrix()
            glTranslatef(4, SIDE - 12 - 12 * row, 0)
            glScalef(0.08, 0.08, 0.08)
            for character in LINE:
                glutStrokeCharacter(GLUT_STROKE_ROMAN, character)
            glPopMatrix()

    return frame


def placed(draw, count=2000):
    """A frame that calls `draw` with a number at each of many places."""
    rows = list(enumerate(places(count)))

    def frame():
        for number, (x, y) in rows:
            glPushMatrix()
            glTranslatef(x, y, 0)
            draw(number)
            glPopMatrix()

    return frame


def colored_lists():
    cube = cube_list()

    def draw(number):
        glColor3f(number / 2000, 0.5, 1)
        glCallList(cube)

    return placed(draw)


def small_element_draws():
    points, indices = vertex_array(CUBE, 0), np.arange(len(CUBE), dtype=np.uint32)
    return placed(lambda number: glDrawElements(GL_QUADS, len(points), GL_UNSIGNED_INT, indices))


def alternating_meshes():
    meshes = [vertex_array(CUBE * size, 0) for size in (0.5, 0.75, 1)]

    def draw(number):
        glVertexPointer(3, GL_FLOAT, 0, meshes[number % 3])
        glDrawArrays(GL_QUADS, 0, 24)

    return placed(draw)
