import io
import os
import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import legacyarrays
from legacyarrays import AppError

COUNTER = """
import sys, time
import legacyarrays
from legacyarrays.gl import *
with legacyarrays.window(8, 6) as context:
    for frame in context.frames():
        {each_frame}
        print("frame", frame + 1)
        glColor3ub(frame + 1, 0, 0)
        glRectf(-1, -1, 1, 1)
"""
CRASH = (0xC0000005, "an access violation") if sys.platform == "win32" else (-11, "SIGSEGV")
C_PROGRAM = """
#include <GL/glut.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
static void display(void) {
    static int frame;
    if (++frame == 3) { puts("last words"); END; }
    glutSwapBuffers();
    glutPostRedisplay();
}
int main(int count, char **words) {
    glutInit(&count, words);
    glutInitDisplayMode(GLUT_DOUBLE);
    glutCreateWindow("");
    glutDisplayFunc(display);
    glutMainLoop();
}
"""


@pytest.fixture
def script(tmp_path):
    def written(each_frame="pass", source=COUNTER, before=""):
        path = tmp_path / "program.py"
        path.write_text(textwrap.dedent(before) + textwrap.dedent(source).replace("{each_frame}", each_frame))
        return path

    return written


def processes_with(mark):
    found = []
    for file in Path("/proc").glob("[0-9]*/environ"):
        try:
            if f"MARK={mark}".encode() in file.read_bytes():
                found.append(file.parent.name)
        except OSError:
            continue
    return found


def test_it_runs_the_frames_that_are_asked_for_and_waits_between_steps(script):
    with legacyarrays.launch(script()) as app:
        app.step(5)
        time.sleep(0.2)
        assert (app.frames, app.output.split()[-1], app.read_pixels()[0, 0, 0]) == (5, "5", 5)
        app.step()
        assert (app.frames, app.read_pixels().shape, app.stats.draw_calls) == (6, (6, 8, 4), 6)
    assert app.read_pixels()[0, 0, 0] == 6
    with pytest.raises(AppError, match="is no longer running"):
        app.step()
    with pytest.raises(AppError, match="is no longer running"):
        app.key("a")


def test_its_picture_is_that_of_run(script, shell, legacy_app):
    app = legacy_app(script("glRotatef(time.time() * 900 % 90, 0, 0, 1)"))
    app.step(7)
    app.save(shell.folder / "driven.png")
    shell("run", "--headless", "--frames", 7, "--out", "run.png", "program.py")
    assert np.array_equal(shell.picture("driven.png"), shell.picture("run.png"))
    assert len(np.unique(shell.picture("run.png"))) > 2


def test_a_notebook_gets_the_first_frame(script, legacy_app):
    app = legacy_app(script())
    assert Image.open(io.BytesIO(app._repr_png_())).getpixel((0, 0)) == (1, 0, 0)
    assert repr(app).endswith("program.py', open, frame 1>")


def test_a_window_of_the_layers_own_can_be_resized_and_escaped(script, legacy_app):
    app = legacy_app(script())
    app.resize(20, 10)
    app.click(1, 1)
    app.step()
    assert app.read_pixels().shape == (10, 20, 4)
    assert (app.read_pixels()[..., 0] == 2).all()
    app.key("escape")
    with pytest.raises(AppError, match="exited with status 0 after 2 frames"):
        app.step()


def test_arguments_folder_variables_and_version_arrive(script, legacy_app, tmp_path):
    script("print(sys.argv[1:], __import__('os').environ['LEVEL'], glGetString(GL_VERSION)[:3])")
    words = ["--level", 2, "a b; $(c)", Path("d"), "--frames"]
    for program in ["program.py"], ["-m", "program"]:
        app = legacy_app(*program, *words, cwd=tmp_path, env={"LEVEL": "x"}, gl_version="1.5")
        app.step()
        assert app.output.startswith("['--level', '2', 'a b; $(c)', 'd', '--frames'] x b'1.5'")


@pytest.mark.parametrize(
    ("statement", "status", "message"),
    [
        ("1 / 0", 1, "exited with status 1 after 2 frames.*ZeroDivisionError"),
        ("sys.exit(0)", 0, "exited with status 0 after 2 frames.*frame 2"),
        ("__import__('faulthandler')._read_null()", CRASH[0], f"was ended by {CRASH[1]} after 2 frames.*program.py"),
    ],
)
def test_an_end_raises_with_the_output(script, legacy_app, statement, status, message):
    app = legacy_app(script(f"if frame == 2: {statement}"))
    app.step(2)
    with pytest.raises(AppError, match=f"(?s){message}") as caught:
        app.step(5)
    assert caught.value.status == status
    assert caught.value.output.startswith("frame 1\nframe 2\n")


