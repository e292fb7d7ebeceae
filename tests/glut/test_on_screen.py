"""Real windows under Xvfb, driven with xdotool."""

import ctypes
import os
import signal
import time
from pathlib import Path

import numpy as np

from legacyarrays.spec.registry import GL
from support.offers import needs_limits
from support.scenes import BLUE, GREEN, RED, WHITE

WINDOW = """
glutInit(sys.argv)
glutInitDisplayMode(GLUT_DOUBLE)
glutInitWindowSize(200, 150)
glutInitWindowPosition(100, 50)
main = glutCreateWindow(b"main")
color = [1, 0, 0]

def display():
    fill(*color)
    glutSwapBuffers()
    say("display")

glutDisplayFunc(display)
"""


def all_of(color):
    return lambda picture: (picture == color).all()


def opened(launch, source):
    program = launch(WINDOW + source + "\nglutMainLoop()\nsay('returned')")
    program.expect(("display",))
    return program, program.window("main")


def test_keys_mouse_and_wheel(launch):
    program, window = opened(
        launch,
        """
from legacyarrays.commands.current import local
assert local.machine.renderer.driver.integer(0x9126) == 1, "not a core profile"
assert local.machine.renderer.driver.integer(0x821E) & 1, "not forward compatible"
def key(key, x, y):
    say("key", key, x, y, glutGetModifiers())
    if key == b"w":
        glutMouseWheelFunc(sayer("wheel"))
    if key == b"!":
        raise KeyError("a fault in a callback")
    if key == b"\\x1b":
        sys.exit(7)
glutKeyboardFunc(key)
glutKeyboardUpFunc(lambda key, x, y: key == b"a" and say("up", key))
glutSpecialFunc(lambda key, x, y: key < GLUT_KEY_SHIFT_L and say("special", key))
glutMouseFunc(lambda *arguments: say("mouse", *arguments, glutGetModifiers()))
glutMotionFunc(sayer("drag"))
glutEntryFunc(sayer("entry"))
def steer(x, y):
    say("passive", x, y)
    glutWarpPointer(100, 75)
glutSpecialUpFunc(lambda key, x, y: key == GLUT_KEY_F3 and glutPassiveMotionFunc(steer))
""",
    )
    assert program.shows(window, all_of(RED)).shape == (150, 200, 3)
    program.xdotool("mousemove 110 70 key a shift+b ctrl+c alt+d Left F2 Return Delete")
    program.expect(
        ("entry", 1), ("key", b"a", 10, 20, 0), ("up", b"a"), ("key", b"B", 10, 20, 1), ("key", b"\x03", 10, 20, 2),
        ("key", b"d", 10, 20, 4), ("special", 100), ("special", 2), ("key", b"\r", 10, 20, 0),
        ("key", b"\x7f", 10, 20, 0),
    )  # fmt: skip
    program.xdotool("keydown shift mousedown 3 keyup shift mousemove 130 90 mouseup 3 click 5 key w click 4")
    program.expect(
        ("mouse", 2, 0, 10, 20, 1), ("drag", 30, 40), ("mouse", 2, 1, 30, 40, 0), ("mouse", 4, 0, 30, 40, 0),
        ("mouse", 4, 1, 30, 40, 0), ("key", b"w", 30, 40, 0), ("wheel", 0, 1, 30, 40),
    )  # fmt: skip
    program.xdotool("key F3 mousemove 150 60")
    program.expect(("special", 3), ("passive", 50, 10), ("passive", 100, 75))
    program.xdotool("key exclam Escape")
    assert program.status() == 7
    assert "KeyError: 'a fault in a callback'" in program.process.stderr.read()


def test_menu(launch):
    program, window = opened(
        launch,
        """
def choose(value):
    say("chose", value, glutGetMenu())
    color[:] = 0, 1, 0
    glutPostRedisplay()
def key(*_):
    glReadBuffer(GL_FRONT)
    say("front", set(bytes(glReadPixels(0, 0, 200, 150, GL_RGB, GL_UNSIGNED_BYTE))))
inner = glutCreateMenu(choose)
glutAddMenuEntry("one", 11)
glutAddMenuEntry("two", 22)
glutCreateMenu(sayer("outer"))
glutAddMenuEntry(b"first", 1)
glutAddSubMenu(b"more", inner)
glutAttachMenu(GLUT_RIGHT_BUTTON)
glutMenuStatusFunc(sayer("status"))
glutMouseFunc(sayer("mouse"))
glutKeyboardFunc(key)
""",
    )
    program.xdotool("mousemove 110 60 click 3")
    program.expect(("status", 1, 10, 10))
    picture = program.shows(window, lambda picture: (picture[11, 11] == 190).all())
    assert (picture[10:60, 10:80] == 0).all(axis=2).sum() > 50, "the labels are missing"
    program.xdotool("key r mousemove 290 190 click 1")
    program.expect(("front", {0, 255}), ("status", 0, 190, 140))
    program.shows(window, all_of(RED))

    program.xdotool("mousemove 110 60 mousedown 3 mousemove 120 70 mouseup 3")
    program.expect(("status", 1, 10, 10), ("status", 0, 20, 20), ("outer", 1))
    program.xdotool("mousemove 110 60 click 3 mousemove 120 95 mousemove 200 120 click 1")
    program.expect(("status", 1, 10, 10), ("status", 0, 100, 70), ("chose", 22, 1), ("display",))
    program.shows(window, all_of(GREEN))


