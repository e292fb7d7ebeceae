"""Which swaps wait for the screen. Xvfb has no vertical blank, so the tests watch what glfw is told."""

import pytest

PROGRAM = """
import legacyarrays
from legacyarrays.gl import *
from legacyarrays.glut import *
from legacyarrays.hosts.glfw_window import GlfwHost, glfw

intervals, real_interval = {}, glfw.swap_interval
def set_interval(interval):
    real_interval(interval)
    intervals[bytes(glfw.get_current_context())] = interval
glfw.swap_interval = set_interval
glfw.swap_buffers = lambda window: print(what, intervals[bytes(window)])

what = "hidden"
host = GlfwHost(8, 8, "", {glfw.VISIBLE: False})
host.make_current()
host.swap()

what = "window"
with legacyarrays.window(8, 8) as context:
    for frame in context.frames():
        if frame:
            break

glutInit()
for what, mode in ("single", GLUT_SINGLE), ("double", GLUT_DOUBLE):
    glutInitDisplayMode(mode)
    glutCreateWindow(what)
    glutSwapBuffers()
what = "flush"
glDrawBuffer(GL_FRONT)
glClear(GL_COLOR_BUFFER_BIT)
glFlush()
what = "double"
glutSwapBuffers()
"""


@pytest.mark.parametrize(("options", "waits"), [((), 1), (("--frames", 100), 0)], ids=["live", "recorded"])
def test_only_swaps_that_somebody_watches_wait(shell, display, options, waits):
    said = shell("run", *options, shell.write(PROGRAM), DISPLAY=display).stdout.splitlines()
    assert said == ["hidden 0", f"window {waits}", "single 0", f"double {waits}", "flush 0", f"double {waits}"]
