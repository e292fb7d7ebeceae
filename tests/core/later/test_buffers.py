"""Mapped ranges, copies, uniform blocks and transform feedback."""

import ctypes

import numpy as np
import pytest

from legacyarrays.gl import *
from support import programs
from support.scenes import GREEN, RED, block, color_at, lit, raises

SQUARE = np.float32([(0, 0), (6, 0), (6, 6), (0, 6)])
MOVED = """#version 330 compatibility
    out vec2 moved; flat out int number;
    void main() {
        gl_Position = ftransform(); gl_FrontColor = gl_Color;
        moved = gl_Vertex.xy + 20; number = gl_VertexID;
    }
"""


def buffer_of(target, data):
    name = glGenBuffers(1)
    glBindBuffer(target, name)
    glBufferData(target, data.nbytes, data, GL_DYNAMIC_DRAW)
    return name


def contents(target, count, letter="f"):
    return np.frombuffer(glGetBufferSubData(target, 0, 4 * count), letter).tolist()


def draw_from(buffer, mode, count):
    glBindBuffer(GL_ARRAY_BUFFER, buffer)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    glDrawArrays(mode, 0, count)


def capture(vertex, names, geometry=None):
    """Each varying goes to a new buffer of 96 bytes."""
    program = programs.link(vertex, None, geometry)
    glTransformFeedbackVaryings(program, len(names), (ctypes.c_char_p * len(names))(*names), GL_SEPARATE_ATTRIBS)
    glLinkProgram(program)
    glUseProgram(program)
    buffers = [buffer_of(GL_TRANSFORM_FEEDBACK_BUFFER, np.zeros(24, "f")) for _ in names]
    for index, name in enumerate(buffers):
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index, name)
    return buffers


@pytest.mark.parametrize("explicit", [False, True])
def test_a_mapped_range_changes_only_later_draws(context, explicit):
    name = buffer_of(GL_ARRAY_BUFFER, SQUARE)
    draw_from(name, GL_QUADS, 4)
    flags = GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT | GL_MAP_FLUSH_EXPLICIT_BIT * explicit
    ctypes.memmove(glMapBufferRange(GL_ARRAY_BUFFER, 16, 16, flags), np.float32([6, 3, 0, 3]).tobytes(), 16)
    wanted = {GL_BUFFER_MAP_OFFSET: 16, GL_BUFFER_MAP_LENGTH: 16, GL_BUFFER_ACCESS_FLAGS: flags}
    assert {each: glGetBufferParameteriv(GL_ARRAY_BUFFER, each) for each in wanted} == wanted
    if explicit:
        glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 16)
    glUnmapBuffer(GL_ARRAY_BUFFER)
    glTranslatef(10, 0, 0)
    glDrawArrays(GL_QUADS, 0, 4)
    assert lit(context).sum() == 36 + 18


def test_a_copy_reaches_the_gpu(context):
    name = buffer_of(GL_COPY_WRITE_BUFFER, SQUARE * 0)
    draw_from(name, GL_QUADS, 4)
    buffer_of(GL_COPY_READ_BUFFER, np.concatenate([SQUARE * 0, SQUARE]))
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 40, 8, 24)
    glDrawArrays(GL_QUADS, 0, 4)
    assert lit(context).sum() == 36


