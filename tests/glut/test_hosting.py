"""GLUT in a test, on the fixture's context or any other from headless()."""

import gc
import threading
import time
import weakref

import numpy as np
import pytest

import legacyarrays
from legacyarrays import glut
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.gl import *
from legacyarrays.glut import *

RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]
ANIMATION = """
def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    glRotatef(glutGet(GLUT_ELAPSED_TIME) / 7, 1, 2, 3)
    glIndexi(3)
    glutSolidTeapot(0.6)
    glutSwapBuffers()

def tick(value):
    glutPostRedisplay()
    glutTimerFunc(40, tick, 0)

glutInit(["teapot"])
glutInitDisplayMode({mode})
glutInitWindowSize(70, 50)
glutCreateWindow("teapot")
for each in GL_DEPTH_TEST, *[GL_LIGHTING, GL_LIGHT0] * glutGet(GLUT_WINDOW_RGBA):
    glEnable(each)
glutDisplayFunc(display)
{start}
glutMainLoop()
"""


@pytest.fixture
def no_display(monkeypatch):
    """Other tests may have started glfw in this process, after which it would not look for a display again."""

    def start():
        raise SetupError("there is no display")

    monkeypatch.setattr("legacyarrays.glut.glfw_desktop.start", start)


def fill(color):
    glClearColor(*np.divide(color, 255), 1)
    glClear(GL_COLOR_BUFFER_BIT)
    glutSwapBuffers()


def color_at(context, x=0, y=0):
    return context.read_pixels()[y, x, :3].tolist()


def window_size():
    return glutGet(GLUT_WINDOW_WIDTH), glutGet(GLUT_WINDOW_HEIGHT)


@pytest.mark.legacy_gl(64, 48)
def test_the_fixture_is_the_window(legacy_gl):
    assert window_size() == (64, 48) and glutGetWindow() == 1 and glutGet(GLUT_WINDOW_DOUBLEBUFFER)
    glutInit()
    glutSolidTeapot(0.5)
    glRasterPos2f(-1, 0.7)
    glutBitmapCharacter(GLUT_BITMAP_8_BY_13, ord("A"))
    drawn = legacy_gl.read_pixels()
    glutSetCursor(GLUT_CURSOR_NONE)
    glutPostRedisplay()
    glutSwapBuffers()
    assert drawn[24, 32].all() and drawn[:8, :8].any() and np.array_equal(legacy_gl.read_pixels(), drawn)
    assert glutGet(GLUT_WINDOW_CURSOR) == GLUT_CURSOR_NONE and glutGet(GLUT_SCREEN_WIDTH) == 1280


@pytest.mark.legacy_gl(8, 8)
def test_no_call_that_needs_a_window_is_refused(legacy_gl):
    calls = {f"glut{name}Window": () for name in ("Pop", "Push", "Show", "Hide", "Iconify")} | {
        "glutFullScreen": (), "glutLeaveFullScreen": (), "glutForceJoystickFunc": (), "glutGetWindowData": (),
        "glutSetWindowTitle": ["a"], "glutSetIconTitle": ["a"], "glutWarpPointer": (1, 1), "glutIgnoreKeyRepeat": [1],
        "glutSetColor": (0, 0, 0, 0), "glutPositionWindow": (5, 6), "glutReshapeWindow": (20, 10),
        "glutMainLoopEvent": (),
    }  # fmt: skip
    for name, arguments in calls.items():
        getattr(glut, name)(*arguments)
    assert legacy_gl.size == (20, 10) and glutGet(GLUT_WINDOW_Y) == 6


