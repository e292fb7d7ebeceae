"""A recording in a window is that of a headless run, whatever the pointer does and however fine the screen is."""

import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from PIL import Image
from Xlib import X, Xatom

from legacyarrays.toolkits.x_input import connect
from support import xvfb
from support.shell import PROGRAMS

FOLDER = PROGRAMS / "driven"


def built(shell, name):
    if name.endswith(".py"):
        return FOLDER / name
    subprocess.run(["cc", FOLDER / name, "-o", "program", "-lglut", "-lGL", "-lX11"], cwd=shell.folder, check=True)
    return "./program"


@pytest.fixture(scope="module")
def busy_desktop():
    """A screen of 192 dots to the inch, on which somebody drags across each window all the time."""
    with xvfb.display() as name:
        server, is_over, drags = connect(name), threading.Event(), []
        root = server.screen().root
        root.change_property(Xatom.RESOURCE_MANAGER, Xatom.STRING, 8, b"Xft.dpi:\t192\n")

        def drag_across(window):
            if window.get_attributes().map_state == X.IsViewable:
                box = window.get_geometry()
                for kind in X.ButtonPress, X.ButtonRelease:
                    server.xtest_fake_input(X.MotionNotify, x=box.x + box.width // 2 + kind, y=box.y + box.height // 2)
                    server.xtest_fake_input(kind, 1)
                drags.append(window)

        def play():
            while not is_over.wait(0.005):
                for window in root.query_tree().children:
                    try:
                        drag_across(window)
                    except Exception:  # it has just been closed
                        continue

        thread = threading.Thread(target=play)
        thread.start()
        yield name, drags
        is_over.set()
        thread.join()


@pytest.mark.parametrize(
    "name", [f"with_{each}.py" for each in ("glut", "pygame", "glfw", "pyglet", "qt", "sdl2")] + ["with_freeglut.c"]
)
def test_the_real_pointer_and_screen_change_nothing(shell, busy_desktop, name):
    program, (display, drags) = built(shell, name), busy_desktop
    drags.clear()
    shell("run", "--headless", "--frames", 100, "--out", "headless.png", program)
    result = shell("run", "--frames", 100, "--out", "window.png", program, DISPLAY=display, QT_SCALE_FACTOR="2")
    assert drags
    assert result.stdout == ""
    assert np.array_equal(shell.picture("window.png"), shell.picture("headless.png"))
    assert shell.picture("window.png")[11, 11].tolist() == [255, 0, 0]


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("with_glut.py", signal.SIGTERM),
        ("with_qt.py", signal.SIGHUP),
        ("with_xlib.c", signal.SIGTERM),
        ("with_xlib.c", signal.SIGINT),
    ],
)
def test_a_signal_that_ends_the_program_saves_the_recording(shell, name, number):
    # The program prints the key's text, once it has drawn some frames.
    shell.write("step 5\nkey a\nstep 100000000", "play.txt")
    command = [sys.executable, "-u", "-m", "legacyarrays", "run", "--input", "play.txt", "--out", "saved.webp"]
    variables = os.environ | {"PYTHONUNBUFFERED": "1"}
    with subprocess.Popen([*command, built(shell, name)], cwd=shell.folder, env=variables, stdout=-1) as run:
        assert run.stdout.readline() == b"text a\n"
        run.send_signal(number)
        run.send_signal(number)
        assert run.wait(60) in (-number, 128 + number)
    with Image.open(shell.folder / "saved.webp") as saved:
        assert saved.n_frames >= 5
    assert not list(shell.folder.glob(".*"))


@pytest.mark.parametrize("waiting", ["None", "is_saving.wait()"], ids=["before the saving", "during it"])
def test_sigterm_ends_a_program_that_keeps_pythons_lock(shell, waiting):
    script = shell.write(f"""
        import sys, threading, legacyarrays
        frame, is_saving, pause = 0, threading.Event(), threading.Event()
        sys.addaudithook(lambda event, _: event == "os.rename" and frame and (is_saving.set(), pause.wait(1)))
        with legacyarrays.headless(4, 4) as context:
            for frame in context.frames():
                frame and print(flush=True)
                frame and ({waiting}, sum(range(10**13)))
    """)
    command = [sys.executable, "-m", "legacyarrays", "run", "--out", "saved.gif", script]
    with subprocess.Popen(command, cwd=shell.folder, env=os.environ | {"TMPDIR": str(shell.folder)}, stdout=-1) as run:
        try:
            run.stdout.readline()
            run.terminate()
            assert run.wait(30) == -signal.SIGTERM
        finally:
            run.kill()
