"""The table of commands, which the decorators here fill.

A command gets the context and then its C arguments, with each pointer as a Memory. It runs in two stages. `read`
copies what it needs out of client memory, at once; `run` does the rest, and is what a display list holds.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from legacyarrays.errors import invalid_enum
from legacyarrays.geometry.datatypes import Array, Vector, nearest_int, normalization
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import Parameter, prototype
from legacyarrays.spec.registry.prototypes import ALIASES
from legacyarrays.state.table import NORMALIZED

Function = TypeVar("Function", bound=Callable[..., Any])
Reader = Callable[..., tuple[Any, ...]]


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    run: Callable[..., Any]
    read: Reader | None = None
    listed: bool = True  # goes into a display list
    in_block: bool = False  # may stand between Begin and End
    recorded: bool = False  # goes straight to the recorder in use, which may be a display list's
    answers: bool = False  # takes no last argument, and returns the array that belongs there


COMMANDS: dict[str, Command] = {}


def _spreader(name: str) -> Reader | None:
    """Where every pointer has a fixed length, its values take its place among the arguments."""
    parameters = prototype(name).parameters
    pointers = [parameter for parameter in parameters if parameter.pointer]
    if not pointers or not all(each.length and not each.output for each in pointers):
        return None

    def spread(gl: object, *arguments: Any) -> tuple[Any, ...]:
        values: list[Any] = []
        for parameter, argument in zip(parameters, arguments, strict=True):
            values += argument.values(parameter.length, parameter.name) if parameter.pointer else [argument]
        return tuple(values)

    return spread


def command(patterns: str, read: Reader | None = None, **flags: bool) -> Callable[[Function], Function]:
    def enter(run: Function) -> Function:
        for name in expand(patterns):
            COMMANDS[name] = Command(name, run, read or _spreader(name), **flags)
        return run

    return enter


def _converted(value: Any, result: Parameter, normalized: bool) -> Array:
    """The conversions of section 6.1.2 of the OpenGL 1.5 specification."""
    values = value if isinstance(value, tuple | list | range) else (value,)
    if "GLboolean" in result.c_type:
        return np.array([bool(each) for each in values], np.uint8)
    if result.letter in "fd":
        with np.errstate(over="ignore"):
            return np.array(values, result.letter)
    scale = 2**31 - 1 if normalized else 1
    whole = [nearest_int(each * scale) if isinstance(each, float) else each for each in values]
    return np.array(whole, np.uint64 if result.letter == "P" else np.int64).astype(result.letter)


def query(patterns: str, in_block: bool = False) -> Callable[[Function], Function]:
    """For a function that returns a value or a sequence, which each command converts to its own type."""

    def enter(function: Function) -> Function:
        def typed(result: Parameter) -> Callable[..., Array]:
            return lambda gl, *arguments: _converted(function(gl, *arguments), result, arguments[-1] in NORMALIZED)

        for name in expand(patterns):
            run = typed(prototype(name).parameters[-1])
            COMMANDS[name] = Command(name, run, listed=False, in_block=in_block, answers=True)
        return function

    return enter


def parameter_values(name: int, given: Memory | float, count: int) -> Vector:
    if not isinstance(given, Memory):
        if count > 1:
            raise invalid_enum("parameter of a command that takes one value", name)
        return (given,)
    # Python programs often leave out the last of four values, and PyOpenGL lets them.
    short = count == 4 and given.size == 3 * given.dtype.itemsize
    values = given.values(count - short, "params")
    if name in NORMALIZED and count > 1:
        scale, bias = normalization(given.dtype)
        values = tuple(value * scale + bias for value in values)
    return (*values, float(name in NORMALIZED)) if short else values


def parameter(counts: Mapping[int, int]) -> Reader:
    """Reads the (..., pname, param or params) of commands like glLight; a pname not in `counts` has one value."""

    def read(gl: object, *arguments: Any) -> tuple[Any, ...]:
        name = arguments[-2]
        return (*arguments[:-1], parameter_values(name, arguments[-1], counts.get(name, 1)))

    return read


def add_aliases() -> None:
    for alias, name in ALIASES.items():
        if name in COMMANDS:
            COMMANDS.setdefault(alias, COMMANDS[name])
