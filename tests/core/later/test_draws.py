"""The draws and array formats of OpenGL 3, among the fixed function, client arrays, quads and lists."""

import ctypes

import numpy as np
import pytest

from legacyarrays.gl import *
from support import programs, slips
from support.scenes import GREEN, MODES, RED, block, color_at, lit, raises

ADJACENT_MODES = range(GL_LINES_ADJACENCY, GL_TRIANGLE_STRIP_ADJACENCY + 1)
SQUARE = np.float32([(0, 0), (6, 0), (6, 6), (0, 6)])
SHIFTED = """#version 330 compatibility
    in vec2 shift; in ivec2 code; out vec4 color;
    void main() {
        gl_Position = gl_ModelViewProjectionMatrix * (gl_Vertex + vec4(shift, 0, 0));
        color = vec4(code.x == -5000000 ? 1 : 0, float(gl_InstanceID) / 8, float(code.y) / 255, 1);
    }"""
OWN_COLOR = "#version 330\nin vec4 color; out vec4 result; void main() { result = color; }"


def buffer_of(target, data):
    name = glGenBuffers(1)
    glBindBuffer(target, name)
    glBufferData(target, data.nbytes, data, GL_STATIC_DRAW)
    return name


def scattered(count=64):
    """Points that make no sliver and light no pixel by a tie."""
    random = np.random.default_rng(3)
    points = np.float32(random.integers(2, 62, (count, 2)) + random.uniform(0.2, 0.4, (count, 2)))
    colors = np.uint8(random.integers(60, 255, (count, 4)))
    glVertexPointer(2, GL_FLOAT, 0, points)
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    glShadeModel(GL_FLAT)
    return points, colors


RUNS = [[0, 5, 2, 7, 9, 11, 3, 14], [], [6], [20, 13, 17, 1, 8, 4, 22, 19]]


def draw_runs(mode, route, restarts):
    indices = np.uint16([index for run in RUNS for index in (*run, 99)])
    glPrimitiveRestartIndex(99)
    glEnable(GL_PRIMITIVE_RESTART)
    if not restarts:
        for run in filter(None, RUNS):
            glDrawElements(mode, len(run), GL_UNSIGNED_SHORT, np.uint16(run) + 30)
    elif route == "buffer":
        buffer_of(GL_ELEMENT_ARRAY_BUFFER, indices)
        glDrawElementsBaseVertex(mode, len(indices), GL_UNSIGNED_SHORT, None, 30)
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0)
    elif route == "multi":
        glMultiDrawElementsBaseVertex(mode, [10, 11], GL_UNSIGNED_SHORT, [indices, indices[10:]], 2, [30, 30])
    elif route == "elements":
        glBegin(mode)
        for index in indices.tolist():
            glArrayElement(index if index == 99 else index + 30)
        glEnd()
    else:
        if route == "list":
            glNewList(1, GL_COMPILE_AND_EXECUTE)
        glDrawRangeElementsBaseVertex(mode, 0, 99, len(indices), GL_UNSIGNED_SHORT, indices, 30)
        if route == "list":
            glEndList()


@pytest.mark.parametrize("route", ["client", "buffer", "multi", "elements", "list", "stippled"])
def test_a_restart_with_a_base_vertex_draws_what_separate_draws_do(context, route):
    scattered()
    if route == "stippled":
        glEnable(GL_LINE_STIPPLE)
        glLineStipple(1, 0x3F0F)
        glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    for mode in [*MODES, *ADJACENT_MODES]:
        pictures = []
        for restarts in False, True:
            glClear(GL_COLOR_BUFFER_BIT)
            draw_runs(mode, route, restarts)
            pictures.append(context.read_pixels())
        assert pictures[0][..., :3].any()
        assert (pictures[0] == pictures[1]).all(), mode


def test_indices_that_all_restart_draw_nothing(context):
    scattered()
    glEnable(GL_PRIMITIVE_RESTART)
    glDrawElements(GL_POINTS, 3, GL_UNSIGNED_BYTE, bytes(3))
    assert not lit(context).any()


@pytest.mark.parametrize("base", [-1, 62, 2**31 - 1])
def test_a_base_vertex_cannot_leave_the_array(context, base):
    scattered()
    with raises(GL_INVALID_OPERATION, "the vertex array has 64 elements"):
        glDrawElementsBaseVertex(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, bytes([0, 1, 2]), base)


def provoked(mode, convention):
    _arrays = scattered()
    glProvokingVertex(convention)
    glDrawArrays(mode, 0, 12)


@pytest.mark.parametrize("convention", [GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION])
@pytest.mark.parametrize("mode", [GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_POLYGON, *ADJACENT_MODES[2:]])
def test_the_provoking_vertex_colours_a_primitive(mesa, mode, convention):
    mesa.assert_same(provoked, mode, int(convention))


