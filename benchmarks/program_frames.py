"""Benchmark frames modelled on the inner loops of real programs. program_frames.c has C versions.

This is plain PyOpenGL code. Each scene sets itself up, and returns the function that draws one frame.
"""

import ctypes
import math

import numpy as np
from OpenGL.GL import *
from OpenGL.GL import shaders
from OpenGL.GL.EXT.compiled_vertex_array import glLockArraysEXT, glUnlockArraysEXT

from geometry import CUBE, CUBE_NORMALS, colors, places, rows
from scene_parts import compiled, light, textures

CORNERS = [(0, 0), (1, 0), (1, 1), (0, 1)]


def cube(size):
    glBegin(GL_QUADS)
    for normal, point in zip(rows(CUBE_NORMALS), rows(CUBE * size), strict=True):
        glNormal3fv(normal)
        glVertex3fv(point)
    glEnd()


def buffer(target, data):
    name = int(glGenBuffers(1))
    glBindBuffer(target, name)
    glBufferData(target, data, GL_STATIC_DRAW)
    return name


def molecule():
    """Many different small lists, each placed and coloured."""
    light()
    glEnable(GL_COLOR_MATERIAL)
    models = [compiled(cube, 0.5 + number / 500) for number in range(500)]
    objects = list(zip(models * 4, places(2000), colors(2000), strict=True))

    def frame():
        for model, (x, y), color in objects:
            glColor4fv(color)
            glPushMatrix()
            glTranslatef(x, y, 0)
            glRotatef(100 * x, 0.5, 1, 0.25)
            glCallList(model)
            glPopMatrix()

    return frame


def terrain():
    """Lit, textured strips, with a normal and texture coordinates for each vertex."""
    light()
    textures(2)
    glEnable(GL_TEXTURE_2D)

    def vertex(column, row):
        x, y, slope = column / 100 - 0.5, row / 100 - 0.5, math.sin(column / 5 + row / 7)
        return (math.sin(slope), 0.0, math.cos(slope)), column / 16, row / 16, (x, y, slope / 10)

    strips = [[vertex(column, row + side) for column in range(100) for side in (1, 0)] for row in range(100)]

    def frame():
        for strip in strips:
            glBegin(GL_TRIANGLE_STRIP)
            for normal, s, t, point in strip:
                glNormal3fv(normal)
                glTexCoord2f(s, t)
                glVertex3fv(point)
            glEnd()

    return frame


def sprites():
    """A 2D game's blended quads, each with its own texture, tint and angle."""
    objects = list(zip(textures() * 250, places(2000), colors(2000), strict=True))
    glEnable(GL_TEXTURE_2D)
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)

    def frame():
        for texture, (x, y), color in objects:
            glBindTexture(GL_TEXTURE_2D, texture)
            glColor(*color)
            glLoadIdentity()
            glTranslate(x, y, 0)
            glRotate(100 * x, 0, 0, 1)
            glScale(0.04, 0.04, 1)
            glBegin(GL_QUADS)
            for s, t in CORNERS:
                glTexCoord2f(s, t)
                glVertex2f(s, t)
            glEnd()

    return frame


def buffer_meshes():
    """Indexed meshes in buffer objects of their own, with pointer calls before each draw."""
    light()
    indices = (np.arange(0, 24, 4)[:, None] + [0, 1, 2, 0, 2, 3]).astype(np.uint16).ravel()
    tables = [np.hstack([CUBE * (0.5 + number / 200), CUBE_NORMALS]) for number in range(200)]
    meshes = [(buffer(GL_ARRAY_BUFFER, table), buffer(GL_ELEMENT_ARRAY_BUFFER, indices)) for table in tables]
    objects, normals = list(zip(meshes * 5, places(1000), strict=True)), ctypes.c_void_p(12)

    def frame():
        for (vertex_buffer, index_buffer), (x, y) in objects:
            glPushMatrix()
            glTranslatef(x, y, 0)
            glBindBuffer(GL_ARRAY_BUFFER, vertex_buffer)
            glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, index_buffer)
            glEnableClientState(GL_VERTEX_ARRAY)
            glEnableClientState(GL_NORMAL_ARRAY)
            glVertexPointer(3, GL_FLOAT, 24, None)
            glNormalPointer(GL_FLOAT, 24, normals)
            glDrawElements(GL_TRIANGLES, 36, GL_UNSIGNED_SHORT, None)
            glDisableClientState(GL_NORMAL_ARRAY)
            glDisableClientState(GL_VERTEX_ARRAY)
            glPopMatrix()

    return frame


def nearest_lights():
    """Each object is lit by a lamp of its own, as in a level with more lamps than GL has lights."""
    light()
    model = compiled(cube, 1)
    objects = list(zip(places(1000), colors(1000), strict=True))

    def frame():
        for (x, y), color in objects:
            glLightfv(GL_LIGHT0, GL_POSITION, (y, x, 1, 1))
            glLightfv(GL_LIGHT0, GL_DIFFUSE, color)
            glPushMatrix()
            glTranslatef(x, y, 0)
            glCallList(model)
            glPopMatrix()

    return frame


