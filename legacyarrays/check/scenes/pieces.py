"""Small pieces that several scenes use."""

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np

from legacyarrays.errors import Error
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gl import *

BLACK, WHITE, GREY = (0, 0, 0), (1, 1, 1), (0.5, 0.5, 0.5)
RED, GREEN, BLUE = (1, 0, 0), (0, 1, 0), (0, 0, 1)
YELLOW, CYAN, MAGENTA = (1, 1, 0), (0, 1, 1), (1, 0, 1)
ORANGE = (1, 0.6, 0.2)  # no two channels are alike, and 8 bits hold each exactly
FAR = 400


def floats(*values: Any) -> Array:
    return np.array(values, np.float32)


def address(data: Array) -> ctypes.c_void_p:
    """So that nothing converts the data on its way to a pointer call. The caller keeps it alive."""
    return ctypes.c_void_p(data.ctypes.data)


def corners(low: float = 1, high: float = 15) -> Array:
    """Of a square, anticlockwise. By default it fills a cell."""
    return floats((low, low), (high, low), (high, high), (low, high))


def block(mode: int, *points: Sequence[float] | Array) -> None:
    glBegin(mode)
    for point in points:
        glVertex3f(*(*point, 0)[:3])
    glEnd()


def far_block(mode: int, *points: Sequence[float] | Array) -> None:
    """So far from the eye that it makes no difference whether the distance is measured, or taken to be z."""
    glMatrixMode(GL_PROJECTION)
    glPushMatrix()
    glScalef(1, 1, 0.5 / FAR)
    block(mode, *[(x, y, -FAR) for x, y in points])
    glPopMatrix()
    glMatrixMode(GL_MODELVIEW)


def enable(*capabilities: int) -> None:
    for each in capabilities:
        glEnable(each)


def new_texture(target: int = GL_TEXTURE_2D, filtering: int = GL_NEAREST) -> int:
    name = int(glGenTextures(1))
    glBindTexture(target, name)
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filtering)
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filtering)
    return name


def image(*rows: Any, internal: int = GL_RGBA8, target: int = GL_TEXTURE_2D, level: int = 0, border: int = 0) -> None:
    """Give the bound texture these rows of RGB or RGBA texels, the lowest first."""
    height, width, channels = (texels := floats(*rows)).shape
    glTexImage2D(target, level, internal, width, height, border, GL_RGB if channels == 3 else GL_RGBA, GL_FLOAT, texels)


def texture(*rows: Any, internal: int = GL_RGBA8) -> int:
    """Make, bind and enable a 2D texture with no filtering."""
    name = new_texture()
    image(*rows, internal=internal)
    glEnable(GL_TEXTURE_2D)
    return name


def new_buffer(target: int, data: Array) -> int:
    name = int(glGenBuffers(1))
    glBindBuffer(target, name)
    glBufferData(target, data.nbytes, data, GL_DYNAMIC_DRAW)
    return name


def new_framebuffer(*textures: int) -> int:
    name = int(glGenFramebuffers(1))
    glBindFramebuffer(GL_FRAMEBUFFER, name)
    for number, each in enumerate(textures):
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + number, GL_TEXTURE_2D, each, 0)
    return name


def read(x: int, y: int, form: int, data_type: int, into: Array) -> Array:
    """One pixel."""
    glReadPixels(x, y, 1, 1, form, data_type, into)
    return into


def compiled(vertex: str = "", fragment: str = "", geometry: str = "") -> int:
    """A program that is yet to be linked."""
    program = int(glCreateProgram())
    for stage, text in (GL_VERTEX_SHADER, vertex), (GL_GEOMETRY_SHADER, geometry), (GL_FRAGMENT_SHADER, fragment):
        if text:
            shader = glCreateShader(stage)
            glShaderSource(shader, text)
            glCompileShader(shader)
            if not glGetShaderiv(shader, GL_COMPILE_STATUS):
                raise Error(f"a shader did not compile: {glGetShaderInfoLog(shader).decode(errors='replace')}")
            glAttachShader(program, shader)
    return program


def link_and_use(program: int) -> int:
    glLinkProgram(program)
    if not glGetProgramiv(program, GL_LINK_STATUS):
        raise Error(f"a program did not link: {glGetProgramInfoLog(program).decode(errors='replace')}")
    glUseProgram(program)
    return program


def use(vertex: str = "", fragment: str = "", geometry: str = "") -> int:
    return link_and_use(compiled(vertex, fragment, geometry))
