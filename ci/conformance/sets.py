"""How each set's cases are run.

A set's function takes the results folder, and returns the function that runs a case.
"""

import importlib.util
import re
import shlex
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from judging import CORE_ONLY, HERE, Environment, Verdict, compare, run

Judge = Callable[[str, Path, Environment], Verdict]
LAYER_RUN = [sys.executable, "-m", "legacyarrays", "run"]
# Reporting OpenGL 1.5 makes a screen saver take its fixed-function path on both sides.
OLD_DRIVER = {"MESA_GL_VERSION_OVERRIDE": "1.5"}
OLD_LAYER = {"LEGACYARRAYS_GL_VERSION": "1.5"}


def debian_file(package: str, ending: str) -> Path:
    files = subprocess.check_output(["dpkg", "-L", package], text=True).splitlines()
    return Path(next(each for each in files if each.endswith(ending)))


def piglit(out: Path) -> Judge:
    """Piglit's tests. A skip counts as a failure."""
    tests = debian_file("piglit", "/piglit/bin")
    settings = CORE_ONLY | {"PIGLIT_SOURCE_DIR": str(tests.parent), "PIGLIT_PLATFORM": "glx"}

    def judge(case: str, stem: Path, display: Environment) -> Verdict:
        test, *arguments = shlex.split(case)
        given = [tests.parent / each if each.startswith(("tests/", "generated_tests/")) else each for each in arguments]
        status, output = run([*LAYER_RUN, tests / test, *given, "-auto"], display | settings, 120)
        stem.with_suffix(".log").write_text(output)
        results = re.findall(r'PIGLIT: \{"result": "(\w+)"', output)
        if not results or status not in (0, 1):
            return Verdict(False, f"no result, exit {status}", finished=False)
        return Verdict(status == 0 and results[-1] == "pass", results[-1])

    return judge


def glmark2(out: Path) -> Judge:
    """glmark2's own one-pixel validation of each scene. A scene may fail only if it fails on Mesa's legacy GL too."""

    def judge(case: str, stem: Path, display: Environment) -> Verdict:
        command, results = ["glmark2", "--validate", "--benchmark", case], {}
        for side, launcher, settings in ("reference", [], {}), ("layer", LAYER_RUN, CORE_ONLY):
            status, output = run([*launcher, *command], display | settings, 120)
            stem.with_suffix(f".{side}.log").write_text(output)
            if status != 0 or not (found := re.search(r"Validation: (\w+)", output)):
                return Verdict(False, f"{side}: no result, exit {status}", finished=False)
            results[side] = found[1]
        passed = results["layer"] in ("Success", results["reference"])
        return Verdict(passed, f"{results['layer']}, and {results['reference']} on Mesa")

    return judge


def savers(out: Path) -> Judge:
    """Frame 30 of xscreensaver's programs, on Mesa's own legacy GL and on the layer."""
    folder, clock = debian_file("xscreensaver-gl", "/libexec/xscreensaver"), out / "fixed_clock.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", clock, HERE / "fixed_clock.c"], check=True)

    def judge(case: str, stem: Path, display: Environment) -> Verdict:
        def render(path: Path, through_layer: bool, environment: Environment) -> tuple[int | None, str]:
            command = [*LAYER_RUN * through_layer, folder / case, "-window", "-geometry", "320x240", "-delay", "0"]
            capture = {"LD_PRELOAD": str(clock), "CAPTURE_FRAME": "30", "CAPTURE_PPM": str(path)}
            return run(command, display | (environment | OLD_LAYER if through_layer else OLD_DRIVER) | capture, 120)

        return compare(render, stem)

    return judge


def programs(out: Path) -> Judge:
    """Frame 5 of PyOpenGL's demos, on Mesa's own legacy GL and on the layer."""
    package = importlib.util.find_spec("OpenGL_Demo")
    if package is None or not package.submodule_search_locations:
        sys.exit("The programs need the package PyOpenGL-Demo")
    folder = Path(package.submodule_search_locations[0])

    def judge(case: str, stem: Path, display: Environment) -> Verdict:
        script, *arguments = shlex.split(case)

        def render(path: Path, through_layer: bool, environment: Environment) -> tuple[int | None, str]:
            capture = [sys.executable, HERE / "capture.py", *["--layer"] * through_layer, path, "5"]
            return run([*capture, folder / script, *arguments], display | environment | {"PYTHONHASHSEED": "0"}, 60)

        return compare(render, stem)

    return judge


class Set(NamedTuple):
    make_judge: Callable[[Path], Judge]
    quick_step: int = 3  # a quick run takes one case in this many


SETS = {
    "piglit": Set(piglit),
    "piglit2": Set(piglit, 13),
    "piglit3": Set(piglit, 9),
    "glmark2": Set(glmark2, 11),
    "savers": Set(savers),
    "programs": Set(programs),
}
