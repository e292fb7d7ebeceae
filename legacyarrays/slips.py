""" "Slips" are program errors that drivers tolerate.

They are errors when the layer is used as a library, and warnings when it runs an unchanged program.
"""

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
    """Warns, and attributes the warning to the program's line that called the layer."""
    depth = 1
    while (frame := sys._getframe(depth)).f_back and frame.f_globals.get("__name__", "").startswith("legacyarrays"):
        depth += 1
    warnings.warn(message, RuntimeWarning, stacklevel=depth + 1)


def print_line(message: str) -> None:
    """Prints the message, for a C program, which has no Python line to attribute a warning to."""
    print(f"legacyarrays: {message}", file=sys.stderr, flush=True)


def forgive(tell: Callable[[str], object] = warn) -> None:
    """Makes slips warnings, given through `tell`, from now on and in the whole process."""
    global _tell
    _tell = tell


def meet(reason: str, remedy: str, call: str = "") -> None:
    """Handles a slip: raises BoundsError or, after forgive(), warns once for each remedy."""
    if _tell is None:
        raise BoundsError(reason)
    if remedy not in _told:
        _tell(f"{call + ': ' if call else ''}{reason}. {remedy}")
        _told.add(remedy)


def tell_of_bypass(what: str, why: str | None) -> None:
    """Says once per process that GL calls bypass the layer. It is printed, since warning filters would hide it."""
    if "bypass" not in _told:
        _told.add("bypass")
        print_line(f"{what}: {why or _OWN_LIBRARY}")
