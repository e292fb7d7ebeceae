import contextlib
import itertools
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import legacyarrays
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.gl import *
from legacyarrays.hosts import egl
from support.scenes import BLUE, GREEN, RED, color_at, lit

SOFTWARE, GPU = egl.Device(0, None, True, ""), egl.Device(1, None, False, "/dev/dri/card0")


def fill(color):
    glColor3ub(*color)
    glRectf(-99, -99, 99, 99)


def in_thread(work):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


def test_importing_makes_no_context_and_needs_no_display(python):
    source = """
        import legacyarrays, legacyarrays.context, legacyarrays.gl, legacyarrays.glu, legacyarrays.glut
        print("swrast" in open("/proc/self/maps").read() or "libgallium" in open("/proc/self/maps").read())
        legacyarrays.headless(4, 4)
        print("swrast" in open("/proc/self/maps").read() or "libgallium" in open("/proc/self/maps").read())
        legacyarrays.gl.glEnableClientState(legacyarrays.gl.GL_VERTEX_ARRAY)
        legacyarrays.gl.glVertexPointer(2, legacyarrays.gl.GL_FLOAT, 0, [-1, -1, 3, -1, -1, 3])
        legacyarrays.gl.glDrawArrays(legacyarrays.gl.GL_TRIANGLES, 0, 3)
        print(legacyarrays.context.current_context().read_pixels().all())
    """
    assert python(source=source, DISPLAY=None, WAYLAND_DISPLAY="none").stdout.split() == ["False", "True", "True"]


def test_a_gpu_comes_first_unless_the_user_chooses(monkeypatch):
    monkeypatch.delenv(egl.DEVICE_VARIABLE, raising=False)
    both = [SOFTWARE, GPU]
    assert egl.candidates(both, None) == [GPU, SOFTWARE]
    assert egl.candidates(both, 0) == egl.candidates(both, "software") == [SOFTWARE]
    monkeypatch.setenv(egl.DEVICE_VARIABLE, "Software")
    assert egl.candidates(both, None) == [SOFTWARE]
    assert egl.candidates(both, "gpu") == [GPU]


def test_a_device_that_fails_gives_way_to_the_next(monkeypatch):
    real = egl.devices()
    monkeypatch.setattr(egl, "devices", lambda: [GPU._replace(number=9, handle=1), *real])
    with legacyarrays.headless(4, 4) as context:
        assert context._host.device in real
    with pytest.raises(SetupError, match=r"device 9: GPU /dev/dri/card0 gave EGL error 0x300[1-9A-E]"):
        legacyarrays.headless(4, 4, device=9)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"device": 77}, SetupError, "there is no device '77'; the devices are 0: "),
        ({"width": 0}, ValueError, "positive integers, not 0 and 8"),
        ({"height": 2.5}, ValueError, "positive integers"),
        ({"width": 10**6}, SetupError, "1000000x8 is outside this driver's"),
    ],
)
def test_a_refused_context_leaves_the_current_one_usable(context, arguments, error, message):
    with pytest.raises(error, match=message):
        legacyarrays.headless(**{"width": 8, "height": 8} | arguments)
    fill(RED)
    assert color_at(context, 0, 0) == RED


NO_LIBRARY = "import ctypes; load = ctypes.CDLL; ctypes.CDLL = lambda n, *a: load(n and n.replace('EGL', 'None'), *a)"


@pytest.mark.parametrize(
    ("before", "call", "environment", "remedy"),
    [
        (NO_LIBRARY, "headless", {"DISPLAY": None}, "apt-get install libegl1"),
        ("", "headless", {"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json", "DISPLAY": None}, "libegl-mesa0"),
        ("", "headless", {"MESA_GL_VERSION_OVERRIDE": "2.1"}, "no OpenGL 3.3 core context"),
        ("", "window", {"DISPLAY": None, "WAYLAND_DISPLAY": None}, "--headless"),
    ],
    ids=["library", "driver", "old-driver", "display"],
)
def test_what_is_missing_gives_one_message(python, before, call, environment, remedy):
    done = python(source=f"{before}\nimport legacyarrays\nlegacyarrays.{call}(8, 8)", status=1, **environment)
    assert done.stderr.count("Traceback") == 1
    assert done.stderr.splitlines()[-1].startswith("legacyarrays.errors.SetupError") and remedy in done.stderr


