"""moderngl in a window that has not asked for the core profile."""

import os

import pytest

from support.shell import PROGRAMS

OPENINGS = {
    "pygame": "import pygame; pygame.display.set_mode((8, 8), pygame.OPENGL | pygame.DOUBLEBUF)",
    "glfw": "import glfw; glfw.init(); glfw.make_context_current(glfw.create_window(8, 8, '', None, None))",
    "sdl2": "import sdl_windows; window, _ = sdl_windows.open_window()",
}
# `draw` covers the window in red.
MODERN = """
gpu = moderngl.create_context()
program = gpu.program(
    "#version 330\\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }",
    "#version 330\\nout vec4 color; void main() { color = vec4(1, 0, 0, 1); }",
)
triangle = gpu.vertex_array(program, [])
def draw(): triangle.render(vertices=3)
def show(): print(*gpu.screen.read()[:3])
"""


@pytest.fixture
def printed(shell, display):
    def run(imports, toolkit, source, *options):
        script = shell.write("\n".join([f"import {imports}", OPENINGS[toolkit], MODERN, source]))
        path = os.pathsep.join(filter(None, [str(PROGRAMS), os.environ.get("PYTHONPATH")]))
        unforced = {"MESA_GL_VERSION_OVERRIDE": None, "MESA_GLSL_VERSION_OVERRIDE": None}
        return shell("run", *options, script, DISPLAY=display, PYTHONPATH=path, **unforced).stdout.splitlines()

    return run


@pytest.mark.parametrize("toolkit", OPENINGS)
def test_alone_it_has_the_drivers_version(printed, toolkit):
    assert printed("moderngl", toolkit, "print(gpu.version_code >= 430); draw(); show()") == ["True", "255 0 0"]


@pytest.mark.parametrize("toolkit", ["pygame", "sdl2"])
def test_after_attach_each_side_has_its_own_state(printed, toolkit):
    source = """
draw()
with legacyarrays.attach(gpu).drawing():
    GL.glColor3f(0, 1, 0); GL.glRectf(-1, -1, 1, 1); GL.glColorMask(0, 0, 0, 0)
show(); draw(); show()
"""
    assert printed("moderngl, legacyarrays, OpenGL.GL as GL", toolkit, source) == ["0 255 0", "255 0 0"]


def test_an_unchanged_program_has_one_state_for_all_its_calls(printed):
    source = "gpu.clear(0, 1, 0); GL.glColorMask(1, 0, 0, 0); draw(); show()"
    assert printed("moderngl, OpenGL.GL as GL", "pygame", source) == ["255 255 0"]


def test_legacy_code_that_is_imported_later_draws_in_turn(printed):
    source = "draw(); import OpenGL.GL as GL; GL.glColor3f(0, 1, 0); GL.glRectf(-1, -1, 1, 1); show(); draw(); show()"
    assert printed("moderngl", "sdl2", source) == ["0 255 0", "255 0 0"]


def test_a_headless_run_has_its_picture_and_the_drivers_version(printed, shell):
    source = "assert gpu.version_code >= 430; draw(); pygame.display.flip()"
    printed("moderngl", "pygame", source, "--headless", "--out", "a.png")
    assert shell.picture("a.png")[0, 0].tolist() == [255, 0, 0]


def test_a_program_that_computes_has_the_drivers_version(printed):
    source = """
buffer = gpu.buffer(reserve=4)
buffer.bind_to_storage_buffer(0)
gpu.compute_shader("#version 430\\nlayout(local_size_x=1) in; buffer B { int n; }; void main() { n = 7; }").run()
with legacyarrays.attach(gpu).drawing():
    GL.glColor3f(0, 1, 0); GL.glRectf(-1, -1, 1, 1)
print(buffer.read()[0]); show()
"""
    assert printed("moderngl, legacyarrays, OpenGL.GL as GL", "pygame", source) == ["7", "0 255 0"]


@pytest.mark.parametrize(("line", "is_newer"), [("gpu.compute_shader('')", True), ("0  # gpu.compute_shader", False)])
def test_the_programs_own_modules_count_but_not_comments(printed, shell, line, is_newer):
    shell.write(f"def later(gpu): {line}", "effects.py")
    assert printed("moderngl, effects, OpenGL.GL", "glfw", "print(gpu.version_code > 330)") == [str(is_newer)]


@pytest.mark.parametrize("toolkit", OPENINGS)
def test_colour_indices_go_on_top_of_the_window(printed, toolkit):
    source = """
other = gpu.simple_framebuffer((4, 4))
legacy = legacyarrays.attach(gpu, color_index=True)
legacy.set_palette([(0, 0, 1), (0, 1, 0)], 3)
for index, framebuffer in (3, other), (4, gpu.screen):
    framebuffer.use(); draw()
    with legacy.drawing():
        GL.glIndexi(index); GL.glRectf(-1, -1, 1, 1)
    print(*framebuffer.read()[:3])
legacy.close()
GL.glColor3f(1, 1, 0); GL.glRectf(-1, -1, 1, 1); show()
"""
    assert printed("moderngl, legacyarrays, OpenGL.GL as GL", toolkit, source) == ["0 0 255", "0 255 0", "255 255 0"]


def test_objects_of_a_destroyed_context_are_not_released_in_the_next(printed):
    source = f"""
sys.unraisablehook = print
gpu.gc_mode, old = "auto", (gpu, program, triangle)
sdl2.SDL_GL_DeleteContext(sdl2.SDL_GL_GetCurrentContext())
{OPENINGS["sdl2"]}
{MODERN}
del old
draw(); show()
"""
    assert printed("moderngl, sdl2, sys, OpenGL.GL", "sdl2", source) == ["255 0 0"]


def test_an_object_stays_with_its_own_window(printed):
    source = f"""
first = gpu.buffer(b"one")
{OPENINGS["glfw"]}
second = moderngl.create_context().buffer(b"two")
print(first.read(), second.read(), gpu.buffer(b"new").read(), second.read())
"""
    assert printed("moderngl, OpenGL.GL", "glfw", source) == ["b'one' b'two' b'new' b'two'"]


def test_colour_indices_are_refused_in_a_qt_widget(shell, display):
    source = """
    import legacyarrays
    from PyQt5.QtWidgets import QApplication, QOpenGLWidget

    class Canvas(QOpenGLWidget):
        def paintGL(self):
            try:
                legacyarrays.attach(color_index=True)
            except legacyarrays.errors.SetupError as error:
                print(error)

    application, canvas = QApplication([]), Canvas()
    canvas.show()
    canvas.grabFramebuffer()
    """
    assert "holds no colour indices" in shell("run", shell.write(source), DISPLAY=display).stdout


REQUESTS = {
    "pygame": "pygame; pygame.display.init(); pygame.display.gl_set_attribute(pygame.GL_CONTEXT_MAJOR_VERSION, 4)",
    "glfw": "glfw; glfw.init(); glfw.window_hint(glfw.CONTEXT_VERSION_MAJOR, 4)",
}


@pytest.mark.parametrize("toolkit", REQUESTS)
def test_a_window_that_asks_for_opengl_4_has_it(printed, toolkit):
    imports = f"moderngl, OpenGL.GL, {REQUESTS[toolkit]}"
    assert printed(imports, toolkit, "print(gpu.version_code >= 400); draw(); show()") == ["True", "255 0 0"]
