"""An extension that waits for its own thread does not hang, even if it keeps Python's lock meanwhile."""

import subprocess
from pathlib import Path

import pytest

RELEASING, KEEPING = "CDLL", "PyDLL"


@pytest.mark.parametrize(
    ("starting", "stopping", "core", "is_served", "is_told"),
    [
        (RELEASING, RELEASING, False, True, False),
        (RELEASING, KEEPING, True, False, False),
        (RELEASING, KEEPING, False, True, True),
        (KEEPING, KEEPING, False, False, True),
    ],
)
def test_a_render_thread(shell, starting, stopping, core, is_served, is_told):
    source = Path(__file__).with_name("render_thread.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", "a.so", "-lEGL", "-lGL"], cwd=shell.folder, check=True)
    script = shell.write(f"from ctypes import *\n{starting}('./a.so').start({core})\n{stopping}('./a.so').stop()")
    done = shell("run", script)
    assert done.stdout.startswith(("3.", "4."))
    assert ("legacyarrays" in done.stdout) == is_served
    assert ["keeps Python's lock" in line for line in done.stderr.splitlines()] == [True] * is_told
