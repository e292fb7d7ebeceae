import os
import subprocess
import sysconfig
import textwrap
from pathlib import Path

import pytest

from support.shell import PROGRAMS

START = """\
import ctypes, legacyarrays
from OpenGL.GL import *
from sdl_windows import middle, open_window, sdl2
"""


@pytest.fixture(scope="session")
def engine(tmp_path_factory):
    """A folder with the extension module `engine`."""
    folder, source = tmp_path_factory.mktemp("engine"), Path(__file__).with_name("engine.c")
    flags = "-Wall", "-Werror", "-shared", "-fPIC", f"-I{sysconfig.get_path('include')}"
    libraries = "-lGL", "-l:libGLU.so.1", "-pthread"
    subprocess.run(["cc", *flags, source, "-o", folder / "engine.so", *libraries], check=True)
    return folder


@pytest.fixture
def variables(display, engine):
    path = os.pathsep.join(filter(None, [str(PROGRAMS), str(engine), os.environ.get("PYTHONPATH")]))
    return {"DISPLAY": display, "PYTHONPATH": path}


@pytest.fixture
def run(shell, variables):
    """Runs the source through the command, which must have nothing to complain of."""

    def running(source, *arguments):
        done = shell(*(arguments or ["run"]), shell.write(START + textwrap.dedent(source)), **variables)
        assert done.stderr == ""
        return done

    return running
