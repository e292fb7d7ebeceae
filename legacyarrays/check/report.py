"""Runs the scenes, and prints the report as it goes."""

import bisect
import difflib
import textwrap
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from legacyarrays import pictures
from legacyarrays.check import details
from legacyarrays.check.child import Child
from legacyarrays.check.privacy import without_paths
from legacyarrays.check.scenes import SCENES
from legacyarrays.errors import SetupError
from legacyarrays.spec import switches

_WIDTH, _LABEL_WIDTH = 120, 11
_MOST_LINES = 20  # of one fault, which may hold a driver's log


def chosen_scenes(names: Sequence[str]) -> list[str]:
    """No names means all. Raises ValueError for one that is no scene's."""
    for name in names:
        if name not in SCENES:
            nearest = difflib.get_close_matches(name, SCENES)
            advice = f"Did you mean {' or '.join(nearest)}?" if nearest else f"The scenes are {', '.join(SCENES)}."
            raise ValueError(f"there is no scene {name!r}. {advice}")
    return list(dict.fromkeys(names or SCENES))


def remedy(passes: Callable[[Sequence[str]], bool]) -> list[str] | None:
    """The switches to turn off so that a failed scene passes: none if it passes as it is, and None if nothing helps.

    Each try may be a crash or a hang, so it bisects. The table has the switches that cost most first.
    """
    names = list(reversed(switches.SWITCHES))
    if not passes(names):
        return None
    needed = names[: bisect.bisect_left(range(len(names)), True, key=lambda count: passes(names[:count]))]
    return needed[-1:] if len(needed) > 1 and passes(needed[-1:]) else needed


def _setting(names: Sequence[str]) -> str:
    """It keeps what the user has turned off already."""
    return f"{switches.VARIABLE}={','.join(sorted({*names, *switches.disabled()}))}"


def _detail_lines(facts: details.Details) -> str:
    return "\n".join(
        textwrap.fill(
            ", ".join(items), _WIDTH, initial_indent=label.ljust(_LABEL_WIDTH), subsequent_indent=" " * _LABEL_WIDTH
        )
        for label, items in facts.items()
        if items
    )


def _fault_lines(scene: str, fault: str) -> str:
    lines = fault.splitlines()
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"and {len(lines) - _MOST_LINES} more lines"]
    return f"{scene}: " + "\n    ".join(lines)


class Report:
    def __init__(self, write: Callable[[str], None], folder: Path | None) -> None:
        self._write, self._folder = write, folder
        self._failed: list[str] = []
        self._mended: dict[str, list[str]] = {}

    def _say(self, text: str) -> None:
        self._write(without_paths(text))

    def _try(self, child: Child, scene: str) -> None:
        faults, picture = child.draw(scene)
        if not faults:
            return
        self._failed.append(scene)
        for fault in faults:
            self._say(_fault_lines(scene, fault))
        if self._folder and picture is not None:
            pictures.save(picture, self._folder / f"{scene}.png")
        names = remedy(lambda names: not child.draw(scene, names).faults)
        if names:
            self._mended[scene] = names
            self._say(f"{scene}: passes with {_setting(names)}")
        elif names is not None:
            self._say(f"{scene}: passed on another try, so the fault comes and goes")

    def _sum_up(self, total: int, seconds: float) -> None:
        summary = f"{total - len(self._failed)} of {total} scenes pass, in {seconds:.1f} seconds."
        if self._failed:
            summary = f"\n{summary} These differ: {' '.join(self._failed)}"
        if self._mended:
            names = [name for each in self._mended.values() for name in each]
            summary += f"\nTo avoid the faults of {', '.join(self._mended)}, set {_setting(names)}"
        self._say(summary)

    def run(self, scenes: Sequence[str], in_window: bool) -> bool:
        """Returns whether all pass. Raises SetupError if there is no driver to check."""
        start = time.monotonic()
        self._say(_detail_lines(details.of_system()))
        with closing(Child(in_window)) as child:
            try:
                self._say(_detail_lines(child.details()) + "\n")
            except SetupError as error:
                raise SetupError(without_paths(str(error))) from None
            for scene in scenes:
                self._try(child, scene)
        self._sum_up(len(scenes), time.monotonic() - start)
        return not self._failed
