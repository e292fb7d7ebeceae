"""A script cannot tell `legacyarrays run` from `python`."""

import pytest
from click.testing import CliRunner

from legacyarrays.cli import main, script

INTROSPECTION = """\
# coding: latin-1
import atexit, pickle, sys
import neighbour
class Kept: pass
print(sys.argv, sys.path[0], __name__, __file__, __spec__, sorted(globals()), ascii("é"))
print(type(pickle.loads(pickle.dumps(Kept()))))
atexit.register(print, "at exit")
sys.exit(7)
"""


def same_as_python(shell, *arguments, status):
    ours, pythons = shell("run", *arguments, status=status), shell.python(*arguments, status=status)
    assert (ours.stdout, ours.stderr) == (pythons.stdout, pythons.stderr)
    return ours


def test_a_script_in_an_odd_place_and_encoding_sees_what_python_shows_it(shell):
    folder = shell.folder / "démos 100% $HOME"
    folder.mkdir()
    (folder / "neighbour.py").touch()
    (folder / "old one").write_bytes(INTROSPECTION.replace("\n", "\r\n").encode("latin-1"))
    result = same_as_python(shell, f"{folder.name}/old one", "--frames", "x", "--", "-h", "", status=7)
    assert "'--frames', 'x', '--', '-h', ''" in result.stdout


def test_a_folder_runs_its_main_module(shell):
    (shell.folder / "app").mkdir()
    shell.write("import sys; print(sys.argv, sys.path[0], __file__, __spec__.name)", "app/__main__.py")
    assert same_as_python(shell, "app", "x", status=0).stdout.startswith("['app', 'x']")


@pytest.mark.parametrize("source", ["def f():\n    raise EOFError('no')\nf()\n", "x = (\n", "raise SystemExit('why')"])
def test_a_failure_reads_as_under_python(shell, source):
    assert same_as_python(shell, shell.write(source), status=1).stderr


@pytest.mark.parametrize(
    ("name", "start", "expected"),
    [
        ("a.PY", b"", True),
        ("a", b"#!/usr/bin/env python3\n", True),
        ("a", b"#!/bin/sh\npython x.py\n", False),
        ("a", b"\x7fELF\0", False),
    ],
)
def test_scripts_are_told_from_other_programs(tmp_path, name, start, expected):
    (tmp_path / name).write_bytes(start)
    (tmp_path / name).chmod(0o755)
    assert script.is_script(str(tmp_path / name)) is expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "missing.py"], "cannot open missing.py: there is no such file"),
        (["run", "--frames", "0", "x.py"], "0 is not in the range"),
        (["demo", "teapot"], "'knot'"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    result = CliRunner().invoke(main, arguments)
    assert result.exit_code == 2
    assert message in result.output


def test_the_command_starts_without_numpy(shell):
    assert shell.python("-c", "import sys, legacyarrays.cli; print('numpy' in sys.modules)").stdout == "False\n"


def test_info_names_the_device_and_what_is_missing(shell):
    lines = dict(line.split(maxsplit=1) for line in shell("info").stdout.splitlines())
    assert "OpenGL 3.3" in lines["Headless"]
    assert lines["Window"].startswith("missing") and "DISPLAY" in lines["Window"]
    assert "apt-get install libegl1" in shell("info", status=1, __EGL_VENDOR_LIBRARY_FILENAMES="none.json").stdout


def test_a_headless_run_has_the_same_hash_seed_each_time_and_keeps_its_status(shell):
    script = shell.write("print(hash('a')); raise SystemExit(3)")
    assert (
        shell("run", "--headless", script, status=3).stdout == shell.python(script, status=3, PYTHONHASHSEED="0").stdout
    )
