"""However a Python program is started, it gets the layer, and its own modules."""

import ast
import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from legacyarrays.preload.startup import child

LAYER = "3.3 legacyarrays\n"
DRAW = "import painter; painter.draw(9)"
RECORD = ("run", "--headless", "--frames", 2, "--out", "last.png")
FILES = {
    "main.py": DRAW,
    "bin/viewer": "#!PYTHON \nPAINTER\ndraw(9)",
    "package/__init__.py": "PAINTER",
    "package/__main__.py": "from . import draw\ndraw(9)",
    "package/inner/__main__.py": "from package import draw\ndraw(9)",
    "start.sh": "#!/bin/sh\nPYTHONPATH=/none PYTHON main.py\nexit $?",
    "again.py": "import os, sys; os.execv(sys.executable, [sys.executable, 'main.py'])",
}
WAYS = {
    "command": ["viewer"],
    "module": ["-m", "package"],
    "package": ["package"],
    "inner package": ["package/inner/"],
    "python": [sys.executable, "-u", "-X", "dev", "-Wignore", "main.py"],
    "python -m": [sys.executable, "-m", "package"],
    "python -c": [sys.executable, "-c", DRAW],
    "standard input": ["sh", "-c", '"$0" < main.py', sys.executable],
    "shell script": ["./start.sh"],
    "exec": ["again.py"],
    "nested": [sys.executable, "-m", "legacyarrays", "run", "main.py"],
    "nested in one process": ["-m", "legacyarrays", "run", "main.py"],
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_is_recorded_on_the_layer(shell, project, way):
    project(FILES)
    done = shell(*RECORD, *WAYS[way], PATH=f"{shell.folder}/bin:{os.environ['PATH']}")
    assert (done.stdout, done.stderr) == (LAYER, "")
    assert shell.picture("last.png")[0, 0, 0] == 2


@pytest.mark.parametrize("way", ["module", "python -c", "exec"])
def test_a_report_has_the_standard_output_to_itself(shell, project, way):
    project(FILES)
    done = shell("report", "--json", *WAYS[way])
    calls = {use["call"]: use["line"] for each in json.loads(done.stdout)["features"] for use in each["uses"]}
    assert calls["glRectf"] == 11
    assert done.stderr == LAYER


LOOK = "import sys; print(sys.argv, sys.path, __name__, __file__, __spec__ and __spec__.name, sorted(globals())); 1 / 0"


@pytest.mark.parametrize("arguments", [["-m", "tool", "-m", "--frames"], ["tool"], ["-m", "tool.missing"]])
def test_a_module_sees_what_python_shows_it(shell, project, arguments):
    project({"tool/__init__.py": "import sys; print(sys.argv)", "tool/__main__.py": LOOK})
    ours, pythons = shell("run", *arguments, status=1), shell.python(*arguments, status=1)
    assert (ours.stdout, ours.stderr) == (pythons.stdout, pythons.stderr)


def test_a_package_that_python_can_run_keeps_its_folder_on_the_path(shell, project):
    main = "try:\n    from . import near\nexcept ImportError:\n    import near\nprint(near.__name__)"
    project({"app/__init__.py": "", "app/near.py": "", "app/__main__.py": main})
    assert shell("run", "app").stdout == "near\n"


OWN = "queue token random types select copy signal platform json string inspect datetime struct click".split()  # noqa: SIM905
USE_OWN = f"""
PAINTER
def check(names):
    assert all(__import__(name).is_own for name in names)
def main():
    check({OWN[::2]})
    draw(1)
    from OpenGL.GLU import gluNewTess
    from OpenGL.arrays import vbo
    gluNewTess()
    check({OWN})
"""


@pytest.mark.parametrize("way", [[], [sys.executable], ["sh", "-c", '"$0" "$1"; true', sys.executable]])
def test_a_programs_own_modules_win_and_leave_the_layer_whole(shell, project, way):
    project({"own/main.py": USE_OWN + "main()", **{f"own/{name}.py": "is_own = True" for name in OWN}})
    done = shell("run", "--headless", "--out", "last.webp", "--export", "last.glb", *way, "own/main.py")
    assert (done.stdout, done.stderr) == (LAYER, "")
    assert shell.picture("last.webp")[0, 0, 0] == 1


def test_the_launcher_is_not_upset_by_modules_in_the_working_folder(shell, project):
    names = ["token", "random", "queue", "click"]
    project({"main.py": f"import {', '.join(names)}\nprint(token.x, random.x, queue.x, click.x)\n{DRAW}"})
    project({f"{name}.py": "x = 1" for name in names})
    assert shell(*RECORD, "main.py").stdout == "1 1 1 1\n" + LAYER


@pytest.mark.parametrize("flag", ["-I", "-E", "-S"])
def test_a_python_that_ignores_the_environment_gets_the_layer_at_its_first_context(shell, project, flag):
    done = shell("run", "--out", "last.png", sys.executable, flag, "egl_painter.py")
    assert (done.stdout, done.stderr) == (LAYER, "")
    assert shell.picture("last.png")[0, 0, 0] == 255


@pytest.fixture
def other_python(shell):
    """The interpreter of an environment that has no packages."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", shell.folder / "other"], check=True)
    return shell.folder / "other/bin/python"


def test_a_command_of_another_environment_runs_there_and_borrows_the_layer(shell, project, other_python):
    project({"other/bin/viewer": f"#!{other_python}\nimport sys\nprint(sys.prefix)\nPAINTER\ndraw(9)"})
    done = shell(*RECORD, "viewer", PATH=f"{other_python.parent}:{os.environ['PATH']}")
    assert (done.stdout, done.stderr) == (f"{shell.folder / 'other'}\n{LAYER}", "")


def test_a_python_that_cannot_load_the_layer_goes_on_and_is_told_of_once_if_it_draws(shell, project, other_python):
    (packages,) = shell.folder.glob("other/lib/*/site-packages")
    project({packages / "numpy-1.20.0.dist-info/METADATA": "Name: numpy\nVersion: 1.20.0\n"})
    assert shell("run", other_python, "-c", "print(1)").stderr == ""
    done = shell("run", "sh", "-c", '"$0" egl_painter.py && "$0" egl_painter.py', other_python)
    assert done.stdout.count("Mesa") == 2
    (line,) = done.stderr.splitlines()
    assert str(other_python) in line and "numpy 1.20.0 is too old" in line and "Install legacyarrays" in line
    assert shell("run", other_python, "-c", "import OpenGL", status=1).stderr.startswith(line)


def test_another_environment_is_held_to_the_packages_own_requirements():
    required = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]["dependencies"]
    assert {f"{name}>={major}.{minor}" for name, (major, minor) in child._OLDEST.items()} <= set(required)


def test_an_old_python_can_read_the_file_that_tells_of_it():
    source = Path(child.__file__).with_name("sitecustomize.py").read_text()
    nodes = list(ast.walk(ast.parse(source, feature_version=(3, 4))))
    assert not [node for node in nodes if getattr(node, "annotation", None) or getattr(node, "returns", None)]


def test_pytest_runs_its_tests_on_the_layer(shell, project):
    project({"test_it.py": "import painter\ndef test_it(capsys):\n    painter.draw()\n"})
    done = shell("run", "--headless", "-m", "pytest", "-qs", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    assert LAYER in done.stdout and "1 passed" in done.stdout


def test_pytest_has_no_warning_to_make_an_error_of(shell):
    shell.write("import OpenGL.GL\ndef test(): assert OpenGL.GL.__spec__.origin == 'legacyarrays'", "test_a.py")
    assert "1 passed in" in shell("run", "-m", "pytest", "-q", "-W", "error").stdout


def test_a_script_may_choose_its_own_temporary_folder(shell):
    script = shell.write("import os, tempfile\nos.environ['TMPDIR'] = os.getcwd()\nprint(tempfile.gettempdir())")
    assert shell("run", script).stdout == f"{shell.folder}\n"


def test_a_script_runs_where_no_cache_can_be_written(shell):
    launcher = """
        import tempfile
        from legacyarrays.cli import main
        def fail(*arguments, **named):
            raise FileNotFoundError
        tempfile.gettempdir = tempfile.mkdtemp = fail
        main()
    """
    script, cache = shell.write("print('ran')"), str(shell.folder)
    assert shell.python(shell.write(launcher, "full_disk.py"), "run", script, XDG_CACHE_HOME=cache).stdout == "ran\n"


def test_a_missing_toolkit_is_an_import_error_beside_an_old_style_finder(shell):
    script = shell.write("""
        import sys, types
        sys.meta_path.append(types.SimpleNamespace(find_module=lambda name, path: None))
        import sfml
    """)
    assert "ModuleNotFoundError" in shell("run", script, status=1).stderr
