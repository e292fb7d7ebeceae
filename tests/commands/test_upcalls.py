"""Where Python's commands and the core's meet."""

import numpy as np

from legacyarrays.commands.table import COMMANDS, UPCALLS
from legacyarrays.gl import *
from legacyarrays.spec import core_calls, services
from support.scenes import raises


def test_every_question_of_the_core_has_an_answer():
    assert UPCALLS.keys() == {*services.UPCALLS, "run_cold"}


def test_no_command_of_the_core_has_a_twin_in_python():
    assert {name for name, command in COMMANDS.items() if command.in_core} == core_calls.COMMANDS.keys()


def test_a_python_command_in_a_list_reads_at_once_and_runs_later(context):
    points = np.array([1, 2], np.float32)
    glNewList(1, GL_COMPILE)
    glPixelMapfv(GL_PIXEL_MAP_I_TO_I, 2, points)
    glEndList()
    points[:] = 9
    assert glGetIntegerv(GL_PIXEL_MAP_I_TO_I_SIZE) == 1
    glCallList(1)
    assert list(glGetPixelMapfv(GL_PIXEL_MAP_I_TO_I)) == [1, 2]


def test_a_fault_in_reading_comes_when_the_list_is_called(context):
    glNewList(1, GL_COMPILE)
    glDrawPixels(-1, 1, GL_RGB, GL_UNSIGNED_BYTE, bytes(4))
    glPixelZoom(2, 3)
    glEndList()
    with raises(GL_INVALID_VALUE, "glDrawPixels"):
        glCallList(1)
    assert glGetFloatv(GL_ZOOM_Y) == 3


def test_a_python_command_in_a_list_is_misplaced_in_the_callers_block(context):
    glNewList(1, GL_COMPILE)
    glPixelZoom(2, 3)
    glEndList()
    glBegin(GL_POINTS)
    with raises(GL_INVALID_OPERATION, "glPixelZoom"):
        glCallList(1)
        glEnd()
    assert glGetFloatv(GL_ZOOM_Y) == 1


def test_a_proxy_texture_is_asked_at_once(context):
    glNewList(1, GL_COMPILE)
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGB, 8, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, None)
    glEndList()
    assert glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 8


def test_the_pointer_query_follows_the_client_unit_inside_a_block(context):
    coordinates = np.zeros((3, 2), np.float32)
    glClientActiveTexture(GL_TEXTURE2)
    glTexCoordPointer(2, GL_FLOAT, 0, coordinates)
    found = np.zeros(1, np.uintp)
    glBegin(GL_POINTS)
    glGetPointerv(GL_TEXTURE_COORD_ARRAY_POINTER, found)
    glEnd()
    assert found[0] == coordinates.ctypes.data
