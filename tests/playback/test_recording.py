"""--frames, --out and the virtual clock."""

import os
import pty
import threading

import numpy as np
import pytest
from PIL import Image, ImageSequence

from legacyarrays import pictures
from legacyarrays.playback.clock import Clock
from legacyarrays.playback.recording import Recording

WINDOW = """
import glfw
from OpenGL.GL import *
glfw.init()
window = glfw.create_window(8, 8, "", None, None)
glfw.make_context_current(window)
def paint(red):
    glClearColor(red / 255, 0, 0, 1)
    glClear(GL_COLOR_BUFFER_BIT)
def frame(red):
    paint(red)
    glfw.swap_buffers(window)
"""


def grey(level, size=4):
    return np.full((size, size, 4), level, np.uint8)


def test_two_runs_see_the_same_times_and_random_numbers(shell):
    script = shell.write("""
        import asyncio, datetime, logging, queue, random, time
        import numpy as np
        random.seed()
        start = time.perf_counter()
        time.sleep(3600)
        print(time.perf_counter() - start, datetime.datetime.now(datetime.UTC))
        print(time.time(), time.strftime("%c"), datetime.datetime.now(), datetime.date.today(), set("abcdefghij"))
        print(random.random(), random.Random().random(), np.random.rand(), np.random.default_rng().random())
        assert random.Random().random() != random.Random().random()
        assert random.Random(1).random() == 0.13436424411240122
        logging.Formatter("%(asctime)s").format(logging.makeLogRecord({}))
        asyncio.run(asyncio.sleep(0.01))
        try:
            queue.Queue().get(timeout=0.01)
        except queue.Empty:
            pass
    """)
    first, second = (shell("run", "--headless", script).stdout for _ in range(2))
    assert first == second
    assert first.startswith("3600.0 1996-07-01 13:00:00+00:00\n836226000.0")


def test_the_run_ends_after_its_frames_whatever_the_program_catches(shell):
    loop = """
import os
log = open("log", "w")
os.chdir("/")
for red in range(1, 100):
    try:
        log.write(str(red))
        frame(red)
    except BaseException:
        pass
"""
    controller, terminal = pty.openpty()
    shell("run", "--headless", "--frames", 3, "--out", "%02d.png", shell.write(WINDOW + loop), stderr=terminal)
    os.close(terminal)
    assert b"3/3" in os.read(controller, 4096)
    os.close(controller)
    assert [shell.picture(path)[0, 0, 0] for path in sorted(shell.folder.glob("0?.png"))] == [1, 2, 3]
    assert (shell.folder / "log").read_text() == "123"


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ("frame(1); frame(9); glfw.terminate(); exit(5)", 5),
        ("frame(9)\nwhile True: glfw.poll_events()", 0),
        ("while True: frame(9) if glfw.get_time() == 0 else glfw.wait_events()", 0),
        ("paint(9); glfw.terminate()", 0),
    ],
)
def test_a_program_that_ends_or_idles_early_gives_its_last_picture(shell, ending, status):
    result = shell("run", "--headless", "--out", "last.png", shell.write(WINDOW + ending), status=status)
    assert shell.picture("last.png")[0, 0, 0] == 9
    assert not result.stderr


def test_a_program_that_never_draws_is_an_error(shell):
    result = shell("run", "--headless", "--out", "none.png", shell.write(WINDOW), status=1)
    assert result.stderr == "Error: the program never drew a frame, so none.png was not written\n"
    assert not (shell.folder / "none.png").exists()


@pytest.mark.parametrize("suffix", [".gif", ".webp"])
def test_an_animation_keeps_its_frames_and_their_times(tmp_path, suffix):
    recording = Recording(str(tmp_path / f"film{suffix}"))
    for level, time, size in (10, 0.1, 4), (20, 0.2, 4), (30, 0.5, 6):
        recording.add(grey(level, size), time)
    recording.finish()
    with Image.open(tmp_path / f"film{suffix}") as film:
        frames = [(each.convert("L").getpixel((0, 0)), each.info["duration"]) for each in ImageSequence.Iterator(film)]
        assert (film.size, frames) == ((6, 6), [(10, 100), (20, 300), (30, 300)])


@pytest.mark.parametrize(("name", "reason"), [("x.txt", "no picture format"), ("no/x.png", "there is no folder")])
def test_a_bad_name_is_refused_before_any_frame(tmp_path, name, reason):
    with pytest.raises((OSError, ValueError), match=reason):
        Recording(str(tmp_path / name))


def test_a_failed_save_leaves_the_earlier_file_whole(tmp_path):
    path = tmp_path / "wide.jpg"
    pictures.save(grey(1), path)
    before = path.read_bytes()
    with pytest.raises(OSError, match=r"cannot write .*wide\.jpg"):
        pictures.save(np.zeros((1, 70_000, 4), np.uint8), path)  # too wide for the format
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


def test_a_frame_takes_what_is_left_of_a_sixtieth_of_a_second():
    clock = Clock()
    for wait, expected in (0.01, 1 / 60), (0.1, 1 / 60 + 0.1):
        clock.sleep(wait)
        clock.next_frame()
        assert clock.elapsed == pytest.approx(expected)


def test_only_the_drawing_thread_moves_the_clock_and_a_busy_wait_ends():
    clock = Clock()
    sleeper = threading.Thread(target=clock.sleep, args=(0.001,))
    sleeper.start()
    sleeper.join()
    assert clock.read() == 0
    assert any(clock.read() >= 10**9 for _ in range(10**6))
