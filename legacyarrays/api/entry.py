"""Makes the Python function of a command: convert the arguments, call, and raise what went wrong."""

import ctypes
import struct
import sys
import warnings
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from typing import Any, NoReturn

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.arguments import Numbers
from legacyarrays.api.error import DESCRIPTIONS, NullFunctionError
from legacyarrays.api.flags import FLAGS, PROCESS
from legacyarrays.api.spares import without_spares
from legacyarrays.commands import COMMANDS
from legacyarrays.commands.current import local
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import Command
from legacyarrays.errors import ContextError, GLError
from legacyarrays.geometry.datatypes import DTYPES, Array
from legacyarrays.geometry.memory import BYTE, NULL, Memory
from legacyarrays.geometry.pixel_formats import PIXEL_DTYPES
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL, Parameter, prototype
from legacyarrays.state.recorder import OUTSIDE

Function = Callable[..., Any]
DTYPE_OF = DTYPES | PIXEL_DTYPES | dict.fromkeys((GL._2_BYTES, GL._3_BYTES, GL._4_BYTES), BYTE)
_MATRICES = {GL.MODELVIEW_MATRIX, GL.PROJECTION_MATRIX, GL.TEXTURE_MATRIX}
_MATRICES.update(range(GL.TRANSPOSE_MODELVIEW_MATRIX, GL.TRANSPOSE_TEXTURE_MATRIX + 1))
_REMEMBERED = 256
_NOT_QUICK = (AttributeError, struct.error, TypeError, OverflowError, LookupError)
_RETURN_THEIR_ARRAY = expand(
    "gl{Vertex,Normal,Color,Index,TexCoord,EdgeFlag}Pointer glInterleavedArrays glDrawElements"
)


class Missing:
    """False, so that programs can ask whether a function is there."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __bool__(self) -> bool:
        return False

    def __call__(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise NullFunctionError(
            f"legacyarrays does not have {self.__name__}; check bool({self.__name__}) before calling"
        )


def present() -> Machine | None:
    """The current context, if any. Under install() that may be one that some toolkit has just made current."""
    if PROCESS.installed and not hasattr(local, "machine"):
        import_module("legacyarrays.context.foreign").adopt()
    gl: Machine | None = getattr(local, "machine", None)
    return gl


def machine(call: str) -> Machine:
    """The current context."""
    gl = present()
    if gl is None:
        raise ContextError(
            f"{call}: no context is current in this thread. Make one with legacyarrays.headless(), window() or"
            " attach(), or call make_current() on one that is open"
        )
    return gl


def current(call: str) -> Machine | None:
    """The current context. With none, a program under install() gets one warning, and the call is to be ignored."""
    gl: Machine | None = getattr(local, "machine", None) or present()
    if gl is None and (not PROCESS.installed or FLAGS.CONTEXT_CHECKING):
        return machine(call)
    if gl is None and not PROCESS.warned:
        PROCESS.warned, depth = True, 1
        while (frame := sys._getframe(depth)).f_back and frame.f_globals.get("__name__", "").startswith("legacyarrays"):
            depth += 1
        message = f"{call} was called with no current context. It is ignored, as are later calls of the kind"
        warnings.warn(message, RuntimeWarning, stacklevel=depth + 1)
    return gl


def raise_error(gl: Machine, given: Sequence[Any] | None = None) -> None:
    """As in PyOpenGL, an error between glBegin and glEnd is raised by glEnd."""
    checking = gl.error_checking and FLAGS.ERROR_CHECKING
    if gl.error is not None and checking and gl.recording.mode == OUTSIDE == gl.recorder.mode:
        error, gl.error = gl.error, None
        raise described(error, given).with_traceback(None)


def described(error: GLError, given: Sequence[Any] | None = None) -> GLError:
    """With the attributes of PyOpenGL's GLError."""
    operation = getattr(sys.modules.get("legacyarrays.gl"), error.call, None)
    vars(error).update(description=DESCRIPTIONS.get(error.err), baseOperation=operation)
    vars(error).update(dict.fromkeys(("pyArgs", "cArgs", "cArguments"), given), result=None)
    return error


def run(gl: Machine, name: str, command: Command, values: Sequence[Any]) -> Any:
    """Call a command with C arguments. After an error that is not raised, the result is None."""
    try:
        result = gl.call(command, values)
    except GLError as error:
        gl.note_error(error, name)
        result = None
    if gl.error is not None:
        raise_error(gl, values)
    return result


def named(function: Function, name: str) -> Function:
    function.__name__ = function.__qualname__ = name
    function.__code__ = function.__code__.replace(co_name=name, co_qualname=name)
    return function


def _void_dtype(name: str) -> np.dtype[Any] | None:
    """The type behind a void pointer that no argument describes."""
    return BYTE if name.startswith("glEdgeFlagPointer") else None


