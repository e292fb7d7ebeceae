"""What becomes of a fragment's colours: clamping, the alpha test, integers and dual-source blending."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support.programs import error_of, link, square, use
from support.raw import call

SHADERS = {
    "fixed": None,
    "built-in": "void main() { gl_FragColor = gl_Color * 1.5; }",
    "declared": "#version 130\nout vec4 colors[1]; void main() { colors[0] = gl_Color * 1.5; }",
}


def attach(internal_format):
    glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers(1))
    glBindRenderbuffer(GL_RENDERBUFFER, image := glGenRenderbuffers(1))
    glRenderbufferStorage(GL_RENDERBUFFER, internal_format, 64, 64)
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, image)
    glClear(GL_COLOR_BUFFER_BIT)


def first_pixel(layout, kind, dtype):
    pixel = np.zeros(4, dtype)
    call("glReadPixels", 1, 1, 1, 1, layout, kind, pixel)
    return pixel.tolist()


def into_floats(shader, clamps_vertices, clamps_fragments):
    window = glGetIntegerv(GL_FRAMEBUFFER_BINDING)
    attach(GL_RGBA32F)
    glClampColor(GL_CLAMP_VERTEX_COLOR, clamps_vertices)
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, clamps_fragments)
    if SHADERS[shader]:
        use(None, SHADERS[shader])
    glColor4f(2, -1, 0.5, 0.75)
    glRectf(0, 0, 8, 8)
    pixel = first_pixel(GL_RGBA, GL_FLOAT, np.float32)
    glBindFramebuffer(GL_FRAMEBUFFER, window)
    return pixel


@pytest.mark.parametrize("shader", SHADERS)
@pytest.mark.parametrize("clamps", [(0, 0), (0, 1), (1, 0)])
def test_clamping(mesa, shader, clamps):
    ours, reference = mesa.results(into_floats, shader, *clamps)
    assert ours == pytest.approx(reference) and any(ours)


def test_integer_outputs_are_neither_clamped_nor_tested(context):
    attach(GL_RGBA32I)
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE)
    glEnable(GL_ALPHA_TEST)
    glAlphaFunc(GL_NEVER, 0)
    use(
        "#version 130\nin ivec4 a; flat out ivec4 v; void main() { gl_Position = ftransform(); v = a; }",
        "#version 130\nflat in ivec4 v; out ivec4 numbers; void main() { numbers = v; }",
        a=2,
    )
    glVertexAttribI4i(2, -7, 2**24 + 1, 3, 0)
    glRectf(0, 0, 8, 8)
    assert first_pixel(GL_RGBA_INTEGER, GL_INT, np.int32) == [-7, 2**24 + 1, 3, 0]


def dual_source(layouts):
    program = link(
        None,
        f"""#version 330 compatibility\n{layouts[1]} out vec4 factor; {layouts[0]} out vec4 color;
        void main() {{ color = gl_Color; factor = gl_TexCoord[0].tsqq * 0.8; }}""",
    )
    if not layouts[0]:
        glBindFragDataLocationIndexed(program, 0, 1, "factor")
        glBindFragDataLocation(program, 0, "color")
        glLinkProgram(program)
    glUseProgram(program)
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC1_COLOR, GL_ONE)
    glEnable(GL_ALPHA_TEST)
    glAlphaFunc(GL_GREATER, 0.4)
    square()
    places = [(glGetFragDataLocation(program, n), glGetFragDataIndex(program, n)) for n in ("color", "factor", "none")]
    return places, [error_of(glBindFragDataLocationIndexed, program, *each, "color") for each in ((0, 2), (7, 1))]


@pytest.mark.parametrize("layouts", [("", ""), ("layout(location = 0)", "layout(location = 0, index = 1)")])
def test_dual_source_blending(mesa, layouts):
    mesa.assert_same(dual_source, layouts)
    assert mesa.results(dual_source, layouts) == (([(0, 0), (0, 1), (-1, -1)], [GL_INVALID_VALUE] * 2),) * 2
