"""Calls that the driver or the system's GLU would crash on, or would refuse behind the program's back."""

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import *
from support.offers import needs_extensions
from support.programs import use
from support.scenes import RED, color_at, lit, raises

KNOTS = np.float32([0, 0, 0, 1, 1, 1])
POINTS = np.float32([[(u, v, 0) for u in (0, 9, 18)] for v in (0, 9, 18)])


@pytest.mark.parametrize("dimensions", [1, 2])
def test_anisotropy_without_mipmaps(context, dimensions):
    needs_extensions("GL_EXT_texture_filter_anisotropic")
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


def nurbs_calls(letters):
    """Returns the errors. A letter's capital begins what it ends; p is a trimming loop."""
    nurb, errors = gluNewNurbsRenderer(), []
    gluNurbsCallback(nurb, GLU_NURBS_ERROR, errors.append)
    loop = np.float32([(0, 0), (1, 0), (1, 0.5), (0, 0.5), (0, 0)])
    calls = {"S": gluBeginSurface, "s": gluEndSurface, "T": gluBeginTrim, "t": gluEndTrim, "c": gluEndCurve}
    calls |= {"#": surface, "p": lambda nurb: gluPwlCurve(nurb, loop, GLU_MAP1_TRIM_2)}
    for letter in letters:
        calls[letter](nurb)
    return errors


@pytest.mark.parametrize("letters", ["S##s", "S#Tps", "S#Tptts", "S#cs", "SS#Tpts", "s#"])
def test_misplaced_nurbs_calls_are_reported_and_the_shape_is_drawn(mesa, letters):
    mesa.assert_same(nurbs_calls, letters)
    ours, theirs = mesa.results(nurbs_calls, letters)
    assert ours == theirs


def test_a_nurbs_shape_of_too_many_points_is_refused_and_a_long_thin_one_is_not(context):
    nurb, errors = gluNewNurbsRenderer(), []
    gluNurbsCallback(nurb, GLU_NURBS_ERROR, errors.append)
    surface(nurb, 1e9)
    assert errors == [GLU_OUT_OF_MEMORY] and not lit(context).any()
    gluNurbsSurface(nurb, KNOTS, KNOTS, POINTS * np.float32((9000, 1, 0)), GL_MAP2_VERTEX_3)
    assert lit(context).sum() == 64 * 18


@pytest.mark.filterwarnings("error")
def test_array_elements_of_a_narrow_numpy_type(context):
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, np.full((65536, 2), 4.5, np.float32))
    glBegin(GL_POINTS)
    for index in np.uint8(0), np.uint8(200), np.uint16(65535):
        glArrayElement(index)
    glEnd()
    assert lit(context).sum() == 1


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


def test_a_nurbs_shape_that_the_estimate_lets_through_is_still_held_to_the_limit(context, monkeypatch):
    nurb, errors = gluNewNurbsRenderer(), []
    gluNurbsCallback(nurb, GLU_NURBS_ERROR, errors.append)
    monkeypatch.setattr("legacyarrays.glu.nurbs_cost.samples", lambda *_: 0)
    monkeypatch.setattr("legacyarrays.spec.limits.NURBS_POINTS", 100)
    surface(nurb, 101)
    assert errors == [GLU_OUT_OF_MEMORY] and not lit(context).any()


def _exhausted(*arguments):
    raise MemoryError


def test_a_lack_of_memory_in_a_capture_is_a_gl_error(context):
    context._machine.sink = _exhausted
    with raises(GL_OUT_OF_MEMORY, "glRectf"):
        glRectf(0, 0, 1, 1)


def test_a_lack_of_memory_in_one_of_pythons_commands_is_a_gl_error(context, monkeypatch):
    monkeypatch.setattr(context._machine.renderer.textures, "define", _exhausted)
    with raises(GL_OUT_OF_MEMORY, "glTexImage2D"):
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(4))
