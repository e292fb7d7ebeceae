"""The frame rate of C programs through the bridge, as a share of their rate on the driver's own legacy GL."""

import contextlib
import statistics
from pathlib import Path

from contenders import HERE
from players import OUT, TIMER, in_turns, player

SAVERS = Path("/usr/libexec/xscreensaver")
CONFORMANCE = HERE.parent / "ci/conformance"
WARM_UP_FRAMES, SECONDS, TURNS = 20, 1, 10
MOST_FRAMES_A_TURN = 200


def share(command, *clock):
    """Both sides draw the same frames, in turns, for about a second. The median turn counts."""
    name = Path(command[0]).name
    # The fixed clock would end the program at the frame that it captures.
    options = {"preload": [TIMER, *clock], "environment": {"CAPTURE_FRAME": "0"}, "one_core": False}
    with contextlib.ExitStack() as stack:
        players = [
            stack.enter_context(player(command, on_layer=side == "layer", log=OUT / f"{name}.{side}.log", **options))
            for side in ("mesa", "layer")
        ]
        in_turns(players, WARM_UP_FRAMES)
        frame_seconds = statistics.median(players[0].times[1:, 1])
        frames = min(max(round(SECONDS / TURNS / frame_seconds), 2), MOST_FRAMES_A_TURN)
        in_turns(players, WARM_UP_FRAMES + TURNS * frames, frames)
    theirs, ours = (each.times[WARM_UP_FRAMES:, 1].reshape(TURNS, frames).sum(axis=1) for each in players)
    return statistics.median(theirs / ours)


def gears(runs):
    print(f"glxgears: {statistics.median(share(['glxgears']) for _ in range(runs)):.2f}x  aim 0.90x", flush=True)


def savers(chosen):
    """With the conformance runs' fixed clock and pid, both sides choose the same scene."""
    lines = (CONFORMANCE / "savers.txt").read_text().splitlines()
    shares = {}
    for name in (line for line in lines if line and not line.startswith("#") and chosen(f"savers/{line}")):
        command = [SAVERS / name, "-window", "-geometry", "640x480", "-delay", "0"]
        shares[name] = share(command, CONFORMANCE / "fixed_clock.c")
        print(f"{'savers/' + name:32} {shares[name]:.2f}x", flush=True)
    if shares:
        worst = ", ".join(f"{name} {shares[name]:.2f}x" for name in sorted(shares, key=shares.get)[:5])
        median = statistics.median(shares.values())
        print(f"{len(shares)} screen savers: median {median:.2f}x (aim 0.95); worst {worst} (aim 0.5)", flush=True)
