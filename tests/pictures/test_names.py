"""What a name for --out means."""

import numpy as np
import pytest

from legacyarrays import pictures
from legacyarrays.playback.recording import Recording

PICTURE = np.zeros((2, 2, 4), np.uint8)
NUMBERED = {
    "%d.png": "{}.png", "x%03d.png": "x00{}.png", "x%3d.png": "x00{}.png", "x%0d.png": "x{}.png",
    "%010d.png": "000000000{}.png", "%dth.gif": "{}th.gif", "take2%d.webp": "take2{}.webp",
    "my%20demo%02d.png": "my%20demo0{}.png", "50%%_%d.png": "50%_{}.png", "%%%d.png": "%{}.png", "%s%d.png": "%s{}.png",
    "%d/%d.png": "%d/{}.png", "%d-%02d.png": "{0}-0{0}.png",
}  # fmt: skip
SINGLE = [
    "my%20demo.png", "my%20demo.gif", "%20d.png", "100%done.png", "100%.png", "a%%b.png", "a%3Db.png", "%d/x.png",
]  # fmt: skip


def written(folder, name):
    (folder / "%d").mkdir()
    recording = Recording(name, folder=str(folder))
    for time in 1, 2:
        recording.add(PICTURE, time)
    recording.finish()
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


@pytest.mark.parametrize("name", NUMBERED)
def test_a_pattern_numbers_the_frames(tmp_path, name):
    assert written(tmp_path, name) == [NUMBERED[name].format(frame) for frame in (1, 2)]


@pytest.mark.parametrize("name", SINGLE)
def test_any_other_percent_sign_is_text(tmp_path, name):
    assert written(tmp_path, name) == [name]


@pytest.mark.parametrize("suffix", [".png", ".gif", ".mp4"])
def test_two_percent_signs_keep_a_pattern_as_text(tmp_path, suffix):
    assert written(tmp_path, f"a%%d{suffix}") == [f"a%d{suffix}"]


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("%099999999999d.png", "too long"),
        ("%d.mp4", "takes no %d"),
        ("%d/x.png", "no folder"),
        ("no/x.mp4", "no folder"),
    ],
)
def test_a_name_that_cannot_work_is_refused_at_once(tmp_path, name, reason):
    with pytest.raises((OSError, ValueError), match=f"cannot write .*{reason}"):
        pictures.check_writable(tmp_path / name)


def test_a_single_picture_is_no_mp4_and_its_name_no_pattern(tmp_path):
    with pytest.raises(ValueError, match="no picture format"):
        pictures.save(PICTURE, tmp_path / "x.mp4")
    pictures.save(PICTURE, tmp_path / "%d.png")
    assert [path.name for path in tmp_path.iterdir()] == ["%d.png"]
