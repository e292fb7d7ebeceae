"""GIF, WebP and MP4 recordings, as other code's decoders read them."""

import os
import signal
import sys
import threading

import av
import numpy as np
import pytest
from PIL import Image, ImageSequence

from legacyarrays.pictures import files, webp
from legacyarrays.playback.recording import Recording

FORMATS = [".gif", ".webp", ".mp4"]
COLORS = [(200, 30, 30), (30, 200, 30), (30, 30, 200), (200, 200, 30)]
RECORDER = """
import os, resource, signal, sys
import numpy as np
from legacyarrays.playback.recording import Recording
recording, random = Recording(sys.argv[1]), np.random.default_rng(1)
def add(first, last):
    for frame in range(first, last):
        recording.add(random.integers(6, size=(240, 320, 4), dtype="B") * 51, frame / 50)
"""
SPINNER = """
    import legacyarrays
    from legacyarrays.gl import *
    with legacyarrays.headless(63, 47) as context:
        for frame in context.frames():
            glClear(GL_COLOR_BUFFER_BIT)
            glRotatef(9, 0, 0, 1)
            glRectf(-0.5, -0.5, 0.5, 0.5)
"""


def plain(color, width=16, height=16):
    return np.full((height, width, 4), (*color, 255), np.uint8)


def record(path, frames, times=None):
    recording = Recording(str(path))
    for number, frame in enumerate(frames):
        recording.add(frame, times[number] if times else number / 10)
    recording.finish()
    return path


def played(path):
    """The pictures, which must be opaque, and the milliseconds of each."""
    if path.suffix == ".mp4":
        with av.open(path) as film:
            pictures = [each.to_ndarray(format="rgb24", src_colorspace="ITU709") for each in film.decode()]
        with av.open(path) as film:
            return pictures, [float(each.duration * each.time_base * 1000) for each in film.demux() if each.size]
    with Image.open(path) as film:
        assert film.info["loop"] == 0
        frames = [(np.asarray(each.convert("RGBA")), each.info["duration"]) for each in ImageSequence.Iterator(film)]
    assert all((picture[..., 3] == 255).all() for picture, _ in frames)
    return [picture[..., :3] for picture, _ in frames], [duration for _, duration in frames]


def near(pixel, color):
    return np.abs(pixel.astype(int) - color).max() <= 4


@pytest.mark.parametrize(("suffix", "colors"), [(".gif", 2), (".gif", 256), (".webp", 5000)])
def test_every_pixel_is_kept_wherever_the_picture_changes(tmp_path, suffix, colors):
    random = np.random.default_rng(0)
    palette = random.integers(256, size=(colors, 4), dtype="B")
    frames = [palette[random.integers(colors, size=(61, 73))]]
    for part in np.s_[1:, 1:], np.s_[::2], np.s_[7:30, 13:20], np.s_[-1:, -9:], np.s_[:, :]:
        frames.append(frames[-1].copy())
        frames[-1][part] = palette[random.integers(colors, size=frames[-1][part].shape[:2])]
    pictures, _ = played(record(tmp_path / f"a{suffix}", frames))
    assert np.array_equal(pictures, np.array(frames)[..., :3])


@pytest.mark.parametrize(
    ("suffix", "at_60", "alone"),
    [(".gif", [20] * 4, 20), (".webp", [17, 16, 17, 17], 17), (".mp4", [1000 / 60] * 4, 1000 / 60)],
)
def test_frames_are_timed_by_the_programs_clock(tmp_path, suffix, at_60, alone):
    path, frames = tmp_path / f"a{suffix}", [plain(color) for color in COLORS]
    assert played(record(path, frames, [5 + frame / 60 for frame in range(4)]))[1] == pytest.approx(at_60)
    assert played(record(path, frames, [1, 1.1, 61.1, 61.4]))[1] == pytest.approx([100, 60_000, 300, 300])
    assert played(record(path, frames[:1]))[1] == pytest.approx([alone])
    assert len(played(record(path, frames, [0, 0, 1e9, 1e9]))[1]) == 4


