import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import gluNewQuadric, gluPerspective, gluQuadricTexture, gluSphere
from support import programs
from support.offers import needs_extensions

MAX_ANISOTROPY = 0x84FE


@pytest.fixture(scope="module", autouse=True)
def anisotropy_is_offered():
    needs_extensions("GL_EXT_texture_filter_anisotropic")


def chequer(anisotropy, wrap=GL_REPEAT):
    texels = np.uint8([(255, 40, 0), (0, 90, 255)])[(np.indices((64, 64)) // 4).sum(axis=0) % 2]
    glBindTexture(GL_TEXTURE_2D, 1)
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, True)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 64, 64, 0, GL_RGB, GL_UNSIGNED_BYTE, texels)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR)
    glTexParameterf(GL_TEXTURE_2D, MAX_ANISOTROPY, anisotropy)
    for axis in GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T:
        glTexParameteri(GL_TEXTURE_2D, axis, wrap)
    glEnable(GL_TEXTURE_2D)


def ball(bias):
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, bias)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(40, 1, 1, 10)
    glTranslatef(0, 0, -3.1)
    glRotatef(-55, 1, 0.2, 0)
    glEnable(GL_CULL_FACE)
    quadric = gluNewQuadric()
    gluQuadricTexture(quadric, True)
    gluSphere(quadric, 1, 16, 12)


def chequered_ball(wrap, bias, is_projective):
    chequer(8, wrap)
    # It keeps clear of the border, of which the filter may take any share.
    glMatrixMode(GL_TEXTURE)
    glLoadMatrixf([0.6, 0, 0, 0.3 * is_projective, 0, 0.6, 0, 0, 0, 0, 1, 0, 0.2, 0.2, 0, 1])
    ball(bias)


@pytest.mark.parametrize(("bias", "is_projective"), [(0, False), (1, False), (0, True), (-0.7, True)])
@pytest.mark.parametrize("wrap", [GL_REPEAT, GL_CLAMP])
def test_a_ball_has_no_specks(mesa, wrap, bias, is_projective):
    # One pixel on the rim sees the whole texture, and so the border too.
    mesa.assert_same(chequered_ball, wrap, bias, is_projective, allowed=int(wrap == GL_CLAMP))


def rebiased(last_anisotropy, in_shader):
    chequer(8)
    ball(3)
    glTexParameterf(GL_TEXTURE_2D, MAX_ANISOTROPY, last_anisotropy)
    if in_shader:
        fragment = "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, gl_TexCoord[0].st); }"
        glUseProgram(programs.link(None, fragment))
    ball(1)


@pytest.mark.parametrize("in_shader", [False, True])
@pytest.mark.parametrize("last_anisotropy", [1, 8])
def test_a_texture_follows_its_units_bias(mesa, last_anisotropy, in_shader):
    mesa.assert_same(rebiased, last_anisotropy, in_shader)


def on_two_units():
    for unit, bias in (GL_TEXTURE0, 0), (GL_TEXTURE1, 4):
        glActiveTexture(unit)
        chequer(2)
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, bias)
    glBegin(GL_QUADS)
    for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
        for unit in GL_TEXTURE0, GL_TEXTURE1:
            glMultiTexCoord2f(unit, x, y)
        glVertex2f(64 * x, 64 * y)
    glEnd()


def test_one_texture_has_the_bias_of_each_of_its_units(mesa):
    mesa.assert_same(on_two_units)
