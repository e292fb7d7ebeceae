"""The plugin as a user's project meets it: loaded by pytest from the installed package's entry point."""

import re
import textwrap
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from legacyarrays.porting.baselines import Baseline, file_stem
from support.shell import PROGRAMS

SUITE = """
import os
import pytest
from legacyarrays.gl import *

@pytest.mark.legacy_gl(8, 4)
@pytest.mark.parametrize("name", ["a/b", "a:b", "A:B", "../" * 90])
def test_ids(legacy_gl, assert_image, name):
    glClearColor(*(ord(letter) / 255 for letter in name[:3]), 1)
    glClear(GL_COLOR_BUFFER_BIT)
    assert_image(legacy_gl)

@pytest.mark.legacy_gl(width=10, height=10, client_arrays=False)
def test_moving(legacy_gl, assert_image):
    assert not glIsEnabled(GL_CLIENT_ARRAYS_ANGLE)
    assert_image(legacy_gl.read_pixels())
    glRectf(-1, -1, float(os.environ.get("RIGHT", 0)), 1)
    assert_image(legacy_gl, "rectangle")

def test_fresh(legacy_gl):
    assert legacy_gl.size == (256, 256) and not legacy_gl.read_pixels().any()
"""


def test_a_suite_from_no_baselines_to_a_difference(python, tmp_path):
    def run(*arguments, **options):
        return python(
            "-m", "pytest", "-q", "-p", "no:hypothesispytest", "-p", "no:cacheprovider", *arguments, **options
        )

    (tmp_path / "test_scene.py").write_text(SUITE)
    baselines, failures = tmp_path / "baselines/test_scene", tmp_path / "image-failures/test_scene"
    missing = run("--strict-markers", status=1).stdout
    assert "5 failed, 1 passed" in missing and "there is no baseline" in missing and "--update-images" in missing
    assert not baselines.exists()

    run("--update-images", "-n", 2)
    assert len({path.read_bytes() for path in baselines.glob("test_ids*.png")}) == 4
    assert len(list(tmp_path.rglob("*.png"))) == 6

    changed = run(status=1, RIGHT="0.4").stdout
    assert "1 failed, 5 passed" in changed and "20 of 100 pixels differ" in changed
    expected, actual, difference = (
        np.asarray(Image.open(failures / f"test_moving.rectangle.{kind}.png"))
        for kind in ("expected", "actual", "difference")
    )
    assert expected.all(axis=2).sum() == 50 and actual.all(axis=2).sum() == 70
    assert np.array_equal((difference == (255, 0, 255)).all(axis=2), (expected != actual).any(axis=2))


def test_loading_it_imports_nothing_heavy(python):
    source = "import sys, legacyarrays.pytest_plugin; print({'numpy', 'moderngl', 'PIL', 'glfw'} & set(sys.modules))"
    assert python("-c", source).stdout == "set()\n"


def test_the_example_in_the_manual(python, tmp_path):
    manual = (Path(__file__).parents[1] / "docs/headless.md").read_text()
    (example,) = [block for block in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if "legacy_gl" in block]
    (tmp_path / "test_triangle.py").write_text(example)
    python("-m", "pytest", "-p", "no:hypothesispytest", "--update-images")
    assert np.asarray(Image.open(tmp_path / "baselines/test_triangle/test_triangle.png")).any()


def test_the_manual_opens_with_picture_testing_a_program(python, tmp_path):
    manual = (Path(__file__).parents[1] / "docs/headless.md").read_text()
    (tmp_path / "test_game.py").write_text(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[0])
    game = (PROGRAMS / "game.py").read_text()
    (tmp_path / "game.py").write_text(game)
    python("-m", "pytest", "-p", "no:hypothesispytest", "--update-images", DISPLAY=None)
    baselines = tmp_path / "baselines/test_game"
    start, shot = (np.asarray(Image.open(baselines / f"test_first_shot.{name}.png")) for name in ("start", "shot"))
    assert [picture[[150, 80], [200, 120], 0].tolist() for picture in (start, shot)] == [[255, 0], [0, 255]]
    python("-m", "pytest", "-p", "no:hypothesispytest", DISPLAY=None)
    (tmp_path / "game.py").write_text(game.replace("SECONDS = 0.25", "SECONDS = 1"))
    assert "shot.png" in python("-m", "pytest", "-p", "no:hypothesispytest", status=1, DISPLAY=None).stdout


def test_file_names_are_safe_distinct_and_stable():
    tests = ["test_a", "test_A", "test_a[2]", "test_a[é]", "test_a[è]", "T::test_a", "T-test_a", "test_" + "x" * 300]
    stems = [file_stem(test, picture) for test in tests for picture in (1, 2, "2", "b", "B", "../b", "")]
    assert len({stem.lower() for stem in stems}) == len(stems)
    assert all(re.fullmatch(r"\w[\w.-]{,120}", stem, re.ASCII) for stem in stems)
    assert stems[:2] == ["test_a", "test_a.2"] and file_stem("test_a[2]", 1) == "test_a-2--567642388f"


def test_tolerances_sizes_and_bad_input(tmp_path):
    path, grey = tmp_path / "a.png", np.full((2, 3, 3), 100, np.uint8)
    check = Baseline(path, tmp_path / "failures").check
    assert check(grey, 2, 0, update=True) is None
    written = path.read_bytes()
    assert check(grey - 2, 2, 0, update=True) is None and path.read_bytes() == written
    assert "6 of 6 pixels" in check(grey - 3, 2, 5, update=False)
    assert check(grey - 3, 2, 6, update=False) is None and not list((tmp_path / "failures").iterdir())
    assert "the picture is 3x1" in check(grey[:1], 2, 0, update=False)
    path.write_text("not a picture")
    assert "cannot be read" in check(grey, 2, 0, update=False)
    with pytest.raises(TypeError, match="not float64"):
        check(grey / 255, 2, 0, update=True)


def test_glut_code_written_for_pyopengl_is_tested_with_no_display(python, tmp_path):
    (tmp_path / "conftest.py").write_text("import legacyarrays\nlegacyarrays.install()")
    manual = (Path(__file__).parents[1] / "docs/glut.md").read_text()
    program = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    start, _, main = program.replace("legacyarrays.glut", "OpenGL.GLUT").partition("glutInit()")
    (tmp_path / "viewer.py").write_text(f"{start}def main():\n    glutInit(){textwrap.indent(main, '    ')}")
    test = textwrap.dedent(re.search(r"    def test_viewer.*?\n\n", manual, re.DOTALL)[0])
    (tmp_path / "test_viewer.py").write_text(f"import viewer\n{test}")
    python("-m", "pytest", "-p", "no:hypothesispytest", "--update-images", DISPLAY=None, WAYLAND_DISPLAY=None)
    assert np.asarray(Image.open(tmp_path / "baselines/test_viewer/test_viewer.png")).any()
