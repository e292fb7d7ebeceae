"""Separate drawables for reading and drawing, and loader threads."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

pytestmark = pytest.mark.usefixtures("own_cache")

HERE = Path(__file__).parent
RED, GREEN, UNTOUCHED = "255 0 0", "0 255 0", "7 7 7"


@pytest.mark.parametrize("system", ["glx", "egl"])
def test_pixels_come_from_the_read_drawable(cli, compile_c, on_mesa, tmp_path, system):
    program = compile_c(HERE / "two_drawables.c", "-lGL", "-lEGL", "-lX11")
    printed = cli("run", "--out", tmp_path / "out.png", program, system).stdout
    assert printed.splitlines() == [UNTOUCHED, GREEN, GREEN, GREEN, GREEN, RED, GREEN, UNTOUCHED, "0"]
    assert printed == on_mesa(program, system)
    picture = np.asarray(Image.open(tmp_path / "out.png"))
    assert picture.shape[:2] == (32, 32) and picture[0, 0, :3].tolist() == [255, 0, 0]


@pytest.mark.parametrize("ending", ["finish", "flush", "nothing"])
def test_a_loaders_texture_and_buffer_show_once_they_are_bound_again(cli, compile_c, ending):
    program = compile_c(HERE / "loader.c", "-lGL", "-lX11", "-pthread")
    assert cli("run", program, ending).stdout.splitlines() == [RED, RED, GREEN]


def test_two_threads_may_be_the_first_to_draw_from_a_buffer(cli, compile_c):
    program = compile_c(HERE / "first_draws.c", "-lGL", "-lX11", "-pthread")
    assert cli("run", program).stdout.split() == ["20", "20"]
