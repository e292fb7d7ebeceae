"""The frame rate of C programs through the bridge, as a share of their rate on the driver's own legacy GL."""

import os
import statistics
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
SAVERS = Path("/usr/libexec/xscreensaver")


@contextmanager
def swap_timer():
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", "-shared", "-fPIC", "-o", f"{folder}/timer.so", HERE / "swap_timer.c"], check=True)
        yield os.environ | {"LD_PRELOAD": f"{folder}/timer.so", "vblank_mode": "0"}


def share(command, environment, turns):
    def rate(*launcher):
        # Told of a later version, some programs use shaders of their own, and so do other work than on the layer.
        chosen = environment if launcher else environment | {"MESA_GL_VERSION_OVERRIDE": "1.5"}
        done = subprocess.run([*launcher, *command], env=chosen, capture_output=True, check=True, timeout=120)
        return float(done.stdout.split()[-1])

    return statistics.median(rate(sys.executable, "-m", "legacyarrays", "run") / rate() for _ in range(turns))


def gears(turns):
    with swap_timer() as environment:
        print(f"glxgears: {share(['glxgears'], environment, turns):.2f}x  aim 0.50x", flush=True)


def savers():
    lines = (HERE.parent / "ci/conformance/savers.txt").read_text().splitlines()
    names = [line for line in lines if line and not line.startswith("#")]
    with swap_timer() as environment:
        options = ["-window", "-geometry", "640x480", "-delay", "0"]
        shares = {name: share([SAVERS / name, *options], environment, 1) for name in names}
    worst = ", ".join(f"{name} {shares[name]:.2f}x" for name in sorted(shares, key=shares.get)[:5])
    print(f"{len(shares)} screen savers: median {statistics.median(shares.values()):.2f}x; worst {worst}")
