"""What transform feedback captures, built-in outputs included."""

import ctypes

import numpy as np
import pytest

from legacyarrays.gl import *
from support.programs import error_of, link
from support.raw import ask, call

VERTEX = """#version 120
varying vec2 sample[2];
void main() { gl_Position = ftransform(); gl_PointSize = 2.7; sample[0] = gl_Vertex.xy; sample[1] = gl_Vertex.yx;
    gl_FrontColor = gl_Color * 3.0; gl_TexCoord[1] = gl_Vertex; gl_FogFragCoord = 4.0; }"""
GEOMETRY = """#version 150 compatibility
layout(points) in; layout(points, max_vertices = 2) out;
void main() { gl_Position = gl_in[0].gl_Position; gl_TexCoord[1] = gl_in[0].gl_TexCoord[1]; EmitVertex();
    gl_Position = gl_in[0].gl_Position * 3.0; gl_TexCoord[1] = gl_in[0].gl_FrontColor.aaaa; EmitVertex(); }"""


def linked_with(names, mode=GL_INTERLEAVED_ATTRIBS, vertex=VERTEX, geometry=None):
    program = link(vertex, None, geometry)
    texts = (ctypes.c_char_p * len(names))(*[each.encode() for each in names])
    call("glTransformFeedbackVaryings", program, len(names), texts, mode)
    glLinkProgram(program)
    return program


def described(program, index):
    size, kind, text = np.zeros(1, np.int32), np.zeros(1, np.uint32), np.zeros(32, np.uint8)
    call("glGetTransformFeedbackVarying", program, index, len(text), None, size, kind, text)
    return call("glGetError") or (text.tobytes().rstrip(b"\0"), int(size[0]), int(kind[0]))


def captured(names, mode, geometry):
    glUseProgram(program := linked_with(names, mode, geometry=geometry))
    buffers = [glGenBuffers(1) for _ in names]
    for index, store in enumerate(buffers):
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index % 4, store)
        glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, np.zeros(64, np.float32), GL_STREAM_READ)
    glColor4f(0.1, 0.5, 0.2, 0.25)
    glBeginTransformFeedback(GL_POINTS)
    glBegin(GL_POINTS)
    glVertex2f(10.3, 20.1)
    glVertex2f(-30, 5)
    glEnd()
    error = error_of(glLinkProgram, program)
    glEndTransformFeedback()
    values = np.zeros((len(buffers), 64), np.float32)
    for row, store in zip(values, buffers, strict=True):
        glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, store)
        call("glGetBufferSubData", GL_TRANSFORM_FEEDBACK_BUFFER, 0, row.nbytes, row)
    queries = (
        GL_TRANSFORM_FEEDBACK_VARYINGS,
        GL_TRANSFORM_FEEDBACK_BUFFER_MODE,
        GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH,
    )
    answers = [ask("glGetProgramiv", program, each) for each in queries]
    return values, error, answers, [described(program, index) for index in range(len(names) + 1)]


@pytest.mark.parametrize(
    ("names", "mode", "geometry"),
    [
        (["gl_Position", "sample[1]", "gl_PointSize", "gl_FrontColor"], GL_INTERLEAVED_ATTRIBS, None),
        (["sample", "gl_TexCoord[1]", "gl_FogFragCoord"], GL_SEPARATE_ATTRIBS, None),
        (["gl_Position", "gl_TexCoord[1]"], GL_INTERLEAVED_ATTRIBS, GEOMETRY),
    ],
)
def test_values_are_captured_as_the_shader_wrote_them(mesa, names, mode, geometry):
    (ours, *our_answers), (reference, *answers) = mesa.results(captured, names, mode, geometry)
    assert reference.any()
    np.testing.assert_allclose(ours, reference, atol=1e-6)
    assert our_answers == answers


@pytest.mark.parametrize(
    ("names", "vertex"),
    [(["missing"], VERTEX), (["gl_Position"] * 2, VERTEX), (["sample[2]"], VERTEX), (["gl_Position"], None)],
)
def test_bad_varyings_fail_to_link(context, names, vertex):
    program = linked_with(names, vertex=vertex)
    assert not glGetProgramiv(program, GL_LINK_STATUS)
    assert b"la_" not in glGetProgramInfoLog(program)
