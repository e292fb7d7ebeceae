"""Runs the commands that are Python's for a C program. The core hands them over, with each pointer as an address."""

import ctypes
import dataclasses
import sys
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.commands import COMMANDS
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import Command
from legacyarrays.errors import GLError, invalid_operation
from legacyarrays.geometry.memory import BYTE, Memory
from legacyarrays.spec.core_calls import NUMBERS
from legacyarrays.spec.registry import GL, prototype

_NAMES = list(NUMBERS)
_texts: dict[bytes, Any] = {}


class _Call(NamedTuple):
    name: str
    command: Command
    pointers: list[tuple[int, np.dtype[Any]]]  # the place of each, and the type behind it


def _lasting(text: bytes) -> Any:
    """Programs keep what glGetString returns. Of two threads' copies, the one that is stored is given to both."""
    return _texts.setdefault(text, ctypes.create_string_buffer(text))


def _missing(name: str) -> Command:
    @cache
    def warn() -> None:
        print(f"legacyarrays: the program calls {name}, which the layer does not offer", file=sys.stderr, flush=True)

    def refuse(gl: Machine, *arguments: Any) -> None:
        warn()
        raise invalid_operation("the layer does not offer this command")

    return Command(name, refuse, listed=False)


def _writing_answer(command: Command) -> Command:
    def run(gl: Machine, *arguments: Any) -> None:
        arguments[-1].write(command.run(gl, *arguments[:-1]))

    return dataclasses.replace(command, run=run, answers=False)


@cache
def _describe(number: int) -> _Call:
    name = _NAMES[number]
    command, parameters = COMMANDS.get(name) or _missing(name), prototype(name).parameters
    pointers = [(place, np.dtype(each.letter or BYTE)) for place, each in enumerate(parameters) if each.pointer]
    return _Call(name, _writing_answer(command) if command.answers else command, pointers)


def run(gl: Machine, number: int, given: Sequence[Any], after: Callable[[str, Sequence[Any]], None] | None) -> int:
    """The result as a machine word. `after` is told of the call once it has run."""
    name, command, pointers = _describe(number)
    arguments, result = list(given), None
    for place, dtype in pointers:
        arguments[place] = Memory.at(arguments[place] or 0, dtype)
    try:
        result = gl.call(command, arguments)
    except GLError as error:
        gl.note_error(error, name)
    except MemoryError:
        gl.note_error(GLError(GL.OUT_OF_MEMORY, "there is not enough memory"), name)
    if after:
        after(name, arguments)
    return ctypes.addressof(_lasting(result)) if type(result) is bytes else int(result or 0)
