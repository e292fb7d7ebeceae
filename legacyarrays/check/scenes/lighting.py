"""Lighting and fog."""

import math

from legacyarrays.check.expectations import Color
from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import Scene, Sheet
from legacyarrays.gl import *


def _white_light_on_white() -> None:
    """The light shines along the z axis, and there is no ambient light."""
    enable(GL_LIGHTING, GL_LIGHT0)
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))
    glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, (1, 1, 1, 1))


def _grey(level: float) -> Color:
    return level, level, level


@Scene
def lights(sheet: Sheet) -> None:
    _white_light_on_white()
    glNormal3f(0.6, 0, 0.8)
    sheet.swatch("a directional light", _grey(0.8))
    glEnable(GL_NORMALIZE)
    glNormal3f(4, 0, 3)
    sheet.swatch("GL_NORMALIZE", _grey(0.6))

    # Each corner of a swatch lies 7 from the light in x and in y, so all four get the same colour.
    height = 12
    distance = math.hypot(7, 7, height)
    cosine = height / distance
    glNormal3f(0, 0, 1)
    glLightfv(GL_LIGHT0, GL_POSITION, (8, 8, height, 1))
    sheet.swatch("a positional light", _grey(cosine))
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.05)
    sheet.swatch("attenuation", _grey(cosine / (1 + 0.05 * distance)))
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0)
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 2)
    for what, cutoff, level in ("inside a spotlight", 60, cosine**3), ("outside a spotlight", 20, 0):
        glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, cutoff)
        sheet.swatch(what, _grey(level))

    for number in range(1, 8):
        glEnable(GL_LIGHT0 + number)
        glLightfv(GL_LIGHT0 + number, GL_DIFFUSE, (0.1, number / 56, 0, 1))
    sheet.swatch("eight lights", (0.7, 0.5, 0))


@Scene
def materials(sheet: Sheet) -> None:
    _white_light_on_white()
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1)
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 0, 0, 1))
    glMaterialfv(GL_BACK, GL_DIFFUSE, (0, 1, 0, 1))
    sheet.swatch("a front face", RED)
    glNormal3f(0, 0, -1)
    sheet.cell("a back face", GREEN)
    block(GL_QUADS, *corners()[::-1])

    glNormal3f(0.6, 0, 0.8)
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0, 0, 1, 1))
    glMaterialf(GL_FRONT, GL_SHININESS, 3)
    sheet.swatch("a highlight", (0.8, 0, 0.8**3))
    glEnable(GL_COLOR_MATERIAL)
    glColor3f(0.5, 1, 0)
    sheet.swatch("GL_COLOR_MATERIAL", (0.4, 0.8, 0.8**3))
    texture([RED])
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)
    sheet.swatch("a highlight added after the texture", (0.4, 0, 0.8**3))


@Scene
def materials_inside_begin(sheet: Sheet) -> None:
    _white_light_on_white()
    glBegin(GL_QUAD_STRIP)
    for x, color in (0.5, RED), (20.5, RED), (40.5, GREEN), (60.5, BLUE):
        glMaterialfv(GL_FRONT, GL_DIFFUSE, (*color, 1))
        glVertex2f(x, 56)
        glVertex2f(x, 8)
    glEnd()
    sheet.pixel("the first material", 10, 32, RED)
    sheet.pixel("between the first and the second", 30, 32, (0.5, 0.5, 0))
    sheet.pixel("between the second and the third", 55, 32, (0, 0.25, 0.75))


@Scene
def fog(sheet: Sheet) -> None:
    """Red fades to blue. A fog coordinate is exact, where a driver may approximate the distance from the eye."""
    glEnable(GL_FOG)
    glColor3fv(RED)
    glFogfv(GL_FOG_COLOR, (0, 0, 1, 1))
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD)
    glFogCoordf(0.75)
    for what, mode, share in (
        ("GL_EXP", GL_EXP, math.exp(-0.75)),
        ("GL_EXP2", GL_EXP2, math.exp(-(0.75**2))),
        ("GL_LINEAR", GL_LINEAR, 0.25),
    ):
        glFogi(GL_FOG_MODE, mode)
        sheet.swatch(what, (share, 0, 1 - share))
    glFogi(GL_FOG_COORD_SRC, GL_FRAGMENT_DEPTH)
    glFogf(GL_FOG_END, FAR / 0.4)
    sheet.cell("the distance from the eye", (0.6, 0, 0.4))
    far_block(GL_QUADS, *corners())
