"""OpenGL that goes past the layer is told of once, with the reason and the remedy."""

import pytest

INSTALL = "import legacyarrays; legacyarrays.install()\n"
LOAD = "import engine\n"
WINDOW = "import sdl_windows; window, context = sdl_windows.open_window()\n"
CLOSE = "sdl_windows.sdl2.SDL_GL_DeleteContext(context); sdl_windows.sdl2.SDL_Quit()\n"
PYTHON_CALLS = "from OpenGL.GL import *; glRectf(-1, -1, 1, 1); glFlush()\n"
BY_PATH = """
(path,) = {line.split()[-1] for line in open("/proc/self/maps") if "/libGL.so.1." in line}
assert "legacyarrays" not in engine.version_through(path)
"""
OWN_CONTEXT = "legacyarrays.headless(8, 8).close()\n"


@pytest.fixture
def said(shell, variables):
    def lines(*parts):
        return shell.python(
            shell.write("".join(parts)), **variables | {"MESA_GL_VERSION_OVERRIDE": None}
        ).stderr.splitlines()

    return lines


@pytest.mark.parametrize("use", ["engine.draw()\n", "engine.draw()\n" + CLOSE, PYTHON_CALLS])
def test_a_library_that_was_loaded_before_install(said, use):
    (line,) = said(LOAD, INSTALL, WINDOW, use)
    assert "was loaded before legacyarrays.install()" in line and "legacyarrays run" in line


@pytest.mark.parametrize("before", ["", OWN_CONTEXT])
def test_a_library_that_c_code_opens_by_its_path(said, before):
    (line,) = said(INSTALL, LOAD, before, BY_PATH)
    assert "by its path" in line and "libGL.so.1" in line


@pytest.mark.parametrize(
    "parts",
    [
        [INSTALL],
        [LOAD, INSTALL],
        [LOAD, INSTALL, OWN_CONTEXT],
        [INSTALL, LOAD, WINDOW, "engine.draw()\n", CLOSE],
        [INSTALL, LOAD, "assert 'legacyarrays' in engine.version_through('libGL.so.1')"],
        [INSTALL, "import sdl_windows; sdl_windows.open_window(core=True)\n"],
        [INSTALL, "import moderngl; context = moderngl.create_standalone_context(backend='egl')\n"],
        [INSTALL, "from sdl_windows import sdl2; sdl2.SDL_Init(sdl2.SDL_INIT_VIDEO); sdl2.SDL_GL_LoadLibrary(None)\n"],
    ],
    ids=["no use", "early and no use", "early and own", "served", "by name", "core", "moderngl", "only loaded"],
)
def test_nothing_is_said_when_nothing_went_past(said, parts):
    assert said(*parts) == []
