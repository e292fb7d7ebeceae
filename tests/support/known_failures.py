"""Marks the tests that known_failures.txt lists for the platform in TEST_PLATFORM."""

import os
import re
from pathlib import Path

import pytest


def _listed(platform):
    for line in (Path(__file__).parents[1] / "known_failures.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith(f"{platform} "):
            test, reason = line.removeprefix(f"{platform} ").split(": ", 1)
            # fnmatch would misread the brackets around a test's parameters.
            yield re.compile(re.escape(test).replace(r"\*", ".*")), reason


def mark(items):
    for pattern, reason in _listed(os.environ.get("TEST_PLATFORM")):
        for item in items:
            if pattern.fullmatch(item.nodeid):
                runs = not reason.startswith(("crashes", "hangs"))
                item.add_marker(pytest.mark.xfail(reason=reason, strict=True, run=runs))
