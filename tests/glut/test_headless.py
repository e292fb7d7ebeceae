"""GLUT programs under `legacyarrays run`, with no display."""

import numpy as np
import pytest

from legacyarrays import glut
from legacyarrays.errors import ContextError
from support.scenes import BLACK, BLUE, GREEN, RED

START = """
glutInit(sys.argv)
glutInitWindowSize(40, 30)
"""


def corners(done):
    return [tuple(picture[0, 0].tolist()) for picture in done.pictures]


def test_order_of_events_defaults_and_the_clock(record):
    done = record("""
        say(*glutInit(["name", "-geometry", "40x30+5+6", "own"]))
        glutCreateWindow("w")
        say(*map(glutGet, (GLUT_WINDOW_X, GLUT_WINDOW_DOUBLEBUFFER, GLUT_WINDOW_DEPTH_SIZE, GLUT_WINDOW_ALPHA_SIZE)))
        def idle():
            say("idle")
            glutIdleFunc(None)
        def late(value):
            say("late", value, glutGet(GLUT_ELAPSED_TIME))
            glutReshapeWindow(20, 10)
            say("still", glutGet(GLUT_WINDOW_WIDTH))
            glutTimerFunc(10, lambda _: glutLeaveMainLoop(), 0)
        glutDisplayFunc(sayer("display"))
        glutReshapeFunc(sayer("reshape"))
        glutVisibilityFunc(sayer("visible"))
        glutCloseFunc(sayer("close"))
        glutIdleFunc(idle)
        glutTimerFunc(5000, late, 2)
        glutTimerFunc(0, sayer("timer"), 1)
        glutMainLoop()
        say("freeglut never gets here")
    """)
    assert done.said == [
        (b"name", b"own"), (5, 0, 24, 0), ("reshape", 40, 30), ("visible", 1), ("timer", 1), ("display",), ("idle",),
        ("late", 2, 5000), ("still", 40), ("reshape", 20, 10), ("display",), ("close",),
    ]  # fmt: skip
    assert [picture.shape for picture in done.pictures] == [(30, 40, 3), (10, 20, 3)]


ANIMATION = """
import random
glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH)
main = glutCreateWindow("w")
glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_DEPTH_TEST)
def teapot():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    glRotatef(glutGet(GLUT_ELAPSED_TIME), 1, 1, 0)
    glutSolidTeapot(0.6)
    glutSwapBuffers()
glutDisplayFunc(teapot)
child = glutCreateSubWindow(main, 30, -5, 20, 15)
glutDisplayFunc(lambda: (fill(random.random(), 1, 0), glutSwapBuffers()))
glutIdleFunc(lambda: [glutPostWindowRedisplay(each) for each in (main, child)])
glutMainLoop()
"""


def test_a_window_gives_the_same_frames(record, display):
    headless, windowed = (record(START + ANIMATION, 3, each).pictures for each in (None, display))
    np.testing.assert_array_equal(headless, windowed)
    assert len({picture[10:].tobytes() for picture in headless}) == 3
    assert all((picture[:10, 30:, 1] == 255).all() and picture[10, 39, 1] == 0 for picture in headless)


def test_the_display_mode_decides_the_buffers(record):
    done = record(
        START
        + """
def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    for color in (1, 0, 0), (0, 1, 0):
        glColor3f(*color)
        glRectf(-1, -1, 1, 1)
        glFlush()
for mode in "depth", "rgb", "stencil~2 samples=4":
    glutInitDisplayString(mode)
    glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_GLUTMAINLOOP_RETURNS)
    glutCreateWindow("w")
    say(*(int(glGetIntegerv(name)) for name in (GL_DEPTH_BITS, GL_STENCIL_BITS, GL_SAMPLES)))
    glutDisplayFunc(display)
    glutIdleFunc(glutLeaveMainLoop)
    glutMainLoop()
"""
    )
    assert done.said == [(24, 0, 0), (0, 0, 0), (24, 8, 4)]
    assert corners(done) == [RED, GREEN, RED]


