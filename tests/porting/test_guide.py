"""Runs the commands of docs/porting.md."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
from PIL import Image

DOCS = Path(__file__).parents[2] / "docs"


def test_every_step_draws_the_same_picture(python, tmp_path):
    shutil.copytree(DOCS / "porting", tmp_path, dirs_exist_ok=True)
    manual = (DOCS / "porting.md").read_text()
    output = ""
    for command in re.findall(r"^\$ (.+)", manual, re.MULTILINE):
        program, *arguments = shlex.split(command)
        output += python(*([] if program == "python" else ["-m", program]), *arguments).stdout

    shown = np.asarray(Image.open(tmp_path / "ring.png")).astype(int)
    first, *later = (np.asarray(Image.open(tmp_path / f"step{step}.png")).astype(int) for step in range(1, 5))
    assert all(np.abs(picture - first).max() <= 2 for picture in later)
    assert np.abs(np.asarray(Image.open(tmp_path / "redrawn.png")) - first).max() <= 2
    # The manual's own picture may come from another version of the driver.
    assert (np.abs(shown - first).max(axis=2) > 2).mean() < 0.005
    quoted = re.search(r"\$ legacyarrays report .*\n((?:.*\n)*?)```", manual)[1]
    assert set(quoted.splitlines()) - {"..."} <= set(output.splitlines())
    assert not re.search(r"import (legacyarrays|OpenGL)|from (legacyarrays|OpenGL)", "".join(
        (tmp_path / name).read_text() for name in ("step4_modern.py", "modern.py", "scene.py")
    ))  # fmt: skip
