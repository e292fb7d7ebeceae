import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).parents[2]
DEMOS = sorted(path.stem for path in (ROOT / "demos").glob("[!_]*.py"))


def small(picture):
    return np.asarray(picture.convert("RGB").resize((100, 62), Image.Resampling.BOX), float)


@pytest.mark.parametrize("name", DEMOS)
def test_a_demo_looks_as_the_gallery_shows_it_and_moves(shell, name):
    shell("demo", name, "--headless", "--frames", 2, "--out", "%d.png")
    with Image.open(shell.folder / "1.png") as drawn, Image.open(ROOT / f"docs/images/{name}.webp") as shown:
        # The gallery's pictures are compressed, so both are averaged over blocks of 8x8 pixels.
        assert abs(small(drawn) - small(shown)).max() < 24
    assert (shell.picture("1.png") != shell.picture("2.png")).any()


def test_with_no_display_the_demo_writes_a_picture_and_says_so(shell):
    assert shell("demo", "modes").stdout == "There is no display, so the demo went to modes.png\n"
    assert shell.picture("modes.png").shape == (500, 800, 3)


def test_a_wheel_holds_the_shaders_and_demos_and_finds_them(shell):
    shell.python("-m", "build", "--wheel", "--no-isolation", "--outdir", ".", ROOT)
    (wheel,) = shell.folder.glob("*-py3-none-any.whl")
    files = [*ROOT.glob("shaders/*.*"), *ROOT.glob("demos/*.py")]
    with zipfile.ZipFile(wheel) as archive:
        assert {f"legacyarrays/{path.relative_to(ROOT)}" for path in files} <= set(archive.namelist())
    shutil.unpack_archive(wheel, shell.folder, "zip")
    found = shell.python("-c", "from legacyarrays.resources import folder; print(folder('demos'))").stdout
    assert found == f"{shell.folder / 'legacyarrays/demos'}\n"
