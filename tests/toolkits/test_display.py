"""The private X server of a headless script."""

import os
import shutil
import signal
import time
from pathlib import Path

import pytest

NO_SUCH_DISPLAY = "no display"


@pytest.fixture
def noting_path(shell):
    """A PATH whose Xvfb writes its process number into the file `servers`."""
    (shell.folder / shell.write(f'#!/bin/sh\necho $$ >> servers\nexec {shutil.which("Xvfb")} "$@"', "Xvfb")).chmod(
        0o755
    )
    return f"{shell.folder}:{os.environ['PATH']}"


def has_ended(process):
    deadline = time.monotonic() + 30
    while Path("/proc", process).exists() and time.monotonic() < deadline:
        time.sleep(0.02)
    return not Path("/proc", process).exists()


@pytest.mark.parametrize(
    ("ending", "status"),
    [("os._exit(3)", 3), ("os.kill(os.getpid(), 9)", -signal.SIGKILL), ("os.execv('/bin/true', ['true'])", 0)],
)
def test_the_server_goes_however_the_script_ends(shell, noting_path, ending, status):
    script = shell.write(f"import os, tkinter\ntkinter.Tk()\n{ending}")
    shell("run", "--headless", script, status=status, PATH=noting_path)
    (server,) = (shell.folder / "servers").read_text().split()
    assert has_ended(server)


def test_the_users_desktop_is_hidden_and_children_share_the_server(shell):
    shell.write("import os, tkinter\nprint(tkinter.Tk().winfo_screen())", "child.py")
    script = shell.write("""
        import os, subprocess, sys, tkinter
        if not os.fork():
            sys.exit()
        os.wait()
        print(tkinter.Tk().winfo_screen(), flush=True)
        subprocess.run([sys.executable, "-m", "legacyarrays", "run", "--headless", "child.py"], check=True)
        assert not {"WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ)
    """)
    desktop = {"DISPLAY": NO_SUCH_DISPLAY, "WAYLAND_DISPLAY": "none", "QT_QPA_PLATFORM": "wayland"}
    own, childs = shell("run", "--headless", script, **desktop).stdout.split()
    assert own == childs


def test_toolkits_that_need_no_server_start_none(shell, noting_path):
    script = shell.write("""import importlib.util, glfw, pygame, OpenGL.GLUT
assert importlib.util.find_spec("tkinter")
pygame.display.set_mode((8, 8), pygame.OPENGL)
""")
    shell("run", "--headless", script, PATH=noting_path)
    assert not (shell.folder / "servers").exists()


def test_the_server_is_not_among_the_children_that_a_script_waits_for(shell):
    script = shell.write("import os, tkinter\ntkinter.Tk()\nos.waitpid(-1, os.WNOHANG)")
    assert "ChildProcessError" in shell("run", "--headless", script, status=1).stderr


def test_a_run_in_a_window_keeps_its_display(shell):
    script = shell.write("import os, tkinter\nprint(os.environ['DISPLAY'])")
    assert shell("run", script, DISPLAY=NO_SUCH_DISPLAY).stdout.strip() == NO_SUCH_DISPLAY


def test_a_missing_or_broken_xvfb_is_named(shell):
    script = shell.write("import tkinter")
    assert "tkinter needs Xvfb (Debian: xvfb)" in shell("run", "--headless", script, PATH=str(shell.folder)).stderr
    (shell.folder / shell.write("#!/bin/sh\nexit 1", "Xvfb")).chmod(0o755)
    result = shell("run", "--headless", script, PATH=str(shell.folder), status=1)
    assert result.stderr == "Error: Xvfb did not start: run it by hand to see why\n"
    script = shell.write("import os\nos.system('echo no window')")
    assert shell("run", "--headless", script, PATH=str(shell.folder)).stdout == "no window\n"


def test_an_idle_tk_program_ends_in_its_own_thread_with_its_picture(shell):
    script = shell.write("""
        import atexit, ctypes, threading, tkinter
        from OpenGL.GL import *
        from OpenGL.GLX import *
        root = tkinter.Tk()
        root.update()
        open_display = ctypes.CDLL("libX11.so.6").XOpenDisplay
        open_display.restype = ctypes.POINTER(Display)
        display = open_display(None)
        visual = glXChooseVisual(display, 0, (ctypes.c_int * 3)(GLX_RGBA, GLX_DOUBLEBUFFER, 0))
        glXMakeCurrent(display, root.winfo_id(), glXCreateContext(display, visual, None, True))
        glColor3f(1, 0, 0)
        glRectf(-1, -1, 1, 1)
        glXSwapBuffers(display, root.winfo_id())
        atexit.register(lambda: print(threading.current_thread() is threading.main_thread(), root.destroy()))
        root.mainloop()
    """)
    assert shell("run", "--headless", "--out", "idle.png", script).stdout == "True None\n"
    assert shell.picture("idle.png")[5, 5].tolist() == [255, 0, 0]
