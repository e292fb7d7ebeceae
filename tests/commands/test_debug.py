"""KHR_debug."""

import ctypes
import gc

import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *

APPLICATION, OTHER, ANY = GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, GL_DONT_CARE
HIGH, LOW = GL_DEBUG_SEVERITY_HIGH, GL_DEBUG_SEVERITY_LOW


@pytest.fixture
def heard():
    """The id and the text of each message."""
    messages = []
    with legacyarrays.headless(4, 4, error_checking=False):
        glEnable(GL_DEBUG_OUTPUT)
        glDebugMessageCallback(GLDEBUGPROC(lambda *given: messages.append((given[2], given[5].decode()))), None)
        gc.collect()
        yield messages


def say(number, severity=HIGH, text=b"text"):
    glDebugMessageInsert(APPLICATION, OTHER, number, severity, -1, text)


def test_each_error_is_heard_once_with_its_explanation(heard):
    glLineWidth(-1)
    glGetString(GL_FOG)
    glDeleteQueries(-1, None)
    glGetIntegerv(GL_LINEAR)
    glGetLightfv(GL_FOG, GL_DIFFUSE, np.zeros(4, "f"))
    assert [(code, text.partition(":")[0]) for code, text in heard] == [
        (GL_INVALID_VALUE, "glLineWidth"), (GL_INVALID_ENUM, "glGetString"), (GL_INVALID_VALUE, "glDeleteQueries"),
        (GL_INVALID_ENUM, "glGetIntegerv"), (GL_INVALID_ENUM, "glGetLightfv"),
    ]  # fmt: skip
    assert "GL_FOG is not a valid string" in heard[1][1] and glGetError() == GL_INVALID_VALUE
    glDisable(GL_DEBUG_OUTPUT)
    glLineWidth(-1), glGetString(GL_FOG), say(1)
    assert len(heard) == 5


def test_an_error_in_a_list_is_heard_when_the_list_is_called(heard):
    glNewList(1, GL_COMPILE)
    glLineWidth(-1), glAccum(GL_FOG, 1)
    glEndList()
    assert heard == []
    glCallList(1)
    assert [text.partition(":")[0] for _, text in heard] == ["glLineWidth", "glAccum"]


def test_an_error_is_still_raised(context):
    codes = []
    glEnable(GL_DEBUG_OUTPUT)
    glDebugMessageCallback(lambda *given: codes.append(given[2]), None)
    with pytest.raises(GLError, match="glPopDebugGroup"):
        glPopDebugGroup()
    assert codes == [GL_STACK_UNDERFLOW]


def test_a_callback_may_make_errors_and_remove_itself(heard):
    def once(*given):
        heard.append(given[6])
        glLineWidth(-1), glDebugMessageCallback(None, None), gc.collect()

    glDebugMessageCallback(once, ctypes.c_void_p(77))
    assert glGetPointerv(GL_DEBUG_CALLBACK_USER_PARAM) == 77
    glMatrixMode(0)
    assert heard == [77] and glGetPointerv(GL_DEBUG_CALLBACK_FUNCTION) == 0
    with pytest.raises(TypeError, match="must be a function"):
        glDebugMessageCallback(12345, None)


def filtered():
    glEnable(GL_DEBUG_OUTPUT)
    say(1), say(2, LOW)
    glDebugMessageControl(APPLICATION, OTHER, ANY, 2, np.uint32([3, 4]), False)
    say(3), say(5)
    glPushDebugGroup(APPLICATION, 6, 2, b"abc")
    glDebugMessageControl(APPLICATION, ANY, ANY, 0, None, True)
    say(4), say(7, LOW)
    glPopDebugGroup()
    say(4), say(8, LOW)
    sources, kinds, ids, severities = np.zeros((4, 9), np.uint32)
    lengths, text, waiting = np.zeros(9, np.int32), ctypes.create_string_buffer(64), []
    for room in 64, 4, 12, 64:
        glGetDebugMessageLog(2 if not waiting else 9, room, sources, kinds, ids, severities, lengths, text)
        left = [int(glGetIntegerv(each)) for each in (GL_DEBUG_LOGGED_MESSAGES, GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH)]
        waiting.append([left, text.raw, *[each.tolist() for each in (sources, kinds, ids, severities, lengths)]])
    return waiting


