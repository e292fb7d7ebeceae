"""Mistakes that drivers make harmless. They are errors in library use, and warnings once a program runs unchanged."""

import sys
import warnings
from collections.abc import Callable

from legacyarrays.errors import BoundsError

_OWN_LIBRARY = (
    "some code opens an OpenGL library by its path, or brings its own. Have it use the system's libGL.so.1 or"
    " libEGL.so.1, by that name"
)

_told: set[str] = set()
_tell: Callable[[str], object] | None = None


def warn(message: str) -> None:
    """From the line of the program's that has called the layer."""
    depth = 1
    while (frame := sys._getframe(depth)).f_back and frame.f_globals.get("__name__", "").startswith("legacyarrays"):
        depth += 1
    warnings.warn(message, RuntimeWarning, stacklevel=depth + 1)


def print_line(message: str) -> None:
    """For a C program, which has no lines to point at."""
    print(f"legacyarrays: {message}", file=sys.stderr, flush=True)


def forgive(tell: Callable[[str], object] = warn) -> None:
    """From here on, in the whole process."""
    global _tell
    _tell = tell


def meet(reason: str, remedy: str, call: str = "") -> None:
    """Raise BoundsError, or else tell of the first slip that needs this remedy."""
    if _tell is None:
        raise BoundsError(reason)
    if remedy not in _told:
        _tell(f"{call + ': ' if call else ''}{reason}. {remedy}")
        _told.add(remedy)


def tell_of_bypass(what: str, why: str | None) -> None:
    """Once for the process. It is no warning, since the filters of programs and test runners would hide it."""
    if "bypass" not in _told:
        _told.add("bypass")
        print_line(f"{what}: {why or _OWN_LIBRARY}")