@pytest.mark.parametrize(
    ("code", "function", "arguments"),
    [
        (GL_INVALID_VALUE, glMapBufferRange, (GL_ARRAY_BUFFER, 30, 4, GL_MAP_READ_BIT)),
        (GL_INVALID_VALUE, glMapBufferRange, (GL_ARRAY_BUFFER, 2**62, 2**62, GL_MAP_READ_BIT)),
        (GL_INVALID_OPERATION, glMapBufferRange, (GL_ARRAY_BUFFER, 0, 4, 0)),
        (GL_INVALID_OPERATION, glMapBufferRange, (GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT | GL_MAP_UNSYNCHRONIZED_BIT)),
        (GL_INVALID_OPERATION, glFlushMappedBufferRange, (GL_ARRAY_BUFFER, 0, 4)),
        (GL_INVALID_VALUE, glCopyBufferSubData, (GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 4, 8)),
        (GL_INVALID_VALUE, glCopyBufferSubData, (GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 0, 28, 8)),
        (GL_INVALID_VALUE, glBindBufferRange, (GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1, 2, 8)),
        (GL_INVALID_VALUE, glBindBufferRange, (GL_UNIFORM_BUFFER, 0, 1, 0, 0)),
        (GL_INVALID_VALUE, glBindBufferBase, (GL_UNIFORM_BUFFER, 1000, 1)),
        (GL_INVALID_ENUM, glBindBufferBase, (GL_ARRAY_BUFFER, 0, 1)),
        (GL_INVALID_OPERATION, glBeginTransformFeedback, (GL_POINTS,)),
        (GL_INVALID_OPERATION, glEndTransformFeedback, ()),
    ],
)
def test_errors(context, code, function, arguments):
    buffer_of(GL_ARRAY_BUFFER, SQUARE)
    with raises(code):
        function(*arguments)


def test_each_draw_sees_its_uniform_block_as_it_was(context):
    program = programs.use(None, "#version 150\nuniform Paint { vec4 tint; }; void main() { gl_FragColor = tint; }")
    glUniformBlockBinding(program, 0, 35)
    name = buffer_of(GL_UNIFORM_BUFFER, np.float32([1, 0, 0, 1]))
    glBindBufferBase(GL_UNIFORM_BUFFER, 35, name)
    glRectf(0, 0, 8, 8)
    ctypes.memmove(glMapBuffer(GL_UNIFORM_BUFFER, GL_WRITE_ONLY), np.float32([0, 1, 0, 1]).tobytes(), 16)
    glUnmapBuffer(GL_UNIFORM_BUFFER)
    glRectf(8, 0, 16, 8)
    glBindBufferRange(GL_UNIFORM_BUFFER, 35, name, 4096, 16)
    glRectf(16, 0, 24, 8)
    assert [color_at(context, x, 4) for x in (4, 12)] == [RED, GREEN]
    glDeleteBuffers(1, [name])
    assert glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, 35) == 0


def test_feedback_goes_on_through_changes_of_state_until_its_buffer_is_full(context):
    moved, numbers = capture(MOVED, [b"moved", b"number"])
    query = int(glGenQueries(1)[0])
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query)
    glBeginTransformFeedback(GL_LINES)
    for x, capability in enumerate([GL_FOG, GL_ALPHA_TEST, GL_LINE_STIPPLE, GL_CLIP_PLANE0]):
        glEnable(capability)
        glLineWidth(1 + x)
        block(GL_LINE_STRIP, (x, 1), (x, 2), (x, 3))
        glFlush()
    with raises(GL_INVALID_OPERATION, "capturing lines, and the draw gives points"):
        glBegin(GL_POINTS)
    with raises(GL_INVALID_OPERATION, "feedback is active"):
        glUseProgram(0)
    glEndTransformFeedback()
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN)
    assert glGetQueryObjectuiv(query, GL_QUERY_RESULT) == 6
    glBindBuffer(GL_ARRAY_BUFFER, moved)
    assert contents(GL_ARRAY_BUFFER, 24) == [value for x in (20, 21, 22) for y in (21, 22, 22, 23) for value in (x, y)]
    glBindBuffer(GL_ARRAY_BUFFER, numbers)
    assert contents(GL_ARRAY_BUFFER, 13, "i") == [0, 1, 1, 2] * 3 + [0]


@pytest.mark.parametrize("route", ["array", "elements", "list", "copy"])
def test_what_was_captured_can_be_drawn(context, route):
    (moved,) = capture(MOVED, [b"moved"])
    glEnable(GL_RASTERIZER_DISCARD)
    glBeginTransformFeedback(GL_TRIANGLES)
    block(GL_QUADS, *SQUARE)
    glEndTransformFeedback()
    glDisable(GL_RASTERIZER_DISCARD)
    glUseProgram(0)
    if route == "copy":
        moved = buffer_of(GL_COPY_WRITE_BUFFER, np.zeros(12, "f"))
        glCopyBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 48)
    if route == "list":
        glNewList(1, GL_COMPILE_AND_EXECUTE)
    draw_from(moved, GL_TRIANGLES, 0 if route == "elements" else 6)
    if route == "list":
        glEndList()
    if route == "elements":
        glBegin(GL_TRIANGLES)
        for index in range(6):
            glArrayElement(index)
        glEnd()
    drawn = lit(context)
    assert drawn.sum() == drawn[20:26, 20:26].sum() == 36


