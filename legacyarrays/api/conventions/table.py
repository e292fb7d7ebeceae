"""The table of functions, which the decorators here fill."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from legacyarrays.api.entry import Function, Missing, builtin, entry, named
from legacyarrays.commands import COMMANDS
from legacyarrays.geometry.datatypes import DTYPES
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL
from legacyarrays.spec.registry.prototypes import PROTOTYPES

Maker = TypeVar("Maker", bound=Callable[..., Function])

# The functions with their C prototypes, and those that PyOpenGL changes or adds.
RAW: dict[str, Any] = {name: entry(name) if name in COMMANDS else Missing(name) for name in PROTOTYPES}
ADAPTED: dict[str, Function] = {}

SUFFIXES = {
    "b": GL.BYTE, "ub": GL.UNSIGNED_BYTE, "s": GL.SHORT, "us": GL.UNSIGNED_SHORT, "i": GL.INT, "ui": GL.UNSIGNED_INT,
    "f": GL.FLOAT, "d": GL.DOUBLE,
}  # fmt: skip


def _parameters_of(function: Function) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [str(each.replace(annotation=each.empty)) for each in parameters]


def add(name: str, function: Function, command: str = "", **form: Any) -> None:
    """With a command of the core, the usual calls go straight to that, in one of binding/short_forms.c's forms."""
    general = named(function, name)
    ADAPTED[name] = builtin(name, command, general, _parameters_of(general), **form) if command else general


def adapts(patterns: str, form: str = "") -> Callable[[Maker], Maker]:
    """For a function that is given a name and its C form, and makes PyOpenGL's form."""

    def enter(make: Maker) -> Maker:
        for name in expand(patterns):
            if RAW.get(name):
                add(name, make(name, RAW[name]), name if form else "", form=form)
        return make

    return enter


def typed(patterns: str, suffixes: str, form: str = "", size: int = 0) -> Callable[[Maker], Maker]:
    """For a function that is given a name, the general form and a type, and makes a form such as glDrawElementsui."""

    def enter(make: Maker) -> Maker:
        for name in expand(patterns):
            for suffix in suffixes.split():
                # OpenGL has no vertices of bytes.
                kind = GL.INT if name + suffix == "glVertexPointerb" else SUFFIXES[suffix]
                general = make(name + suffix, ADAPTED.get(name, RAW[name]), kind)
                add(name + suffix, general, name if form else "", form=form, type=kind, size=size, dtype=DTYPES[kind])
        return make

    return enter