def test_the_last_vertex_of_a_quad_always_provokes(context):
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION)
    glShadeModel(GL_FLAT)
    glBegin(GL_QUADS)
    for corner, color in zip(SQUARE * 8, [RED, RED, RED, GREEN], strict=True):
        glColor3ubv(color)
        glVertex2fv(corner)
    glEnd()
    assert not glGetBooleanv(GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION)
    assert color_at(context, 4, 4) == color_at(context, 44, 44) == GREEN


def instances(in_buffer, outlined):
    programs.use(SHIFTED, OWN_COLOR, shift=1, code=2)
    shifts, codes = np.float32([(9 * n + 0.3, 7 * n + 0.3) for n in range(6)]), np.int32([(-5000000, 40), (3, 200)])
    glVertexPointer(2, GL_FLOAT, 0, SQUARE)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexAttribIPointer(2, 2, GL_INT, 0, codes)
    if in_buffer:
        buffer_of(GL_ARRAY_BUFFER, shifts)
    glVertexAttribPointer(1, 2, GL_FLOAT, False, 0, None if in_buffer else shifts)
    for index, divisor in (1, 1), (2, 4):
        glEnableVertexAttribArray(index)
        glVertexAttribDivisor(index, divisor)
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE if outlined else GL_FILL)
    glDrawArraysInstanced(GL_QUADS, 0, 4, 6)
    glTranslatef(30, 1, 0)
    glDrawArrays(GL_QUADS, 0, 4)
    return shifts, codes


@pytest.mark.parametrize("outlined", [False, True])
@pytest.mark.parametrize("in_buffer", [False, True])
def test_instances_of_a_quad(mesa, in_buffer, outlined):
    mesa.assert_same(instances, in_buffer, outlined)


def test_an_array_must_hold_every_instance(context):
    instances(False, False)
    with raises(GL_INVALID_OPERATION, "read 7 elements, and the generic attribute 1 array has fewer"):
        glDrawArraysInstanced(GL_QUADS, 0, 4, 7)
    with raises(GL_OUT_OF_MEMORY, "the limit"):
        glDrawArraysInstanced(GL_QUADS, 0, 4, 2**31 - 1)


def test_a_list_takes_the_first_instance_and_refuses_more(context):
    instances(False, False)
    glClear(GL_COLOR_BUFFER_BIT)
    glNewList(1, GL_COMPILE)
    glDrawArrays(GL_QUADS, 0, 4)
    with raises(GL_INVALID_OPERATION, "instanced"):
        glDrawArraysInstanced(GL_QUADS, 0, 4, 2)
    glEndList()
    glVertexAttribI2i(2, 0, 0)
    glCallList(1)
    assert color_at(context, 33, 4) == (255, 0, 40)


def test_each_instance_is_fed_back(context):
    scattered()
    glFeedbackBuffer(100, GL_2D)
    glRenderMode(GL_FEEDBACK)
    glDrawArraysInstanced(GL_POINTS, 0, 2, 3)
    assert len(glRenderMode(GL_RENDER)) == 6


@pytest.mark.parametrize("listed", [False, True])
def test_an_integer_attribute_keeps_every_bit(context, listed):
    """As a float, -5000000 is a NaN that any conversion would change."""
    programs.use(SHIFTED, OWN_COLOR, shift=1, code=2)
    glNewList(1, GL_COMPILE_AND_EXECUTE)
    glVertexAttribI2i(2, -5000000, 77)
    glEndList()
    if not listed:
        glVertexAttribI2iv(2, [-5000000, 77])
    block(GL_QUADS, *SQUARE)
    assert color_at(context, 3, 3) == (255, 0, 77)
    assert glGetVertexAttribIiv(2, GL_CURRENT_VERTEX_ATTRIB).tolist() == [-5000000, 77, 0, 1]


def word(*parts):
    return sum((part & 1023) << 10 * place for place, part in enumerate(parts))


COLORS = {
    "bgra": (GL_BGRA, GL_UNSIGNED_BYTE, np.uint8([0, 51, 255, 255])),
    "half": (3, GL_HALF_FLOAT, np.float16([1, 0.2, 0])),
    "packed": (4, GL_UNSIGNED_INT_2_10_10_10_REV, np.uint32([word(1023, 205, 0, 3)])),
    "signed": (4, GL_INT_2_10_10_10_REV, np.uint32([word(511, 102, -9, 1)])),
    "packed bgra": (GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, np.uint32([word(0, 205, 1023, 3)])),
}


@pytest.mark.parametrize("route", ["array", "elements", "list"])
@pytest.mark.parametrize("name", COLORS)
def test_a_colour_format(context, name, route):
    size, kind, color = COLORS[name]
    glVertexPointer(2, GL_HALF_FLOAT, 0, np.float16(SQUARE))
    glColorPointer(size, kind, 0, np.tile(color, 4))
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    if route == "elements":
        glBegin(GL_QUADS)
        for index in range(4):
            glArrayElement(index)
        glEnd()
    elif route == "list":
        glNewList(1, GL_COMPILE_AND_EXECUTE)
        glDrawArrays(GL_QUADS, 0, 4)
        glEndList()
    else:
        glDrawArrays(GL_QUADS, 0, 4)
    assert lit(context).sum() == 36
    assert color_at(context, 3, 3) == (255, 51, 0)
    assert glGetIntegerv(GL_COLOR_ARRAY_SIZE) == size


