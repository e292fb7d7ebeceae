"""What the client's attribute stack and vertex array objects keep, and when they let go of it."""

import ctypes
import weakref

import numpy as np

from legacyarrays.gl import *
from support.scenes import color_at, floats


def popped_elsewhere(deletes):
    name = int(glGenVertexArrays(1))
    glBindVertexArray(name)
    glEnableClientState(GL_COLOR_ARRAY)
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glDisableClientState(GL_COLOR_ARRAY)
    glBindVertexArray(0)
    if deletes:
        glDeleteVertexArrays(1, np.array([name], "u4"))
    glPopClientAttrib()
    found = [glGetIntegerv(GL_VERTEX_ARRAY_BINDING) == name, glIsEnabled(GL_COLOR_ARRAY)]
    glBindVertexArray(0)
    return [bool(each) for each in (*found, glIsEnabled(GL_COLOR_ARRAY))]


def test_popping_binds_the_vertex_array_object_that_was_pushed(mesa):
    assert mesa.results(popped_elsewhere, False) == ([True, True, False],) * 2
    assert mesa.results(popped_elsewhere, True) == ([False, False, False],) * 2


def test_deleting_a_buffer_lets_go_of_the_offsets_into_it(context):
    offset = ctypes.c_void_p(4)
    glBindBuffer(GL_ARRAY_BUFFER, 1)
    glVertexPointer(2, GL_FLOAT, 0, offset)
    offset = weakref.ref(offset)
    glDeleteBuffers(1, [1])
    assert offset() is None


def test_a_deleted_buffer_leaves_the_driver_with_the_last_vertex_array_object_that_has_it(context):
    def draw_and_count(x):
        arrays = glGenVertexArrays(1)
        glBindVertexArray(arrays)
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glBufferData(GL_ARRAY_BUFFER, floats(x + 0.5, 0.5), GL_STATIC_DRAW)
        glVertexPointer(2, GL_FLOAT, 0, None)
        glEnableClientState(GL_VERTEX_ARRAY)
        glBindVertexArray(0)
        glDeleteBuffers(1, [1])
        glBindVertexArray(arrays)
        glDrawArrays(GL_POINTS, 0, 1)
        glDeleteVertexArrays(1, [arrays])
        assert color_at(context, x, 0) == (255, 255, 255)
        return sum(bool(context._machine.renderer.driver.glIsBuffer(name)) for name in range(1, 200))

    assert len({draw_and_count(x) for x in range(10)}) == 1
