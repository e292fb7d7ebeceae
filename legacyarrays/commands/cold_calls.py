"""Runs the commands that the core passes to Python.

These are a C program's calls of Python commands, and the rare cases of the core's own commands.
"""

import ctypes
import dataclasses
import sys
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.results import AFTER_ERROR
from legacyarrays.commands.table import COMMANDS, IN_PYTHON, UPCALLS, Command
from legacyarrays.errors import GLError, invalid_operation
from legacyarrays.geometry.memory import BYTE, Memory, Offset
from legacyarrays.spec.core_calls import NUMBERS
from legacyarrays.spec.registry import GL, prototype

_NAMES = list(NUMBERS)
_texts: dict[bytes, Any] = {}


class _Call(NamedTuple):
    name: str
    command: Command
    pointers: list[tuple[int, np.dtype[Any]]]  # the index of each pointer argument, and its element type


def _lasting(text: bytes) -> Any:
    """Returns a C string that is never freed, since programs keep glGetString's result.

    Racing threads get the same one.
    """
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
    """Wraps a query to write its result through the last argument and return the count, as core queries do."""

    def run(gl: Machine, *arguments: Any) -> int:
        arguments[-1].write(answer := command.run(gl, *arguments[:-1]))
        return len(answer)

    return dataclasses.replace(command, run=run, answers=False)


@cache
def _describe(number: int) -> _Call:
    name = _NAMES[number]
    command, parameters = IN_PYTHON.get(name) or _missing(name), prototype(name).parameters
    pointers = [(place, np.dtype(each.letter or BYTE)) for place, each in enumerate(parameters) if each.pointer]
    return _Call(name, _writing_answer(command) if command.answers else command, pointers)


def _memory(pointer: memoryview | int, dtype: np.dtype[Any]) -> Memory:
    """Converts a pointer from the core, which passes a buffer offset as its bitwise complement."""
    if isinstance(pointer, memoryview):
        return Memory(np.frombuffer(pointer, np.uint8), dtype)
    return Memory.at(pointer, dtype) if pointer >= 0 else Offset.at(~pointer, dtype)


def run(gl: Machine, number: int, given: Sequence[Any]) -> int:
    """Runs command `number`, and returns its result as an integer for C."""
    name, command, pointers = _describe(number)
    arguments = list(given)
    result: Any = AFTER_ERROR.get(name)
    for place, dtype in pointers:
        arguments[place] = _memory(arguments[place], dtype)
    try:
        result = gl.call(command, arguments)
    except GLError as error:
        gl.note_error(error, name)
    except MemoryError:
        gl.note_error(GLError(GL.OUT_OF_MEMORY, "there is not enough memory"), name)
    if gl.after_cold_call and not (name in COMMANDS and COMMANDS[name].in_core):
        gl.after_cold_call(name, arguments)
    return ctypes.addressof(_lasting(result)) if type(result) is bytes else int(result or 0)


UPCALLS["run_cold"] = run