def test_contexts_keep_their_own_state_and_pending_draws():
    with legacyarrays.headless(4, 4) as first, legacyarrays.headless(8, 8) as second:
        fill(BLUE)
        first.make_current()
        fill(RED)
        assert color_at(second, 0, 0) == BLUE
        assert glGetFloatv(GL_CURRENT_COLOR).tolist() == [1, 0, 0, 1]
        assert color_at(first, 0, 0) == RED


def test_leaving_an_inner_context_returns_to_the_outer(context):
    with legacyarrays.headless(4, 4):
        fill(BLUE)
    fill(RED)
    assert color_at(context, 0, 0) == RED


def test_closing_another_context_leaves_the_current_one(context):
    other = legacyarrays.headless(4, 4)
    context.make_current()
    other.close()
    fill(RED)
    assert color_at(context, 0, 0) == RED


def test_a_closed_context():
    with legacyarrays.headless(4, 4) as context:
        fill(RED)
    context.close()
    assert context.stats.draw_calls == 1
    for use in context.make_current, context.read_pixels, context.drawing().__enter__, context.capture().__enter__:
        with pytest.raises(ContextError, match="closed"):
            use()
    for call in glEnd, glFlush, lambda: glVertex2f(0, 0), lambda: glBegin(GL_POINTS):
        with pytest.raises(ContextError, match="no context is current"):
            call()


def test_the_wrong_thread(context):
    with pytest.raises(ContextError, match="no context is current in this thread"):
        in_thread(glFlush)
    for use in context.make_current, context.read_pixels, context.close:
        with pytest.raises(ContextError, match="current in another thread"):
            in_thread(use)
    fill(RED)
    assert color_at(context, 0, 0) == RED


def test_a_context_outlives_the_thread_that_held_it():
    def draw():
        context = legacyarrays.headless(4, 4)
        fill(RED)
        return context

    with in_thread(draw) as context:
        assert color_at(context, 0, 0) == RED


def test_threads_draw_side_by_side():
    together = threading.Barrier(3)

    def draw(color):
        with legacyarrays.headless(4, 4) as context:
            together.wait(30)
            fill(color)
            together.wait(30)
            return color_at(context, 0, 0)

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(draw, [RED, GREEN, BLUE])) == [RED, GREEN, BLUE]


def test_a_forked_child_gets_errors_and_the_parent_goes_on(python):
    source = """
        import os, signal, sys, legacyarrays
        from legacyarrays.gl import *

        with legacyarrays.headless(4, 4) as context:
            glRectf(-1, -1, 0, 1)
            glFinish()
            if not os.fork():
                signal.alarm(20)
                for use in glFinish, context.read_pixels, lambda: legacyarrays.headless(4, 4):
                    try:
                        use()
                    except RuntimeError as error:
                        print(error)
                sys.exit()
            print(os.wait()[1])
            glRectf(0, -1, 1, 1)
            print(context.read_pixels().all())
    """
    call, method, new, *parent = python(source=source).stdout.splitlines()
    assert "no context is current" in call and "forked" in method and "spawn" in new
    assert parent == ["0", "True"]


def test_an_open_begin_is_named_and_glend_mends_it(context):
    glBegin(GL_TRIANGLES)
    glVertex2f(0, 0)
    with pytest.raises(ContextError, match=r"call glEnd\(\)"):
        context.read_pixels()
    glEnd()
    fill(RED)
    assert color_at(context, 0, 0) == RED


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize("list_mode", [None, GL_COMPILE, GL_COMPILE_AND_EXECUTE], ids=repr)
def test_a_block_drops_what_an_exception_left_open(context, error, list_mode):
    glNewList(1, GL_COMPILE)
    glRecti(0, 0, 2, 2)
    glEndList()
    with pytest.raises(error), context.drawing():
        if list_mode:
            glNewList(1, list_mode)
        glBegin(GL_TRIANGLES)
        for x, y in (0, 0), (60, 0), (0, 60):
            glVertex2f(x, y)
        raise error
    glCallList(1)
    glRecti(20, 20, 21, 21)
    assert lit(context).sum() == 5