def converted(name: str, parameters: Sequence[Parameter], given: Sequence[Any]) -> list[Any]:
    if len(given) != len(parameters):
        names = ", ".join(parameter.name for parameter in parameters)
        raise TypeError(f"{name} takes {len(parameters)} arguments ({names}), but got {len(given)}")
    scalars = {
        each.name: arguments.scalar(name, each, value)
        for each, value in zip(parameters, given, strict=True)
        if not each.pointer
    }
    dtype, stride = DTYPE_OF.get(scalars.get("type", 0), _void_dtype(name)), scalars.get("stride", 0)
    return [
        arguments.pointer(name, each, value, dtype, stride) if each.pointer else scalars[each.name]
        for each, value in zip(parameters, given, strict=True)
    ]


def _check_sizes(name: str, parameters: Sequence[Parameter], values: Sequence[Any]) -> None:
    for each, value in zip(parameters, values, strict=True):
        if each.length and each.letter and not each.output and value.bytes is not None:
            needed = each.length * value.dtype.itemsize
            if value.size != needed:
                held = f"{value.size // value.dtype.itemsize} ({value.size} bytes)"
                error = arguments.WrongSize(
                    f"{each.name} needs {each.length} values ({needed} bytes), but holds {held}"
                )
                error.call = name
                raise described(error)


def _general(name: str, command: Command, parameters: Sequence[Parameter], given: Sequence[Any]) -> Any:
    """Takes whatever can be converted, and says what is wrong with the rest."""
    given = without_spares(given, len(parameters))
    gl, values = current(name), converted(name, parameters, given)
    if gl is not None and gl.error_checking and FLAGS.ARRAY_SIZE_CHECKING:
        _check_sizes(name, parameters, values)
    result = None if gl is None else run(gl, name, command, values)
    return _failure(name) if result is None else result


def _failure(name: str) -> int | None:
    """What a driver returns from a call that does nothing."""
    result = prototype(name).result
    return 0 if result.letter and not result.pointer else None


@cache
def _signature(letters: str) -> struct.Struct:
    """Packing and unpacking checks and converts all the arguments at C speed."""
    return struct.Struct(letters)


def _letters(parameters: Sequence[Parameter]) -> str:
    return "".join([parameter.letter for parameter in parameters])


def _scalar_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    signature = _signature(_letters(parameters))
    pack, unpack, execute, read = signature.pack, signature.unpack, command.run, command.read

    def call(*given: Any) -> Any:
        try:
            gl, values = local.machine, unpack(pack(*given))
        except _NOT_QUICK:
            return _general(name, command, parameters, given)
        if gl.compiler is not None or gl.recorder.mode != OUTSIDE:
            return run(gl, name, command, values)
        try:
            result = execute(gl, *(read(gl, *values) if read else values))
        except GLError as error:
            gl.note_error(error, name)
            result = _failure(name)
        if gl.error is not None:
            raise_error(gl, given)
        return result

    return call


@cache
def _vector_signatures(scalars: str, letter: str, length: int) -> dict[int, struct.Struct]:
    return {count: _signature(f"={scalars}{letter * count}") for count in ([length] if length else range(1, 5))}


def _flat(numbers: Any, ctype: Any) -> Any:
    """The values of the everyday kinds of argument. Other kinds fail, here or when they are packed."""
    if type(numbers) is float or type(numbers) is int:
        return (numbers,)
    if isinstance(numbers, ctypes.Array):
        return numbers[:17] if numbers._type_ is ctype else ()
    return numbers.ravel().tolist() if numbers.size <= 16 else ()


def _vector_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    """For a last argument of a few numbers, as with glLightfv and glMultMatrixf."""
    *scalars, last = parameters
    count, dtype, ctype = len(scalars), np.dtype(last.letter), last._replace(pointer=False).ctype
    signatures = _vector_signatures(_letters(scalars), last.letter, last.length)
    head, execute, read, in_block = (
        _signature(f"={_letters(scalars)}").pack,
        command.run,
        command.read,
        command.in_block,
    )
    # Only the table's own two readers are known to depend on nothing but the arguments.
    maker = getattr(read, "__qualname__", "").partition(".")[0]
    is_spread, is_pure = maker == "_spreader", maker in ("_spreader", "parameter")
    # What the command's reader made of recent arguments: programs set the same few materials again and again.
    remembered: dict[bytes, tuple[Any, ...]] = {}

    def call(*given: Any) -> Any:
        try:
            gl, numbers = local.machine, given[count]
            kind = type(numbers)
            if kind is np.ndarray and numbers.dtype is dtype:
                signature = signatures[numbers.size]
                packed = head(*given[:-1]) + numbers.tobytes()
            else:
                if kind is not tuple and kind is not list:
                    numbers = _flat(numbers, ctype)
                elif last.length == 16 and len(numbers) == 4 and all(type(row) in (list, tuple) for row in numbers):
                    numbers = [*numbers[0], *numbers[1], *numbers[2], *numbers[3]]
                signature = signatures[len(numbers)]
                packed = signature.pack(*given[:-1], *numbers)
        except _NOT_QUICK:
            return _general(name, command, parameters, given)
        if read is None or not is_pure or gl.compiler is not None or (gl.recorder.mode != OUTSIDE and not in_block):
            values = signature.unpack(packed)
            return run(gl, name, command, (*values[:count], Numbers(values[count:], dtype)))
        try:
            ready = signature.unpack(packed) if is_spread else remembered.get(packed)
            if ready is None:
                if len(remembered) > _REMEMBERED:
                    remembered.clear()
                values = signature.unpack(packed)
                ready = remembered[packed] = read(gl, *values[:count], Numbers(values[count:], dtype))
            execute(gl, *ready)
        except GLError as error:
            gl.note_error(error, name)
        if gl.error is not None:
            raise_error(gl, given)
        return None

    return call


