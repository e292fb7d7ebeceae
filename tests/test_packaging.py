"""The source archive, the wheel that is built from it, and a checkout whose build is out of date."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
QUICK = {"LEGACYARRAYS_CFLAGS": "-O0 -fno-lto"}
BUILD_EXTENSIONS = ["setup.py", "--quiet", "build_ext"]


@pytest.fixture
def checkout(tmp_path):
    left_out = shutil.ignore_patterns(".*", "__pycache__", "*.so", "*.pyd", "*.egg-info", "build", "dist")
    return shutil.copytree(ROOT, tmp_path / "checkout", ignore=left_out)


def in_checkout(folder, *arguments, **variables):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True)


def test_the_source_archive_builds_a_wheel_that_runs_python_and_c_programs(checkout, shell):
    built = in_checkout(checkout, "-m", "build", "--no-isolation", **QUICK)
    assert built.returncode == 0, built.stdout + built.stderr
    (sources,), (wheel,) = checkout.glob("dist/*.tar.gz"), checkout.glob("dist/*-cp311-abi3-linux_*.whl")
    with tarfile.open(sources) as archive:
        assert {"Makefile", "ci/setup", "tests/conftest.py"} <= {name.partition("/")[2] for name in archive.getnames()}
    beside = [*checkout.glob("shaders/*.*"), *checkout.glob("demos/*.*")]
    inside = [each for each in checkout.glob("legacyarrays/**/*") if each.is_file() and each.suffix not in (".c", ".h")]
    expected = {f"legacyarrays/{path.relative_to(checkout)}" for path in beside}
    expected |= {str(path.relative_to(checkout)) for path in inside if path.suffix != ".pyc"}
    with zipfile.ZipFile(wheel) as archive:
        assert expected <= set(archive.namelist())
        archive.extractall(shell.folder)

    found = shell.python("-c", "from legacyarrays.resources import folder; print(folder('demos'))").stdout
    assert found == f"{shell.folder / 'legacyarrays/demos'}\n"
    assert not shell("demo", "modes", "--headless", "--out", "modes.png").stderr
    assert shell.picture("modes.png").any()
    subprocess.run(["cc", ROOT / "demos/torus.c", "-o", shell.folder / "torus", "-lglut", "-lGL", "-lm"], check=True)
    cache = shell.folder / "cache"
    shell("run", "--headless", "--out", "torus.png", "./torus", XDG_CACHE_HOME=str(cache), CC="no-such-cc")
    assert shell.picture("torus.png").max() > 60
    assert next(cache.rglob("liblegacyarrays.so")).resolve().parent == shell.folder / "legacyarrays/bridge"


def test_with_no_compiler_the_build_names_its_package(checkout):
    done = in_checkout(checkout, *BUILD_EXTENSIONS, CC="no-such-cc")
    assert done.returncode and "no-such-cc is missing" in done.stderr and "Debian: gcc libc6-dev" in done.stderr


def test_with_no_headers_the_build_names_their_package(checkout, tmp_path):
    # setuptools looks where Python was configured to keep them. That folder now lacks them.
    (tmp_path / "sitecustomize.py").write_text(
        "import sysconfig\n"
        f"sysconfig.get_config_vars().update(INCLUDEPY={str(tmp_path)!r}, CONFINCLUDEPY={str(tmp_path)!r})\n"
    )
    done = in_checkout(checkout, *BUILD_EXTENSIONS, PYTHONPATH=str(tmp_path))
    assert done.returncode and "Debian: python3-dev" in done.stderr


def test_a_checkout_that_is_not_built_says_how_to_build_it(checkout):
    assert "has not been built: run `pip install" in in_checkout(checkout, "-c", "import legacyarrays.gl").stderr


@pytest.mark.parametrize("source", ["legacyarrays/core/base/calls.h", "legacyarrays/spec/table.py"])
def test_a_checkout_says_when_its_build_is_stale(checkout, source):
    extension = checkout / "legacyarrays/binding/_core.abi3.so"
    shutil.copyfile(ROOT / extension.relative_to(checkout), extension)
    script, importing = ["-P", "legacyarrays/binding/freshness.py"], ["-c", "import legacyarrays.gl"]
    assert (in_checkout(checkout, *script).returncode, in_checkout(checkout, *importing).stderr) == (0, "")
    os.utime(checkout / source, (0, extension.stat().st_mtime + 1))
    assert in_checkout(checkout, *script).returncode == 1
    assert f"is stale, since {source} has changed" in in_checkout(checkout, *importing).stderr
