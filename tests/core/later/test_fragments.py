"""Samplers, swizzles, conditional rendering, clamping, and what each draw buffer has of its own."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support import programs
from support.scenes import BLACK, BLUE, GREEN, RED, SIZE, WHITE, block, color_at, lit, raises


def texture(internal=GL_RGBA, pixels=b"\xff\0\0\xff\0\xff\0\xff"):
    name = glGenTextures(1)
    glBindTexture(GL_TEXTURE_2D, name)
    glTexImage2D(GL_TEXTURE_2D, 0, internal, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels)
    return name


def sampler(wrap):
    name = int(glGenSamplers(1))
    for parameter in GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER:
        glSamplerParameteri(name, parameter, GL_NEAREST)
    glSamplerParameteri(name, GL_TEXTURE_WRAP_S, wrap)
    return name


def framebuffer(internal, count=1):
    glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers(1))
    for number in range(count):
        name = glGenRenderbuffers(1)
        glBindRenderbuffer(GL_RENDERBUFFER, name)
        glRenderbufferStorage(GL_RENDERBUFFER, internal, SIZE, SIZE)
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + number, GL_RENDERBUFFER, name)
    glDrawBuffers(count, [GL_COLOR_ATTACHMENT0 + number for number in range(count)])


def read(number=0, form=GL_RGBA, kind=GL_FLOAT):
    glReadBuffer(GL_COLOR_ATTACHMENT0 + number)
    return np.ravel(glReadPixels(2, 2, 1, 1, form, kind)).tolist()


def test_a_sampler_decides_how_the_fixed_function_reads_a_texture(context):
    texture()
    glEnable(GL_TEXTURE_2D)
    glTexCoord2f(1.25, 0)
    clamping = sampler(GL_CLAMP)
    for x, name in enumerate([0, sampler(GL_REPEAT), clamping]):
        glBindSampler(0, name)
        glRectf(x, 0, x + 1, 1)
    assert glGetIntegerv(GL_SAMPLER_BINDING) == clamping
    glDeleteSamplers(1, [clamping])
    glRectf(3, 0, 4, 1)
    assert [color_at(context, x, 0) for x in range(4)] == [WHITE, RED, GREEN, WHITE]
    with raises(GL_INVALID_OPERATION, "glGenSamplers"):
        glBindSampler(0, clamping)


def test_one_texture_has_two_samplers_on_the_first_unit_and_the_last(context):
    program = programs.use(
        None,
        """uniform sampler2D a, b;
        void main() { gl_FragColor = texture2D(a, vec2(1.25)) + texture2D(b, vec2(1.25)).rrgb; }""",
    )
    name, last = texture(), glGetIntegerv(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1
    assert last >= 42
    glBindSampler(0, sampler(GL_REPEAT))
    for unit in 17, last:
        glActiveTexture(GL_TEXTURE0 + unit)
        glBindTexture(GL_TEXTURE_2D, name)
        glBindSampler(unit, sampler(GL_CLAMP_TO_EDGE))
        glUniform1i(glGetUniformLocation(program, "b"), unit)
        glClear(GL_COLOR_BUFFER_BIT)
        glRectf(0, 0, 4, 4)
        assert color_at(context, 1, 1) == (255, 0, 255)


def test_more_samplers_than_the_context_keeps_on_the_driver(context):
    texture()
    glEnable(GL_TEXTURE_2D)
    glTexCoord2f(1.25, 0)
    glBindSampler(0, name := sampler(GL_CLAMP))
    for number in range(1100):
        glSamplerParameterf(name, GL_TEXTURE_MAX_LOD, number)
        glRectf(number % 64, number // 64, number % 64 + 1, number // 64 + 1)
    assert (context.read_pixels()[..., :3] == GREEN).all(axis=2).sum() == 1100


def swizzled(internal):
    texture(internal, bytes([200, 120, 40, 90, 30, 240, 160, 220]))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, [GL_ALPHA, GL_GREEN, GL_ONE, GL_RED])
    programs.use(None, "uniform sampler2D a; void main() { gl_FragColor = texture2D(a, gl_TexCoord[0].st); }")
    programs.square()


@pytest.mark.parametrize("internal", [GL_RGBA, GL_RGB, GL_RG, GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY])
def test_a_swizzle_acts_after_the_format(mesa, internal):
    mesa.assert_same(swizzled, int(internal))


@pytest.mark.parametrize("passes", [False, True])
def test_a_condition_acts_on_draws_clears_and_images_but_not_on_reading(context, passes):
    query = int(glGenQueries(1)[0])
    glColor3f(0, 0, 1)
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query)
    glRectf(0, 0, 4 * passes, 4)
    glEndQuery(GL_ANY_SAMPLES_PASSED)
    glRectf(0, 0, SIZE, SIZE)
    glBeginConditionalRender(query, GL_QUERY_WAIT)
    glClearColor(0, 1, 0, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    glWindowPos2i(1, 1)
    glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_BYTE, bytes(WHITE))
    assert color_at(context, 0, 0) == (GREEN if passes else BLUE)
    glColor3f(1, 0, 0)
    glRectf(2, 2, 3, 3)
    with raises(GL_INVALID_OPERATION, "depends on query"):
        glBeginQuery(GL_ANY_SAMPLES_PASSED, query)
    glEndConditionalRender()
    glRectf(3, 3, 4, 4)
    assert [color_at(context, x, x) for x in (1, 2, 3)] == ([WHITE, RED, RED] if passes else [BLUE, BLUE, RED])


def test_timers_run_forwards(context):
    first, last, between = map(int, glGenQueries(3))
    glQueryCounter(first, GL_TIMESTAMP)
    glBeginQuery(GL_TIME_ELAPSED, between)
    glRectf(0, 0, SIZE, SIZE)
    glEndQuery(GL_TIME_ELAPSED)
    glFinish()
    glQueryCounter(last, GL_TIMESTAMP)
    start, stop, elapsed = (int(glGetQueryObjectui64v(each, GL_QUERY_RESULT)) for each in (first, last, between))
    assert 0 < elapsed <= stop - start
    with raises(GL_INVALID_OPERATION, "GL_TIMESTAMP"):
        glBeginQuery(GL_SAMPLES_PASSED, first)


def test_each_draw_buffer_has_its_own_blending_mask_and_clear(context):
    framebuffer(GL_RGBA32F, 3)
    for number in range(3):
        glClearBufferfv(GL_COLOR, number, [number + 2] * 4)
    glPushAttrib(GL_COLOR_BUFFER_BIT)
    glBlendFunc(GL_ONE, GL_ONE)
    glEnable(GL_BLEND)
    glDisablei(GL_BLEND, 0)
    glColorMaski(2, True, False, True, False)
    glColorMaski(0, False, True, True, True)
    glRectf(0, 0, 4, 4)
    assert [read(number) for number in range(3)] == [[2, 1, 1, 1], [4, 4, 4, 4], [5, 4, 5, 4]]
    assert [bool(glIsEnabledi(GL_BLEND, number)) for number in range(3)] == [False, True, True]
    assert np.ravel(glGetBooleani_v(GL_COLOR_WRITEMASK, 2)).tolist() == [1, 0, 1, 0]
    glPopAttrib()
    glRectf(0, 0, 4, 4)
    assert [read(number) for number in range(3)] == [[1, 1, 1, 1]] * 3


@pytest.mark.parametrize(
    ("vertex", "fragment", "red"),
    [(GL_TRUE, GL_FIXED_ONLY, 1), (GL_FALSE, GL_FIXED_ONLY, 3), (GL_FIXED_ONLY, GL_FALSE, 3), (GL_FALSE, GL_TRUE, 1)],
)
def test_colours_are_clamped_as_asked(context, vertex, fragment, red):
    glFogfv(GL_FOG_COLOR, [2, 0, 0, 0])
    assert glGetFloatv(GL_FOG_COLOR)[0] == 1
    framebuffer(GL_RGBA32F)
    glClampColor(GL_CLAMP_VERTEX_COLOR, vertex)
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, fragment)
    glColor3f(3, 0, 0)
    glRectf(0, 0, 4, 4)
    assert read()[0] == red
    assert glGetFloatv(GL_FOG_COLOR)[0] == (1 if fragment == GL_TRUE else 2)


def test_a_buffer_of_integers_is_cleared_exactly_and_needs_a_shader(context):
    framebuffer(GL_RGBA32I)
    glClearColorIiEXT(-5000000, 2**31 - 1, 1, 0)
    glClear(GL_COLOR_BUFFER_BIT)
    assert read(0, GL_RGBA_INTEGER, GL_INT) == [-5000000, 2**31 - 1, 1, 0]
    with raises(GL_INVALID_OPERATION, "only a fragment shader"):
        glRectf(0, 0, 4, 4)


def test_depth_clamping_keeps_what_lies_past_the_far_plane(context):
    glTranslatef(0, 0, -5)
    glLineWidth(2)
    block(GL_LINES, (0, 8), (16, 8))
    assert color_at(context, 4, 8) == BLACK
    glEnable(GL_DEPTH_CLAMP)
    block(GL_LINES, (0, 8), (16, 8))
    glRasterPos2f(1, 1)
    assert lit(context).sum() == 32
    assert glGetFloatv(GL_CURRENT_RASTER_POSITION).tolist() == [1, 1, 1, 1]


def test_a_1d_array_keeps_its_mipmaps(context):
    glTexParameteri(GL_TEXTURE_1D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST)
    for level, color in enumerate([RED, GREEN, BLUE]):
        glTexImage2D(
            GL_TEXTURE_1D_ARRAY, level, GL_RGB, 4 >> level, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes((*color, 0)) * 12
        )
    programs.use(
        None, "#version 130\nuniform sampler1DArray a; void main() { gl_FragColor = texelFetch(a, ivec2(1), 1); }"
    )
    glRectf(0, 0, 4, 4)
    assert color_at(context, 1, 1) == GREEN
