"""Plays Debian's games on Mesa's own legacy GL and on the layer, and compares their CPU time and their pictures."""

import os
import shlex
import shutil
import stat
from pathlib import Path
from typing import NamedTuple

import numpy as np

from contenders import BUILT, DRIVERS, HERE, ONE_THREAD
from players import OUT, TIMER, PlayError, both_sides, differing_share, in_turns, player

CLOCK = HERE / "game_clock.c"
AIM = 1.25


class Game(NamedTuple):
    command: str
    first: int  # the frame at which play has begun, and timing starts
    last: int
    inputs: tuple[tuple[int, str], ...] = ()  # frame numbers, each with an xdotool command
    settings: dict[str, str] | None = None  # files to create in HOME, with their text
    can_be_recorded: bool = True


def keys(name, *frames):
    return tuple((frame, f"key {name}") for frame in frames)


_OPENARENA = (
    "/usr/games/openarena +set cl_renderer opengl1 +set net_enabled 0 +set s_initsound 0 +set r_fullscreen 0"
    " +set r_mode 1 +set r_primitives {} +set timedemo 1 +demo demo088-test1"
)
GAMES = {
    "openarena": Game(_OPENARENA.format(0), 60, 260),
    "openarena-elements": Game(_OPENARENA.format(1), 60, 260),
    "foobillardplus": Game("/usr/games/foobillardplus --geometry 400x300", 30, 180, keys("space", 10)),
    "pinball": Game(
        "/usr/games/pinball -size 400 300 -nosound",
        80,
        280,
        (*keys("Down", 1), *keys("Return", 2, 3, 5), *keys("Up", 4), (20, "keydown Return"), (70, "keyup Return")),
    ),
    "extremetuxracer": Game(
        "/usr/games/etr",
        60,
        210,
        keys("Return", 10, 14, 18, 22, 30),
        {".etr/options": "[fullscreen] 0\n[res_type] 1\n"},
        can_be_recorded=False,  # apitrace crashes as it copies one of the game's arrays
    ),
    "geomview": Game(
        "/usr/bin/geomview -nopanels klein8 -c '(transform-incr world world focus rotate 0.02 0.03 0)'", 20, 220
    ),
    "neverball": Game(
        "/usr/games/neverball -r /usr/share/games/neverball/gui/demo1.nbr",
        80,
        200,
        settings={".neverball/neverballrc": "width 400\nheight 300\n"},
    ),
    "chromium-bsu": Game("/usr/games/chromium-bsu --window --vidmode 0 --noaudio", 100, 400, keys("Return", 10)),
    "crack-attack": Game("/usr/games/crack-attack --solo --res 400", 200, 500, keys("k", 5)),
}


def command_of(game):
    program, *arguments = shlex.split(game.command)
    if not os.path.exists(program):
        raise PlayError(f"{program} is missing: ci/packages/bench.txt lists the packages")
    if Path(program).stat().st_mode & stat.S_ISGID:
        # The loader ignores LD_PRELOAD for a setgid program, so run a plain copy.
        (BUILT / "games").mkdir(parents=True, exist_ok=True)
        program = shutil.copyfile(program, BUILT / "games" / Path(program).name)
        program.chmod(0o755)
    return [program, *arguments]


def play(players, game):
    for each in players if game.inputs else ():
        # With no window manager, nothing else keeps the window on the screen and gives it the keyboard.
        each.xdotool(*shlex.split("search --onlyvisible --maxdepth 1 --name '' windowmove %@ 0 0 windowfocus %@"))
    for frame, words in sorted(game.inputs):
        in_turns(players, frame)
        for each in players:
            each.xdotool(*words.split())
    in_turns(players, game.last)


def race(name, command, game, preload, driver="drawn"):
    """Prints a row, and returns the ratio of the layer's CPU time to Mesa's during play."""
    stem = OUT / name.partition("/")[2].replace("/", ".")
    environment = ONE_THREAD | DRIVERS[driver]
    with both_sides(command, stem, preload=preload, environment=environment, settings=game.settings) as players:
        play(players, game)
        differing = f"{differing_share(*players, stem):8.2%}" if driver == "drawn" else ""
    times = 1000 * np.array([each.times[:, 0] for each in players])
    loading, playing = times[:, : game.first], times[:, game.first :]
    np.savetxt(f"{stem}.csv", times.T, "%.3f", ",", header="CPU ms of each frame: Mesa, layer")
    ratio, typical = playing[1].sum() / playing[0].sum(), np.median(playing[1] / playing[0])
    columns = [
        "{:7.2f} {:7.2f}".format(*playing.mean(axis=1)),
        f"{ratio:6.2f} {typical:6.2f}",
        "{:7.0f} {:6.0f}".format(*playing.max(axis=1)),
        "{:7.1f} {:5.1f}".format(*loading.sum(axis=1) / 1000),
    ]
    print(f"{name:32}", *columns, differing, flush=True)
    return ratio


def record(name, game):
    """Returns an apitrace recording of the game on Mesa, making it on first use."""
    trace = OUT / f"{name}.trace"
    if not trace.exists():
        partial = trace.with_suffix(".partial")
        command = ["apitrace", "trace", "-o", partial, *command_of(game)]
        options = {"preload": [TIMER, CLOCK], "environment": ONE_THREAD, "log": OUT / f"{name}.record.log"}
        with player(command, on_layer=False, settings=game.settings, **options) as recorder:
            play([recorder], game._replace(last=game.last + 2))
            # apitrace flushes its trace when the program aborts.
            recorder.abort()
        partial.rename(trace)
    return trace


def benchmarks(name, game):
    """Yields each of a game's benchmarks, as a name and a function that runs it."""

    def replay(label, driver):
        return race(label, ["glretrace", "-b", record(name, game)], game._replace(inputs=()), [TIMER], driver)

    yield f"games/{name}", lambda label: race(label, command_of(game), game, [TIMER, CLOCK])
    for driver in DRIVERS if game.can_be_recorded else ():
        yield f"traces/{name}/{driver}", lambda label, driver=driver: replay(label, driver)


def run(chosen, with_traces):
    """Runs the chosen benchmarks, and returns the failures."""
    picked = [
        (label, function)
        for name, game in GAMES.items()
        for label, function in benchmarks(name, game)
        if chosen(label) and (with_traces or label.startswith("games/"))
    ]
    if not picked:
        return []
    print(f"{'':32} {'ms a frame':>15} {'layer / Mesa':>13} {'longest, ms':>14} {'loading, s':>13} {'pixels':>8}")
    print(f"{'':32}    Mesa   layer    all median    Mesa  layer    Mesa layer   differ")
    ratios, failures = {}, []
    for label, function in picked:
        try:
            ratios[label] = function(label)
        except PlayError as error:
            print(f"{label:32} {error}", flush=True)
            failures.append(f"{label}: {error}")
    if live := {label: ratio for label, ratio in ratios.items() if label.startswith("games/")}:
        worst = max(live, key=live.get)
        print(f"the worst, {worst}, takes {live[worst]:.2f} times Mesa's CPU time  aim {AIM} or less")
    print(f"pictures, logs, traces and each frame's time: {OUT}", flush=True)
    return failures
