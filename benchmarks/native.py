"""The frame rate of C programs through the bridge, as a share of their rate on the driver's own legacy GL."""

import statistics
from pathlib import Path

from contenders import HERE
from players import OUT, TIMER, PlayError, both_sides, differing_share, in_turns

SAVERS = Path("/usr/libexec/xscreensaver")
CONFORMANCE = HERE.parent / "ci/conformance"
WARM_UP_FRAMES, SECONDS, TURNS = 20, 1, 10
MOST_FRAMES_A_TURN = 200


def share(command, *clock):
    """The layer's frame rate over the driver's: the median of alternating turns on the same frames.

    With a fixed clock the last pictures should match, so this also returns the share of their pixels that differ.
    """
    stem = OUT / Path(command[0]).name
    # Disable fixed_clock.c's capture, which would end the program.
    options = {"preload": [TIMER, *clock], "environment": {"CAPTURE_FRAME": "0"}, "one_core": False}
    with both_sides(command, stem, **options) as players:
        in_turns(players, WARM_UP_FRAMES)
        frame_seconds = statistics.median(players[0].times[1:, 1])
        frames = min(max(round(SECONDS / TURNS / frame_seconds), 2), MOST_FRAMES_A_TURN)
        in_turns(players, WARM_UP_FRAMES + TURNS * frames, frames)
        theirs, ours = (each.times[WARM_UP_FRAMES:, 1].reshape(TURNS, frames).sum(axis=1) for each in players)
        # A screen saver may show nothing for a while, so run on until it does.
        for _ in range(TURNS):
            if players[0].picture().getbbox():
                break
            in_turns(players, len(players[0].times) + WARM_UP_FRAMES)
        differing = differing_share(*players, stem) if clock else None
    return statistics.median(theirs / ours), differing


def gears(runs):
    print(f"glxgears: {statistics.median(share(['glxgears'])[0] for _ in range(runs)):.2f}x  aim 0.90x", flush=True)


def savers(chosen):
    """Times the screen savers and returns the failures. A fixed clock and pid make both sides draw the same scene."""
    lines = (CONFORMANCE / "savers.txt").read_text().splitlines()
    shares, failures = {}, []
    for name in (line for line in lines if line and not line.startswith("#") and chosen(f"savers/{line}")):
        command = [SAVERS / name, "-window", "-geometry", "640x480", "-delay", "0"]
        try:
            shares[name], differing = share(command, CONFORMANCE / "fixed_clock.c")
            print(f"{'savers/' + name:32} {shares[name]:.2f}x {differing:7.2%} of pixels differ", flush=True)
        except PlayError as error:
            failures.append(f"savers/{name}: {error}")
    if shares:
        worst = ", ".join(f"{name} {shares[name]:.2f}x" for name in sorted(shares, key=shares.get)[:5])
        median = statistics.median(shares.values())
        print(f"{len(shares)} screen savers: median {median:.2f}x (aim 0.95); worst {worst} (aim 0.5)", flush=True)
    return failures