def test_equal_frames_become_one_for_as_long_as_the_format_allows(tmp_path):
    frames = [plain(COLORS[0])] * 3 + [plain(COLORS[1])]
    assert played(record(tmp_path / "a.webp", frames))[1] == [300, 100]
    assert played(record(tmp_path / "a.gif", frames, [0, 400, 800, 801]))[1] == [400_500, 400_500, 1000]


@pytest.mark.parametrize("suffix", FORMATS)
def test_smaller_frames_get_a_black_margin(tmp_path, suffix):
    sizes = [(16, 16), (16, 16), (64, 16), (16, 48), (16, 16)]
    colors = [*COLORS, COLORS[0]]
    pictures, times = played(
        record(tmp_path / f"a{suffix}", [plain(c, *s) for c, s in zip(colors, sizes, strict=True)])
    )
    assert times == pytest.approx([100] * 5)
    for picture, color, (width, height) in zip(pictures, colors, sizes, strict=True):
        assert picture.shape == (48, 64, 3)
        assert all(near(picture[y, x], color if x < width and y < height else 0) for x in (8, 56) for y in (8, 40))


@pytest.mark.parametrize("suffix", [".gif", ".webp"])
def test_growing_by_black_alone_makes_no_new_frame(tmp_path, suffix):
    pictures, times = played(record(tmp_path / f"a{suffix}", [plain((0, 0, 0), 3, 3), plain((0, 0, 0), 5, 4)]))
    assert pictures[0].shape == (4, 5, 3) and times == [200]


@pytest.mark.parametrize("size", [(1, 1), (33, 17)])
def test_an_mp4_of_any_size_has_the_form_that_browsers_play(tmp_path, size):
    path = record(tmp_path / "a: b?.MP4", [plain(color, *size) for color in COLORS])
    with av.open(path) as film:
        codec = film.streams.video[0].codec_context
        assert (codec.name, codec.pix_fmt, codec.width, codec.height) == ("h264", "yuv420p", size[0] + 1, size[1] + 1)
        assert codec.colorspace == 1  # BT.709
    assert path.read_bytes().index(b"moov") < path.read_bytes().index(b"mdat")
    pictures, _ = played(path.rename(tmp_path / "a.mp4"))
    assert all(near(picture, color) for picture, color in zip(pictures, COLORS, strict=True))


def test_an_mp4_has_room_for_the_index_of_many_uneven_frames(tmp_path):
    times = np.random.default_rng(0).random(1500).cumsum().tolist()
    assert len(played(record(tmp_path / "a.mp4", [plain(color) for color in COLORS] * 375, times))[0]) == 1500


def test_two_runs_give_the_same_mp4_beside_modules_with_standard_names(shell):
    (shell.folder / "fractions.py").write_text("raise SystemExit('this is the program\\'s own')")
    for name in "a.mp4", "b.mp4":
        shell("run", "--headless", "--frames", 9, "--out", name, shell.write(SPINNER))
    assert (shell.folder / "a.mp4").read_bytes() == (shell.folder / "b.mp4").read_bytes()
    assert len({picture.tobytes() for picture in played(shell.folder / "a.mp4")[0]}) == 9


@pytest.mark.parametrize("program", [["program.py"], ["touch", "started"]])
def test_without_pyav_an_mp4_is_refused_before_the_program_starts(python, tmp_path, program):
    launcher = "import sys; sys.modules['av'] = None; from legacyarrays.cli import main; main()"
    done = python("-c", launcher, "run", "--out", "a.mp4", *program, source="open('started', 'w')", status=1)
    assert done.stderr == "Error: saving MP4 needs the extra legacyarrays[mp4]: pip install av\n"
    assert os.listdir(tmp_path) == ["program.py"]


