"""Starts the processes that draw a scene, on the layer and on its peers.

A worker draws its scene twice, and writes a line with the renderer's name, the picture's bytes, and a line with its
pid. Then, for each line that it reads, it draws a frame and writes a line with the CPU seconds, the wall-clock seconds,
and the bytes of vertices that the layer sent.
"""

import contextlib
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np

from geometry import SIDE

HERE = Path(__file__).resolve().parent
BUILT = HERE.parent / ".venv/bench"
NEWER_PYOPENGL = "4.0.0a8"
# Mesa then refuses every legacy call, so the layer is timed as it runs where there is only a core profile.
CORE_ONLY = {"MESA_GL_VERSION_OVERRIDE": "3.3FC", "MESA_GLSL_VERSION_OVERRIDE": "330"}
DRIVERS = {"noop": {"GALLIUM_NOOP": "true"}, "drawn": {}}
# llvmpipe's threads would add their waiting and waking to the CPU time.
ONE_THREAD = {"LP_NUM_THREADS": "0"}
LAYER_RUN = [sys.executable, "-m", "legacyarrays", "run"]


@cache
def pythons_with_pyopengl():
    """This Python, which has PyOpenGL 3.1.10, and one with the newer PyOpenGL, which is installed on first use."""
    home = BUILT / f"pyopengl-{NEWER_PYOPENGL}"
    python, stamp = home / "bin/python", home / f"installed-numpy-{np.__version__}"
    if not stamp.exists():
        packages = [f"pyopengl=={NEWER_PYOPENGL}", f"pyopengl-accelerate=={NEWER_PYOPENGL}", f"numpy=={np.__version__}"]
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        subprocess.run([python, "-m", "pip", "install", "-q", "--disable-pip-version-check", *packages], check=True)
        stamp.touch()
    return [sys.executable, python]


@cache
def c_worker():
    BUILT.mkdir(parents=True, exist_ok=True)
    sources = [HERE / name for name in ("worker.c", "basic_frames.c", "program_frames.c")]
    subprocess.run(
        ["cc", "-O2", f"-DSIDE={SIDE}", *sources, "-o", BUILT / "worker", "-lglut", "-lGL", "-lm"], check=True
    )
    return BUILT / "worker"


class Worker(contextlib.AbstractContextManager):
    def __init__(self, command, environment):
        self.command = [str(word) for word in command]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(self.command, env=os.environ | environment, **pipes)
        self.renderer = self.line().split(" (")[0].strip()
        self.picture = np.frombuffer(self.process.stdout.read(3 * SIDE * SIDE), np.uint8).reshape(-1, 3).astype(int)
        self.cpu_times, self.clock_times = [], []
        # A C program draws in a different process from its launcher, so the worker reports its own pid.
        self.pid = int(self.line())
        if hasattr(os, "sched_setaffinity"):
            # Every contender's main thread gets the same core, since a virtual machine's cores differ in speed.
            os.sched_setaffinity(self.pid, {min(os.sched_getaffinity(0))})

    def line(self):
        line = self.process.stdout.readline().decode()
        return line or sys.exit(f"{' '.join(self.command)} ended with status {self.process.wait()}")

    def frame(self):
        self.process.stdin.write(b"\n")
        self.process.stdin.flush()
        cpu, clock, self.sent = map(float, self.line().split())
        self.cpu_times.append(cpu)
        self.clock_times.append(clock)

    def peak_mebibytes(self):
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1024

    def __exit__(self, *error):
        self.process.communicate()


def python_worker(contender, *scene, environment=None, python=sys.executable):
    environment = (environment or {}) | (CORE_ONLY if contender == "layer" else {})
    return Worker([python, HERE / "worker.py", contender, *scene], environment)


def peers_and_layer(language, module, scene, environment):
    """Starts each peer, and then the layer."""
    if language == "python":
        for python in pythons_with_pyopengl():
            yield python_worker("driver", module, scene, environment=environment, python=python)
        yield python_worker("layer", module, scene, environment=environment)
    else:
        yield Worker([c_worker(), scene], environment)
        yield Worker([*LAYER_RUN, c_worker(), scene], environment | CORE_ONLY)
