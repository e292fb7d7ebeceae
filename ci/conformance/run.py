#!/usr/bin/env python3
"""Run programs and tests that others wrote on the layer. Exit with 1 unless exactly the known failures fail."""

import argparse
import os
import queue
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from judging import HERE, Verdict
from sets import SETS

from legacyarrays.toolkits.display import virtual_display


def lines(path: Path) -> list[str]:
    return [line for line in map(str.strip, path.read_text().splitlines()) if line and not line.startswith("#")]


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=f"{', '.join(SETS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="run a sample of each set, always the same one")
    parser.add_argument("--match", default="", metavar="REGEX", help="run only the cases that match")
    parser.add_argument("--jobs", type=int, default=min(os.cpu_count() or 1, 4), help="cases that run at once")
    parser.add_argument("--out", type=Path, help="folder for pictures and logs")
    options = parser.parse_args()
    if unknown := set(options.sets) - SETS.keys():
        parser.error(f"there is no set {min(unknown)}")
    options.cases = [
        (name, case)
        for name in options.sets or SETS
        for case in lines(HERE / f"{name}.txt")[:: SETS[name].quick_step if options.quick else 1]
        if re.search(options.match, case)
    ]
    if not options.cases:
        parser.error("no case matches")
    return options


def main() -> int:
    options = parse()
    out = (options.out or Path(tempfile.mkdtemp(prefix="conformance-"))).resolve()
    out.mkdir(parents=True, exist_ok=True)
    known = dict(line.split(": ", 1) for line in lines(HERE / "known_failures.txt"))
    judges = {name: SETS[name].make_judge(out) for name in dict(options.cases)}
    # Each job has a display to itself, since windows that overlap spoil each other's front buffers.
    displays: queue.SimpleQueue[str] = queue.SimpleQueue()

    def judge(named_case: tuple[str, str]) -> Verdict:
        (name, case), display = named_case, displays.get()
        try:
            return judges[name](case, out / re.sub(r"[^\w-]+", "_", f"{name}-{case}"), {"DISPLAY": display})
        finally:
            displays.put(display)

    passes: dict[str, list[bool]] = {name: [] for name in judges}
    surprises = []
    with ExitStack() as stack:
        for _ in range(options.jobs):
            displays.put(stack.enter_context(virtual_display()))
        verdicts = stack.enter_context(ThreadPoolExecutor(options.jobs)).map(judge, options.cases)
        for (name, case), verdict in zip(options.cases, verdicts, strict=True):
            is_known = f"{name} {case}" in known
            expected = verdict.finished and verdict.passed != is_known
            label = ("known" if is_known else "pass") if expected else "MENDED" if verdict.passed else "FAIL"
            print(line := f"{label} {name} {case}: {verdict.remark}", flush=True)
            passes[name].append(verdict.passed)
            surprises += [line] * (not expected)
    print(f"\nPictures and logs: {out}")
    for name, results in passes.items():
        print(f"{name}: {sum(results)} of {len(results)} pass")
    if surprises:
        print("\nThese differ from known_failures.txt:", *surprises, sep="\n")
    return bool(surprises)


if __name__ == "__main__":
    sys.exit(main())
