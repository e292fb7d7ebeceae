"""Makes the Python function of a command: convert the arguments, call, and raise what went wrong."""

import struct
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from legacyarrays.commands import COMMANDS
from legacyarrays.commands.current import local
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import Command
from legacyarrays.errors import ContextError, GLError
from legacyarrays.geometry.datatypes import DTYPES
from legacyarrays.geometry.pixel_formats import PIXEL_DTYPES
from legacyarrays.pyopengl import arguments
from legacyarrays.registry import GL, Parameter, prototype
from legacyarrays.state.recorder import OUTSIDE

Function = Callable[..., Any]
DTYPE_OF = DTYPES | PIXEL_DTYPES
_MATRICES = {GL.MODELVIEW_MATRIX, GL.PROJECTION_MATRIX, GL.TEXTURE_MATRIX}
_MATRICES.update(range(GL.TRANSPOSE_MODELVIEW_MATRIX, GL.TRANSPOSE_TEXTURE_MATRIX + 1))


def machine(call: str) -> Machine:
    """The current context."""
    gl: Machine | None = getattr(local, "machine", None)
    if gl is None:
        raise ContextError(
            f"{call}: no context is current in this thread. Make one with legacyarrays.headless(), window() or"
            " attach(), or call make_current() on one that is open"
        )
    return gl


def raise_error(gl: Machine) -> None:
    """As in PyOpenGL, an error between glBegin and glEnd is raised by glEnd."""
    if gl.error is not None and gl.error_checking and gl.recording.mode == OUTSIDE == gl.recorder.mode:
        error, gl.error = gl.error, None
        raise error.with_traceback(None)


def run(gl: Machine, name: str, command: Command, values: Sequence[Any]) -> Any:
    """Call a command with C arguments. After an error that is not raised, the result is None."""
    try:
        result = gl.call(command, values)
    except GLError as error:
        gl.note_error(error, name)
        result = None
    if gl.error is not None:
        raise_error(gl)
    return result


def named(function: Function, name: str) -> Function:
    function.__name__ = function.__qualname__ = name
    function.__code__ = function.__code__.replace(co_name=name, co_qualname=name)
    return function


def converted(name: str, parameters: Sequence[Parameter], given: Sequence[Any]) -> list[Any]:
    if len(given) != len(parameters):
        names = ", ".join(parameter.name for parameter in parameters)
        raise TypeError(f"{name} takes {len(parameters)} arguments ({names}), but got {len(given)}")
    scalars = {
        each.name: arguments.scalar(name, each, value)
        for each, value in zip(parameters, given, strict=True)
        if not each.pointer
    }
    dtype, stride = DTYPE_OF.get(scalars.get("type", 0)), scalars.get("stride", 0)
    return [
        arguments.pointer(name, each, value, dtype, stride) if each.pointer else scalars[each.name]
        for each, value in zip(parameters, given, strict=True)
    ]


def _scalar_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    # Packing and unpacking checks and converts all the arguments at C speed.
    signature = struct.Struct("".join(parameter.letter for parameter in parameters))
    pack, unpack, execute, read = signature.pack, signature.unpack, command.run, command.read

    def call(*given: Any) -> Any:
        try:
            gl, values = local.machine, unpack(pack(*given))
        except (AttributeError, struct.error, TypeError, OverflowError):
            return run(machine(name), name, command, converted(name, parameters, given))
        if gl.compiler is not None or gl.recorder.mode != OUTSIDE:
            return run(gl, name, command, values)
        try:
            result = execute(gl, *(read(gl, *values) if read else values))
        except GLError as error:
            gl.note_error(error, name)
            result = None
        if gl.error is not None:
            raise_error(gl)
        return result

    return call


def _pointer_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    def call(*given: Any) -> Any:
        return run(machine(name), name, command, converted(name, parameters, given))

    return call


def _query_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    """The last argument may be left out. The answer is returned either way."""
    *inputs, output = parameters

    def call(*given: Any) -> Any:
        place = given[-1] if len(given) == len(parameters) else None
        values = converted(name, inputs, given[: len(inputs)] if len(given) == len(parameters) else given)
        memory = None if place is None else arguments.pointer(name, output, place, None)
        gl = machine(name)
        answer = run(gl, name, command, values)
        if answer is None:
            return None
        if memory is not None:
            run(gl, name, Command(name, lambda gl: memory.write(answer), listed=False, in_block=True), ())
            return place if isinstance(place, np.ndarray) else answer
        return answer[0] if len(answer) == 1 else answer.reshape(4, 4) if values[-1] in _MATRICES else answer

    return call


def entry(name: str) -> Function:
    """The function that follows the C prototype."""
    command, parameters = COMMANDS[name], prototype(name).parameters
    has_pointers = any(parameter.pointer for parameter in parameters)
    make = _query_entry if command.answers else _pointer_entry if has_pointers else _scalar_entry
    return named(make(name, command, parameters), name)
