"""The table of functions, which the decorators here fill."""

from collections.abc import Callable
from typing import Any, TypeVar

from legacyarrays.api import hot
from legacyarrays.api.entry import Function, Missing, entry, named
from legacyarrays.commands import COMMANDS
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL
from legacyarrays.spec.registry.prototypes import PROTOTYPES

Maker = TypeVar("Maker", bound=Callable[..., Function])

# The functions with their C prototypes, and those that PyOpenGL changes or adds.
RAW: dict[str, Any] = hot.functions()
RAW |= {name: entry(name) if name in COMMANDS else Missing(name) for name in PROTOTYPES if name not in RAW}
ADAPTED: dict[str, Function] = {}

SUFFIXES = {
    "b": GL.BYTE, "ub": GL.UNSIGNED_BYTE, "s": GL.SHORT, "us": GL.UNSIGNED_SHORT, "i": GL.INT, "ui": GL.UNSIGNED_INT,
    "f": GL.FLOAT, "d": GL.DOUBLE,
}  # fmt: skip


def add(name: str, function: Function) -> None:
    ADAPTED[name] = named(function, name)


def adapts(patterns: str) -> Callable[[Maker], Maker]:
    """For a function that is given a name and its C form, and makes PyOpenGL's form."""

    def enter(make: Maker) -> Maker:
        for name in expand(patterns):
            if RAW.get(name):
                add(name, make(name, RAW[name]))
        return make

    return enter


def typed(patterns: str, suffixes: str) -> Callable[[Maker], Maker]:
    """For a function that is given a name, the general form and a type, and makes a form such as glDrawElementsui."""

    def enter(make: Maker) -> Maker:
        for name in expand(patterns):
            for suffix in suffixes.split():
                add(name + suffix, make(name + suffix, ADAPTED.get(name, RAW[name]), SUFFIXES[suffix]))
        return make

    return enter
