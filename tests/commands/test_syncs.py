"""Fences and the GPU's clock."""

import ctypes
import time

import pytest

import legacyarrays
from legacyarrays.gl import *


def fence():
    return glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)


def test_a_fence_comes_after_the_draws_that_were_waiting(context):
    glRectf(0, 0, 9, 9)
    sync = fence()
    assert context._machine.renderer.queue.is_idle
    done = glClientWaitSync(sync, GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED)
    assert done in (GL_ALREADY_SIGNALED, GL_CONDITION_SATISFIED)
    glWaitSync(GLsync(sync), 0, GL_TIMEOUT_IGNORED)
    assert glGetSynciv(sync, GL_SYNC_STATUS, 1) == [1, GL_SIGNALED]
    assert glGetSync(sync, GL_OBJECT_TYPE).tolist() == [GL_SYNC_FENCE]
    glObjectPtrLabel(sync, 3, "fence")
    assert glGetObjectPtrLabel(sync, 8)[0].tobytes() == b"fen\0\0\0\0\0"


def test_a_bad_handle_never_reaches_the_driver(context):
    glDeleteSync(deleted := fence()), glDeleteSync(None)
    with legacyarrays.headless(4, 4):
        foreign = fence()
    for bad in deleted, foreign, 1, ctypes.pointer(ctypes.c_int()):
        assert not glIsSync(bad)
        for call, *rest in (glDeleteSync,), (glClientWaitSync, 0, 0), (glGetSynciv, GL_SYNC_STATUS, 1):
            with pytest.raises(GLError, match="is not a sync object"):
                call(bad, *rest)


def test_the_clock_counts_nanoseconds(context):
    start = glGetInteger64v(GL_TIMESTAMP)
    time.sleep(0.01)
    assert glGetInteger64v(GL_TIMESTAMP) - start >= 9_000_000


def test_a_call_that_fails_returns_no_valid_answer():
    with legacyarrays.headless(4, 4, error_checking=False):
        assert glClientWaitSync(1, 0, 0) == GL_WAIT_FAILED
        assert (glGetFragDataLocation(9, "x"), glGetUniformBlockIndex(9, "x")) == (-1, GL_INVALID_INDEX)
