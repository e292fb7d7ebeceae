"""glmark2's score through the bridge, as a share of its score on the driver's own legacy GL."""

import os
import re
import statistics
import subprocess

from contenders import CORE_ONLY, HERE, LAYER_RUN
from legacyarrays.toolkits.display import virtual_display

SCENES = HERE.parent / "ci/conformance/glmark2.txt"
SECONDS = 2


def frame_rate(scene, launcher, environment):
    """Runs the scene twice and times the second run, which compiles no shaders."""
    runs = ["--benchmark", f"{scene}:duration=0.3", "--benchmark", f"{scene}:duration={SECONDS}"]
    done = subprocess.run(
        [*launcher, "glmark2", *runs], env=os.environ | environment, capture_output=True, text=True, timeout=120
    )
    times = re.findall(r"FrameTime: ([\d.]+) ms", done.stdout)
    return 1000 / float(times[1]) if len(times) == 2 and not done.returncode else None


def run(chosen):
    """Runs each scene on the driver and then the layer. The score is the mean frame rate. Returns the failures."""
    scenes = [each for each in SCENES.read_text().splitlines() if each[0] != "#" and chosen(f"glmark2/{each}")]
    if not scenes:
        return []
    rates, failures = [], []
    with virtual_display() as display:
        for scene in scenes:
            theirs = frame_rate(scene, [], {"DISPLAY": display})
            ours = frame_rate(scene, LAYER_RUN, CORE_ONLY | {"DISPLAY": display})
            if theirs and ours:
                rates.append((theirs, ours))
                print(f"{ours / theirs:.2f}x glmark2/{scene}", flush=True)
            else:
                failures.append(f"glmark2/{scene}: it did not run on {'the layer' if theirs else 'the driver'}")
    if rates:
        theirs, ours = map(statistics.mean, zip(*rates, strict=True))
        print(f"glmark2's score over {len(rates)} scenes: {ours / theirs:.2f}x  aim 0.85x", flush=True)
    return failures