def test_a_block_that_ends_inside_begin_says_so(context):
    with pytest.raises(ContextError, match="glBegin is still open"), context.drawing():
        glBegin(GL_POINTS)
    fill(RED)
    assert color_at(context, 0, 0) == RED


def test_closing_in_the_middle_of_a_list_and_a_block(context):
    with legacyarrays.headless(4, 4):
        glBegin(GL_POINTS)
        glVertex2f(0, 0)
    with legacyarrays.headless(4, 4):
        glNewList(1, GL_COMPILE)
    fill(RED)
    assert color_at(context, 0, 0) == RED


def small_scene():
    glClear(GL_COLOR_BUFFER_BIT)
    glLoadIdentity()
    glColor3ub(*RED)
    glRecti(0, 0, 8, 8)
    glTranslatef(8, 0, 0)
    glColor3ub(*GREEN)
    glCallList(1)
    glDrawArrays(GL_TRIANGLES, 0, 3)
    # The commands above run hardly any Python, and these do.
    glWindowPos2i(50, 50)
    glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_BYTE, bytes(GREEN))
    glCopyPixels(0, 0, 4, 4, GL_COLOR)


@pytest.fixture
def ctrl_c():
    """Background jobs and xdist's workers may start with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("in_block", [True, False])
def test_ctrl_c_at_any_call_inside_the_layer_leaves_the_context_usable(context, ctrl_c, in_block):
    glNewList(1, GL_COMPILE)
    glRecti(0, 0, 8, 8)
    glEndList()
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, np.float32([20, 20, 40, 20, 20, 40]))
    small_scene()
    expected = context.read_pixels()

    for moment in itertools.count(1):
        left = moment

        def interrupt(frame, event, argument):
            nonlocal left
            left -= event == "call"
            if not left:
                sys.setprofile(None)
                signal.raise_signal(signal.SIGINT)

        try:
            with context.drawing() if in_block else contextlib.nullcontext():
                sys.setprofile(interrupt)
                small_scene()
                glFlush()
                sys.setprofile(None)
            break
        except KeyboardInterrupt:
            if not in_block:
                with contextlib.suppress(legacyarrays.GLError):
                    glEnd()
            small_scene()
            assert np.array_equal(context.read_pixels(), expected), moment
    assert moment > 100


def test_a_dropped_context_is_destroyed(context):
    made = egl.WindowlessHost.made
    before = set(made)
    for _ in range(3):
        legacyarrays.headless(4, 4)
        fill(BLUE)
    context.make_current()
    assert made == before


def test_another_threads_vertices_never_reach_an_open_block(context):
    begun, errors = threading.Event(), []

    def stray():
        begun.wait()
        with pytest.raises(ContextError) as caught:
            glVertex2f(8.5, 8.5)
        errors.append(caught.value)

    (thread := threading.Thread(target=stray)).start()
    glBegin(GL_POINTS)
    begun.set()
    thread.join()
    glEnd()
    assert errors and not context.read_pixels().any()


def test_a_window_opens_while_a_headless_context_is_current(python, display):
    source = """
        import legacyarrays
        from legacyarrays.gl import *
        with legacyarrays.headless(4, 4) as outer:
            with legacyarrays.window(8, 8) as inner:
                glRectf(-1, -1, 1, 1)
                print(inner.read_pixels().all())
            print(legacyarrays.current() is outer, outer.read_pixels()[..., :3].any())
    """
    assert python(source=source, DISPLAY=display).stdout == "True\nTrue False\n"
