"""glxgears' frame rate through the bridge, as a share of its rate on the driver's own legacy GL."""

import re
import statistics
import subprocess
import sys

from legacyarrays.native.launch import virtual_display

ROUNDS = 3


def frame_rate(command: list[str]) -> float:
    """The second report, since the first includes the start."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as gears:
        gears.stdout.readline()
        report = gears.stdout.readline()
        gears.terminate()
    return float(re.search(r"([\d.]+) FPS", report)[1])


def main() -> None:
    with virtual_display() as display:
        gears = ["env", f"DISPLAY={display}", "vblank_mode=0", "glxgears"]
        ratios = []
        for _ in range(ROUNDS):
            driver, layer = frame_rate(gears), frame_rate([sys.executable, "-m", "legacyarrays", "run", *gears])
            ratios.append(layer / driver)
            print(f"driver {driver:.0f} frames a second, layer {layer:.0f}")
    print(f"median ratio {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    main()