def test_changing_the_palette_recolours_without_drawing(record):
    source = """
glutInitDisplayMode(GLUT_INDEX | GLUT_DOUBLE)
glutCreateWindow("w")
glutSetColor(200, 1, 0, 0)
def display():
    say("display", glutGet(GLUT_WINDOW_COLORMAP_SIZE), glutGetColor(200, GLUT_RED), glutGetColor(256, GLUT_RED))
    glIndexi(200)
    glRectf(-1, 0, 1, 1)
    glutSwapBuffers()
glutDisplayFunc(display)
glutTimerFunc(100, lambda _: glutSetColor(200, 0, 0, 1), 0)
glutMainLoop()
"""
    done = record(START + source)
    assert done.said == [("display", 256, 1.0, -1.0)]
    assert corners(done) == [RED, BLUE]
    assert tuple(done.pictures[1][-1, 0]) == BLACK


def test_subwindows_stack_hide_and_go(record):
    source = """
def child(color):
    number = glutCreateSubWindow(main, 0, 0, 9, 9)
    glutDisplayFunc(lambda: fill(*color))
    return number
main = glutCreateWindow("w")
glutDisplayFunc(lambda: fill(1, 0, 0))
green, blue = child((0, 1, 0)), child((0, 0, 1))
say(glutGet(GLUT_WINDOW_PARENT), glutGetWindow())
steps = [glutPushWindow, glutPopWindow, glutHideWindow, lambda: glutDestroyWindow(green)]
for number, step in enumerate(steps, 1):
    glutTimerFunc(100 * number, lambda step: (glutSetWindow(blue), step()), step)
glutMainLoop()
"""
    done = record(START + source)
    assert done.said == [(1, 3)]
    assert corners(done) == [BLUE, GREEN, BLUE, GREEN, RED]


def test_windows_share_lists_only_when_asked(record):
    source = """
first = glutCreateWindow("first")
glNewList(5, GL_COMPILE), glEndList()
glutCreateWindow("second")
say(bool(glIsList(5)))
glutSetWindow(first)
glutSetOption(GLUT_RENDERING_CONTEXT, GLUT_USE_CURRENT_CONTEXT)
glutCreateWindow("third")
say(bool(glIsList(5)))
glutSetWindow(first)
fill(0, 1, 0)
glFlush()
"""
    done = record(START + source)
    assert done.said == [(False,), (True,)]
    assert corners(done) == [GREEN]


@pytest.mark.parametrize("start", ["animate()", "glutDisplayFunc(animate), glutMainLoop()"])
def test_a_program_that_animates_by_itself_gives_frames(record, start):
    source = """
import itertools, time
glutCreateWindow("w")
def animate():
    for color in itertools.cycle([(1, 0, 0), (0, 1, 0), (0, 0, 1)]):
        fill(*color)
        glFlush()
        time.sleep(0.1)
"""
    assert corners(record(START + source + start, 3)) == [GREEN, BLUE, RED]


@pytest.mark.parametrize(
    ("ending", "status", "complaint"),
    [
        ("glutDisplayFunc(lambda: 1 / 0)", 1, "ZeroDivisionError"),
        ("glutDisplayFunc(lambda: (glFlush(), sys.exit(5)))", 5, ""),
        ("glutIdleFunc(lambda: None)", 1, "never drew"),
    ],
)
def test_ways_to_end(record, ending, status, complaint):
    done = record(f"{START}glutCreateWindow('w')\n{ending}\nglutMainLoop()", status=status)
    assert complaint in done.stderr


def test_calls_that_come_too_early_say_so():
    for call in glut.glutSwapBuffers, glut.glutPostRedisplay, glut.glutMainLoop:
        with pytest.raises(ContextError, match="glutCreateWindow"):
            call()
    with pytest.raises(TypeError, match="glutIdleFunc takes a function"):
        glut.glutIdleFunc("idle")


def test_editing_menus():
    menu = glut.glutCreateMenu(None)
    for value in range(3):
        glut.glutAddMenuEntry("entry", value)
    glut.glutRemoveMenuItem(2)
    glut.glutRemoveMenuItem(9)
    glut.glutChangeToSubMenu(1, "more", menu)
    assert glut.glutGet(glut.GLUT_MENU_NUM_ITEMS) == 2
    glut.glutDestroyMenu(menu)
    assert glut.glutGetMenu() == 0


def names():
    return {name for name in dir(glut) if name.startswith(("glut", "GLUT_"))}


def test_every_name_of_pyopengl_is_there(mesa):
    ours, theirs = mesa.results(names)
    assert theirs - ours == {"GLUT_GUARD_CALLBACKS"}