@pytest.mark.parametrize("suffix", FORMATS)
def test_memory_stays_flat_for_noise_until_the_file_is_written(python, tmp_path, suffix):
    source = """
def peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024
warm_up = Recording(sys.argv[1])
warm_up.add(np.zeros((240, 320, 4), "B"), 0)
add(0, 20)
warm_up.finish()
before = peak()
# An MP4 grows slowly, and must be large beside the 2 MiB page that the system may hand out at any time.
add(20, 400 if sys.argv[1].endswith("mp4") else 200)
recording.finish()
print(peak() - before)
"""
    growth = int(python("program.py", f"a{suffix}", source=RECORDER + source).stdout)
    assert growth < (tmp_path / f"a{suffix}").stat().st_size / 3


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_forked_child_leaves_the_file_to_its_parent(python, tmp_path, suffix):
    source = """
add(0, 2)
if sys.argv[1].startswith("forked"):
    if not os.fork():
        add(2, 4)
        recording.finish()
        sys.exit()
    assert os.wait()[1] == 0 and not os.path.exists(sys.argv[1])
add(2, 3)
recording.finish()
"""
    for name in "forked", "alone":
        python("program.py", name + suffix, source=RECORDER + source)
    assert (tmp_path / f"forked{suffix}").read_bytes() == (tmp_path / f"alone{suffix}").read_bytes()


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ("os.kill(os.getpid(), signal.SIGKILL)", -signal.SIGKILL),
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); add(3, 4)", 1),
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); recording.finish()", 1),
    ],
)
def test_a_killed_run_or_a_full_disk_leaves_only_the_older_file(python, tmp_path, suffix, ending, status):
    (tmp_path / f"a{suffix}").write_text("older")
    done = python("program.py", f"a{suffix}", source=f"{RECORDER}add(0, 3)\n{ending}", status=status)
    assert status < 0 or f"cannot write {tmp_path}/a{suffix}: File too large" in done.stderr
    assert sorted(os.listdir(tmp_path)) == [f"a{suffix}", "program.py"]
    assert (tmp_path / f"a{suffix}").read_text() == "older"


@pytest.mark.parametrize("suffix", FORMATS)
def test_another_thread_can_finish_it_once(tmp_path, suffix):
    recording = Recording(str(tmp_path / f"a{suffix}"))
    finisher = threading.Thread(target=recording.finish)
    for number in range(12):
        recording.add(plain(COLORS[number % 4]), number)
        if number == 2:
            finisher.start()
        elif number == 8:
            finisher.join()
    recording.finish()
    assert 3 <= len(played(tmp_path / f"a{suffix}")[0]) <= 9


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_signal_can_finish_it_at_any_line_of_a_frame(tmp_path, suffix):
    path, folder = tmp_path / f"a{suffix}", os.path.dirname(files.__file__)

    def is_finished_at(line):
        recording, lines = Recording(str(path)), []

        def trace(frame, event, argument):
            if event == "line" and frame.f_code.co_filename.startswith(folder):
                lines.append(frame.f_lineno)
                if len(lines) == line:
                    recording.finish()
            return trace

        for number in 0, 1:
            recording.add(plain(COLORS[number]), number)
        before = sys.gettrace()
        sys.settrace(trace)
        try:
            recording.add(plain(COLORS[2]), 2)
        finally:
            sys.settrace(before)
        return len(lines) >= line

    counts, line = set(), 1
    while is_finished_at(line):
        pictures, _ = played(path)
        assert all(near(picture, color) for picture, color in zip(pictures, COLORS, strict=False))
        counts.add(len(pictures))
        path.unlink()
        line += 1
    assert counts == {2, 3}


def test_a_webp_that_is_full_keeps_what_fits(tmp_path, monkeypatch):
    monkeypatch.setattr(webp.WebP, "MOST_BYTES", 3000)
    frames = np.random.default_rng(0).integers(256, size=(9, 16, 16, 4), dtype="B")
    with pytest.raises(ValueError, match="as large as its format allows"):
        record(tmp_path / "a.webp", frames)
    pictures, _ = played(tmp_path / "a.webp")
    assert np.array_equal(pictures, frames[: len(pictures), ..., :3])
    assert 3000 - 1200 < (tmp_path / "a.webp").stat().st_size <= 3000


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_system_without_nameless_files_gives_the_same_file(tmp_path, monkeypatch, suffix):
    frames = [plain(color) for color in COLORS]
    usual = record(tmp_path / f"a{suffix}", frames)
    monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    other = record(tmp_path / f"b{suffix}", frames)
    assert other.read_bytes() == usual.read_bytes() and other.stat().st_mode == usual.stat().st_mode
    assert len(os.listdir(tmp_path)) == 2
