"""Legacy and moderngl draws take turns in each toolkit's own window, which is resized on the way."""

import re

import numpy as np
import pytest

from support.shell import PROGRAMS

TOOLKITS = ["glut", "pygame", "glfw", "pyglet", "qt", "window"]
STRIPES = np.repeat([[255, 0, 0], [0, 255, 0], [255, 255, 255], [255, 255, 0]], 24, axis=0)
RECORDED = ["--frames=6", "--out=out.png"]
# With these the driver has its own version, OpenGL 4.
UNFORCED = {"MESA_GL_VERSION_OVERRIDE": None, "MESA_GLSL_VERSION_OVERRIDE": None}


@pytest.fixture
def check(shell):
    def run(command, *arguments, **variables):
        done = shell.python(*command, shell.program("half_ported"), *arguments, **variables)
        picture = shell.picture("out.png")
        assert picture.shape == (80, 96, 3) and (picture == STRIPES).all()
        assert "legacyarrays" not in done.stderr

    return run


def under_run(*options):
    return ["-m", "legacyarrays", "run", *options]


@pytest.mark.parametrize("toolkit", TOOLKITS)
def test_headless(check, toolkit):
    check(under_run("--headless", *RECORDED), toolkit)


@pytest.mark.parametrize("toolkit", TOOLKITS[:-1])
def test_on_the_screen_after_install(check, display, toolkit):
    check([], toolkit, "live", "install", DISPLAY=display)


@pytest.mark.parametrize("toolkit", ["glut", "window"])
def test_on_the_screen_as_a_library(check, display, toolkit):
    check([], toolkit, "live", DISPLAY=display)


@pytest.mark.parametrize("toolkit", TOOLKITS)
def test_recorded_in_a_window_after_attach(check, display, toolkit):
    check(under_run(*RECORDED), toolkit, "attach", DISPLAY=display)


@pytest.mark.parametrize("toolkit", ["glut", "pygame", "pyglet"])
def test_headless_with_opengl_4(check, toolkit):
    check(under_run("--headless", *RECORDED), toolkit, "require=430", **UNFORCED)


@pytest.mark.parametrize("toolkit", ["glut", "pygame", "glfw", "pyglet"])
def test_on_the_screen_with_opengl_4(check, display, toolkit):
    check(under_run(), toolkit, "live", "require=430", DISPLAY=display, **UNFORCED)


def test_a_core_window_headless(check):
    check(under_run("--headless", *RECORDED), "glfw", "core")


def test_a_core_window_after_attach(check, display):
    check(under_run(), "glfw", "core", "attach", "live", DISPLAY=display)


def test_the_example_in_the_manual(shell):
    example = re.search(r"```python\n(.*?)```", (PROGRAMS.parents[1] / "docs/mixing.md").read_text(), re.DOTALL)[1]
    shell("run", "--headless", "--frames=1", "--out=out.png", shell.write(example))
    mast, sail, sea = shell.picture("out.png")[200, [150, 110, 10]].tolist()
    assert (mast, sail, sea) == ([255, 0, 0], [0, 255, 0], [0, 0, 255])
