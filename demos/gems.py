"""Cut stones: glArrayElementEXT shares the corners, while glNormal gives each facet its own normal."""

import numpy as np
from _stage import backdrop, camera, floats, show, texture, unit
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import *

# Colour, place, size, and the number of main facets.
STONES = [
    ((0.05, 0.85, 0.45), (-2.55, -0.1, -0.8), 0.95, 6),
    ((0.15, 0.4, 1.0), (2.55, -0.1, -0.8), 0.95, 10),
    ((1.0, 0.08, 0.22), (0, 0, 0.4), 1.35, 8),
]


def brilliant(sides):
    """The corners of a brilliant cut, and each facet as its normal and the numbers of its corners."""
    # Each ring's radius, height and starting angle, as a fraction of one side.
    rings = [(0.55, 0.36, 0), (0.76, 0.24, 0.5), (1, 0, 0), (1, 0, 0.5), (0.4, -0.56, 0.5), (0, -0.88, 0)]
    turns = [2 * np.pi * (np.arange(sides) + start) / sides for _, _, start in rings]
    corners = floats([(r * np.sin(a), y, r * np.cos(a)) for (r, y, _), t in zip(rings, turns, strict=True) for a in t])
    table, star, girdle, between, lower, tip = (
        lambda n, first=ring * sides: first + n % sides for ring in range(len(rings))
    )
    faces = [[table(n) for n in range(sides)]]
    for n in range(sides):
        faces += [
            [table(n), star(n), table(n + 1)],
            [table(n), star(n - 1), girdle(n), star(n)],
            [star(n), girdle(n), between(n)],
            [star(n), between(n), girdle(n + 1)],
            [girdle(n), lower(n), between(n)],
            [between(n), lower(n), girdle(n + 1)],
            [girdle(n), lower(n - 1), tip(0), lower(n)],
        ]
    return corners, [(unit(np.cross(corners[f], np.roll(corners[f], -1, 0)).sum(0)).tolist(), f) for f in faces]


cuts = {sides: brilliant(sides) for *_, sides in STONES}


def prepare():
    # A sphere map of a room with many lamps, for the facets to catch.
    s, t = np.meshgrid(*[np.linspace(-1, 1, 128)] * 2)
    lamps = np.sin(9 * s + 3 * np.sin(5 * t)) * np.sin(8 * t + 2 * np.cos(6 * s))
    texture(np.dstack([0.06 + 0.05 * t + 1.5 * (0.5 + 0.5 * lamps) ** 4] * 3))
    for coordinate in GL_S, GL_T:
        glTexGeni(coordinate, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP)
    for lamp, direction in (GL_LIGHT0, (-0.5, 0.8, 0.6, 0)), (GL_LIGHT1, (0.8, 0.1, 0.5, 0)):
        glEnable(lamp)
        glLightfv(lamp, GL_POSITION, direction)
        glLightfv(lamp, GL_DIFFUSE, (0.4, 0.4, 0.4, 1))
        glLightfv(lamp, GL_SPECULAR, (0.8, 0.8, 0.8, 1))
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE)
    glMaterialfv(GL_FRONT, GL_SPECULAR, (1, 1, 1, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 50)
    for feature in GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T, GL_COLOR_MATERIAL, GL_NORMALIZE, GL_VERTEX_ARRAY_EXT:
        glEnable(feature)


def draw_facets(facets):
    for normal, numbers in facets:
        glBegin(GL_POLYGON)
        glNormal3f(*normal)
        for number in numbers:
            glArrayElementEXT(number)
        glEnd()


def draw_stone(colour, corners, facets):
    glVertexPointerEXT(3, GL_FLOAT, 0, len(corners), corners)
    glPushAttrib(GL_ENABLE_BIT | GL_POLYGON_BIT)
    glEnable(GL_CULL_FACE)

    # The far facets, seen through the stone.
    glEnable(GL_TEXTURE_2D)
    glCullFace(GL_FRONT)
    glColor3f(*colour)
    draw_facets(facets)

    # The near ones add what they reflect of the room, and then of the two lights.
    glEnable(GL_BLEND)
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_COLOR)
    glCullFace(GL_BACK)
    glColor3f(*(0.16 + 0.5 * np.array(colour)))
    draw_facets(facets)
    glDisable(GL_TEXTURE_2D)
    glEnable(GL_LIGHTING)
    glColor3f(*(0.45 * np.array(colour)))
    draw_facets(facets)
    glPolygonMode(GL_FRONT, GL_LINE)
    draw_facets(facets)
    glPopAttrib()


def draw_pool(colour, size):
    """The light that a stone throws on the table."""
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE)
    glBegin(GL_TRIANGLE_FAN)
    glColor4f(*colour, 0.55)
    glVertex3f(0, -0.9, 0)
    glColor4f(*colour, 0)
    for n, angle in enumerate(np.linspace(0, 2 * np.pi, 49)):
        reach = size * (1.35, 0.95)[n % 2]
        glVertex3f(reach * np.sin(angle), -0.9, reach * np.cos(angle))
    glEnd()
    glDisable(GL_BLEND)


def draw(seconds):
    backdrop((0.13, 0.11, 0.2), (0.005, 0.005, 0.015))
    camera(32, (0, 1.3, 7.6), (0, -0.4, 0))
    for number, (colour, place, size, sides) in enumerate(STONES):
        glPushMatrix()
        glTranslatef(*place)
        glScalef(size, size, size)
        glPushMatrix()
        glRotatef(14 * seconds, 0, 1, 0)
        draw_pool(colour, 1)
        glPopMatrix()
        glRotatef(11 + 6 * np.sin(seconds * 0.7 + number), 1, 0, 0.7 * np.cos(2.4 * number + 0.4))
        glRotatef(14 * seconds + 10, 0, 1, 0)
        draw_stone(colour, *cuts[sides])
        glPopMatrix()


show("Gems", prepare, draw)
