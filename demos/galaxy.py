"""Sixty thousand particles: their colours are a static array, and their positions a dynamic one."""

import numpy as np
from _stage import backdrop, camera, floats, ramp, show, texture, unit
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import *

STARS, CLOUDS = 60_000, 900
STARLIGHT = {0.0: (1.0, 0.8, 0.5), 0.8: (1.0, 0.62, 0.42), 1.7: (0.62, 0.45, 0.95), 3.0: (0.25, 0.5, 1.0)}
CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
EYE = np.array([0, 4.6, 7.2])
random = np.random.default_rng(51)

radius = np.concatenate([random.gamma(2, 0.85, STARS), random.uniform(0.1, 4.2, CLOUDS)])
phase = random.uniform(0, 2 * np.pi, len(radius))
lift = random.normal(0, 0.035 + 0.2 * np.exp(-2 * radius**2))
tilt = 3.4 * np.log(radius + 0.6) + random.normal(0, 0.09, len(radius))
tint = ramp(radius, STARLIGHT)
tint[(random.random(len(radius)) < 0.07) & (radius > 1.2)] = (1.0, 0.3, 0.55)

star_colours = floats(tint[:STARS] * (0.06 + 0.6 * random.random((STARS, 1)) ** 6))
cloud_colours = floats(np.repeat(tint[STARS:] * 0.085, 4, axis=0))
cloud_corners = floats(np.tile((CORNERS + 1) / 2, (CLOUDS, 1)))
cloud_sizes = random.uniform(0.18, 0.55, (CLOUDS, 1, 1))
far_stars = floats(unit(random.normal(size=(9000, 3))) * 60)
far_colours = floats(random.uniform(0.7, 1, (9000, 3)) * random.random((9000, 1)) ** 5)
positions = np.zeros((len(radius), 3), np.float32)
cloud_positions = np.zeros((CLOUDS, 4, 3), np.float32)

# The corners of a square that faces the eye.
FACING = CORNERS @ np.array([(1, 0, 0), np.cross(unit(EYE), (1, 0, 0))])


def orbit(seconds):
    """Each orbit is an ellipse, turned a little further than the one inside it.

    The spiral arms are where they bunch up.
    """
    angle = phase + seconds * 0.55 / (radius + 0.4)
    along, across = radius * np.cos(angle), 0.66 * radius * np.sin(angle)
    positions[:, 0] = along * np.cos(tilt) - across * np.sin(tilt)
    positions[:, 1] = lift
    positions[:, 2] = along * np.sin(tilt) + across * np.cos(tilt)
    cloud_positions[:] = positions[STARS:, None] + cloud_sizes * FACING


def prepare():
    distance = np.hypot(*np.meshgrid(*[np.linspace(-1, 1, 64)] * 2))
    texture(np.dstack([np.maximum(1 - distance, 0) ** 2] * 3))
    glTexCoordPointerEXT(2, GL_FLOAT, 0, len(cloud_corners), cloud_corners)
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_COLOR)
    glPointSize(1.3)
    glEnable(GL_VERTEX_ARRAY_EXT)
    glEnable(GL_COLOR_ARRAY_EXT)


def draw_particles(mode, colours, places, static_places):
    glColorPointerEXT(3, GL_FLOAT, 0, len(colours), colours)
    glVertexPointerEXT(3, GL_FLOAT, 0, static_places, places)
    glDrawArraysEXT(mode, 0, len(colours))


def draw(seconds):
    orbit(seconds)
    backdrop((0.04, 0.03, 0.1), (0, 0, 0.015))
    camera(34, EYE, (0, -0.3, 0))
    glRotatef(14, *unit(EYE))
    glEnable(GL_BLEND)
    draw_particles(GL_POINTS, far_colours, far_stars, len(far_stars))
    draw_particles(GL_POINTS, star_colours, positions, 0)

    glEnable(GL_TEXTURE_2D)
    glEnable(GL_TEXTURE_COORD_ARRAY_EXT)
    draw_particles(GL_QUADS, cloud_colours, cloud_positions, 0)
    glDisable(GL_TEXTURE_COORD_ARRAY_EXT)
    glBegin(GL_QUADS)
    for size, colour in (2.4, (0.4, 0.24, 0.16)), (0.7, (1.0, 0.9, 0.7)):
        glColor3f(*colour)
        for corner, place in zip(CORNERS, FACING, strict=True):
            glTexCoord2f(*(corner + 1) / 2)
            glVertex3f(*place * (size, 0.7 * size, 0.7 * size))
    glEnd()
    glDisable(GL_TEXTURE_2D)
    glDisable(GL_BLEND)


show("Galaxy", prepare, draw)
