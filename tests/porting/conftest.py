import ctypes
import os
import subprocess
import sys
import textwrap

import moderngl
import pytest

from support.scenes import SIZE


@pytest.fixture
def gpu():
    """A current moderngl context, with a cleared framebuffer bound."""
    made = moderngl.create_context(standalone=True, backend="egl")
    made.simple_framebuffer((SIZE, SIZE)).use()
    made.clear()
    yield made
    made.release()
    ctypes.CDLL("libEGL.so.1").eglReleaseThread()


@pytest.fixture
def python(tmp_path):
    """Runs Python in the test's folder, with `source` there as program.py."""

    def run(*arguments, source=None, status=0, **environment):
        if source:
            (tmp_path / "program.py").write_text(textwrap.dedent(source).lstrip("\n"))
        variables = os.environ | {"PYTHONHASHSEED": "0"} | environment
        variables = {name: value for name, value in variables.items() if value is not None}
        command = [sys.executable, *map(str, arguments or ["program.py"])]
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=120)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run
