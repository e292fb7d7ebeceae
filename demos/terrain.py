"""Mountains and a lake in one array: the land is its static part, and the moving water its dynamic tail."""

import numpy as np
from _stage import camera, floats, quads, ramp, show, unit
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import *

SUN = unit(np.array([0.42, 0.13, -1.0]))
KEY_LIGHT = unit(np.array([1.0, 0.42, -0.25]))
SKY = {0.0: (1.0, 0.66, 0.42), 0.1: (0.95, 0.5, 0.42), 0.22: (0.48, 0.33, 0.52), 0.42: (0.1, 0.15, 0.36)}
GROUND = {
    0.0: (0.6, 0.5, 0.33),
    0.12: (0.2, 0.33, 0.14),
    0.9: (0.13, 0.25, 0.14),
    1.6: (0.4, 0.32, 0.28),
    2.7: (0.46, 0.4, 0.4),
    3.1: (1.0, 1.0, 1.0),
}
EYE = np.array([0, 1.5, 11.0])
LATTICE = np.random.default_rng(1996).random((64, 64))


def noise(x, z):
    column, row = np.floor(x).astype(int), np.floor(z).astype(int)
    u, v = (part * part * (3 - 2 * part) for part in (x - column, z - row))
    near, far = (
        (1 - u) * LATTICE[r % 64, column % 64] + u * LATTICE[r % 64, (column + 1) % 64] for r in (row, row + 1)
    )
    return (1 - v) * near + v * far


def height(x, z):
    ridges, weight = 0, 1
    for octave in range(6):
        scale = 0.19 * 2.03**octave
        crest = (1 - abs(2 * noise(x * scale + 7 * octave + 3, z * scale + 11) - 1)) ** 2
        ridges, weight = ridges + weight * crest * 0.5**octave, np.clip(crest + 0.3, 0, 1)
    from_fjord = np.hypot(x - (11 - z) * 0.22 - np.sin(z * 0.35) + 1.6, np.maximum(-12 - z, 0) * 0.3)
    rise = np.clip((from_fjord - 1.3 - 0.18 * np.maximum(z + 2, 0)) / 6.5, 0, 1)
    return rise * (1.0 + 2.6 * ridges) * (0.8 - 0.2 * np.tanh(x - (11 - z) * 0.22)) - 0.25


def sky_colour(direction):
    glow = np.maximum(direction @ SUN, 0)[..., None]
    return ramp(direction[..., 1], SKY) + (0.45, 0.33, 0.12) * glow**60 + (0.6, 0.6, 0.5) * glow**1500


def fan(rows, columns, near, far):
    """A grid of ground points that are spread about evenly on the screen."""
    distance, slope = np.meshgrid(np.geomspace(near, far, rows), np.linspace(-1, 1, columns), indexing="ij")
    return slope * (0.75 * distance + 1), EYE[2] - distance


def make_land():
    x, z = fan(170, 260, 4, 40)
    y = height(x, z)
    normal = unit(np.stack([y - height(x + 0.06, z), np.full_like(y, 0.06), y - height(x, z + 0.06)], -1))
    steps = np.geomspace(0.25, 10, 12)
    clearance = [(y + s * KEY_LIGHT[1] - height(x + s * KEY_LIGHT[0], z + s * KEY_LIGHT[2])) / s for s in steps]
    sunlit = np.clip(np.min(clearance, 0) * 7 + 0.6, 0, 1) * np.maximum(normal @ KEY_LIGHT, 0)
    light = sunlit[..., None] * (1.55, 0.95, 0.6) + (0.4 + 0.6 * normal[..., [1]]) * (0.33, 0.36, 0.6)
    colour = ramp(y * (0.8 + 0.4 * noise(3 * x, 3 * z)), GROUND) * light
    haze = (1 - np.exp(-(((EYE[2] - z) / 36) ** 2) * (1.4 - 0.2 * y)))[..., None]
    return np.concatenate([colour + haze * ((0.85, 0.52, 0.47) - colour), np.stack([np.ones_like(y), x, y, z], -1)], -1)


def make_sky():
    turn, rise = np.meshgrid(np.linspace(-1.2, 1.2, 200), np.linspace(-0.05, 0.7, 70))
    direction = unit(np.stack([np.sin(turn), rise, -np.cos(turn)], -1))
    streaks = sum(noise(3 * n * turn + 20, 30 * n * rise + 2 * turn + 9) / n for n in (1, 2, 4)) / 1.75
    cloud = np.clip((streaks - 0.52) * 3, 0, 0.7)[..., None]
    colour = sky_colour(direction) * (1 - cloud) + cloud * ramp(rise, {0: (1, 0.8, 0.55), 0.4: (0.8, 0.42, 0.5)})
    return np.concatenate([colour, np.ones_like(cloud), EYE + 120 * direction], -1)


WATER_X, WATER_Z = fan(120, 60, 2.5, 100)


def make_water(seconds):
    x, z = WATER_X, WATER_Z
    swell = np.sin(5 * z + 2 * np.sin(0.9 * x + 0.4 * seconds) + 1.7 * seconds) + np.sin(11 * z - 2.3 * x - 2 * seconds)
    mirrored = unit(np.stack([x, EYE[1] + 0.02 * swell * (EYE[2] - z) ** 0.6, z - EYE[2]], -1))
    opacity = np.clip(0.3 + 0.06 * swell + 0.5 * mirrored[..., 1], 0, 1)
    colour = sky_colour(mirrored) * (0.55, 0.65, 0.8)
    return quads(np.concatenate([colour, np.stack([opacity, x, 0.006 * swell, z], -1)], -1))


# struct { GLfloat colour[4], position[3]; }: sky, land, and then water.
body = np.vstack([quads(make_sky()), quads(make_land())])
vertices = floats(np.vstack([body, make_water(0)]))
STATIC = len(body)


def prepare():
    # Only the first STATIC elements are promised not to change. The rest are read again at each draw.
    glColorPointerEXT(4, GL_FLOAT, vertices.strides[0], STATIC, vertices.ravel())
    glVertexPointerEXT(3, GL_FLOAT, vertices.strides[0], STATIC, vertices.ravel()[4:])
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    for feature in GL_DEPTH_TEST, GL_VERTEX_ARRAY_EXT, GL_COLOR_ARRAY_EXT:
        glEnable(feature)


def draw(seconds):
    vertices[STATIC:] = make_water(seconds)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    camera(42, EYE + np.array([0.6 * np.sin(seconds / 5), 0, 0]), (0, 1.4, 0))

    # The world upside down, cut off at the waterline, is what the lake reflects.
    glPushMatrix()
    glScalef(1, -1, 1)
    glClipPlane(GL_CLIP_PLANE0, (0, 1, 0, 0))
    glEnable(GL_CLIP_PLANE0)
    glDrawArraysEXT(GL_QUADS, 0, STATIC)
    glPopMatrix()
    glClipPlane(GL_CLIP_PLANE0, (0, 1, 0, 0.01))
    glDrawArraysEXT(GL_QUADS, 0, STATIC)
    glDisable(GL_CLIP_PLANE0)

    glEnable(GL_BLEND)
    glDrawArraysEXT(GL_QUADS, STATIC, len(vertices) - STATIC)
    glDisable(GL_BLEND)


show("Terrain", prepare, draw)
