"""GL code that several scenes use."""

import numpy as np
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import glVertexPointerEXT

# Keeps arrays alive, since some PyOpenGL versions do not for an extension's pointer call.
_specified = []


def vertex_array(points, static_count):
    _specified.append(points)
    glVertexPointerEXT(3, GL_FLOAT, 0, static_count, points)
    glEnableClientState(GL_VERTEX_ARRAY)
    return points


def compiled(draw, *arguments):
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    draw(*arguments)
    glEndList()
    return name


def textures(count=8):
    names = [int(name) for name in glGenTextures(count)]
    for number, name in enumerate(names):
        glBindTexture(GL_TEXTURE_2D, name)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
        texels = np.random.default_rng(number).bytes(4 * 4 * 4)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels)
    return names


def light():
    for capability in GL_LIGHTING, GL_LIGHT0, GL_DEPTH_TEST, GL_CULL_FACE:
        glEnable(capability)
