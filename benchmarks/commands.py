"""Times a loop around every GL command, on the layer and on Mesa's own legacy GL, and lists the slowest first.

A worker reads a step's number and a count on a line. It repeats the step that often, and answers with the CPU seconds,
or with an error.
"""

import contextlib
import os
import statistics
import subprocess
import sys

from command_recipes import NEVER_VALID, RECIPES, STAND_INS
from command_sources import TURNS_IN_A_LOOP, C, Python, source
from contenders import BUILT, CORE_ONLY, HERE, LAYER_RUN, ONE_THREAD, pythons_with_pyopengl
from geometry import SIDE
from legacyarrays.commands import COMMANDS
from legacyarrays.spec.registry.prototypes import ALIASES

BATCH_SECONDS, BATCHES = 0.003, 3
OUTLIER = 0.5


class LoopError(Exception):
    pass


class Stepper(contextlib.AbstractContextManager):
    def __init__(self, label, command, environment):
        self.label, self.command, self.environment = label, command, os.environ | ONE_THREAD | environment
        self.process = None

    def step(self, number, count=0):
        if not self.process:
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self.process = subprocess.Popen(self.command, env=self.environment, text=True, **pipes)
            self.step(0)
        print(number, count, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline().strip()
        try:
            return float(answer)
        except ValueError:
            # Restart the worker for the next loop, since the failed step may have left any state behind.
            self.__exit__()
            message = f"{self.label}: {answer[:200] or 'it crashed'}"
            raise (LoopError if number else SystemExit)(message) from None

    def prepare(self, index):
        """Sets a loop up, lets it compile its shaders, and finds the count that fills a batch."""
        self.loop, self.count = 2 * index + 3, 1
        for number in 1, self.loop - 1:
            self.step(number)
        self.step(self.loop, 2)
        while (seconds := self.step(self.loop, self.count)) < BATCH_SECONDS / 4:
            self.count *= 4
        self.count = max(1, round(self.count * BATCH_SECONDS / seconds))

    def seconds(self):
        return self.step(self.loop, self.count) / self.count / TURNS_IN_A_LOOP

    def __exit__(self, *error):
        if self.process:
            self.process.communicate()
        self.process = None


def steppers(language, commands):
    """Yields a worker for each peer, and then one for the layer."""
    folder = BUILT / "commands"
    folder.mkdir(parents=True, exist_ok=True)
    if language == "python":
        (steps := folder / "command_steps.py").write_text(source(Python(), commands))
        worker = HERE / "command_worker.py"
        for label, python in zip(("PyOpenGL", "newer PyOpenGL"), pythons_with_pyopengl(), strict=True):
            yield Stepper(label, [python, worker, "driver", steps], {})
        yield Stepper("layer", [sys.executable, worker, "layer", steps], CORE_ONLY)
    else:
        (folder / "command_steps.h").write_text(source(C(), commands))
        options = [f"-DSIDE={SIDE}", f"-I{folder}", "-o", folder / "worker", "-lglut", "-lGL"]
        subprocess.run(["cc", HERE / "command_worker.c", *options], check=True)
        yield Stepper("Mesa", [folder / "worker"], {})
        yield Stepper("layer", [*LAYER_RUN, folder / "worker"], CORE_ONLY)


def race(peers, ours, their_index, our_index):
    """Returns the seconds per iteration on the faster peer and on the layer.

    One working peer is enough, since each PyOpenGL version has some broken wrappers.
    """
    working, errors = [], []
    for peer in peers:
        try:
            peer.prepare(their_index)
            working.append(peer)
        except LoopError as error:
            errors.append(str(error))
    if not working:
        raise LoopError("; ".join(errors))
    ours.prepare(our_index)
    batches = [[each.seconds() for each in (*working, ours)] for _ in range(BATCHES)]
    *theirs, our_time = map(min, zip(*batches, strict=True))
    return min(theirs), our_time


def sweep(language, names):
    """Prints the table, and returns the loops that failed."""
    # Commands that belong together share a loop, which is timed once.
    groups = {}
    for name in names:
        groups.setdefault(name if "IT(" in RECIPES[name].loop else RECIPES[name], []).append(name)
    loops = [group[0] for group in groups.values()]
    loops += sorted({STAND_INS.get(name, name) for name in loops} - set(loops))
    rows, failures = [], []
    with contextlib.ExitStack() as stack:
        *peers, ours = map(stack.enter_context, steppers(language, loops))
        for index, group in enumerate(groups.values()):
            try:
                theirs, our_time = race(peers, ours, loops.index(STAND_INS.get(group[0], group[0])), index)
                rows.append((theirs / our_time, theirs, our_time, group))
            except LoopError as error:
                failures.append(f"commands/{language}/{group[0]}: {error}")
    print(f"{'a turn of the loop':18} {'peer':>10} {'layer':>13} {'ratio':>10}")
    for ratio, theirs, our_time, group in sorted(rows):
        place = "" if COMMANDS[group[0]].in_core else "  (in Python)"
        times = f"{1e6 * theirs:10.2f} us {1e6 * our_time:10.2f} us {ratio:7.3f}x"
        print(f"{'commands/' + language:15} {times}  {' '.join(group)}{place}")
    if ratios := [row[0] for row in rows]:
        outliers = f"{sum(ratio < OUTLIER for ratio in ratios)} under {OUTLIER}x"
        print(
            f"commands/{language}, {len(rows)} loops: median {statistics.median(ratios):.2f}x; {outliers}", flush=True
        )
    return failures


def run(chosen):
    """Runs the chosen benchmarks, and returns the failures."""
    names = sorted(COMMANDS.keys() - ALIASES.keys() - NEVER_VALID)
    failures = []
    for language in "c", "python":
        if picked := [name for name in names if chosen(f"commands/{language}/{name}")]:
            if missing := set(names) - RECIPES.keys():
                sys.exit(f"benchmarks/command_recipes.py has no loop for {', '.join(sorted(missing))}")
            failures += sweep(language, picked)
    return failures
