import os
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def compile_c(tmp_path_factory):
    def build(source, *flags):
        program = tmp_path_factory.mktemp("c") / "program"
        if isinstance(source, str):
            program.with_suffix(".c").write_text(source)
            source = program.with_suffix(".c")
        subprocess.run(["cc", "-Wall", "-Werror", f"-I{HERE}", source, "-o", program, *flags], check=True)
        return program

    return build


@pytest.fixture(scope="session")
def cases(compile_c):
    return compile_c(HERE / "cases.c", "-lGL", "-lEGL", "-lX11", "-lm", "-pthread")


@pytest.fixture
def cli(display):
    def run(*arguments, status=0, **variables):
        done = subprocess.run(
            [sys.executable, "-m", "legacyarrays", *map(str, arguments)],
            env=os.environ | {"DISPLAY": display} | variables,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def on_mesa(display):
    """The output of a program on Mesa's own legacy GL."""

    def run(*command):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("MESA_GL")}
        return subprocess.check_output(command, env=environment | {"DISPLAY": display}, text=True, timeout=60)

    return run


@pytest.fixture
def inside(tmp_path):
    """Variables that make the Python inside a C program run some code first."""

    def variables(code):
        guarded = f"import os\nif 'LEGACYARRAYS_NATIVE' in os.environ:\n    exec({code!r}, {{}})\n"
        (tmp_path / "sitecustomize.py").write_text(guarded)
        return {"PYTHONPATH": os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))}

    return variables