def _array_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    """For a last argument that is an array of any length, as with glVertexPointer and glDrawElements."""
    *scalars, last = parameters
    names, signature = [parameter.name for parameter in scalars], _signature(_letters(scalars))
    type_at = names.index("type") if "type" in names and not last.letter else None
    stride_at = names.index("stride") if "stride" in names else None
    own_dtype = np.dtype(last.letter) if last.letter else _void_dtype(name)
    pack, unpack, echoes = signature.pack, signature.unpack, name in _RETURN_THEIR_ARRAY
    execute, is_plain = command.run, command.read is None

    def call(*given: Any) -> Any:
        try:
            gl, values, array = local.machine, unpack(pack(*given[:-1])), given[-1]
        except _NOT_QUICK:
            return _general(name, command, parameters, given)
        dtype = own_dtype if type_at is None else DTYPE_OF.get(values[type_at])
        if type(array) is np.ndarray and array.dtype is dtype and array.flags.c_contiguous:
            memory = Memory(array, dtype or BYTE)
        elif array is None:
            memory = NULL
        else:
            memory = arguments.pointer(name, last, array, dtype, 0 if stride_at is None else values[stride_at])
        if is_plain and gl.compiler is None and gl.recorder.mode == OUTSIDE:
            try:
                result = execute(gl, *values, memory)
            except GLError as error:
                gl.note_error(error, name)
                result = None
            if gl.error is not None:
                raise_error(gl, given)
        else:
            result = run(gl, name, command, (*values, memory))
        return array if echoes else result

    return call


def _pointer_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    def call(*given: Any) -> Any:
        return _general(name, command, parameters, given)

    return call


def _no_answer(name: str, output: Parameter, asked: int) -> Array:
    """Zeros, in about the shape that the program expects."""
    if name.startswith("glGen"):
        return np.zeros(asked if 0 <= asked < 2**20 else 0, output.letter)
    return np.zeros(16 if asked in _MATRICES else 4 if asked in (GL.VIEWPORT, GL.SCISSOR_BOX) else 1, output.letter)


def _query_entry(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    """The last argument may be left out. The answer is returned either way."""
    *inputs, output = parameters
    signature, may_be_matrix = _signature(_letters(inputs)), not name.startswith("glGen")
    pack, unpack, all_scalar = signature.pack, signature.unpack, not any(each.pointer for each in inputs)

    execute, is_plain = command.run, all_scalar and command.read is None

    def general(given: Sequence[Any]) -> Any:
        whole = len(given) == len(parameters)
        place, values = given[-1] if whole else None, converted(name, inputs, given[:-1] if whole else given)
        memory = None if place is None else arguments.pointer(name, output, place, None)
        gl = current(name)
        answer = None if gl is None else run(gl, name, command, values)
        if gl is None or answer is None:
            return shaped(_no_answer(name, output, values[-1] if all_scalar else 0), values)
        # What had to be converted is not the program's own memory, and PyOpenGL leaves it as it is too.
        if memory is not None and not memory.temporary:
            run(gl, name, Command(name, lambda gl: memory.write(answer), listed=False, in_block=True), ())
            if isinstance(place, ctypes.Array) or (isinstance(place, np.ndarray) and place.size > 1):
                return place
        return shaped(answer, values)

    def shaped(answer: Array, values: Sequence[Any]) -> Any:
        if len(answer) == 1:
            return answer[0] if FLAGS.SIZE_1_ARRAY_UNPACK else answer
        return answer.reshape(4, 4) if len(answer) == 16 and may_be_matrix and values[-1] in _MATRICES else answer

    def call(*given: Any) -> Any:
        try:
            gl, values = local.machine, unpack(pack(*given))
        except _NOT_QUICK:
            return general(given)
        if not is_plain or gl.compiler is not None or gl.recorder.mode != OUTSIDE or gl.error is not None:
            return general(given)
        try:
            return shaped(execute(gl, *values), values)
        except GLError as error:
            gl.note_error(error, name)
        raise_error(gl, given)
        return shaped(_no_answer(name, output, values[-1]), values)

    return call


def entry(name: str) -> Function:
    """The function that follows the C prototype."""
    command, parameters = COMMANDS[name], prototype(name).parameters
    pointers = [parameter for parameter in parameters if parameter.pointer]
    if command.answers:
        make = _query_entry
    elif not pointers:
        make = _scalar_entry
    elif pointers != [parameters[-1]]:
        make = _pointer_entry
    elif pointers[0].letter and not pointers[0].output and (pointers[0].length or pointers[0].name == "params"):
        make = _vector_entry
    else:
        make = _array_entry
    return named(make(name, command, parameters), name)
