"""C programs on the layer."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from legacyarrays import resources
from legacyarrays.spec import core_calls, slots
from legacyarrays.spec.registry import prototype
from legacyarrays.spec.registry.prototypes import ALIASES
from legacyarrays.spec.window_systems import HOOKED
from legacyarrays.window_system.hooks import HOOKS

pytestmark = pytest.mark.usefixtures("own_cache")

CURRENT = {
    slots.NORMAL: "NORMAL",
    slots.COLOR: "COLOR",
    slots.SECONDARY_COLOR: "SECONDARY_COLOR",
    slots.TEXCOORD: "TEXTURE_COORDS",
    slots.FOG_COORD: "FOG_COORD",
    slots.INDEX: "INDEX",
}


def picture(path):
    return np.asarray(Image.open(path))


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("reused_memory", "255 0 0\n0 255 0\n0 0 255\n0 255 255\n"),
        ("long_frame", "".join(f"5 80 {40 * (x // 8)}\n" for x in range(32))),
        ("materials", "0 1 0\n255 0 0\n0 255 0\n0 0 255\n255 0 0\n"),
        ("threads", "0 255 0\n" * 3 + "255 0 255\n"),
        ("several", "10 20 30\n255 255 255\n255 255 0\n"),
        ("surroundings", "1 1 1 C\n"),
        ("offers", "glVertexPointerEXT\nglNewObjectBufferATI\nglBindBuffer\nglCreateShader\nglXSwapBuffers\n3.3\n"),
    ],
    ids=lambda value: value if value.isidentifier() else "",
)
def test_program_prints(cli, cases, case, expected):
    done = cli("run", cases, case, LANG="C.UTF-8")
    assert (done.stdout, done.stderr) == (expected, "")


def test_an_exit_handler_may_release_the_context_with_draws_waiting(cli, cases):
    assert cli("run", cases, "exit_handler", MESA_SHADER_CACHE_DISABLE="true").stdout == "closed\n"


def test_every_exported_hook_is_served():
    assert HOOKS.keys() == {*HOOKED}


def test_errors_come_only_through_get_error(cli, cases):
    done = cli("run", cases, "errors")
    refused = [f"{name} 502" for name in ("vertex", "matrix", "light", "answer", "lacking")]
    assert done.stdout.splitlines() == ["first 500", "then 0", "query 500 7", "unit 500", *refused]
    assert done.stderr == "legacyarrays: the program calls glDispatchCompute, which the layer does not offer\n"


def test_every_attribute_call_sets_what_mesa_sets(cli, compile_c, on_mesa):
    lines = []
    for name, row in core_calls.COMMANDS.items():
        per_unit = row.handler == "unit_attribute"
        slot = slots.TEXCOORD if per_unit else row.constant
        if (per_unit or row.handler == "attribute") and slot in CURRENT and name not in ALIASES:
            *others, last = prototype(name).parameters
            size = last.length or len(others) + 1 - per_unit
            top = (
                1.5 if last.letter in "fd" else np.iinfo(last.letter).max if row.flags & core_calls.NORMALIZES else 200
            )
            values = ", ".join(str(top // place if top > 2 else top / place) for place in range(1, size + 1))
            given = "GL_TEXTURE1, " * per_unit + (
                f"({last.c_type.rstrip('*')}[]){{{values}}}" if last.pointer else values
            )
            lines.append(
                f"{{ GLfloat v[4] = {{0}}; {name}({given}); glActiveTexture(GL_TEXTURE{per_unit:d});"
                f" glGetFloatv(GL_CURRENT_{CURRENT[slot]}, v);"
                ' printf("%f %f %f %f\\n", v[0], v[1], v[2], v[3]); }'
            )
    program = compile_c(
        '#include "window.h"\nint main(void) { open_window();' + "\n".join(lines) + "}", "-lGL", "-lX11"
    )
    ours, reference = (np.loadtxt(text.splitlines()) for text in (cli("run", program).stdout, on_mesa(program)))
    assert ours.shape == (len(lines), 4)
    np.testing.assert_allclose(ours, reference, atol=1e-5)


def test_x_font_draws_as_on_mesa(cli, cases, on_mesa):
    ours = cli("run", cases, "x_font").stdout
    assert ours.count("#") > 40
    assert ours == on_mesa(cases, "x_font")


def test_only_a_core_context_goes_straight_to_the_driver(cli, cases, tmp_path):
    done = cli("run", "--out", tmp_path / "core.png", cases, "versions")
    assert done.stdout.splitlines() == ["3.3 lega 0", "3.3 lega 0", "3.3 lega 2", "3.3 lega 0", "3.3 (Cor 1", "1"]
    assert done.stderr == "legacyarrays: the program asks for OpenGL 4.5, and gets 3.3\n"
    assert (picture(tmp_path / "core.png") == (0, 0, 255)).all()


def test_libraries_opened_by_name_and_a_frame_that_is_never_swapped(cli, cases, tmp_path):
    assert cli("run", "--out", tmp_path / "out.png", cases, "opened_by_name", DISPLAY="").stdout == "255 255 0\n"
    assert picture(tmp_path / "out.png").tolist() == [[[255, 255, 0]] * 8] * 4


def test_headless_frames_end_the_program_and_lose_no_output(cli, cases, tmp_path):
    done = cli("run", "--headless", "--frames", 3, "--out", tmp_path / "%d.png", cases, "animation", DISPLAY="")
    assert done.stdout == "frame 1\nframe 2\nframe 3\n"
    assert [picture(tmp_path / f"{frame}.png")[5, 5, 0] for frame in (1, 2, 3)] == [1, 2, 3]


def test_a_program_that_waits_for_input_ends_with_its_picture(cli, cases, tmp_path):
    cli("run", "--headless", "--out", tmp_path / "out.png", cases, "still")
    assert (picture(tmp_path / "out.png") == (0, 255, 255)).all()


def test_a_fault_in_the_layer_ends_the_run(cli, cases, inside):
    fault = "from legacyarrays.gpu.surface import Surface; Surface.bind_source = lambda *rest: 1 / 0"
    done = cli("run", cases, "reused_memory", status=1, **inside(fault))
    assert "Traceback" in done.stderr and "ZeroDivisionError" in done.stderr
    assert not done.stdout


@pytest.fixture(scope="module")
def torus(compile_c):
    return compile_c(Path(resources.folder("demos"), "torus.c"), "-lglut", "-lGL", "-lm")


def test_the_demo_uploads_its_static_arrays_once(cli, torus, inside, tmp_path):
    print_totals = """
