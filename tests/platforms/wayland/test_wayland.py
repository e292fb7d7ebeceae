"""Each kind of program on Wayland, on a screen with two pixels to each unit of a window's size."""

import os
import signal
import subprocess
import sys
import time

import av
import numpy as np
import pytest
from PIL import Image, ImageSequence

from support.shell import PROGRAMS

RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]
WIDTH, HEIGHT, SCALE = 64, 48, 2
OWN_WINDOW = """
import legacyarrays, scene
with legacyarrays.window(*scene.SIZE) as context:
    square = scene.compile_square()
    for frame in context.frames():
        scene.draw(square)
"""
QT = """
import scene
from {0}.QtCore import Qt
from {0}.QtWidgets import QApplication
from {0}.{1} import QOpenGLWidget
class Canvas(QOpenGLWidget):
    def initializeGL(self):
        self.square = scene.compile_square()
        self.frameSwapped.connect(self.update)
    def paintGL(self):
        scene.draw(self.square)
application, canvas = QApplication([]), Canvas(None, Qt.FramelessWindowHint)
canvas.resize(*scene.SIZE)
canvas.show()
application.exec()
"""
SOURCES = {
    "window": OWN_WINDOW,
    "qt5": QT.format("PyQt5", "QtWidgets"),
    "qt6": QT.format("PySide6", "QtOpenGLWidgets"),
}


@pytest.fixture(params=["window", "glut", "pygame", "glfw", "qt5", "qt6", "c"])
def program(request, shell):
    if request.param == "c":
        return request.getfixturevalue("on_egl")
    return shell.write(SOURCES[request.param]) if request.param in SOURCES else PROGRAMS / f"on_{request.param}.py"


def has_color(picture, color):
    """Where it is mostly that colour. The compositor's scaling and MP4's compression blur the edges."""
    return ((picture > 127) == np.array(color, bool)).all(axis=2)


def box_of(picture, color):
    """Left, top, right and bottom."""
    rows, columns = np.nonzero(has_color(picture, color))
    return (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1) if rows.size else (0, 0, 0, 0)


def is_the_scene(picture, scale):
    """The red quarter's edges are exact, so a wrong viewport shows. The triangle turns about its middle."""
    width, height = WIDTH * scale, HEIGHT * scale
    return (
        picture.shape == (height, width, 3)
        and box_of(picture, BLUE) == (0, 0, width, height)
        and box_of(picture, RED) == (0, 0, width // 2, height // 2)
        and has_color(picture, GREEN)[height * 3 // 4, width * 3 // 4]
    )


def wait_for_window(weston, condition, running=None):
    """The window is the box around all that is blue on the screen."""
    deadline = time.monotonic() + 40
    while True:
        time.sleep(0.2)
        left, top, right, bottom = box_of(screen := weston.screen(), BLUE)
        if condition(screen[top:bottom, left:right]):
            return
        assert not running or running.poll() is None
        assert time.monotonic() < deadline, f"the window is {right - left}x{bottom - top}"


def test_the_screen_shows_the_picture_at_its_size(shell, weston, program):
    wait_for_window(weston, lambda picture: not picture.size)
    variables = {name: value for name, value in os.environ.items() if name != "DISPLAY"} | weston.variables
    command = [sys.executable, "-m", "legacyarrays", "run", program]
    with subprocess.Popen(command, cwd=shell.folder, env=variables, start_new_session=True) as running:
        try:
            # More than once, since a window learns of the screen's scale only after its first frames.
            for _ in range(5):
                wait_for_window(weston, lambda picture: is_the_scene(picture, SCALE), running)
        finally:
            os.killpg(running.pid, signal.SIGKILL)


def test_a_recording_has_the_size_that_the_program_asks_for(shell, weston, program):
    shell("run", "--frames", 12, "--out", "%d.png", program, **weston.variables)
    pictures = [shell.picture(f"{frame}.png") for frame in range(1, 13)]
    assert [each.shape for each in pictures] == [(HEIGHT, WIDTH, 3)] * 12
    assert all(is_the_scene(each, 1) for each in pictures)


@pytest.mark.parametrize("name", ["last.png", "film.gif", "film.webp", "film.mp4"])
def test_so_has_every_other_format(shell, weston, on_egl, name):
    shell("run", "--frames", 6, "--out", name, on_egl, **weston.variables)
    if name.endswith(".mp4"):
        with av.open(shell.folder / name) as film:
            pictures = [frame.to_ndarray(format="rgb24") for frame in film.decode(video=0)]
    else:
        with Image.open(shell.folder / name) as film:
            pictures = [np.asarray(frame.convert("RGB")) for frame in ImageSequence.Iterator(film)]
    assert pictures and all(is_the_scene(each, 1) for each in pictures)