@pytest.mark.parametrize(
    "statement", ["any(iter(int, 1))", "threading.Event().wait()", "any(map(time.sleep, iter(lambda: 1, 0)))"]
)
def test_a_hang_raises_with_its_place_and_leaves_no_process(script, legacy_app, tmp_path, statement):
    before = """
        import signal, subprocess, threading
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        subprocess.Popen(["setsid", "sleep", "1000"])
    """
    app = legacy_app(script(f"if frame == 1: {statement}", before=before), env={"MARK": str(tmp_path)})
    app.step()
    assert len(processes_with(tmp_path)) >= 3
    with pytest.raises(AppError, match=r'(?s)hung for 0.5 seconds after 1 frame.*program.py", line 11') as caught:
        app.step(timeout=0.5)
    assert caught.value.status is None
    assert not processes_with(tmp_path)


@pytest.mark.parametrize(
    ("end", "message"),
    [
        ("abort()", r"was ended by SIGABRT \(status 134\)"),
        ("exit(3)", "exited with status 3"),
        ("pause()", "hung for 2 seconds"),
        ("for (;;) sleep(1)", "hung for 2 seconds"),
    ],
)
def test_a_c_program_that_ends_or_hangs(legacy_app, tmp_path, end, message):
    (tmp_path / "program.c").write_text(C_PROGRAM.replace("END", end))
    subprocess.run(["cc", "program.c", "-o", "program", "-lglut"], cwd=tmp_path, check=True)
    app = legacy_app(tmp_path / "program", env={"MARK": str(tmp_path)})
    app.step(2)
    with pytest.raises(AppError, match=f"(?s){message} after 2 frames.*last words"):
        app.step(timeout=2 if "hung" in message else 30)
    assert not processes_with(tmp_path)


def test_a_test_that_is_killed_leaves_no_process_and_no_file(script, tmp_path):
    temporary = tmp_path / ("long" * 30)
    temporary.mkdir()
    source = (
        f"import legacyarrays; app = legacyarrays.launch({str(script())!r}); app.step(); print(flush=True); input()"
    )
    variables = os.environ | {"MARK": str(tmp_path), "TMPDIR": str(temporary)}
    with subprocess.Popen([sys.executable, "-c", source], env=variables, stdin=-1, stdout=-1) as test:
        assert test.stdout.readline() == b"\n"
        test.send_signal(signal.SIGKILL)
    deadline = time.monotonic() + 30
    while processes_with(tmp_path) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not processes_with(tmp_path)
    assert not list(temporary.iterdir())


def test_a_hang_names_its_place_and_ends_the_programs_children_on_any_system(script, legacy_app, tmp_path):
    before = """
        import subprocess, sys, threading
        pulse = "import time\\nwhile True: open('alive', 'w').close(); time.sleep(0.02)"
        subprocess.Popen([sys.executable, "-I", "-S", "-c", pulse])
    """
    app = legacy_app(script("if frame: threading.Event().wait()", before=before), cwd=tmp_path)
    alive = tmp_path / "alive"
    app.step()
    deadline = time.monotonic() + 30
    while not alive.exists() and time.monotonic() < deadline:
        time.sleep(0.02)
    with pytest.raises(AppError, match=r'(?s)hung for 0.2 seconds.*program.py", line 11'):
        app.step(timeout=0.2)
    alive.unlink()
    time.sleep(0.2)
    assert not alive.exists()


def test_closing_runs_the_exit_handlers(script):
    with legacyarrays.launch(script(before="import atexit; atexit.register(print, 'handled')")) as app:
        app.step()
    assert app.output == "frame 1\nhandled\n"


def test_a_shell_script_may_run_one_program_after_another(script, legacy_app, tmp_path):
    script("if frame == 2 and sys.argv[1:]: break")
    (tmp_path / "both").write_text(f'#!/bin/sh\n"{sys.executable}" program.py short\n"{sys.executable}" program.py\n')
    (tmp_path / "both").chmod(0o755)
    app = legacy_app("./both", cwd=tmp_path)
    app.step(6)
    assert app.frames == 6
    assert app.output.split()[1::2] == ["1", "2", "1", "2", "3", "4"]


