"""The table of commands: the core's, and the Python ones that the decorators here register.

A command takes the context and then its C arguments, with each pointer as a Memory. A Python command has two stages.
`read` copies what it needs from client memory at once. `run` does the rest, and is what a display list stores.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from legacyarrays.geometry.datatypes import Array, nearest_int
from legacyarrays.spec import core_calls
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL, Parameter, prototype
from legacyarrays.spec.registry.prototypes import ALIASES
from legacyarrays.spec.table import NORMALIZED

Function = TypeVar("Function", bound=Callable[..., Any])
Reader = Callable[..., tuple[Any, ...]]

_TAKE_PROXIES = frozenset(expand("gl{,Compressed}TexImage{1,2,3}D"))
PROXIES = {
    getattr(GL, f"PROXY_{name}"): getattr(GL, name)
    for name in expand("TEXTURE_{1D,2D,3D,CUBE_MAP,RECTANGLE,1D_ARRAY,2D_ARRAY,2D_MULTISAMPLE,2D_MULTISAMPLE_ARRAY}")
}


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    run: Callable[..., Any]
    read: Reader | None = None
    listed: bool = True  # is compiled into display lists
    in_block: bool = False  # is allowed between glBegin and glEnd
    recorded: bool = False  # runs at once even during list compilation, where its core calls become steps
    answers: bool = False  # omits the output argument, and returns the array instead
    in_core: bool = False  # implemented in the core, which then enforces the flags above

    def is_compiled(self, arguments: Sequence[Any]) -> bool:
        """Whether this call is compiled into an open list. A call on a proxy texture executes at once."""
        return self.listed and not (self.name in _TAKE_PROXIES and arguments[0] in PROXIES)


def _of_core(name: str, flags: int) -> Command:
    def run(gl: Any, *arguments: Any) -> Any:
        return getattr(gl.core, name)(*arguments)

    listed, in_block = bool(flags & core_calls.LISTED), bool(flags & core_calls.IN_BLOCK)
    return Command(name, run, listed=listed, in_block=in_block, in_core=True)


COMMANDS = {name: _of_core(name, row.flags) for name, row in core_calls.COMMANDS.items()}
# The commands implemented in Python, including the fallbacks of core commands marked HANDS_OVER.
IN_PYTHON: dict[str, Command] = {}
# The handler of each upcall, which takes the context first. upcalls.py and cold_calls.py fill this.
UPCALLS: dict[str, Callable[..., Any]] = {}


def enter_command(command: Command) -> None:
    IN_PYTHON[command.name] = command
    row = core_calls.COMMANDS.get(command.name)
    if not (row and row.flags & core_calls.HANDS_OVER):
        COMMANDS[command.name] = command


def _spreader(name: str) -> Reader | None:
    """If every pointer argument is an input of fixed length, makes a reader that replaces each with its values."""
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
            enter_command(Command(name, run, read or _spreader(name), **flags))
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
    """Registers a query. The function returns a value or a sequence, which each command converts to its own type."""

    def enter(function: Function) -> Function:
        def typed(result: Parameter) -> Callable[..., Array]:
            return lambda gl, *arguments: _converted(function(gl, *arguments), result, arguments[-1] in NORMALIZED)

        for name in expand(patterns):
            run = typed(prototype(name).parameters[-1])
            enter_command(Command(name, run, listed=False, in_block=in_block, answers=True))
        return function

    return enter


def add_aliases() -> None:
    for alias, name in ALIASES.items():
        for commands in COMMANDS, IN_PYTHON:
            if name in commands:
                commands.setdefault(alias, commands[name])
