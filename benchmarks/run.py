"""Times the layer against its peers, in turns, and prints the peer's time over ours. See docs/performance.md."""

import argparse
import compileall
import contextlib
import os
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import commands
import games
import glmark
import legacyarrays
import native
from contenders import DRIVERS, HERE, peers_and_layer, python_worker, pythons_with_pyopengl
from legacyarrays.toolkits.display import virtual_display

BASIC = "vertices small_blocks elements placed_lists materials switches attribute_stack scene_list"
MESHES = "client_meshes static_meshes"
PROGRAMS = (
    "molecule terrain sprites buffer_meshes nearest_lights atlas_tiles plot_lines lightmapped_surfaces font_lists"
)
FRAMES = {
    ("python", "basic"): f"{BASIC} {MESHES} vertex_tuples numpy_rows placed_arrays matrix_queries list_every_frame",
    ("python", "programs"): f"{PROGRAMS} uniforms",
    ("python", "other"): "static_vertices text stroke_text spheres",
    ("c", "basic"): f"{BASIC} {MESHES} element_strips placed_blocks",
    ("c", "programs"): PROGRAMS,
}
MODULES = {"basic": "basic_frames", "programs": "program_frames", "other": "other_scenes"}
# With no rasterizer Mesa never reads client arrays, so these would be compared with no work at all.
NEED_RASTERIZER = {
    ("c", "client_meshes"),
    ("c", "static_meshes"),
    ("c", "lightmapped_surfaces"),
    ("python", "static_vertices"),
}
# Target speed ratios by language and driver: the geometric mean, and the minimum for any one frame.
AIMS = {("python", "noop"): (4, 1), ("python", "drawn"): (1.5, 0.8), ("c", "noop"): (1, 0.5), ("c", "drawn"): (1, 0.8)}
AGAINST_MODERNGL = {"static_vertices": 1 / 1.05, "dynamic_vertices": 1 / 1.25}
SCALED = [
    ("basic_frames", "vertices", 40_000),
    ("basic_frames", "placed_arrays", 2000),
    ("basic_frames", "placed_lists", 2000),
    ("other_scenes", "dynamic_vertices", 100_000),
]
failures = []


def in_turns(workers, turns):
    for _ in range(turns):
        for worker in workers:
            worker.frame()


def median_ratio(first, second):
    return statistics.median(np.divide(first, second))


def check_pictures(name, peer, ours):
    """Records a failure if the pictures differ, with the conformance runs' tolerances."""
    drawn = peer.picture.any(axis=1) | ours.picture.any(axis=1)
    wrong = (np.abs(peer.picture - ours.picture) > 4).any(axis=1)
    if not drawn.any() or wrong.sum() > 0.02 * drawn.sum():
        failures.append(f"{name}: the pictures differ at {wrong.sum()} of {drawn.sum()} drawn pixels")


def race(language, group, driver, scene, turns):
    """Times one frame, and returns the ratio of the faster peer's CPU time to the layer's."""
    name = f"{language}/{group}/{driver}/{scene}"
    with contextlib.ExitStack() as stack:
        workers = [*map(stack.enter_context, peers_and_layer(language, MODULES[group], scene, DRIVERS[driver]))]
        *peers, ours = workers
        for peer in peers if driver == "drawn" else ():
            check_pictures(name, peer, ours)
        in_turns(workers, turns)
    ratio = min(median_ratio(peer.cpu_times, ours.cpu_times) for peer in peers)
    *theirs, our_time = [f"{1000 * statistics.median(worker.cpu_times):8.2f}" for worker in workers]
    sent = f"{ours.sent:9.0f} B" * (language == "python")
    print(f"{name:43} {' '.join(theirs):>17} ms {our_time} ms {ratio:6.2f}x {sent:11} {ours.renderer}", flush=True)
    return ratio


def frames(chosen, turns):
    """Times the chosen frames, and yields a summary line for each set."""
    heading = f"{'frame':43} {'peers, CPU time':>20} {'layer':>11} {'ratio':>7} {'sent':>11}\n"
    for (language, group), names in FRAMES.items():
        for driver in DRIVERS:
            prefix = f"{language}/{group}/{driver}"
            scenes = [each for each in names.split() if driver == "drawn" or (language, each) not in NEED_RASTERIZER]
            if not (picked := [each for each in scenes if chosen(f"{prefix}/{each}")]):
                continue
            print(heading, end="")
            heading, ratios = "", {each: race(language, group, driver, each, turns) for each in picked}
            worst, (mean_aim, least) = min(ratios, key=ratios.get), AIMS[language, driver]
            mean = f"geometric mean {statistics.geometric_mean(ratios.values()):.2f}x"
            mean += f" (aim {mean_aim})" * (group != "other")
            yield (
                f"{prefix}, {len(ratios)} of {len(scenes)} frames: {mean};"
                f" worst {worst} {ratios[worst]:.2f}x (aim {least})"
            )


