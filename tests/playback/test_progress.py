"""The line that a recording shows on a terminal."""

import os
import pty
import termios

import pytest

from legacyarrays.playback import progress


@pytest.fixture
def play(monkeypatch):
    """Advances once for each of these real times, and gives the lines that a terminal of 60 columns has got."""

    def run(label, total, times, ends=pty.openpty):
        reader, writer = ends()
        if os.isatty(writer):
            termios.tcsetwinsize(writer, (24, 60))
        monkeypatch.setattr(progress, "_STDERR", writer)
        line = progress.Progress(label, total)
        for time in times:
            monkeypatch.setattr(progress, "real_monotonic", lambda time=time: 500 + time)
            line.advance()
        line.close()
        os.write(writer, b"|")
        said = b""
        while not said.endswith(b"|"):
            said += os.read(reader, 4096)
        os.close(reader)
        os.close(writer)
        return [each.rstrip(" ") for each in said[:-1].decode().split("\r")[1:]]

    return run


def test_it_estimates_from_real_time_and_ends_its_line_when_the_run_ends_early(play):
    assert play("a.gif", 10, [0, 0.01, 20, 20.01]) == [
        "a.gif  [##------------------]  1/10",
        "a.gif  [######--------------]  3/10  1:10 left",
        "a.gif  [########------------]  4/10",
        "\n",
    ]


def test_a_run_of_unknown_length_is_shown_once_it_is_long(play):
    assert play("a.gif", None, [0, 0.5]) == []
    assert play("a.gif", None, [0, 0.5, 61])[0] == "a.gif  3 frames  1:01"


def test_one_frame_or_no_terminal_gets_nothing(play):
    assert play("a.png", 1, [0]) == play("a.gif", 9, [0, 5], os.pipe) == play("a.gif", None, [0, 5], os.pipe) == []


def test_any_name_stays_on_one_line(play):
    first = play("x" * 99 + "\n\x1b.gif", 2, [0])[0]
    assert len(first) == 59 and "x??.gif  [" in first