def atlas_tiles():
    """One quad in a list, with the texture matrix choosing each tile's part of an atlas."""
    textures(2)
    glEnable(GL_TEXTURE_2D)

    def square():
        glBegin(GL_QUADS)
        for s, t in CORNERS:
            glTexCoord2f(s / 4, t / 4)
            glVertex2f(s / 32, t / 32)
        glEnd()

    tile = compiled(square)

    def frame():
        for number in range(2000):
            glMatrixMode(GL_TEXTURE)
            glLoadIdentity()
            glTranslatef(number % 4 / 4, number % 7 / 4, 0)
            glMatrixMode(GL_MODELVIEW)
            glLoadIdentity()
            glTranslatef(number % 50 / 32 - 0.75, number // 50 / 32 - 0.75, 0)
            glCallList(tile)

    return frame


def plot_lines():
    """A chart's short lines of several widths, each with a marker."""
    lines = list(enumerate(zip(places(1000), colors(1000), strict=True)))

    def frame():
        for number, ((x, y), color) in lines:
            glColor4fv(color)
            glLineWidth(1 + number % 3)
            glBegin(GL_LINE_STRIP)
            for step in range(6):
                glVertex2f(x + step / 64, y + step % 2 / 128)
            glEnd()
            glPointSize(2 + number % 2)
            glBegin(GL_POINTS)
            glVertex2f(x, y)
            glEnd()

    return frame


def lightmapped_surfaces():
    """As Quake 3 draws: each surface is copied into the same arrays, locked, and drawn with two textures."""
    names = textures()
    grid = np.float32([(column, row, 0, 0) for row in range(5) for column in range(5)])
    cells = np.array([5 * row + column for row in range(4) for column in range(4)])
    indices = (cells[:, None] + [0, 1, 6, 0, 6, 5]).astype(np.uint32).ravel()
    surfaces = [grid / 64 + np.float32([x, y, 0, 0]) for x, y in places(500)]
    points, tints = np.empty_like(grid), np.full((25, 4), 220, np.uint8)
    units = [(GL_TEXTURE0, grid[:, :2] / 2), (GL_TEXTURE1, grid[:, :2] / 8)]
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)

    def frame():
        for number, surface in enumerate(surfaces):
            points[:] = surface
            glVertexPointer(3, GL_FLOAT, 16, points)
            glColorPointer(4, GL_UNSIGNED_BYTE, 0, tints)
            for unit, coordinates in units:
                glActiveTexture(unit)
                glClientActiveTexture(unit)
                glEnable(GL_TEXTURE_2D)
                glEnableClientState(GL_TEXTURE_COORD_ARRAY)
                glTexCoordPointer(2, GL_FLOAT, 0, coordinates)
                glBindTexture(GL_TEXTURE_2D, names[(number + unit) % 8])
            glLockArraysEXT(0, 25)
            glDrawElements(GL_TRIANGLES, 96, GL_UNSIGNED_INT, indices)
            glUnlockArraysEXT()
            glDisable(GL_TEXTURE_2D)

    return frame


def font_lists():
    """Labels in a bitmap font with a list for each character, as glXUseXFont makes."""
    base = glGenLists(128)
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    for character in range(32, 128):
        glNewList(base + character, GL_COMPILE)
        glBitmap(8, 10, 0, 0, 8, 0, np.random.default_rng(character).bytes(10))
        glEndList()
    labels = [(b"Label number %3d" % number, color) for number, color in enumerate(colors(125))]

    def frame():
        for number, (label, color) in enumerate(labels):
            glColor4fv(color)
            glRasterPos2f(number % 5 / 4 - 0.999, number // 5 / 16 - 0.874)
            glPushAttrib(GL_LIST_BIT)
            glListBase(base)
            glCallLists(label)
            glPopAttrib()

    return frame


def uniforms():
    """A GLSL 1.20 program with a matrix and a colour for each object. It has no C version."""
    vertex = "uniform mat4 model; attribute vec4 point; void main() { gl_Position = model * point; }"
    fragment = "uniform vec4 tint; void main() { gl_FragColor = tint; }"
    program = shaders.compileProgram(
        shaders.compileShader(f"#version 120\n{vertex}", GL_VERTEX_SHADER),
        shaders.compileShader(f"#version 120\n{fragment}", GL_FRAGMENT_SHADER),
    )
    model, tint = glGetUniformLocation(program, "model"), glGetUniformLocation(program, "tint")
    point = glGetAttribLocation(program, "point")
    buffer(GL_ARRAY_BUFFER, CUBE)
    glVertexAttribPointer(point, 3, GL_FLOAT, False, 0, None)
    glEnableVertexAttribArray(point)
    matrices = np.tile(np.eye(4, dtype=np.float32), (2000, 1, 1))
    matrices[:, 3, :2] = places(2000)
    objects = list(zip(matrices, colors(2000), strict=True))

    def frame():
        glUseProgram(program)
        for matrix, color in objects:
            glUniformMatrix4fv(model, 1, GL_FALSE, matrix)
            glUniform4f(tint, *color)
            glDrawArrays(GL_QUADS, 0, 24)
        glUseProgram(0)

    return frame