from legacyarrays.gpu.surface import Surface
swap = Surface.swap
def counted(self):
    swap(self)
    print(self._renderer.stats.bytes_cached, self._renderer.stats.bytes_streamed)
Surface.swap = counted
"""
    done = cli("run", "--frames", 6, "--out", tmp_path / "out.png", torus, **inside(print_totals))
    cached, streamed = np.loadtxt(done.stdout.splitlines(), int).T
    assert cached[0] >= 4 * 96 * 32 * 28
    assert cached.tolist() == [cached[0]] * 6
    assert not streamed.any()
    assert 0.1 < (picture(tmp_path / "out.png").max(axis=2) > 60).mean() < 0.5


def test_a_c_programs_steady_frames_enter_python_only_to_swap(cli, torus, inside):
    """glutSwapBuffers calls glFlush first. That counts twice: the core turns to Python, and Python runs a command."""
    print_entries = """
from legacyarrays.commands.machine import Machine
from legacyarrays.gpu.surface import Surface
call, swap = Machine.call, Surface.swap
def named(self, command, arguments):
    print(command.name, end=" ")
    return call(self, command, arguments)
def counted(self):
    swap(self)
    print(self._renderer.stats.python_calls)
Machine.call, Surface.swap = named, counted
"""
    frames = [line.split() for line in cli("run", "--frames", 6, torus, **inside(print_entries)).stdout.splitlines()]
    assert [frame[:-1] for frame in frames[1:]] == [[]] * 5
    assert np.diff([int(frame[-1]) for frame in frames[1:]]).tolist() == [1] * 4  # --frames watches the glFlush


def test_report_counts_a_c_programs_calls(cli, cases):
    report = json.loads(cli("report", "--json", "--frames", 3, cases, "animation").stdout)
    per_frame = {use["call"]: use["per_frame"] for feature in report["features"] for use in feature["uses"]}
    assert (report["frames"], per_frame) == (3, {"glColor3f": 1, "glRectf": 1})


def test_export_takes_a_c_programs_geometry(cli, torus, tmp_path):
    cli("run", "--export", tmp_path / "torus.glb", torus)
    data = (tmp_path / "torus.glb").read_bytes()
    assert data.startswith(b"glTF") and len(data) > 96 * 32 * 12