def test_packed_attributes(context):
    glColorP3ui(GL_UNSIGNED_INT_2_10_10_10_REV, word(1023, 0, 205))
    glMultiTexCoordP2uiv(GL_TEXTURE0, GL_INT_2_10_10_10_REV, [word(-3, 7, 9)])
    assert glGetFloatv(GL_CURRENT_TEXTURE_COORDS).tolist() == [-3, 7, 0, 1]
    glBegin(GL_QUADS)
    for x, y in SQUARE.astype(int).tolist():
        glVertexP2ui(GL_INT_2_10_10_10_REV, word(x, y))
    glEnd()
    assert color_at(context, 3, 3) == (255, 0, 51)


@pytest.mark.parametrize(
    ("code", "function", "arguments"),
    [
        (GL_INVALID_OPERATION, glColorPointer, (GL_BGRA, GL_FLOAT, 0, None)),
        (GL_INVALID_VALUE, glVertexPointer, (GL_BGRA, GL_SHORT, 0, None)),
        (GL_INVALID_OPERATION, glVertexPointer, (3, GL_INT_2_10_10_10_REV, 0, None)),
        (GL_INVALID_OPERATION, glVertexAttribPointer, (1, GL_BGRA, GL_UNSIGNED_BYTE, False, 0, None)),
        (GL_INVALID_ENUM, glVertexAttribIPointer, (1, 2, GL_FLOAT, 0, ctypes.c_void_p())),
        (GL_INVALID_ENUM, glVertexP2ui, (GL_FLOAT, 0)),
        (GL_INVALID_VALUE, glVertexAttribDivisor, (16, 1)),
        (GL_INVALID_VALUE, glDrawArraysInstanced, (GL_POINTS, 0, 1, -1)),
        (GL_INVALID_OPERATION, glPrimitiveRestartNV, ()),
    ],
)
def test_errors(context, code, function, arguments):
    with raises(code):
        function(*arguments)


def test_a_debug_callback_may_draw(context):
    """It runs once the failing command is over, and so takes none of its instances."""
    instances(False, False)
    query = int(glGenQueries(1)[0])

    @GLDEBUGPROC
    def draw_a_point(*message):
        glBeginQuery(GL_PRIMITIVES_GENERATED, query)
        block(GL_POINTS, (1, 1))
        glEndQuery(GL_PRIMITIVES_GENERATED)

    glDebugMessageCallback(draw_a_point, None)
    glEnable(GL_DEBUG_OUTPUT)
    with raises(GL_INVALID_OPERATION):
        glDrawArraysInstanced(GL_QUADS, 0, 4, 7)
    assert glGetQueryObjectuiv(query, GL_QUERY_RESULT) == 1


def test_an_unused_array_that_only_the_first_run_fits_is_left_out_of_the_next(context):
    glVertexPointer(2, GL_FLOAT, 0, np.concatenate([np.zeros((2**20, 2), "f"), SQUARE]))
    glNormalPointer(GL_FLOAT, 0, np.zeros((4, 3), "f"))
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_NORMAL_ARRAY)
    glPrimitiveRestartIndex(9)
    glEnable(GL_PRIMITIVE_RESTART)
    with slips.forgiving(lambda *told: None):
        glDrawElements(GL_QUADS, 9, GL_UNSIGNED_INT, np.uint32([0, 1, 2, 3, 9, *range(2**20, 2**20 + 4)]))
    assert lit(context).sum() == 36


def test_instances_past_the_end_of_a_buffer_read_zero_where_slips_are_forgiven(context):
    instances(True, False)
    glClear(GL_COLOR_BUFFER_BIT)
    glBufferData(GL_ARRAY_BUFFER, np.float32([10, 10]), GL_STATIC_DRAW)
    with slips.forgiving(lambda *told: None):
        glDrawArraysInstanced(GL_QUADS, 0, 4, 2)
    assert lit(context).sum() == 72


def test_attribute_0_has_a_value_outside_a_block(context):
    source = "attribute vec4 a, b; void main() { gl_Position = gl_ModelViewProjectionMatrix * b; gl_FrontColor = a; }"
    programs.use(source, a=0, b=1)
    glVertexAttrib3f(0, 0, 1, 0)
    glVertexAttribPointer(1, 2, GL_FLOAT, False, 0, SQUARE)
    glEnableVertexAttribArray(1)
    glDrawArrays(GL_QUADS, 0, 4)
    assert color_at(context, 3, 3) == GREEN