def against_moderngl(scene, aim, turns):
    with (
        python_worker("moderngl", "other_scenes", scene) as peer,
        python_worker("layer", "other_scenes", scene) as ours,
    ):
        check_pictures(scene, peer, ours)
        in_turns([peer, ours], turns)
    ratio = median_ratio(peer.clock_times, ours.clock_times)
    print(f"{scene} against moderngl by hand: {ratio:.2f}x  aim {aim:.2f}x  {ours.sent:.0f} B a frame", flush=True)


def under_sdl2(driver, turns):
    scene, environment = ("basic_frames", "small_blocks", 200), DRIVERS[driver] | {"BENCH_TOOLKIT": "sdl2"}
    with (
        python_worker("driver", *scene, environment=environment) as peer,
        python_worker("layer", *scene, environment=environment) as ours,
    ):
        if driver == "drawn":
            check_pictures("sdl2", peer, ours)
        in_turns([peer, ours], 10 * turns)
    ratio = median_ratio(peer.cpu_times, ours.cpu_times)
    print(f"sdl2/{driver}: 200 small quads and a swap, against PyOpenGL 3.1.10: {ratio:.2f}x  aim 1.00x", flush=True)


def scaling(module, scene, count, turns):
    with (
        python_worker("layer", module, scene, 10 * count) as large,
        python_worker("layer", module, scene, count) as small,
    ):
        in_turns([large, small], turns)
    ratio = median_ratio(large.clock_times, small.clock_times)
    print(f"{scene}: ten times the work takes {ratio:.1f} times as long  aim 12 or less", flush=True)


def memory(driver):
    def measured(contender):
        scene = "other_scenes", "dynamic_vertices", 10_000_000
        with python_worker(contender, *scene, environment=DRIVERS[driver]) as worker:
            return worker, worker.peak_mebibytes()

    (peer, theirs), (layer, ours) = measured("driver"), measured("layer")
    if driver == "drawn":
        check_pictures("memory", peer, layer)
    peaks = f"{ours:.0f} MiB against the driver's {theirs:.0f}"
    print(
        f"memory/{driver}: ten million vertices peak at {peaks}: {ours / theirs:.2f} times  aim 2 or less", flush=True
    )


def start_up(turns):
    # Byte-compile the layer first, for fairness: pip did so for PyOpenGL, but a checkout may not be compiled.
    compileall.compile_dir(Path(legacyarrays.__file__).parent, quiet=1)

    def seconds(contender, python=sys.executable):
        start = time.perf_counter()
        subprocess.run([python, HERE / "first_frame.py", contender], check=True)
        return time.perf_counter() - start

    pythons = pythons_with_pyopengl()
    times = [[*(seconds("driver", python) for python in pythons), seconds("layer")] for _ in range(turns)]
    *peers, ours = zip(*times, strict=True)
    print(f"start to first frame: {min(median_ratio(peer, ours) for peer in peers):.2f}x  aim 1.00x")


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
    names = (
        "python|c/basic|programs|other/noop|drawn/FRAME, moderngl/SCENE, scaling, sdl2, memory,"
        " commands/c|python/COMMAND,"
        " glxgears, savers/SAVER, glmark2/SCENE, games/GAME, start; and only if the pattern says traces,"
        " traces/GAME/noop|drawn"
    )
    parser.add_argument("pattern", nargs="?", default="", help=f"run only the benchmarks whose names match: {names}")
    parser.add_argument("--turns", type=int, default=15)
    options = parser.parse_args()

    def chosen(name):
        return re.search(options.pattern, name)

    with some_display():
        for summary in list(frames(chosen, options.turns)):
            print(summary, flush=True)
        for scene, aim in AGAINST_MODERNGL.items():
            if chosen(f"moderngl/{scene}"):
                against_moderngl(scene, aim, options.turns)
        for scene in SCALED if chosen("scaling") else ():
            scaling(*scene, options.turns)
        for driver in DRIVERS:
            if chosen(f"sdl2/{driver}"):
                under_sdl2(driver, options.turns)
            if chosen(f"memory/{driver}"):
                memory(driver)
        failures.extend(commands.run(chosen))
    if chosen("glxgears"):
        native.gears(options.turns // 3 + 1)
    failures.extend(native.savers(chosen))
    failures.extend(glmark.run(chosen))
    failures.extend(games.run(chosen, with_traces="traces" in options.pattern))
    if chosen("start"):
        start_up(options.turns)
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
