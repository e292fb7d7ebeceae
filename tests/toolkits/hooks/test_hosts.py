"""Programs that get their window from another toolkit."""

import pytest

RED, GREEN, BLUE, WHITE = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255]


def quarters(picture):
    height, width = picture.shape[:2]
    return [picture[row * height // 4, column * width // 4].tolist() for row in (1, 3) for column in (1, 3)]


@pytest.mark.parametrize("host", ["pygame", "glfw", "qt"])
def test_a_window_gets_a_core_context_unasked_and_shows_its_frames(shell, display, host):
    # The override would make the context a core one whatever was asked for.
    result = shell(
        "run",
        shell.program(f"on_{host}"),
        "--live",
        DISPLAY=display,
        MESA_GL_VERSION_OVERRIDE=None,
        MESA_GLSL_VERSION_OVERRIDE=None,
    )
    assert result.stdout == "core\n"
    assert quarters(shell.picture("first.png")) == quarters(shell.picture("resized.png")) == [RED, BLUE, BLUE, GREEN]


@pytest.mark.parametrize("host", ["glut", "pygame", "glfw"])
def test_headless_gives_the_same_picture_as_a_window(shell, display, host):
    shell("run", "--frames", 4, "--out", "window.png", shell.program(f"on_{host}"), DISPLAY=display)
    shell("run", "--headless", "--frames", 4, "--out", "headless.png", shell.program(f"on_{host}"))
    assert quarters(shell.picture("headless.png")) == [RED, BLUE, BLUE, GREEN]
    assert (shell.folder / "headless.png").read_bytes() == (shell.folder / "window.png").read_bytes()


def test_qt_frames_hold_what_a_painter_drew_on_top(shell, display):
    shell("run", "--frames", 1, "--out", "qt.png", shell.program("on_qt"), DISPLAY=display)
    assert quarters(shell.picture("qt.png")) == [RED, BLUE, BLUE, GREEN]
    assert shell.picture("qt.png")[1, 1].tolist() == WHITE


@pytest.mark.parametrize("options", [[], ["--headless"]])
def test_each_thread_has_a_context_and_only_sharing_ones_see_a_list(shell, display, options):
    result = shell("run", *options, shell.program("glfw_threads"), DISPLAY=display)
    assert result.stdout == f"{[RED, RED, BLUE]}\n"


def test_a_program_that_asks_for_core_may_draw_through_another_library(shell, display):
    shell("run", "--frames", 3, "--out", "modern.png", shell.program("glfw_modern"), DISPLAY=display)
    assert quarters(shell.picture("modern.png")) == [RED, BLUE, BLUE, BLUE]


def test_pygame_timers_and_waits_run_on_the_virtual_clock_until_nothing_is_due(shell):
    script = shell.write("""
        import pygame
        from OpenGL.GL import *
        pygame.display.set_mode((8, 8), pygame.OPENGL | pygame.DOUBLEBUF)
        pygame.time.set_timer(pygame.USEREVENT, 600_000, 2)
        while True:
            if pygame.event.wait().type == pygame.USEREVENT:
                print(pygame.time.get_ticks())
                glClearColor(pygame.time.get_ticks() > 1e6, 0, 0, 1)
                glClear(GL_COLOR_BUFFER_BIT)
                pygame.display.flip()
    """)
    assert shell("run", "--headless", "--out", "last.png", script).stdout.split() == ["600000", "1200000"]
    assert shell.picture("last.png")[0, 0].tolist() == RED


@pytest.mark.parametrize("host", ["pygame", "glfw"])
def test_without_a_display_one_line_names_the_flag(shell, host):
    (line,) = [
        line
        for line in shell("run", shell.program(f"on_{host}"), status=1).stderr.splitlines()
        if "Error: " in line[:7]
    ]
    assert "--headless" in line


def test_a_shader_that_gives_a_uniform_keeps_its_channels_in_a_window(shell, display):
    script = shell.write("""
        import pygame
        from OpenGL.GL import *
        from OpenGL.GL.shaders import compileProgram, compileShader
        pygame.display.set_mode((8, 8), pygame.OPENGL | pygame.DOUBLEBUF)
        source = "uniform vec4 tints[2]; void main() { gl_FragColor = tints[1]; }"
        glUseProgram(program := compileProgram(compileShader(source, GL_FRAGMENT_SHADER)))
        glUniform4fv(glGetUniformLocation(program, "tints"), 2, [0, 1, 0, 1, 1, 0, 0, 1])
        glRectf(-1, -1, 1, 1)
        pygame.display.flip()
    """)
    shell("run", "--out", "tint.png", script, DISPLAY=display)
    assert shell.picture("tint.png")[4, 4].tolist() == RED


def test_headless_pygame_follows_a_new_mode_as_a_window_does(shell):
    script = shell.write("""
        import pygame
        from OpenGL.GL import *
        for size in (8, 8), (20, 12):
            pygame.display.set_mode(size, pygame.OPENGL | pygame.DOUBLEBUF)
        print(*glGetIntegerv(GL_VIEWPORT), pygame.display.toggle_fullscreen())
    """)
    assert shell("run", "--headless", script).stdout == "0 0 20 12 1\n"


def test_the_context_of_a_toolkit_with_no_hook_is_adopted(shell):
    script = shell.write("""
        import moderngl
        from OpenGL.GL import *
        from OpenGL.GL.ARB.multitexture import glInitMultitextureARB
        assert not glInitMultitextureARB()
        toolkit = moderngl.create_context(standalone=True, backend="egl")
        (screen := toolkit.simple_framebuffer((2, 1))).use()
        screen.clear()
        assert glInitMultitextureARB()
        glColor3f(1, 0, 0)
        glRectf(-1, -1, 0, 1)
        print(*screen.read())
    """)
    assert shell("run", script).stdout == "255 0 0 0 0 0\n"
