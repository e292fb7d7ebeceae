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
