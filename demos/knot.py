"""A lit knot over a polished floor, from one interleaved array that is uploaded once."""

import numpy as np
from _stage import backdrop, camera, floats, quads, ramp, show, unit
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import *

ENAMEL = {
    0.0: (1.0, 0.62, 0.1),
    0.2: (1.0, 0.16, 0.22),
    0.4: (0.62, 0.14, 0.85),
    0.6: (0.1, 0.42, 1.0),
    0.8: (0.05, 0.85, 0.7),
    1.0: (1.0, 0.62, 0.1),
}
LAMPS = {
    GL_LIGHT0: ((-0.5, 0.8, 0.7, 0), (1.0, 0.94, 0.85, 1)),
    GL_LIGHT1: ((0.9, 0.2, -0.5, 0), (0.4, 0.55, 0.9, 1)),
    GL_LIGHT2: ((0.3, -0.8, 0.4, 0), (0.3, 0.18, 0.25, 1)),
}
FLOOR = -1.97


def fluted_tube(t, around):
    """The surface of a twisted tube along a trefoil."""

    def path(t):
        radius = 1.12 + 0.5 * np.cos(3 * t)
        return np.stack([radius * np.sin(2 * t), radius * np.cos(2 * t), 0.58 * np.sin(3 * t)], -1)

    forward = unit(path(t + 1e-3) - path(t - 1e-3))
    side = unit(np.cross(forward, (0, 0, 1)))
    turned = (around + 4 * t)[..., None]
    thickness = 0.29 + 0.035 * np.cos(5 * around)[..., None]
    return path(t) + thickness * (np.cos(turned) * side + np.sin(turned) * np.cross(side, forward))


def make_knot():
    """struct { GLfloat colour[3], normal[3], position[3]; } for each corner."""
    t, around = np.meshgrid(np.linspace(0, 2 * np.pi, 281), np.linspace(0, 2 * np.pi, 51), indexing="ij")
    position = fluted_tube(t, around)
    normal = unit(np.cross(fluted_tube(t + 1e-4, around) - position, fluted_tube(t, around + 1e-4) - position))
    groove = 0.8 + 0.2 * np.cos(5 * around)[..., None]
    return quads(np.concatenate([ramp(t / (2 * np.pi), ENAMEL) * groove, normal, position], -1))


def make_floor():
    """struct { GLfloat colour[4], position[3]; }: tiles that fade into the dark."""
    x, z = np.meshgrid(np.linspace(-9, 9, 19), np.linspace(-9, 9, 19))
    corners = quads(np.stack([x, np.full_like(x, FLOOR), z], -1))
    light = np.repeat(np.indices((18, 18)).sum(0).ravel() % 2, 4)[:, None]
    fade = np.exp(-(corners[:, [0]] ** 2 + corners[:, [2]] ** 2) / 22)
    return floats(np.hstack([np.where(light, (0.3, 0.33, 0.5), (0.03, 0.03, 0.08)), 0.72 * fade, corners]))


knot, floor = make_knot(), make_floor()


def prepare():
    for lamp, (_, colour) in LAMPS.items():
        glEnable(lamp)
        glLightfv(lamp, GL_DIFFUSE, colour)
        glLightfv(lamp, GL_SPECULAR, colour)
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0.9, 0.9, 0.9, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 45)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    glFogfv(GL_FOG_COLOR, (0.04, 0.04, 0.09, 1))
    glFogf(GL_FOG_DENSITY, 0.08)
    for feature in GL_COLOR_MATERIAL, GL_DEPTH_TEST, GL_VERTEX_ARRAY_EXT, GL_COLOR_ARRAY_EXT:
        glEnable(feature)


def draw_knot(seconds):
    for lamp, (direction, _) in LAMPS.items():
        glLightfv(lamp, GL_POSITION, direction)
    glPushMatrix()
    glRotatef(20 + 24 * seconds, 0, 1, 0)
    glRotatef(9 * seconds, 0, 0, 1)
    # Every element is static: the count promises that the data will not change.
    count, stride, memory = len(knot), knot.strides[0], knot.ravel()
    glColorPointerEXT(3, GL_FLOAT, stride, count, memory)
    glNormalPointerEXT(GL_FLOAT, stride, count, memory[3:])
    glVertexPointerEXT(3, GL_FLOAT, stride, count, memory[6:])
    for feature in GL_LIGHTING, GL_CULL_FACE, GL_NORMAL_ARRAY_EXT:
        glEnable(feature)
    glDrawArraysEXT(GL_QUADS, 0, count)
    for feature in GL_LIGHTING, GL_CULL_FACE, GL_NORMAL_ARRAY_EXT:
        glDisable(feature)
    glPopMatrix()


def draw(seconds):
    backdrop((0.14, 0.15, 0.3), (0.01, 0.01, 0.03))
    camera(36, (0, 0.5, 8.6), (0, -0.65, 0))

    # The reflection is the knot again, upside down and dimmed, under a floor that lets it through.
    glPushMatrix()
    glTranslatef(0, 2 * FLOOR, 0)
    glScalef(1, -1, 1)
    glFrontFace(GL_CW)
    glEnable(GL_FOG)
    draw_knot(seconds)
    glDisable(GL_FOG)
    glFrontFace(GL_CCW)
    glPopMatrix()

    glColorPointerEXT(4, GL_FLOAT, floor.strides[0], len(floor), floor.ravel())
    glVertexPointerEXT(3, GL_FLOAT, floor.strides[0], len(floor), floor.ravel()[4:])
    glPushMatrix()
    glRotatef(45, 0, 1, 0)
    glEnable(GL_BLEND)
    glDrawArraysEXT(GL_QUADS, 0, len(floor))
    glDisable(GL_BLEND)
    glPopMatrix()

    draw_knot(seconds)


show("Knot", prepare, draw)
