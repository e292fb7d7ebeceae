"""Contexts with no window where there is no EGL. On Linux these tests hide EGL's drivers, and so reach GLX."""

import sys

import pytest

import legacyarrays
from legacyarrays import advice
from legacyarrays.errors import SetupError
from legacyarrays.hosts import glfw_window, windowless

WITHOUT_EGL = {"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"}
RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]


def test_they_outlive_their_thread_and_glfw_and_give_back_another_librarys_context(shell, display):
    script = shell.write("""
        import threading
        import glfw, legacyarrays
        from legacyarrays.gl import *
        from legacyarrays.hosts.attached import AttachedHost

        def color(context, *rgb):
            context.make_current()
            glColor3f(*rgb)
            glRectf(-1, -1, 1, 1)
            return context.read_pixels()[0, 0, :3].tolist()

        made = []
        (thread := threading.Thread(target=lambda: made.append(legacyarrays.headless(4, 4)))).start()
        thread.join()
        assert "EGL" not in made[0]._host.route

        glfw.init()
        glfw.window_hint(glfw.VISIBLE, False)
        glfw.make_context_current(glfw.create_window(8, 8, "", None, None))
        before = AttachedHost().handle
        with legacyarrays.headless(4, 4) as inner:
            print(color(inner, 1, 0, 0))
        assert AttachedHost().handle == before

        print(color(made[0], 0, 1, 0))
        glfw.terminate()
        print(color(made[0], 0, 0, 1))
        made[0].close()
    """)
    assert shell.python(script, DISPLAY=display, **WITHOUT_EGL).stdout == f"{RED}\n{GREEN}\n{BLUE}\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it is about Xlib")
def test_threads_leave_the_programs_handler_of_x_errors_in_place(shell, display):
    script = shell.write("""
        import ctypes
        from concurrent.futures import ThreadPoolExecutor
        from legacyarrays.hosts.glx import GlxHost

        def come_and_go(host):
            for _ in range(100):
                host.make_current()
                host.release_current()

        swap = ctypes.CDLL("libX11.so.6").XSetErrorHandler
        swap.restype, hosts = ctypes.c_void_p, [GlxHost() for _ in range(4)]
        usual = swap(None)
        list(ThreadPoolExecutor(4).map(come_and_go, hosts))
        print(swap(None) == usual)
    """)
    assert shell.python(script, DISPLAY=display).stdout == "True\n"


def test_a_headless_glfw_program_shares_lists_among_threads_with_no_display(shell):
    assert shell("run", "--headless", shell.program("glfw_threads"), **WITHOUT_EGL).stdout == f"{[RED, RED, BLUE]}\n"


def test_a_launched_program_needs_no_display(shell, legacy_app):
    picture = legacy_app(shell.program("on_glut"), env=WITHOUT_EGL).read_pixels()
    assert {tuple(each) for each in picture[..., :3].reshape(-1, 3)} >= {tuple(RED), tuple(BLUE)}


def test_info_names_the_route_and_finds_glu(shell, display):
    lines = dict(line.split(None, 1) for line in shell("info", DISPLAY=display, **WITHOUT_EGL).stdout.splitlines())
    assert lines["Headless"].endswith(" window)") and "Devices" not in lines
    assert "version 1." in lines["GLU"]
    assert sys.platform == "linux" or "apt-get" not in str(lines)


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_advice_fits_the_system(monkeypatch, system):
    monkeypatch.setattr(sys, "platform", system)
    for lack in advice._ADVICE:
        assert not any(word in advice.on(lack) for word in ("apt-get", "Debian", "DISPLAY"))


def test_a_machine_with_no_driver_gets_its_own_systems_advice(monkeypatch):
    monkeypatch.setattr(windowless, "sys", type("sys", (), {"platform": "darwin"}))
    monkeypatch.setattr("legacyarrays.hosts.cgl.FRAMEWORK", "absent")
    monkeypatch.delenv("LEGACYARRAYS_DEVICE", raising=False)
    with pytest.raises(SetupError, match="framework did not load") as caught:
        legacyarrays.headless(4, 4)
    assert str(caught.value).endswith(advice.on("headless driver"))
    with pytest.raises(SetupError, match="only through EGL"):
        legacyarrays.headless(4, 4, device="gpu")


def test_macos_opens_no_window_outside_the_main_thread(monkeypatch):
    monkeypatch.setattr(glfw_window, "sys", type("sys", (), {"platform": "darwin"}))
    monkeypatch.setattr("threading.main_thread", lambda: None)
    with pytest.raises(SetupError, match="only the main thread"):
        legacyarrays.window(4, 4)
