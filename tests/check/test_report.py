"""The command, on a sound driver and on one with faults that the tests put in."""

import os
import re
import textwrap
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from legacyarrays import current
from legacyarrays.check import child, drawing
from legacyarrays.check.expectations import Answer, Count, Pixel, differences
from legacyarrays.check.privacy import without_paths
from legacyarrays.check.report import remedy
from legacyarrays.check.scenes import SCENES
from legacyarrays.check.scenes.sheet import Scene
from legacyarrays.cli import main
from legacyarrays.gpu.programs import linking
from legacyarrays.spec import switches


@pytest.fixture
def check(tmp_path, monkeypatch):
    """Runs the command. `fault` is Python that its child runs first, and may use the two functions below."""
    monkeypatch.delenv(switches.VARIABLE, raising=False)

    def run(*arguments, status, fault=None, **environment):
        if fault:
            start = """
                import os
                from legacyarrays.check.scenes import SCENES
                def before(name, action):
                    real = SCENES[name].function
                    def changed(sheet):
                        action()
                        real(sheet)
                    SCENES[name] = type(SCENES[name])(changed)
                def is_on(switch):
                    return switch not in os.environ["LEGACYARRAYS_DISABLE"].split(",")
            """
            (tmp_path / "sitecustomize.py").write_text(textwrap.dedent(start) + textwrap.dedent(fault))
            environment["PYTHONPATH"] = str(tmp_path)
        done = CliRunner().invoke(main, ["check", *map(str, arguments)], env=environment, catch_exceptions=False)
        assert done.exit_code == status, done.output
        assert str(Path(drawing.__file__).parents[2]) + os.sep not in done.output and str(tmp_path) not in done.output
        return done.output

    return run


def test_a_sound_driver(check, tmp_path):
    variables = {"LEGACYARRAYS_GL_VERSION": "1.1", "LEGACYARRAYS_PYTHON": "/data/someone", "TOKEN": "secret"}
    text = check("glsl_330", "fog", "fog", "--out", tmp_path / "a" / "b", status=0, **variables)
    for label in "Version", "System", "Context", "Renderer", "Vendor", "OpenGL", "GLSL", "Limits":
        assert re.search(rf"^{label} +\S", text, re.MULTILINE), label
    assert "LEGACYARRAYS_GL_VERSION=1.1" in text and "LEGACYARRAYS_PYTHON=(a path)" in " ".join(text.split())
    assert "someone" not in text and "secret" not in text
    assert "GL_ARB_shader_draw_parameters" in text and "\n2 of 2 scenes pass" in text
    assert list((tmp_path / "a" / "b").iterdir()) == []


def test_the_windows_driver(check, display):
    text = check("--window", "shared_objects", "fog", status=0, DISPLAY=display)
    assert "a window's" in text and "2 of 2 scenes pass" in text


def test_a_wrong_picture_is_described_and_saved_with_its_remedy(check, tmp_path):
    fault = """
        from legacyarrays.gl import glColorMask
        before("fog", lambda: glColorMask(1, 1, not is_on("multi_draw"), 1))
    """
    text = check("fog", "lights", "--out", tmp_path / "out", status=1, fault=fault, LEGACYARRAYS_DISABLE="atlas")
    assert "fog: GL_LINEAR, at (40, 8): expected 64 0 191 (within 2), saw 64 0 0\n" in text
    assert "fog: passes with LEGACYARRAYS_DISABLE=atlas,multi_draw\n" in text
    assert re.search(r"1 of 2 scenes pass.* These differ: fog\n", text)
    assert os.listdir(tmp_path / "out") == ["fog.png"]
    assert Image.open(tmp_path / "out" / "fog.png").getpixel((40, 63 - 8)) == (64, 0, 0)


def test_it_goes_on_after_a_crash(check):
    fault = """
        def crash():
            os.write(1, b"an assertion failed in /home/someone/mesa/draw.c\\n")
            os.abort()
        before("fog", crash)
    """
    text = check("fog", "lights", status=1, fault=fault)
    assert re.search(
        r"fog: crashed with .*\n    an assertion failed in .../draw.c\n(.*\n)?    File .* in crash\n", text
    )
    assert "passes with" not in text and "1 of 2 scenes pass" in text


