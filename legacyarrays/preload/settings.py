"""What the launcher tells each process of a run, and the marks by which they tell each other what they have done."""

import json
import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from legacyarrays.bridge import temporary
from legacyarrays.input.actions import Step

VARIABLE = "LEGACYARRAYS_NATIVE"

# A mark is an empty folder of one of these names, in the run's results folder.
DRAWING = "drawing"  # a process other than the launcher's has finished a frame
LEADER_DRAWS = "leader-draws"  # the launcher's own process has finished a frame
DREW = "drew"  # some process has written all that was asked for


class Settings(NamedTuple):
    program: str
    leader: int  # the launcher's process, which answers for the run
    results: str  # a folder for the marks and the report. It is made when it is first needed.
    headless: bool = False
    frames: int | None = None
    out: str | None = None
    report: str | None = None  # "text" or "json"
    export: str | None = None
    folder: str = ""  # the one that `out` and `export` start from
    report_to: int = 1  # the leader's file descriptor for the report
    has_input: bool = False  # its steps are in `steps_file`
    control: str | None = None  # the socket of the test that has launched the program

    @property
    def leads(self) -> bool:
        return self.leader == os.getpid()

    @property
    def is_new(self) -> bool:
        """Whether this is a run of its own, and not the one that the environment names."""
        outer = inherited()
        return outer is None or outer.results != self.results

    @property
    def is_recorded(self) -> bool:
        return bool(self.frames or self.has_files or self.is_driven)

    @property
    def has_files(self) -> bool:
        return bool(self.out or self.report or self.export)

    @property
    def is_driven(self) -> bool:
        return self.has_input or self.control is not None

    @property
    def steps_file(self) -> str:
        return os.path.join(self.results, "steps")

    @property
    def report_file(self) -> str:
        return os.path.join(self.results, "report")

    @property
    def program_file(self) -> str:
        """It holds the process number of the program that the user named, if that is Python."""
        return os.path.join(self.results, "program")

    def read_report(self) -> str:
        return Path(self.report_file).read_text("utf-8") if os.path.exists(self.report_file) else ""

    def mark(self, name: str) -> bool:
        """Leave that mark, and return whether no process had left it before."""
        for path in self.results, os.path.join(self.results, name):
            is_new = False
            with suppress(OSError):
                os.mkdir(path, 0o700)
                is_new = True
        return is_new

    def has_mark(self, name: str) -> bool:
        return os.path.exists(os.path.join(self.results, name))

    def remove_results(self) -> None:
        shutil.rmtree(self.results, ignore_errors=True)

    def lack(self, subject: str) -> str | None:
        """The error message, if no process has made what was asked for."""
        if self.report:
            lacks = not os.path.exists(self.report_file)
            return f"{subject} made no OpenGL context, so there is nothing to report" if lacks else None
        if not self.is_recorded or self.control or self.has_mark(DREW):
            return None
        lost = self.out or self.export
        return f"{subject} never drew a frame" + (f", so {lost} was not written" if lost else "")


def inherited() -> Settings | None:
    return Settings(*json.loads(os.environ[VARIABLE])) if VARIABLE in os.environ else None


def choose(program: str, steps: Sequence[Step] = (), **options: Any) -> Settings:
    """A run inside another inherits `headless`. If it records nothing itself, it is just part of the outer run."""
    # A test removes the folder of its socket, however the program ends.
    parent = os.path.dirname(options.get("control") or "") or temporary.folder()
    results = os.path.join(parent, f"legacyarrays-{os.urandom(12).hex()}")
    chosen, outer = Settings(program, os.getpid(), results, has_input=bool(steps), **options), inherited()
    if chosen.is_recorded:
        os.mkdir(results, 0o700)
        if steps:
            Path(chosen.steps_file).write_text(json.dumps(steps))
        return chosen._replace(headless=chosen.headless or bool(outer and outer.headless), folder=os.getcwd())
    return outer._replace(headless=outer.headless or chosen.headless) if outer else chosen
