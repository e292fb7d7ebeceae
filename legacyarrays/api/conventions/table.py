"""The tables of Python GL functions, and the decorators that fill them."""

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

# RAW has the functions that follow the C prototypes, and ADAPTED those that PyOpenGL changes or adds.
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
    """Registers an adapted function.

    If `command` names a core command, common calls skip `function` and use a form from binding/short_forms.c.
    """
    general = named(function, name)
    ADAPTED[name] = builtin(name, command, general, _parameters_of(general), **form) if command else general


def adapts(patterns: str, form: str = "") -> Callable[[Maker], Maker]:
    """Decorates a factory that takes a name and its C-form function, and returns PyOpenGL's form."""

    def enter(make: Maker) -> Maker:
        for name in expand(patterns):
            if RAW.get(name):
                add(name, make(name, RAW[name]), name if form else "", form=form)
        return make

    return enter


def typed(patterns: str, suffixes: str, form: str = "", size: int = 0) -> Callable[[Maker], Maker]:
    """Decorates a factory that makes a form like glDrawElementsui from a name, the general form and a GL type."""

    def enter(make: Maker) -> Maker:
        for name in expand(patterns):
            for suffix in suffixes.split():
                # OpenGL has no byte vertices, so glVertexPointerb converts to ints.
                kind = GL.INT if name + suffix == "glVertexPointerb" else SUFFIXES[suffix]
                general = make(name + suffix, ADAPTED.get(name, RAW[name]), kind)
                add(name + suffix, general, name if form else "", form=form, type=kind, size=size, dtype=DTYPES[kind])
        return make

    return enter