def test_control_groups_and_the_log_match_mesa(mesa):
    ours, theirs = mesa.results(filtered)
    assert ours == theirs and ours[0][0] == [4, 3]


def test_limits(heard):
    say(1, text=b"x" * int(glGetIntegerv(GL_MAX_DEBUG_MESSAGE_LENGTH)))
    assert glGetError() == GL_INVALID_VALUE
    glDebugMessageInsert(APPLICATION, OTHER, 1, HIGH, 99, b"short")
    assert glGetError() == GL_INVALID_OPERATION
    glDebugMessageCallback(None, None)
    for _ in range(200):
        say(1), glPushDebugGroup(APPLICATION, 0, 0, None)
    assert glGetError() == GL_STACK_OVERFLOW
    assert glGetIntegerv(GL_DEBUG_GROUP_STACK_DEPTH) == glGetIntegerv(GL_MAX_DEBUG_GROUP_STACK_DEPTH)
    glGetDebugMessageLog(9, 4096, np.zeros(8, np.uint32), None, None, None, None, None)
    assert glGetError() == GL_INVALID_OPERATION
    assert glGetIntegerv(GL_DEBUG_LOGGED_MESSAGES) == glGetIntegerv(GL_MAX_DEBUG_LOGGED_MESSAGES)


def bound(generate, bind, *target):
    name = generate(1)
    bind(*target, name)
    return name


KINDS = {
    GL_TEXTURE: (lambda: bound(glGenTextures, glBindTexture, GL_TEXTURE_2D), glDeleteTextures),
    GL_BUFFER: (lambda: bound(glGenBuffers, glBindBuffer, GL_ARRAY_BUFFER), glDeleteBuffers),
    GL_VERTEX_ARRAY: (lambda: bound(glGenVertexArrays, glBindVertexArray), glDeleteVertexArrays),
    GL_FRAMEBUFFER: (lambda: bound(glGenFramebuffers, glBindFramebuffer, GL_FRAMEBUFFER), glDeleteFramebuffers),
    GL_RENDERBUFFER: (lambda: bound(glGenRenderbuffers, glBindRenderbuffer, GL_RENDERBUFFER), glDeleteRenderbuffers),
    GL_QUERY: (lambda: bound(glGenQueries, lambda name: glQueryCounter(name[0], GL_TIMESTAMP))[0], glDeleteQueries),
    GL_SAMPLER: (lambda: glGenSamplers(1), glDeleteSamplers),
    GL_SHADER: (lambda: glCreateShader(GL_VERTEX_SHADER), glDeleteShader),
    GL_PROGRAM: (glCreateProgram, glDeleteProgram),
    GL_DISPLAY_LIST: (lambda: bound(glGenLists, lambda name: (glNewList(name, GL_COMPILE), glEndList())),
                      lambda name: glDeleteLists(name, 1)),
}  # fmt: skip


def label_of(kind, name, room=16):
    text, length = glGetObjectLabel(kind, name, room)
    return text.tobytes()[:length]


@pytest.mark.parametrize("kind", KINDS)
def test_a_label_goes_with_its_object(context, kind):
    make, delete = KINDS[kind]
    glObjectLabel(kind, name := make(), -1, "a label")
    assert (label_of(kind, name), label_of(kind, name, 4)) == (b"a label", b"a l")
    delete(name)
    with pytest.raises(GLError, match=f"has the name {name}"):
        label_of(kind, name)
    assert label_of(kind, make()) == b""


def test_labels_let_deleted_objects_go(context):
    for name in range(1, 50):
        glBindTexture(GL_TEXTURE_2D, name), glObjectLabel(GL_TEXTURE, name, -1, "x"), glDeleteTextures(name)
    assert len(context._machine.shared.labels) <= 2
