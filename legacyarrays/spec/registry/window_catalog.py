"""The tokens and functions that each version and extension of EGL and GLX brings."""

from functools import cache
from pathlib import Path
from typing import NamedTuple


class Token(NamedTuple):
    name: str
    value: int
    c_type: str  # where the registry casts it, as it does EGL_NO_CONTEXT


class Declaration(NamedTuple):
    name: str
    result: str
    parameters: dict[str, str]  # the C type of each, by name


def declaration(text: str) -> Declaration:
    """From C's own form, such as `EGLBoolean eglTerminate(EGLDisplay dpy)`."""
    head, _, inside = text.removesuffix(")").partition("(")
    result, name = head.rsplit(" ", 1)
    pairs = (each.rsplit(" ", 1) for each in inside.split(", ") if each)
    return Declaration(name, result, {parameter: c_type for c_type, parameter in pairs})


@cache
def _lines(api: str) -> dict[str, list[str]]:
    text = Path(__file__).with_name(f"{api.lower()}.txt").read_text("ascii")
    rows = [line.split(";") for line in text.splitlines()[1:]]
    return {row[0].partition(" ")[0]: row for row in rows}


def features(api: str) -> list[str]:
    """For "EGL", such as EGL_VERSION_1_4 and EGL_EXT_device_base."""
    return list(_lines(api))


def tokens(feature: str) -> list[Token]:
    api = feature.partition("_")[0]
    words = [word.replace(":", "=").split("=") for word in _lines(api)[feature][0].split()[1:]]
    return [Token(f"{api}_{name}", int(value, 16), "".join(c_type)) for name, value, *c_type in words]


def functions(feature: str) -> list[Declaration]:
    return [*map(declaration, _lines(feature.partition("_")[0])[feature][1:])]
