"""The Core and its handles, as the layer's own Python uses them."""

import ctypes
import gc
import operator
import os
import signal
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import legacyarrays
from legacyarrays.binding import remembering
from legacyarrays.binding.messages import make_error
from legacyarrays.binding.records import record
from legacyarrays.commands.current import local
from legacyarrays.errors import BoundsError, GLError, invalid_value
from legacyarrays.gl import *
from legacyarrays.spec.records import RECORDS


class Thing:
    pass


@pytest.fixture
def core(context):
    return local.machine.core


def test_a_method_raises_its_error_and_leaves_the_pending_one(core):
    core.note_error(pending := invalid_value("the first"), "glFirst")
    with pytest.raises(GLError, match=r"^GL_FOG is not a valid"):
        core.glMatrixMode(GL_FOG)
    assert core.error is pending
    assert pending.call == "glFirst"
    assert glGetError() == GL_INVALID_VALUE
    assert core.error is None


def test_a_method_takes_any_buffer_and_checks_its_length(core):
    core.glLoadMatrixd(np.arange(16.0).reshape(4, 4).T)
    assert glGetDoublev(GL_MODELVIEW_MATRIX)[0].tolist() == [0, 4, 8, 12]
    with pytest.raises(BoundsError):
        core.glLoadMatrixd(bytes(127))
    with pytest.raises(TypeError):
        core.glLoadMatrixd(Thing())


def test_messages_show_tokens_and_floats():
    text = f"{{token {float(GL_FOG).hex()}}} {{token {(0.5).hex()}}} {{float 0x1p+1}} {{float -nan}} {{token inf}}"
    assert make_error(GL_INVALID_ENUM, text.encode(), "", 0).reason == "GL_FOG 0.5 2.0 nan inf"


def test_threads_that_first_ask_for_a_record_at_once_get_one_class(monkeypatch):
    barrier = threading.Barrier(2, timeout=60)

    class Members:
        def __iter__(self):
            barrier.wait()
            return iter([])

    monkeypatch.setitem(RECORDS, "contested", Members())
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(record, ["contested"] * 2)
    assert first is second


def test_handles(core):
    handle, other = core.make_buffer(4, b"abcd", GL_STATIC_DRAW), core.make_buffer(0, None, GL_STATIC_DRAW)
    assert (handle.kind, handle.peer) == ("buffer", None)
    assert record("buffer_facts").from_buffer(handle).size == 4
    assert bytes(core.buffer_storage(handle)) == b"abcd"
    assert len({core.buffer_storage(handle), core.buffer_storage(handle)}) == 1
    assert handle != other
    with pytest.raises(TypeError):
        core.name_texture(handle)
    handle.peer = Thing()
    peer = weakref.ref(handle.peer)
    del handle
    assert peer() is None


def test_an_exception_in_a_step_stops_the_list_and_comes_out_once(core):
    def fail(call):
        raise KeyError(call)

    glNewList(1, GL_COMPILE)
    core.run_python("the step")
    glColor3f(0, 0, 0)
    glEndList()
    earlier, core.upcalls.run = core.upcalls.run, fail
    with pytest.raises(KeyError, match="the step"):
        glCallList(1)
    core.upcalls.run = earlier
    assert glGetFloatv(GL_CURRENT_COLOR).tolist() == [1, 1, 1, 1]
    assert gc.isenabled()


def test_ctrl_c_ends_a_list_that_would_run_for_years(context):
    for name in range(1, 60):
        glNewList(name, GL_COMPILE)
        glCallLists([name + 1] * 2)
        glEndList()
    timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        glCallList(1)
    timer.join()
    assert glGetError() == GL_NO_ERROR


@pytest.mark.parametrize(("turns", "flushes"), [(50_000, 0), (1, 1)])
def test_ctrl_c_does_not_wait_for_thousands_of_slow_lists(context, core, turns, flushes):
    glNewList(1, GL_COMPILE)
    glTranslatef(1, 0, 0)
    for _ in range(turns):
        glColor3f(1, 1, 1)
        glShadeModel(GL_FLAT)
    for _ in range(flushes):
        glRecti(0, 0, 1, 1)
    glEndList()
    core.common.settings.deferring = False
    glCallList(1)  # Python makes the shader
    glLoadIdentity()
    # No Python may run between the signal and the lists, since it would raise the exception at once.
    before = core.common.stats.python_calls
    calls = [partial(ctypes.CDLL(None)["raise"], signal.SIGINT), partial(glCallLists, [1] * 100)]
    with pytest.raises(KeyboardInterrupt):
        list(map(operator.call, calls))
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3, 0] < 20 and core.common.stats.python_calls == before


def test_a_list_stops_when_a_signal_handler_closes_its_context():
    context = legacyarrays.headless(8, 8)
    glNewList(1, GL_COMPILE)
    glTranslatef(1, 0, 0)
    glEndList()
    calls = [partial(ctypes.CDLL(None)["raise"], signal.SIGUSR1), partial(glCallLists, bytes([1]) * 100_000)]
    earlier = signal.signal(signal.SIGUSR1, lambda *_: context.close())
    with pytest.raises(RuntimeError, match="a signal handler has closed"):
        list(map(operator.call, calls))
    signal.signal(signal.SIGUSR1, earlier)


def test_an_arrays_finalizer_runs_once_the_command_that_let_go_of_it_is_done(context):
    seen = []

    class Vertices(np.ndarray):
        def __del__(self):
            seen.append((glGetIntegerv(GL_VERTEX_ARRAY_SIZE), glGetIntegerv(GL_COLOR_ARRAY_SIZE)))

    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glVertexPointer(2, GL_FLOAT, 0, Vertices(8, "f"))
    glColorPointer(3, GL_FLOAT, 0, np.zeros(12, "f"))
    glPopClientAttrib()
    assert seen == [(4, 4)]


@pytest.mark.parametrize("place", ["bytes", "pointers"])
def test_ctrl_c_while_an_argument_is_read_is_not_lost(core, place):
    def interrupt(*_):
        raise KeyboardInterrupt

    memory = type("Memory", (), {"bytes": bytes(8), place: property(interrupt)})()
    with pytest.raises(KeyboardInterrupt):
        core.glMultiDrawElements(GL_POINTS, [1], GL_UNSIGNED_BYTE, memory, 1)


def test_a_closed_context_is_collected_and_its_views_stay_valid():
    with legacyarrays.headless(8, 8) as context:
        glRectf(0, 0, 1, 1)
        core, common = weakref.ref(local.machine.core), local.machine.common
    del context
    gc.collect()
    assert core() is None
    assert common.render_mode == GL_RENDER


def test_remembered_steps_run_in_the_place_of_the_function(context):
    calls = []

    def move(*arguments):
        calls.append(arguments)
        wrapper.remember(arguments, [("glTranslatef", (1, 0, 0))] * 2)

    wrapper = remembering("glutMove", move, most=2)
    for argument in 1, 1, [], [], 2, 3, 3, 1:
        wrapper(argument)
    wrapper.forget()
    wrapper(1)
    assert calls == [(1,), ([],), ([],), (2,), (3,), (1,), (1,)]
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3, 0] == 4


def test_a_remembered_step_bears_the_name_of_the_function(context):
    wrapper = remembering("glutNothing", print)
    wrapper.remember((), [("draw_stroke", (None, 1))])
    glBegin(GL_POINTS)
    wrapper()
    with pytest.raises(GLError, match="glutNothing: this call may not stand between"):
        glEnd()