@pytest.mark.parametrize(
    ("mode", "start"),
    [
        ("GLUT_DOUBLE | GLUT_DEPTH", "glutIdleFunc(glutPostRedisplay)"),
        ("GLUT_DOUBLE | GLUT_MULTISAMPLE", "glutIdleFunc(display)"),
        ("GLUT_SINGLE | GLUT_DEPTH", "tick(0)"),
        ("GLUT_INDEX", ""),
    ],
)
def test_a_whole_program_leaves_the_picture_that_a_run_saves(legacy_gl, record, mode, start):
    source = ANIMATION.format(mode=mode, start=start)
    exec(source, dict(globals()))
    expected = record(source).pictures[-1]
    assert expected.any() and np.array_equal(legacy_gl.read_pixels()[..., :3], expected)


@pytest.mark.legacy_gl(12, 10)
def test_a_window_keeps_the_fixtures_objects_and_its_size_unless_one_is_asked_for(legacy_gl, display, monkeypatch):
    monkeypatch.setenv("DISPLAY", display)
    name = glGenLists(1)
    glutDestroyWindow(glutCreateWindow("first"))
    assert window_size() == (12, 10) and glIsList(name)
    glutInitWindowSize(300, 300)
    assert glutCreateWindow("second") == 2
    glRectf(-1, -1, 1, 1)
    assert legacy_gl.size == (300, 300) and legacy_gl.read_pixels().all()


@pytest.mark.parametrize("start", [lambda: None, lambda: glutIdleFunc(lambda: None), glutHideWindow])
def test_the_loop_returns_when_no_more_frames_come(legacy_gl, start):
    shown = []
    glutDisplayFunc(lambda: (shown.append(1), fill(RED)))
    start()
    glutMainLoop()
    assert len(shown) == (start is not glutHideWindow)


def test_each_loop_plays_sixty_more_frames_and_waits_for_no_timer(legacy_gl):
    times = []
    glutInitDisplayMode(GLUT_DOUBLE)
    glutCreateWindow("a")
    glutDisplayFunc(lambda: (times.append(glutGet(GLUT_ELAPSED_TIME)), glutSwapBuffers(), wait()))

    def wait():
        glutTimerFunc(3_600_000, lambda value: glutPostRedisplay())

    glutMainLoop()
    assert len(times) == 60 and times[:2] == [0, 3_600_016]
    glutMainLoop()
    assert len(times) == 120


def test_a_loop_of_the_programs_own_reaches_its_timers(legacy_gl):
    fired = []
    glutCreateWindow("a")
    glutTimerFunc(50, fired.append, 7)
    for _ in range(200):
        glutMainLoopEvent()
    assert fired == [7]


def test_time_is_real_until_there_is_a_program(legacy_gl):
    start = glutGet(GLUT_ELAPSED_TIME)
    time.sleep(0.01)
    assert glutGet(GLUT_ELAPSED_TIME) >= start + 10


@pytest.mark.parametrize("leave", [glutLeaveMainLoop, glutExit, lambda: glutDestroyWindow(1)])
def test_leaving_the_loop_returns_and_keeps_the_picture_with_its_subwindows(legacy_gl, leave):
    closed = []
    top = glutCreateWindow("top")
    glutDisplayFunc(lambda: fill(RED))
    glutCloseFunc(lambda: closed.append(top))
    glutCreateSubWindow(top, 4, 4, 8, 8)
    glutDisplayFunc(lambda: fill(GREEN))
    glutCreateWindow("another")
    glutDisplayFunc(lambda: fill(BLUE))
    glutMainLoop()
    assert [color_at(legacy_gl), color_at(legacy_gl, 5, 5)] == [RED, GREEN] and not closed
    glutTimerFunc(10, lambda value: (glutDestroyWindow(3), leave()))
    glutMainLoop()
    assert [color_at(legacy_gl), color_at(legacy_gl, 5, 5)] == [RED, GREEN] and closed == [top]
    fill(BLUE)
    assert color_at(legacy_gl, 5, 5) == BLUE


@pytest.mark.parametrize("error", [AssertionError, SystemExit])
def test_an_exception_in_a_callback_reaches_the_test(legacy_gl, error):
    def display():
        raise error

    glutDisplayFunc(display)
    with pytest.raises(error):
        glutMainLoop()