def test_a_geometry_shader_decides_how_much_is_captured(context):
    geometry = """#version 330 compatibility
        layout(triangles_adjacency) in; layout(points, max_vertices = 6) out; flat in int number[]; out float seen;
        void main() { for (int i = 0; i < 6; i++) { seen = number[i]; gl_Position = vec4(0); EmitVertex(); } }"""
    capture(MOVED, [b"seen"], geometry)
    glBeginTransformFeedback(GL_POINTS)
    glDrawArrays(GL_TRIANGLES_ADJACENCY, 40, 7)
    glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 10)
    with raises(GL_INVALID_OPERATION, "takes triangles with adjacency"):
        glDrawArrays(GL_TRIANGLES, 0, 3)
    glEndTransformFeedback()
    strip = [0, 1, 2, 6, 4, 3, 4, 0, 2, 5, 6, 8, 4, 2, 6, 9, 8, 7]
    assert contents(GL_TRANSFORM_FEEDBACK_BUFFER, 24) == [*range(40, 46), *strip]


def test_a_draw_that_a_condition_drops_captures_nothing(context):
    capture(MOVED, [b"moved"])
    empty, written = map(int, glGenQueries(2))
    glBeginQuery(GL_SAMPLES_PASSED, empty)
    glEndQuery(GL_SAMPLES_PASSED)
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, written)
    glBeginTransformFeedback(GL_POINTS)
    glBeginConditionalRender(empty, GL_QUERY_WAIT)
    block(GL_POINTS, (1, 1))
    glEndConditionalRender()
    block(GL_POINTS, (2, 2))
    glEndTransformFeedback()
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN)
    assert glGetQueryObjectuiv(written, GL_QUERY_RESULT) == 1
    assert contents(GL_TRANSFORM_FEEDBACK_BUFFER, 4) == [22, 22, 0, 0]


def test_instances_of_scattered_runs_keep_their_order(context):
    capture(MOVED, [b"number"])
    glEnable(GL_PRIMITIVE_RESTART)
    glBeginTransformFeedback(GL_POINTS)
    glVertexPointer(2, GL_FLOAT, 0, np.zeros((5001, 2), "f"))
    glEnableClientState(GL_VERTEX_ARRAY)
    glDrawElementsInstanced(GL_POINTS, 3, GL_UNSIGNED_SHORT, np.uint16([1, 0, 5000]), 2)
    glEndTransformFeedback()
    assert contents(GL_TRANSFORM_FEEDBACK_BUFFER, 4, "i") == [1, 5000, 1, 5000]


@pytest.mark.parametrize("use", ["instances", "block"])
def test_orphaning_a_large_buffer_sends_only_what_is_written(context, use):
    source = "in vec4 shift;" if use == "instances" else "uniform Block { vec4 shift; };"
    programs.use(
        "#version 150\n" + source + "void main() { gl_Position = gl_Vertex + shift; gl_FrontColor = vec4(1); }", shift=1
    )
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, name := buffer_of(GL_ARRAY_BUFFER, np.zeros(2**20, "f")))
    if use == "instances":
        glBindBuffer(GL_ARRAY_BUFFER, name)
        glVertexAttribPointer(1, 4, GL_FLOAT, False, 0, None)
        glEnableVertexAttribArray(1)
        glVertexAttribDivisor(1, 1)
    glDrawArraysInstanced(GL_POINTS, 0, 1, 1)
    before = context.stats.bytes_cached
    glBufferData(GL_ARRAY_BUFFER, 2**22, None, GL_STREAM_DRAW)
    glBufferSubData(GL_ARRAY_BUFFER, 0, np.float32([0.51, 0.51, 0, 0]))
    glDrawArraysInstanced(GL_POINTS, 0, 1, 1)
    assert lit(context)[48, 48]
    assert context.stats.bytes_cached - before <= 32
