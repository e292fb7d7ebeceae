"""The basic benchmark frames, each with one common pattern of legacy programs. basic_frames.c has C versions.

This is plain PyOpenGL code. Each scene sets itself up, and returns the function that draws one frame.
"""

import numpy as np
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import glNormalPointerEXT, glVertexPointerEXT

from geometry import colors, rows, scattered
from scene_parts import compiled, textures, vertex_array

ARRAY = scattered(40_000)
POINTS = rows(ARRAY)


def quad(number):
    glBegin(GL_QUADS)
    for x, y, z in POINTS[4 * number : 4 * number + 4]:
        glVertex3f(x, y, z)
    glEnd()


def mesh_list():
    vertex_array(ARRAY, len(ARRAY))
    return compiled(glDrawArrays, GL_QUADS, 0, 24)


def vertices(count=40_000):
    points = rows(scattered(count))

    def frame():
        glBegin(GL_QUADS)
        for x, y, z in points:
            glColor3f(x, y, z)
            glVertex3f(x, y, z)
        glEnd()

    return frame


def vertex_tuples():
    def frame():
        glBegin(GL_QUADS)
        for point in POINTS[:10_000]:
            glColor3fv(point)
            glVertex3fv(point)
        glEnd()

    return frame


def numpy_rows():
    def frame():
        glBegin(GL_QUADS)
        for row in ARRAY[:20_000]:
            glVertex3fv(row)
        glEnd()

    return frame


def small_blocks(count=5000):
    def frame():
        for number in range(count):
            glColor3f(1, number / count, 0)
            quad(number)

    return frame


def elements():
    vertex_array(ARRAY, len(ARRAY))

    def frame():
        glBegin(GL_QUADS)
        for index in range(40_000):
            glArrayElement(index)
        glEnd()

    return frame


def placed_lists(count=2000):
    mesh, step = mesh_list(), 0.2 / count

    def frame():
        for number in range(count):
            glPushMatrix()
            glTranslatef(number * step, 0, 0)
            glRotatef(number, 0, 0, 1)
            glCallList(mesh)
            glPopMatrix()

    return frame


def placed_arrays(count=2000):
    vertex_array(ARRAY, len(ARRAY))
    step = 0.2 / count

    def frame():
        for number in range(count):
            glPushMatrix()
            glTranslatef(number * step, 0, 0)
            glDrawArrays(GL_QUADS, number % 100 * 24, 24)
            glPopMatrix()

    return frame


def materials():
    mesh = mesh_list()
    matrices = [np.eye(4, dtype="f") + np.eye(4, k=-3, dtype="f") * number * 1e-4 for number in range(2000)]
    objects = list(zip(colors(2000), matrices, strict=True))

    def frame():
        glEnable(GL_LIGHTING)
        glEnable(GL_LIGHT0)
        for color, matrix in objects:
            glMaterialfv(GL_FRONT, GL_DIFFUSE, color)
            glMaterialf(GL_FRONT, GL_SHININESS, color[0] * 100)
            glPushMatrix()
            glMultMatrixf(matrix)
            glCallList(mesh)
            glPopMatrix()
        glDisable(GL_LIGHTING)

    return frame


def switches():
    names = textures()

    def frame():
        for number in range(2000):
            (glEnable if number % 2 else glDisable)(GL_BLEND)
            (glEnable if number % 3 else glDisable)(GL_TEXTURE_2D)
            glBindTexture(GL_TEXTURE_2D, names[number % 8])
            quad(number)
        glDisable(GL_BLEND)
        glDisable(GL_TEXTURE_2D)

    return frame


def attribute_stack():
    def frame():
        for number in range(1000):
            glPushAttrib(GL_ENABLE_BIT | GL_CURRENT_BIT | GL_LIGHTING_BIT)
            glEnable(GL_BLEND)
            quad(number)
            glPopAttrib()

    return frame


def matrix_queries():
    def frame():
        for number in range(2000):
            glPushMatrix()
            glTranslatef(number * 1e-4, 0, 0)
            glGetFloatv(GL_MODELVIEW_MATRIX)
            quad(number)
            glPopMatrix()

    return frame


def scene_list():
    first, second = materials(), switches()
    name = compiled(lambda: (first(), second()))
    return lambda: glCallList(name)


def list_every_frame():
    name, draw = glGenLists(1), small_blocks(2000)

    def frame():
        glNewList(name, GL_COMPILE)
        draw()
        glEndList()
        glCallList(name)

    return frame


def client_meshes():
    meshes = [ARRAY[24 * number : 24 * number + 24].copy() for number in range(1000)]
    indices = np.arange(24, dtype=np.uint16)
    glEnableClientState(GL_VERTEX_ARRAY)

    def frame():
        for mesh in meshes:
            glVertexPointer(3, GL_FLOAT, 0, mesh)
            glDrawElements(GL_QUADS, 24, GL_UNSIGNED_SHORT, indices)

    return frame


def static_meshes():
    meshes = [ARRAY[100 * number : 100 * number + 1200].copy() for number in range(300)]
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_NORMAL_ARRAY)

    def frame():
        for mesh in meshes:
            glVertexPointerEXT(3, GL_FLOAT, 0, 1200, mesh)
            glNormalPointerEXT(GL_FLOAT, 0, 1200, mesh)
            glDrawArrays(GL_QUADS, 0, 1200)

    return frame