def test_resizing_and_full_screen(launch):
    needs_limits({GL.MAX_RENDERBUFFER_SIZE: 1280})
    program, window = opened(
        launch,
        """
def key(*_):
    glutReshapeFunc(sayer("reshape"))
    say("viewport", *glGetIntegerv(GL_VIEWPORT).tolist())
    glutFullScreenToggle()
glutKeyboardFunc(key)
""",
    )
    program.xdotool(f"windowsize {window} 320 90")
    program.expect(("display",))
    assert program.shows(window, all_of(RED)).shape == (90, 320, 3)
    program.xdotool("key f")
    program.expect(("viewport", 0, 0, 320, 90), ("reshape", 1280, 1024), ("display",))
    program.xdotool(f"windowfocus --sync {window} key f")
    program.expect(("viewport", 0, 0, 320, 90), ("reshape", 320, 90), ("display",))


def test_subwindow_is_shown_and_gets_its_own_events(launch):
    program, window = opened(
        launch,
        """
glutMouseFunc(sayer("main"))
glutInitDisplayMode(GLUT_INDEX)
glutCreateSubWindow(main, 20, 10, 50, 30)
glutSetColor(9, 0, 0, 1)
glutDisplayFunc(lambda: (glClearIndex(9), glClear(GL_COLOR_BUFFER_BIT)))
glutMouseFunc(lambda *arguments: (say("child", *arguments), glutSetColor(9, 0, 1, 0)))
""",
    )
    expected = np.full((150, 200, 3), RED)
    expected[10:40, 20:70] = BLUE
    program.shows(window, all_of(expected))
    program.xdotool("mousemove 125 65 mousedown 1 mousemove 105 55 mouseup 1 click 1")
    program.expect(("child", 0, 0, 5, 5), ("child", 0, 1, -15, -5), ("main", 0, 0, 5, 5), ("main", 0, 1, 5, 5))
    expected[10:40, 20:70] = GREEN
    program.shows(window, all_of(expected))


def test_a_flush_for_every_pixel_is_not_a_swap_for_every_pixel(launch):
    program = launch("""
        from legacyarrays.glut.session import session
        glutInitWindowSize(20, 20)
        glutCreateWindow("main")
        host, swaps = session.window.frame.host, []
        swap, host.swap = host.swap, lambda may_wait: (swaps.append(1), swap(may_wait))
        def display():
            for y, x in ((y, x) for y in range(-10, 10) for x in range(-10, 10)):
                glRectf(x / 10, y / 10, (x + 1) / 10, (y + 1) / 10)
                glFlush()
            say(len(swaps))
        glutDisplayFunc(display)
        glutMainLoop()
    """)
    assert 1 <= program.heard()[0] < 300
    program.shows(program.window("main"), all_of(WHITE))


def test_the_loop_sleeps_while_nothing_is_due_and_ends_on_an_interrupt(launch):
    program, _ = opened(
        launch,
        """
import time
start = time.monotonic(), time.process_time()
def mark(count):
    global start
    if count:
        say("busy", (time.process_time() - start[1]) / (time.monotonic() - start[0]), time.monotonic() - start[0])
    else:
        start = time.monotonic(), time.process_time()
        glutTimerFunc(500, mark, 1)
glutTimerFunc(300, mark, 0)
""",
    )
    _, share, seconds = program.heard()
    assert share < 0.1
    assert seconds >= 0.5

    def ticks():
        return sum(map(int, Path(f"/proc/{program.process.pid}/stat").read_text().split()[13:15]))

    before = ticks()
    time.sleep(0.4)
    assert ticks() - before < 0.04 * os.sysconf("SC_CLK_TCK")
    program.process.send_signal(signal.SIGINT)
    assert program.status() == -signal.SIGINT


def ask_to_close(display, window):
    """What a window manager sends for the close button."""
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(x11.XOpenDisplay(display.encode()))
    protocols, delete = (x11.XInternAtom(connection, name, False) for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
    client_message = (ctypes.c_long * 24)(33, 0, 0, 0, int(window), protocols, 32, delete)
    x11.XSendEvent(connection, ctypes.c_long(int(window)), False, ctypes.c_long(0), client_message)
    x11.XCloseDisplay(connection)


def test_closing_windows(launch, display):
    program, window = opened(
        launch,
        """
glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_CONTINUE_EXECUTION)
glutCloseFunc(sayer("closed main"))
glutInitWindowPosition(400, 50)
glutCreateWindow("other")
glutDisplayFunc(lambda: (fill(0, 0, 1), glutSwapBuffers()))
glutCloseFunc(sayer("closed other"))
""",
    )
    ask_to_close(display, window)
    program.expect(("closed main",))
    other = program.window("other")
    program.shows(other, all_of(BLUE))
    ask_to_close(display, other)
    program.expect(("closed other",), ("returned",))
    assert program.status() == 0


def test_the_librarys_own_window(launch):
    program = launch("""
        import time
        with legacyarrays.window(120, 80, "own") as context:
            for frame in context.frames():
                fill(1, 0, 0)
                glColor3f(0, 1, 0)
                glRectf(0, 0, 1, 1)
                if frame == 1:
                    say("open")
                time.sleep(0.02)
            say("ended", *context.size)
    """)
    program.expect(("open",))
    window = program.window("own")
    program.xdotool(f"windowsize {window} 200 100")
    expected = np.full((100, 200, 3), RED)
    expected[:50, 100:] = GREEN
    program.shows(window, lambda picture: np.array_equal(picture, expected))
    program.xdotool("key --delay 0 Escape")
    program.expect(("ended", 200, 100))
    assert program.status() == 0