def test_it_goes_on_after_a_hang(check, monkeypatch):
    real = child.Child.draw

    def draw(self, scene, switched_off=()):
        monkeypatch.setattr(child, "PATIENCE", 0.5 if scene == "fog" else 60)
        return real(self, scene, switched_off)

    monkeypatch.setattr(child.Child, "draw", draw)
    fault = 'import time; before("fog", lambda: time.sleep(100))'
    text = check("fog", "lights", status=1, fault=fault)
    assert "fog: hung for 0.5 seconds\n" in text and "1 of 2 scenes pass" in text


@pytest.mark.parametrize(
    ("arguments", "environment", "message"),
    [
        (["fogg"], {}, "there is no scene 'fogg'. Did you mean fog?"),
        (["?"], {}, "The scenes are primitives, "),
        ([], {"LEGACYARRAYS_DEVICE": "99"}, " device "),
        pytest.param(["--window"], {"DISPLAY": None, "WAYLAND_DISPLAY": None}, "leave out --window", id="no_display"),
        (["--out", Path(__file__) / "below"], {}, "test_report.py"),
    ],
)
def test_nothing_can_be_checked(arguments, environment, message):
    done = CliRunner().invoke(main, ["check", *map(str, arguments)], env=environment)
    assert done.exit_code == 2 and message in done.output and "scenes pass" not in done.output


@pytest.mark.parametrize(
    ("scene", "start"),
    [
        ("fog", r"stopped at lighting.py:\d+: glRectf: the driver cannot draw in this state: "),
        ("glsl_110", r"stopped at shaders.py:\d+: a shader did not compile: "),
    ],
)
def test_a_shader_that_the_driver_refuses_gives_its_log(scene, start, monkeypatch):
    real = linking._compile
    monkeypatch.setattr(linking, "_compile", lambda driver, it: real(driver, (it[0], it[1] + "\nint a = missing;")))
    (fault,) = drawing.draw(SCENES[scene]).faults
    assert re.match(start, fault) and "missing" in fault


def test_an_error_on_the_driver_is_a_fault():
    (fault,) = drawing.draw(Scene(lambda sheet: drawing.driver_of(current()).glCullFace(0))).faults
    assert fault.startswith("the driver reported GL_INVALID_ENUM")


@pytest.mark.parametrize("needed", [[], ["batching"], ["draw_numbers"], ["cache", "merging"]])
def test_the_remedy_holds_what_is_needed(needed):
    tries = []
    found = remedy(lambda names: tries.append(names) or set(needed) <= set(names))
    assert found == needed if len(needed) < 2 else set(needed) <= set(found)
    assert len(tries) <= 7


def test_differences():
    picture = np.zeros((4, 4, 4), np.uint8)
    picture[-1, :2, 0] = 253, 252
    red = (1, 0, 0)
    right = [Pixel("a", 0, 0, red, 2), Count("b", (0, 0, 4, 1), red, 2, 1), Answer("c", [1.05], [1], 0.1)]
    wrong = [Pixel("a", 1, 0, red, 2), Count("b", (0, 1, 4, 4), red, 1, 0), Answer("c", [], [1], 0)]
    assert differences([*right, *wrong, Answer("d", [float("nan")], [1], 9)], picture) == [
        "a, at (1, 0): expected 255 0 0 (within 2), saw 252 0 0",
        "b, in pixels of colour 255 0 0: expected 1, saw 0",
        "c: expected 1, saw nothing",
        "d: expected 1 (within 9), saw nan",
    ]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ('File "/home/A Name/x/a.py", line 3', 'File ".../a.py", line 3'),
        ("no /home/A Name", "no ~"),
        (r"in C:\Users\name\a.dll and /data/name/b.so", "in .../a.dll and .../b.so"),
        ("GeForce GTX 970/PCIe/SSE2, Mesa/X.org, a / b", "GeForce GTX 970/PCIe/SSE2, Mesa/X.org, a / b"),
    ],
)
def test_paths_are_left_out(text, shown, monkeypatch):
    monkeypatch.setenv("HOME", "/home/A Name")
    monkeypatch.setenv("USERPROFILE", "/home/A Name")
    assert without_paths(text) == shown
