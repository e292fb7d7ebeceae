"""Calls that the driver or the system's GLU would crash on, or would refuse behind the program's back."""

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import *
from robustness.libraries import KNOTS, POINTS
from support.programs import use
from support.scenes import RED, color_at, lit, raises


@pytest.mark.parametrize("dimensions", [1, 2])
def test_anisotropy_without_mipmaps(context, dimensions):
    target, upload = (GL_TEXTURE_1D, glTexImage1D) if dimensions == 1 else (GL_TEXTURE_2D, glTexImage2D)
    upload(target, 0, GL_RGB, *[1] * dimensions, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(RED))
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexParameterf(target, GL_TEXTURE_MAX_ANISOTROPY, 16)
    glEnable(target)
    glRecti(0, 0, 8, 8)
    assert color_at(context, 4, 4) == RED and glGetTexParameterfv(target, GL_TEXTURE_MAX_ANISOTROPY) == 16


def test_samplers_of_two_types_on_one_unit(context):
    source = "uniform sampler2D a; uniform samplerCube b; void main() { gl_FragColor = %s; }"
    program = use(None, source % "vec4(1, 0, 0, 1) + texture2D(a, vec2(0)) + textureCube(b, vec3(1))")
    for _ in range(2):
        with raises(GL_INVALID_OPERATION, "same texture unit"):
            glRecti(0, 0, 8, 8)
    assert not lit(context).any()
    glUniform1i(glGetUniformLocation(program, "b"), 1)
    glRecti(0, 0, 8, 8)
    assert color_at(context, 4, 4) == RED


def test_a_new_variant_after_the_drivers_program_was_deleted(context):
    program = use(None, "void main() { gl_FragColor = vec4(1); }")
    glRecti(0, 0, 8, 8)
    glUseProgram(0)
    glDeleteProgram(program)
    glFlush()
    glColor3ub(*RED)
    glWindowPos2i(20, 20)
    glBitmap(1, 1, 0, 0, 0, 0, b"\xff")
    assert color_at(context, 20, 20) == RED


def test_reading_an_attachment_that_has_no_image(context):
    glBindFramebuffer(GL_FRAMEBUFFER, 1)
    glBindRenderbuffer(GL_RENDERBUFFER, 1)
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8)
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, 1)
    with raises(GL_INVALID_OPERATION, "no image"):
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)
    with raises(GL_INVALID_OPERATION, "no image"):
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, 4, 0)
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
    with raises(GL_INVALID_OPERATION, "differ"):
        glAccum(GL_LOAD, 1)


def test_building_mipmaps_inside_a_block_ends(context):
    glBegin(GL_POINTS)
    gluBuild2DMipmaps(GL_TEXTURE_2D, 4, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, bytes(16))
    with raises(GL_INVALID_OPERATION, "between glBegin and glEnd"):
        glEnd()


def surface(nurb, scale=1):
    gluNurbsSurface(nurb, KNOTS, KNOTS, POINTS * np.float32((scale, scale, 0)), GL_MAP2_VERTEX_3)


@pytest.mark.parametrize(
    ("calls", "expected"),
    [
        ([gluEndSurface], GLU_NURBS_ERROR13),
        ([gluBeginSurface, gluBeginSurface], GLU_NURBS_ERROR27),
        ([gluBeginSurface, gluEndSurface], GLU_NURBS_ERROR8),
        ([gluBeginSurface, surface, surface, gluEndSurface], GLU_NURBS_ERROR8),
        ([gluBeginSurface, surface, gluEndTrim], GLU_NURBS_ERROR17),
        ([lambda nurb: surface(nurb, 1e9)], GLU_OUT_OF_MEMORY),
    ],
)
def test_a_faulty_nurbs_shape_is_reported_and_the_next_is_drawn(context, calls, expected):
    nurb, errors = gluNewNurbsRenderer(), []
    gluNurbsCallback(nurb, GLU_NURBS_ERROR, errors.append)
    for call in calls:
        call(nurb)
    assert errors == [expected] and not lit(context).any()
    surface(nurb)
    assert lit(context).sum() == 18 * 18


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (glSelectBuffer, [np.zeros(4)]),
        (glGetBufferSubData, [GL_ARRAY_BUFFER, 0, np.zeros(4)]),
        (glReadPixelsf, [0, 0, 10**400, 1j, GL_RGB]),
        (glVertex, [1]),
        (glMap1f, [GL_MAP1_VERTEX_3, 0, 1, [1, [2]]]),
        (glColorPointerf, [[10**400]]),
    ],
)
def test_short_forms_refuse_useless_arguments_with_a_type_error(context, function, arguments):
    with pytest.raises(TypeError, match=r"must be|takes"):
        function(*arguments)


def test_a_control_point_near_the_eye_does_not_count_as_too_many_samples(context):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    gluPerspective(90, 1, 1, 99)
    points = POINTS * np.float32((1, 1, 0)) - np.float32((5, 5, 20))
    points[1, 1, 2] = -1e-4
    gluNurbsSurface(gluNewNurbsRenderer(), KNOTS, KNOTS, points, GL_MAP2_VERTEX_3)
    assert lit(context).sum() > 500