POLLING = {
    "pygame": """
        import pygame
        pygame.display.set_mode((8, 8), pygame.OPENGL | pygame.DOUBLEBUF)
        while True:
            pygame.event.pump()
            down = pygame.key.get_pressed()[pygame.K_UP], pygame.mouse.get_pressed()[0]
            print(*map(int, down + pygame.mouse.get_pos()))
            pygame.display.flip()
    """,
    "glfw": """
        import glfw
        glfw.init()
        window = glfw.create_window(8, 8, "", None, None)
        glfw.make_context_current(window)
        while True:
            glfw.poll_events()
            down = glfw.get_key(window, glfw.KEY_UP), glfw.get_mouse_button(window, 0)
            print(*map(int, down + glfw.get_cursor_pos(window)))
            glfw.swap_buffers(window)
    """,
    "sdl2": """
        import ctypes, sdl2
        window = sdl2.SDL_CreateWindow(b"", 5, 5, 8, 8, sdl2.SDL_WINDOW_OPENGL)
        sdl2.SDL_GL_CreateContext(window)
        x, y = ctypes.c_int(), ctypes.c_int()
        while True:
            sdl2.SDL_PumpEvents()
            print(sdl2.SDL_GetKeyboardState(None)[sdl2.SDL_SCANCODE_UP], sdl2.SDL_GetMouseState(x, y), x.value, y.value)
            sdl2.SDL_GL_SwapWindow(window)
    """,
}


@pytest.mark.parametrize("toolkit", POLLING)
def test_a_program_that_polls_sees_a_tap_for_one_frame_and_a_held_key_until_it_is_let_go(script, legacy_app, toolkit):
    app = legacy_app(script(source=POLLING[toolkit]))
    app.step()
    app.key("up")
    app.click(3, 4)
    app.step(2)
    app.key_down("up")
    app.step(2)
    app.key_up("up")
    app.step()
    assert app.output.splitlines()[-6:] == ["0 0 0 0", "1 1 3 4", "0 0 3 4", "1 0 3 4", "1 0 3 4", "0 0 3 4"]
    app.mouse_down()
    app.step(2)
    app.mouse_up()
    app.step()
    assert app.output.splitlines()[-3:] == ["0 1 3 4", "0 1 3 4", "0 0 3 4"]


def test_bad_arguments_are_named_and_change_nothing(script, legacy_app, tmp_path):
    with pytest.raises(FileNotFoundError, match=r"cannot launch missing\.py: there is no such file or command"):
        legacy_app("missing.py")
    with pytest.raises(FileNotFoundError, match="there is no folder"):
        legacy_app(script(), cwd=tmp_path / "missing")
    with pytest.raises(ValueError, match="the timeout must be"):
        legacy_app(script(), timeout=0)
    app = legacy_app(script())
    for call, error, message in [
        (lambda: app.step(0), ValueError, "the number of frames is 0"),
        (lambda: app.step(1.5), TypeError, "must be a whole number"),
        (lambda: app.key("escape+spcae"), ValueError, "no key named 'spcae'. Did you mean 'space'"),
        (lambda: app.key(27), TypeError, "given by its name"),
        (lambda: app.type("\x1b\0"), ValueError, "no key types"),
        (lambda: app.click(1, float("nan")), TypeError, "y must be a whole number"),
        (lambda: app.drag(1, 1, 2, 2, "fourth"), ValueError, "the button must be"),
        (lambda: app.resize(0, 5), ValueError, "the width is 0"),
    ]:
        with pytest.raises(error, match=message):
            call()
    app.step(2)
    assert app.frames == 2


def test_the_fixture_and_assert_image_work_under_xdist(script, shell):
    script()
    shell.write(
        """
        import pytest

        @pytest.mark.parametrize("frames", [3, 9])
        def test_frame(legacy_app, assert_image, frames):
            app = legacy_app("program.py")
            app.step(frames)
            assert_image(app)
        """,
        "test_it.py",
    )
    shell.python("-m", "pytest", "-n", 2, "--update-images")
    assert sorted(shell.picture(each)[0, 0, 0] for each in shell.folder.glob("baselines/*/*.png")) == [3, 9]
    script("frame += 3")
    assert "2 failed" in shell.python("-m", "pytest", status=1).stdout
