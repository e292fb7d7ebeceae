"""pyglet 1.5, which calls OpenGL through ctypes."""

import textwrap

import pytest

RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]


def script(shell, source):
    start = "import time, pyglet\nfrom pyglet.gl import *\nwindow = pyglet.window.Window(16, 8)\n"
    return shell.write(start + textwrap.dedent(source))


@pytest.mark.parametrize("loop", [[], ["--loop"]])
def test_with_no_x_server_it_gives_the_bytes_of_a_window(shell, display, loop):
    program = shell.program("on_pyglet"), *loop
    shown = shell("run", "--frames", 4, "--out", "window%d.png", *program, DISPLAY=display)
    hidden = shell("run", "--headless", "--frames", 4, "--out", "headless%d.png", *program)
    assert shown.stderr == hidden.stderr == ""
    assert shell.picture("headless4.png")[[12, 12, 36, 36], [16, 48, 16, 48]].tolist() == [RED, BLUE, BLUE, GREEN]
    frames = [[(shell.folder / f"{kind}{n}.png").read_bytes() for n in (1, 2, 3, 4)] for kind in ("window", "headless")]
    assert frames[0] == frames[1] and frames[0][0] != frames[0][3]


@pytest.mark.parametrize("options", [["--headless"], []])
def test_timers_take_no_real_time_and_the_run_ends_when_none_is_due(shell, display, options):
    name = script(shell, """
        def later(seconds):
            print(round(seconds))
            glClearColor(seconds > 1000, 0, 0, 1)
        window.on_draw = window.clear
        pyglet.clock.schedule_once(later, 600)
        pyglet.clock.schedule_once(later, 1200)
        pyglet.app.run()
    """)  # fmt: skip
    assert shell("run", *options, "--out", "%d.png", name, DISPLAY=display).stdout.split() == ["600", "1200"]
    assert sorted(each.name for each in shell.folder.glob("*.png")) == ["1.png", "2.png", "3.png"]
    assert shell.picture("3.png")[0, 0].tolist() == RED


@pytest.mark.parametrize("ending", ["while True: window.dispatch_events()", "window.close()", ""])
def test_a_picture_that_is_never_flipped_is_one_frame(shell, ending):
    name = script(shell, f"glClearColor(0, 1, 0, 1)\nwindow.clear()\n{ending}")
    shell("run", "--headless", "--out", "only.png", name)
    assert shell.picture("only.png").tolist() == [[GREEN] * 16] * 8


def test_the_loop_waits_for_another_thread(shell):
    name = script(shell, """
        import threading
        window.on_draw = window.clear
        window.on_text = lambda text: glClearColor(0, 1, 0, 1)
        threading.Timer(0.2, pyglet.app.platform_event_loop.post_event, (window, "on_text", "a")).start()
        pyglet.app.run()
    """)  # fmt: skip
    shell("run", "--headless", "--out", "last.png", name)
    assert shell.picture("last.png")[0, 0].tolist() == GREEN


def test_a_headless_window_takes_what_games_ask_of_one(shell):
    name = script(shell, """
        import os
        from pyglet.media import synthesis
        window.push_handlers(on_resize=print)
        window.set_exclusive_mouse(True)
        window.set_icon(pyglet.image.create(16, 16))
        window.set_mouse_cursor(window.get_system_mouse_cursor(window.CURSOR_HAND))
        window.set_caption("Game")
        window.set_location(3, 4)
        synthesis.Sine(0.1).play()
        pyglet.input.get_devices(), pyglet.input.get_tablets(), pyglet.input.get_joysticks()
        (screen,) = pyglet.canvas.Display(":7").get_screens()
        print(window.caption, window.get_location(), window.visible, screen.get_mode().width, "DISPLAY" in os.environ)
        window.set_fullscreen(True, width=40, height=30)
        window.set_fullscreen(False)
        window.set_size(32, 24)
        window.dispatch_events()
        glClearColor(0.2, 0.4, 0.6, 1)
        window.clear()
        pyglet.image.get_buffer_manager().get_color_buffer().save("read.png")
        window.flip()
    """)  # fmt: skip
    printed = shell("run", "--headless", "--out", "frame.png", name).stdout.splitlines()
    assert printed == ["Game (3, 4) True 1920 False", "16 8", "40 30", "16 8", "32 24"]
    assert shell.picture("frame.png").tolist() == shell.picture("read.png").tolist() == [[[51, 102, 153]] * 32] * 24


def test_windows_and_unordered_groups_are_drawn_in_the_order_of_their_making(shell):
    name = script(shell, """
        windows = [window, *(pyglet.window.Window(8, 8) for _ in range(4))]
        print(list(pyglet.app.windows) == windows)
        batch, groups = pyglet.graphics.Batch(), [pyglet.graphics.Group() for _ in range(40)]
        groups.sort(key=id, reverse=True)
        for group in groups:
            batch.add(1, GL_POINTS, group, "v2f")
        batch.draw()
        print(batch.top_groups == groups)
    """)  # fmt: skip
    assert shell("run", "--headless", name).stdout.split() == ["True", "True"]


def test_a_program_that_needs_x_gets_a_private_server(shell):
    name = script(shell, "print(type(window).__name__)")
    assert shell("run", "--headless", name, PYGLET_HEADLESS="0").stdout == "XlibWindow\n"


def test_without_a_display_one_line_names_the_flag(shell):
    (line,) = shell("run", shell.program("on_pyglet"), status=1).stderr.splitlines()
    assert "--headless" in line


def test_a_program_that_reaches_for_the_x_connection_is_told_the_remedy(shell):
    assert "PYGLET_HEADLESS=0" in shell("run", "--headless", script(shell, "window._x_display"), status=1).stderr