def test_a_window_that_is_too_large_leaves_the_fixture_usable(legacy_gl):
    glutInitWindowSize(10**6, 10)
    with pytest.raises(SetupError, match="outside this driver's"):
        glutCreateWindow("wide")
    fill(RED)
    assert color_at(legacy_gl) == RED


def check_fresh_and_then_spoil():
    assert (glutGetWindow(), glutGetMenu(), glutGet(GLUT_INIT_STATE)) == (1, 0, 0)
    assert glutGet(GLUT_INIT_WINDOW_WIDTH) == 300
    glutMainLoop()
    glutInit()
    glutInitWindowSize(9, 9)
    glutCreateMenu(print)
    assert [glutCreateWindow("a"), glutCreateWindow("b")] == [1, 2]
    glutIdleFunc(pytest.fail)
    glutTimerFunc(0, pytest.fail, "a timer has leaked")
    return legacyarrays.context.current_context()


@pytest.mark.parametrize("again", range(2))
def test_nothing_leaks_from_test_to_test(legacy_gl, again):
    check_fresh_and_then_spoil()


def test_with_no_display_any_headless_context_serves_and_leaks_nothing(no_display):
    for _ in range(2):
        with legacyarrays.headless(4, 4) as context:
            second_window = check_fresh_and_then_spoil()
            assert context.size == (9, 9)
    assert glutGetWindow() == 0
    with pytest.raises(ContextError, match="closed"):
        second_window.make_current()
    with pytest.raises(SetupError, match="no display"):
        glutCreateWindow("with no context")


def test_each_context_is_a_window_of_its_own_in_any_thread(legacy_gl):
    wrong = []

    def work(side):
        with legacyarrays.headless(side, side):
            wrong.extend(
                size for size in (glutSwapBuffers() or window_size() for _ in range(200)) if size != (side, side)
            )

    glutSetWindowData("the fixture's")
    threads = [threading.Thread(target=work, args=[side]) for side in (3, 4)]
    for thread in threads:
        thread.start()
    work(5)
    for thread in threads:
        thread.join()
    assert not wrong and glutGetWindowData() == "the fixture's"


def test_a_dropped_context_is_freed(legacy_gl):
    dropped = weakref.ref(legacyarrays.headless(4, 4))
    glutSwapBuffers()
    legacy_gl.make_current()
    glutSwapBuffers()
    gc.collect()
    assert dropped() is None


def test_a_warning_names_the_programs_line(legacy_gl):
    with pytest.warns(RuntimeWarning, match="no window 9") as caught:
        glutSetWindow(9)
    assert caught[0].filename == __file__


BESIDE_A_CONTEXT = """
    glutInit()
    glutIdleFunc(glutLeaveMainLoop)
    context = legacyarrays.headless(8, 8)
    glutInitWindowSize(glutGet(GLUT_WINDOW_WIDTH) * 5, 30)
    number = glutCreateWindow("own")
    context.make_current()
    say(number, context.size, glutGet(GLUT_WINDOW_WIDTH))
    glutDisplayFunc(glutSwapBuffers)
    glutMainLoop()
    say("the loop has returned")
"""


def test_outside_a_test_a_program_still_gets_its_own_window(launch, record):
    program = launch(BESIDE_A_CONTEXT)
    program.expect((1, (8, 8), 40))
    assert program.status() == 0
    assert record(BESIDE_A_CONTEXT).said == [(1, (8, 8), 40)]


@pytest.mark.parametrize("before", ["", "context = legacyarrays.headless(8, 8)"])
def test_a_run_with_no_display_still_says_so(shell, before):
    script = shell.write(f"import legacyarrays\nfrom OpenGL.GLUT import *\n{before}\nglutInit()\nglutCreateWindow('a')")
    assert "there is no display to open a window on" in shell("run", script, status=1).stderr
