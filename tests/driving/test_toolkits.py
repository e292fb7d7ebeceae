"""One small program for each toolkit, driven by key and mouse with no display."""

import subprocess
from pathlib import Path

import glfw
import numpy as np
import pytest

from support.shell import PROGRAMS

FOLDER = PROGRAMS / "driven"
# The program, its arguments, and its variables.
WAYS = {
    "glut": ("with_glut.py", [], {}),
    "pygame": ("with_pygame.py", [], {"PYGAME_HIDE_SUPPORT_PROMPT": "1"}),
    "glfw": ("with_glfw.py", [], {}),
    "pyglet": ("with_pyglet.py", [], {}),
    "pyglet-on-x": ("with_pyglet.py", [], {"PYGLET_HEADLESS": "0"}),
    "pyqt5": ("with_qt.py", [], {}),
    "pyside6": ("with_qt.py", ["PySide6"], {}),
    "qt-core-profile": ("with_qt.py", ["core"], {}),
    "sdl2": ("with_sdl2.py", [], {}),
    "tk": ("with_tk.py", [], {}),
    "c-freeglut": ("with_freeglut.c", [], {}),
    "c-xlib": ("with_xlib.c", [], {}),
    "c-polling": ("with_xlib.c", ["polls"], {}),
}
WITHOUT_X = ("glut", "pygame", "glfw", "pyglet")
EVENTS = """\
text a
text a
text B
text !
down left
up left
press right 30 20
release right 30 20
scroll 1
scroll -1
scroll -1
press left 5 6
drag 70 50
release left 70 50
""".splitlines()


@pytest.fixture
def start(legacy_app, tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)

    def started(way, *more):
        name, arguments, variables = WAYS[way]
        program = FOLDER / name
        if name.endswith(".c"):
            program = tmp_path / "program"
            if not program.exists():
                subprocess.run(["cc", FOLDER / name, "-o", program, "-lglut", "-lGL", "-lX11"], check=True)
        without_xvfb = {"PATH": str(tmp_path)} if way in WITHOUT_X else {}
        return legacy_app(program, *arguments, *more, env=variables | without_xvfb, timeout=60)

    return started


def events(app):
    return [line for line in app.output.splitlines() if line.partition(" ")[0] in {each.split()[0] for each in EVENTS}]


def square(picture):
    """The top left corner of the red square."""
    rows, columns = np.nonzero((picture[..., :3] == (255, 0, 0)).all(axis=2))
    assert len(rows) == 16
    return columns.min(), rows.min()


def play(app):
    pictures = []

    def step(frames):
        app.step(frames)
        pictures.append(app.read_pixels())

    step(3)
    app.key("a")
    app.type("aB!")
    app.key("left")
    step(3)
    app.click(30, 20, "right")
    step(3)
    app.scroll(1)
    app.scroll(-2)
    app.drag(5, 6, 70, 50)
    step(3)
    app.resize(150, 100)
    step(3)
    assert events(app) == EVENTS, app.output
    assert [square(each) for each in pictures] == [(10, 10), (10, 10), (30, 20), (70, 50), (70, 50)]
    assert [each[0, 0, :3].tolist() for each in pictures[:2]] == [[0, 0, 0], [0, 0, 204]]
    assert [each.shape for each in pictures[-2:]] == [(80, 120, 4), (100, 150, 4)]
    assert app.stats.draw_calls >= app.frames > 0
    return [each.tobytes() for each in pictures], [tuple(each[-1, 0]) for each in pictures], app.frames


@pytest.mark.parametrize("way", [way for way in WAYS if way != "c-polling"])
def test_an_animation_takes_input_and_gives_the_same_bytes_twice(start, way):
    first, second = start(way), start(way)
    pictures, times, frames = play(first)
    assert frames == 5 * 3 + 2
    assert len(set(times)) == 5
    assert play(second)[0] == pictures


@pytest.mark.parametrize("way", WAYS)
def test_a_program_that_draws_only_after_input_is_not_taken_to_hang(start, way):
    play(start(way, "still"))


def test_a_double_click_goes_by_the_virtual_clock(start):
    app = start("pyqt5")
    for frames in 60, 2:
        app.click(9, 9)
        app.step(frames)
    assert "double click" not in app.output
    app.click(9, 9)
    app.step(2)
    assert "double click" in app.output


@pytest.mark.parametrize("way", ["glut", "pygame", "glfw", "pyglet", "pyqt5"])
def test_characters_that_the_keyboard_lacks(start, way):
    app = start(way)
    app.type("éñ")
    app.step(2)
    assert events(app) == ["text é", "text ñ"]


def compiled(folder, source, *libraries):
    (folder / "program.c").write_text(source)
    subprocess.run(["cc", "-w", "program.c", "-o", "program", *libraries, "-lGL"], cwd=folder, check=True)
    return folder / "program"


def test_the_swap_that_glfw_makes_for_itself_is_no_frame(legacy_app, tmp_path):
    source = """
        #include <GL/gl.h>
        void *glfwCreateWindow(int, int, const char *, void *, void *);
        int main(void) {
            glfwInit();
            void *window = glfwCreateWindow(40, 30, "", 0, 0);
            for (glfwMakeContextCurrent(window);; glfwSwapBuffers(window)) glRectf(-1, -1, 1, 1);
        }
    """
    library = Path(glfw._glfw._name)
    (tmp_path / "libglfw.so.3").symlink_to(library)
    app = legacy_app(compiled(tmp_path, source, library, f"-Wl,-rpath,{tmp_path}"))
    assert app.read_pixels().all()


def test_a_menu_of_freeglut_is_no_frame_and_can_be_used(legacy_app, tmp_path):
    source = """
        #include <GL/glut.h>
        #include <stdio.h>
        static void chosen(int entry) { printf("entry %d\\n", entry); }
        int main(int count, char **words) {
            glutInit(&count, words);
            glutInitDisplayMode(GLUT_DOUBLE);
            glutCreateWindow("");
            glutDisplayFunc(glutSwapBuffers);
            glutCreateMenu(chosen);
            glutAddMenuEntry("Seven", 7);
            glutAttachMenu(GLUT_RIGHT_BUTTON);
            glutMainLoop();
        }
    """
    app = legacy_app(compiled(tmp_path, source, "-lglut"))
    app.click(20, 20, "right")
    app.step(2)
    assert app.read_pixels().shape == (300, 300, 4)
    app.click(40, 30)
    app.step(2)
    assert app.output == "entry 7\n"


def test_mouse_look_gets_distances_in_a_program_that_draws_in_another_thread(legacy_app, shell):
    script = shell.write("""
        import threading, sdl2
        window = sdl2.SDL_CreateWindow(b"", 50, 60, 120, 80, sdl2.SDL_WINDOW_OPENGL)
        wanted, event = threading.Semaphore(), sdl2.SDL_Event()

        def draw():
            sdl2.SDL_GL_CreateContext(window)
            while wanted.acquire():
                sdl2.SDL_GL_SwapWindow(window)

        sdl2.SDL_SetRelativeMouseMode(True)
        threading.Thread(target=draw, daemon=True).start()
        while sdl2.SDL_WaitEvent(event):
            if event.type == sdl2.SDL_MOUSEMOTION:
                print("moved", event.motion.xrel, event.motion.yrel)
                wanted.release()
    """)
    app = legacy_app(shell.folder / script)
    for point in (60, 40), (70, 35):
        app.move(*point)
        app.step(5)
    assert app.output.endswith("moved 10 -5\n")
