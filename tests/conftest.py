import os
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

# Mesa then refuses every legacy call, so a test that passes shows that the layer did the work.
os.environ.update(MESA_GL_VERSION_OVERRIDE="3.3FC", MESA_GLSL_VERSION_OVERRIDE="330")
# The pictures are tiny, so llvmpipe would spend longer on optimizing shaders and waking threads than on drawing.
# The optimizer is left out only on Debian 12, since LLVM 23 aborts on some shaders without it.
if any(path.read_text().startswith("12.") for path in Path("/etc").glob("debian_version")):
    os.environ.setdefault("GALLIVM_PERF", "nopt")
os.environ.setdefault("LP_NUM_THREADS", "1")
# numpy's threads would spin at the start of each of the many processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import hypothesis
import pytest

import legacyarrays
from support import collecting, known_failures, minimum, oracle, sampling, xvfb
from support.scenes import SIZE, check_driver, pixel_projection
from support.shell import Shell

# A background job starts with Ctrl-C ignored, and one under nohup with SIGHUP ignored. The programs to which the tests
# send those signals would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
if hasattr(signal, "SIGHUP"):
    signal.signal(signal.SIGHUP, signal.SIG_DFL)

hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(hypothesis.HealthCheck)
)
hypothesis.settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--cases", choices=["all", "sample"], default="all", help="see tests/support/sampling.py")


def pytest_configure(config):
    if minimum.IS_ON:
        config.pluginmanager.register(minimum.Plugin())


def pytest_pycollect_makemodule(module_path, parent):
    return collecting.Module.from_parent(parent, path=module_path)


def pytest_xdist_auto_num_workers():
    # Many tests wait for another process or for a timeout, so there are more workers than processors.
    return os.cpu_count() + 1


def pytest_collection_modifyitems(config, items):
    known_failures.mark(items)
    if config.getoption("cases") == "sample":
        dropped = set(sampling.left_out(items))
        config.hook.pytest_deselected(items=list(dropped))
        items[:] = [item for item in items if item not in dropped]


@pytest.fixture
def context():
    """A current 64x64 context in which one unit is one pixel."""
    with legacyarrays.headless(SIZE, SIZE) as made:
        pixel_projection()
        yield made
        check_driver(made)


@pytest.fixture(scope="session")
def mesa():
    with oracle.Oracle() as running:
        yield running


@pytest.fixture(scope="session")
def display():
    """The name of a private X display."""
    with xvfb.display() as name:
        yield name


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


@pytest.fixture
def shell(tmp_path):
    return Shell(tmp_path)


@pytest.fixture
def own_cache(tmp_path_factory, monkeypatch):
    """A cache for the compiled bridge: one for all workers, with a space in its name."""
    base = tmp_path_factory.getbasetemp()
    monkeypatch.setenv(
        "XDG_CACHE_HOME", str((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "a cache")
    )
