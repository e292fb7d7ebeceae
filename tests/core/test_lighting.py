"""The shaders leave out terms of the lighting equation that are zero. Each must come back when the state needs it."""

import pytest

from legacyarrays.gl import *
from support.scenes import block

ORANGE, DARK = (1, 0.5, 0, 1), (0, 0, 0, 1)


def square(x):
    block(GL_QUADS, (x, 20), (x + 14, 20), (x + 14, 40), (x, 40))


def glossy_material():
    glMaterialfv(GL_FRONT, GL_SPECULAR, ORANGE)


def glossy_back():
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1)
    glFrontFace(GL_CW)
    glNormal3f(0, 0, -1)
    glMaterialfv(GL_BACK, GL_SPECULAR, ORANGE)


def tracked_gloss():
    glColorMaterial(GL_FRONT, GL_SPECULAR)
    glEnable(GL_COLOR_MATERIAL)
    glColor4fv(ORANGE)


def gloss_left_by_tracking():
    tracked_gloss()
    glDisable(GL_COLOR_MATERIAL)


def gloss_inside_a_block():
    glBegin(GL_TRIANGLES)
    for corner, color in ((20, 2), DARK), ((40, 2), ORANGE), ((30, 18), ORANGE):
        glMaterialfv(GL_FRONT, GL_SPECULAR, color)
        glVertex2f(*corner)
    glEnd()


def gloss_inside_a_list():
    glNewList(1, GL_COMPILE)
    gloss_inside_a_block()
    glEndList()
    glCallList(1)


def second_glossy_light():
    glossy_material()
    glLightfv(GL_LIGHT0, GL_SPECULAR, DARK)
    glEnable(GL_LIGHT1)
    square(16)
    glLightfv(GL_LIGHT1, GL_SPECULAR, ORANGE)


def constant_attenuation():
    glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 2)


def linear_attenuation():
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.02)


def quadratic_attenuation():
    glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.0005)


def before_during_and_after(change):
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glLightfv(GL_LIGHT0, GL_POSITION, (32, 30, 60, 1))
    glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, (0.3, 0.4, 0.5, 1))
    square(0)
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    change()
    square(32)
    glPopAttrib()
    square(48)


@pytest.mark.parametrize(
    "change",
    [
        glossy_material,
        glossy_back,
        tracked_gloss,
        gloss_left_by_tracking,
        gloss_inside_a_block,
        gloss_inside_a_list,
        second_glossy_light,
        constant_attenuation,
        linear_attenuation,
        quadratic_attenuation,
    ],
)
def test_a_term_comes_and_goes_with_the_state(mesa, change):
    picture = mesa.assert_same(before_during_and_after, change)
    assert abs(int(picture[32, 39, 0]) - int(picture[32, 55, 0])) > 15
