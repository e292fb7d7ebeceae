"""Queries, transform feedback, and the modes that give numbers in place of pixels."""

import ctypes

import numpy as np

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import Scene, Sheet
from legacyarrays.gl import *


def _begin(target: int) -> int:
    name = int(np.ravel(glGenQueries(1))[0])
    glBeginQuery(target, name)
    return name


def _end(target: int, name: int) -> int:
    glEndQuery(target)
    return int(glGetQueryObjectuiv(name, GL_QUERY_RESULT))


@Scene
def occlusion_queries(sheet: Sheet) -> None:
    glEnable(GL_DEPTH_TEST)
    seen = _begin(GL_SAMPLES_PASSED)
    sheet.swatch("the square that is counted", WHITE)
    sheet.answer("its samples", _end(GL_SAMPLES_PASSED, seen), 14 * 14)
    hidden = _begin(GL_SAMPLES_PASSED)
    block(GL_QUADS, *[(x, y, -0.5) for x, y in corners(4, 12)])
    sheet.answer("the samples of a hidden square", _end(GL_SAMPLES_PASSED, hidden), 0)
    for what, query, color in ("passed", seen, WHITE), ("failed", hidden, BLACK):
        glBeginConditionalRender(query, GL_QUERY_WAIT)
        sheet.swatch(f"a draw on condition of a query that {what}", color)
        glEndConditionalRender()


@Scene
def transform_feedback(sheet: Sheet) -> None:
    """A change of state between two draws makes the layer start the driver's feedback again, further on."""
    program = compiled("""#version 130
        out vec2 doubled;
        void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; doubled = 2.0 * gl_Vertex.xy; }""")
    names = ctypes.cast((ctypes.c_char_p * 1)(b"doubled"), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))
    glTransformFeedbackVaryings(program, 1, names, GL_INTERLEAVED_ATTRIBS)
    link_and_use(program)
    buffer = new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, captured := np.zeros((6, 2), np.float32))
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer)
    triangles = floats([(2, 2), (14, 2), (2, 14)], [(18, 18), (30, 18), (18, 30)])
    query = _begin(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN)
    glBeginTransformFeedback(GL_TRIANGLES)
    block(GL_TRIANGLES, *triangles[0])
    enable(GL_FOG, GL_RASTERIZER_DISCARD)
    block(GL_TRIANGLES, *triangles[1])
    glEndTransformFeedback()
    sheet.answer("the primitives written", _end(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query), 2)
    sheet.pixel("the triangle that is drawn too", 4, 4, WHITE)
    sheet.pixel("the triangle that is discarded", 21, 21, BLACK)

    glDisable(GL_RASTERIZER_DISCARD)
    glDisable(GL_FOG)
    glUseProgram(0)
    glBindBuffer(GL_ARRAY_BUFFER, buffer)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    glColor3fv(GREEN)
    glDrawArrays(GL_TRIANGLES, 3, 3)
    sheet.pixel("a draw from the captured vertices", 42, 42, GREEN)
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, captured.nbytes, bytes_read := np.zeros(captured.nbytes, np.uint8))
    sheet.answer("the captured vertices", bytes_read.view(np.float32), 2 * triangles)


@Scene
def selection_and_feedback(sheet: Sheet) -> None:
    """These run on the CPU, and must keep their draws from the driver."""
    glSelectBuffer(16)
    glRenderMode(GL_SELECT)
    for name, low in (7, -40), (9, 8):
        glInitNames()
        glPushName(name)
        block(GL_QUADS, *corners(low, low + 16))
    sheet.answer("the names that are hit", [list(names) for _, _, names in glRenderMode(GL_RENDER)], 9)
    glFeedbackBuffer(16, GL_3D)
    glRenderMode(GL_FEEDBACK)
    block(GL_POINTS, (16, 40, 0.5))
    sheet.answer("a point fed back", [each.vertex for _, each in glRenderMode(GL_RENDER)], (16, 40, 0.25), 0.01)
    glRectf(32, 32, 48, 48)
    sheet.count("only what is drawn afterwards", (0, 0, 64, 64), WHITE, 16 * 16)
