"""What the launcher tells the Python inside the program."""

import json
import os
from typing import NamedTuple

VARIABLE = "LEGACYARRAYS_NATIVE"


class Settings(NamedTuple):
    bridge: str
    program: str
    frames: int | None
    out: str | None
    report: str | None
    export: str | None
    results: str  # a folder for the files below

    @property
    def report_file(self) -> str:
        return os.path.join(self.results, "report")

    @property
    def drew_file(self) -> str:
        """It exists once some process has drawn frames and written them."""
        return os.path.join(self.results, "drew")


def inherited() -> Settings | None:
    return Settings(*json.loads(os.environ[VARIABLE])) if VARIABLE in os.environ else None
