"""Times the layer against its peers, in turns, and prints the peer's time over ours. See docs/performance.md."""

import argparse
import compileall
import contextlib
import os
import pickle
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import legacyarrays
import native
from legacyarrays.preload.launch import virtual_display

HERE = Path(__file__).resolve().parent
NO_RASTERIZER = {"GALLIUM_NOOP": "true"}
# The ratios aimed for: with no rasterizer, and with one.
AGAINST_THE_DRIVER = {
    "one_block": (4, 3),
    "one_block_of_tuples": (15, 12),
    "small_blocks": (3, 2.5),
    "array_elements": (3, 2.5),
    "called_lists": (1, 1.5),
    "small_array_draws": (1, 1),
    "static_vertices": (None, 0.95),
    "sprites": (1, 1),
    "text": (1, 1),
    "spheres": (1, 1),
    "stroke_text": (1, 1),
    "colored_lists": (1, 1),
    "small_element_draws": (1, 1),
    "alternating_meshes": (1, 1),
}
AGAINST_MODERNGL = {"static_vertices": 1 / 1.05, "dynamic_vertices": 1 / 1.25}
SCALED = {"one_block": 40_000, "small_array_draws": 2000, "called_lists": 2000, "dynamic_vertices": 100_000}


class Worker(contextlib.AbstractContextManager):
    def __init__(self, *arguments, environment=None):
        command = [sys.executable, HERE / "worker.py", *map(str, arguments)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(command, env=os.environ | (environment or {}), **pipes)
        pixels, self.renderer = pickle.load(self.process.stdout)
        self.picture = np.frombuffer(pixels, np.uint8).reshape(-1, 3).astype(int)
        self.times = []
        if hasattr(os, "sched_setaffinity"):
            # Both contenders' main threads get the same core, since a virtual machine's cores differ in speed.
            os.sched_setaffinity(self.process.pid, {min(os.sched_getaffinity(0))})

    def frame(self):
        self.process.stdin.write(b"\n")
        self.process.stdin.flush()
        seconds, self.sent = pickle.load(self.process.stdout)
        self.times.append(seconds)

    def __exit__(self, *error):
        self.process.communicate()


def in_turns(first, second, turns):
    """The median, over the turns, of the first's time over the second's."""
    for _ in range(turns):
        first.frame()
        second.frame()
    return statistics.median(np.divide(first.times, second.times))


def check_pictures(scene, peer, ours):
    """The rule of the conformance runs."""
    drawn = peer.picture.any(axis=1) | ours.picture.any(axis=1)
    wrong = (np.abs(peer.picture - ours.picture) > 4).any(axis=1)
    if not drawn.any() or wrong.sum() > 0.02 * drawn.sum():
        sys.exit(f"{scene}: the pictures differ at {wrong.sum()} of {drawn.sum()} drawn pixels")


def race(peer_name, scene, aim, turns, environment=None):
    with (
        Worker(peer_name, scene, environment=environment) as peer,
        Worker("layer", scene, environment=environment) as ours,
    ):
        if not environment:
            check_pictures(scene, peer, ours)
        ratio = in_turns(peer, ours, turns)
    times = f"{1000 * statistics.median(peer.times):8.2f} ms {1000 * statistics.median(ours.times):8.2f} ms"
    where = "no rasterizer" if environment else peer.renderer.split(" (")[0]
    print(f"{scene:20} {peer_name:9} {where:14} {times} {ratio:6.2f}x  aim {aim:5.2f}x {ours.sent:9} B", flush=True)


def start_up(turns):
    # pip compiles what it installs, as it has PyOpenGL; a checkout may not have been.
    compileall.compile_dir(Path(legacyarrays.__file__).parent, quiet=1)

    def seconds(contender):
        start = time.perf_counter()
        subprocess.run([sys.executable, HERE / "first_frame.py", contender], check=True)
        return time.perf_counter() - start

    ratio = statistics.median(seconds("driver") / seconds("layer") for _ in range(turns))
    print(f"start to first frame: {ratio:.2f}x  aim 1.00x")


def scaling(scene, count, turns):
    with Worker("layer", scene, 10 * count) as large, Worker("layer", scene, count) as small:
        print(f"{scene}: ten times the work takes {in_turns(large, small, turns):.1f} times as long  aim 12 or less")


@contextlib.contextmanager
def some_display():
    if os.environ.get("DISPLAY"):
        yield
        return
    with virtual_display() as display:
        os.environ["DISPLAY"] = display
        yield


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="run only the benchmarks whose names match")
    parser.add_argument("--turns", type=int, default=15)
    options = parser.parse_args()

    def chosen(name):
        return re.search(options.pattern, name)

    print(f"{'scene':20} {'peer':9} {'drawn by':14} {'peer':>11} {'layer':>11} {'ratio':>7} {'bytes a frame':>23}")
    with some_display():
        for scene in filter(chosen, AGAINST_THE_DRIVER):
            without, with_rasterizer = AGAINST_THE_DRIVER[scene]
            race("driver", scene, with_rasterizer, options.turns)
            if without:
                race("driver", scene, without, options.turns, NO_RASTERIZER)
        for scene in filter(chosen, AGAINST_MODERNGL):
            race("moderngl", scene, AGAINST_MODERNGL[scene], options.turns)
        for scene, count in SCALED.items() if chosen("scaling") else ():
            scaling(scene, count, options.turns)
        if chosen("glxgears"):
            native.gears(options.turns // 3 + 1)
        if chosen("savers"):
            native.savers()
    if chosen("start"):
        start_up(options.turns)


if __name__ == "__main__":
    main()
