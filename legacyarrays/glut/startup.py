"""glutInit, and the settings for the windows to come."""

import os
import re
from typing import Any

from legacyarrays.glut import arguments
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT

_GEOMETRY = re.compile(r"=?(?:(\d+)[xX](\d+))?(?:([+-])(\d+)([+-])(\d+))?")
_IGNORED_FLAGS = (b"-direct", b"-indirect", b"-gldebug", b"-sync")
_DISPLAY_WORDS = {
    "alpha": GLUT.ALPHA, "rgba": GLUT.ALPHA, "acc": GLUT.ACCUM, "acca": GLUT.ACCUM, "depth": GLUT.DEPTH,
    "double": GLUT.DOUBLE, "index": GLUT.INDEX, "stencil": GLUT.STENCIL, "samples": GLUT.MULTISAMPLE,
    "stereo": GLUT.STEREO, "luminance": GLUT.LUMINANCE, "borderless": GLUT.BORDERLESS,
}  # fmt: skip


def _apply_geometry(geometry: str) -> None:
    match = _GEOMETRY.fullmatch(geometry)
    if not match:
        raise ValueError(f"glutInit: -geometry takes WIDTHxHEIGHT+X+Y, not {geometry!r}")
    settings = session.settings
    if match[1]:
        glutInitWindowSize(int(match[1]), int(match[2]))
    axes = (GLUT.INIT_WINDOW_X, GLUT.INIT_WINDOW_WIDTH), (GLUT.INIT_WINDOW_Y, GLUT.INIT_WINDOW_HEIGHT)
    for axis, (place, side) in enumerate(axes if match[3] else ()):
        sign, distance = match[3 + 2 * axis], int(match[4 + 2 * axis])
        settings[place] = distance if sign == "+" else session.desktop.screen_size()[axis] - settings[side] - distance


def glutInit(*given: Any) -> list[bytes]:
    """Takes a list of arguments or the arguments themselves, optionally after a count.

    Returns those that GLUT ignores.
    """
    if given and isinstance(given[0], int):
        given = given[1:]
    if len(given) == 1 and not isinstance(given[0], str | bytes):
        given = tuple(given[0] or ())
    words = iter([word if isinstance(word, bytes) else os.fsencode(str(word)) for word in given])
    kept = [next(words, b"python")]
    for word in words:
        if word in (b"-display", b"-geometry"):
            value = os.fsdecode(next(words, b""))
            if not value:
                raise ValueError(f"glutInit: {word.decode()} must be followed by a value")
            if word == b"-display":
                os.environ["DISPLAY"] = value
            else:
                _apply_geometry(value)
        elif word == b"-iconic":
            session.starts_iconic = True
        elif word not in _IGNORED_FLAGS:
            kept.append(word)
    session.settings[GLUT.INIT_STATE] = 1
    session.elapsed()
    return kept


def _set(values: dict[int, Any]) -> None:
    session.settings.update({name: arguments.whole(value) for name, value in values.items()})


def glutInitDisplayMode(mode: Any) -> None:
    _set({GLUT.INIT_DISPLAY_MODE: mode})


def glutInitDisplayString(description: Any) -> None:
    """Each word requests its buffer unless it has `=0`. Other numbers are ignored, except the sample count."""
    mode = 0
    for word, comparison, number in re.findall(r"([A-Za-z]+)([=!<>~]*)(\d*)", arguments.text(description)):
        if not (comparison == "=" and number == "0"):
            mode |= _DISPLAY_WORDS.get(word, 0)
        if word == "samples" and int(number or 0) > 1:
            _set({GLUT.MULTISAMPLE: int(number)})
    glutInitDisplayMode(mode)


def glutInitWindowSize(width: Any, height: Any) -> None:
    _set({GLUT.INIT_WINDOW_WIDTH: width, GLUT.INIT_WINDOW_HEIGHT: height})
    session.size_is_chosen = True


def glutInitWindowPosition(x: Any, y: Any) -> None:
    _set({GLUT.INIT_WINDOW_X: x, GLUT.INIT_WINDOW_Y: y})


def glutInitContextVersion(major: Any, minor: Any) -> None:
    _set({GLUT.INIT_MAJOR_VERSION: major, GLUT.INIT_MINOR_VERSION: minor})


def glutInitContextFlags(flags: Any) -> None:
    _set({GLUT.INIT_FLAGS: flags})


def glutInitContextProfile(profile: Any) -> None:
    _set({GLUT.INIT_PROFILE: profile})
