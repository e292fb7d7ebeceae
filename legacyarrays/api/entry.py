"""Makes a command's Python function, which converts the arguments, calls the command and raises any error.

A core command gets a builtin function, which falls back to the general one here for arguments that it cannot convert.
"""

import ctypes
import struct
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from typing import Any, NoReturn

import numpy as np

from legacyarrays import binding, slips
from legacyarrays.api import arguments
from legacyarrays.api.error import DESCRIPTIONS, NullFunctionError
from legacyarrays.api.flags import FLAGS, PROCESS
from legacyarrays.api.spares import without_spares
from legacyarrays.commands import COMMANDS
from legacyarrays.commands.current import local
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.results import AFTER_ERROR
from legacyarrays.commands.table import Command
from legacyarrays.errors import ContextError, GLError
from legacyarrays.geometry.datatypes import DTYPES, Array
from legacyarrays.geometry.memory import BYTE
from legacyarrays.geometry.pixel_formats import PIXEL_DTYPES
from legacyarrays.hosts.attached import context_probes
from legacyarrays.spec import core_calls
from legacyarrays.spec.core_calls import NUMBERS
from legacyarrays.spec.registry import GL, Parameter, prototype

Function = Callable[..., Any]
DTYPE_OF = DTYPES | PIXEL_DTYPES | dict.fromkeys((GL._2_BYTES, GL._3_BYTES, GL._4_BYTES), BYTE)
_MATRICES = {GL.MODELVIEW_MATRIX, GL.PROJECTION_MATRIX, GL.TEXTURE_MATRIX}
_MATRICES.update((GL.CURRENT_MATRIX_ARB, GL.TRANSPOSE_CURRENT_MATRIX_ARB))
_MATRICES.update(range(GL.TRANSPOSE_MODELVIEW_MATRIX, GL.TRANSPOSE_TEXTURE_MATRIX + 1))
_MOST_ANSWERS = 16  # the most values that a core query returns
_ATTRIBUTE_HANDLER = core_calls.COMMANDS["glVertex2i"].handler


class Missing:
    """Stands for an unsupported function. It is false, so that programs can test for it."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __bool__(self) -> bool:
        return False

    def __call__(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise NullFunctionError(
            f"legacyarrays does not have {self.__name__}; check bool({self.__name__}) before calling"
        )


def present() -> Machine | None:
    """The current context, or None. Under install(), this adopts a context that a toolkit has just made current."""
    if PROCESS.installed and not hasattr(local, "machine") and not binding.lacks_context():
        import_module("legacyarrays.context.foreign").adopt()
    gl: Machine | None = getattr(local, "machine", None)
    return gl


def machine(call: str) -> Machine:
    """The current context. Raises ContextError if there is none."""
    gl = present()
    if gl is None:
        raise ContextError(
            f"{call}: no context is current in this thread. Make one with legacyarrays.headless(), window() or"
            " attach(), or call make_current() on one that is open"
        )
    return gl


def current(call: str) -> Machine | None:
    """The current context. If there is none, raises ContextError or, under install(), warns once and returns None."""
    gl: Machine | None = getattr(local, "machine", None) or present()
    if gl is None and (not PROCESS.installed or FLAGS.CONTEXT_CHECKING):
        return machine(call)
    if gl is None and not PROCESS.warned:
        PROCESS.warned = True
        binding.ignore_calls(*context_probes())
        slips.warn(f"{call} was called with no current context. It is ignored, as are later calls of the kind")
    return gl


def raise_error(gl: Machine, given: Sequence[Any] | None = None) -> None:
    """Raises the pending GL error, if checking is on. As in PyOpenGL, one inside glBegin/glEnd is raised by glEnd."""
    if gl.common.error and gl.error_checking and FLAGS.ERROR_CHECKING and not gl.core.is_in_any_block:
        error, gl.error = gl.error, None
        assert error is not None
        raise described(error, given).with_traceback(None)


binding.set_front(FLAGS, lambda given: raise_error(local.machine, given))


def described(error: GLError, given: Sequence[Any] | None = None) -> GLError:
    """Adds the attributes of PyOpenGL's GLError."""
    operation = getattr(sys.modules.get("legacyarrays.gl"), error.call, None)
    vars(error).update(description=DESCRIPTIONS.get(error.err), baseOperation=operation)
    vars(error).update(dict.fromkeys(("pyArgs", "cArgs", "cArguments"), given), result=None)
    return error


def run(gl: Machine, name: str, command: Command, values: Sequence[Any]) -> Any:
    """Call a command with C arguments. After an error that is not raised, the result is None."""
    # the program's own call, not part of another function
    is_programs = command.in_core and name in core_calls.COMMANDS
    try:
        result = gl.core.dispatch(NUMBERS[name], *values) if is_programs else gl.call(command, values)
    except GLError as error:
        gl.note_error(error, name)
        result = None
    except MemoryError:
        gl.note_error(GLError(GL.OUT_OF_MEMORY, "there is not enough memory"), name)
        result = None
    if gl.common.error:
        raise_error(gl, values)
    return result


def named(function: Function, name: str) -> Function:
    function.__name__ = function.__qualname__ = name
    function.__code__ = function.__code__.replace(co_name=name, co_qualname=name)
    return function


def _void_dtype(name: str) -> np.dtype[Any] | None:
    """The element type of a void pointer that has no `type` argument."""
    return BYTE if name.startswith("glEdgeFlagPointer") else None


class _Converter:
    """Converts Python arguments to the C arguments of `parameters`."""

    def __init__(self, name: str, parameters: Sequence[Parameter]) -> None:
        self._name, self._parameters = name, parameters
        self._pointers = [(at, each) for at, each in enumerate(parameters) if each.pointer]
        self._scalars = [each for each in parameters if not each.pointer]
        letters = "".join([each.letter for each in self._scalars])
        self._signature = _signature(letters)
        names = [each.name for each in self._scalars]
        self._type_at, self._stride_at = (names.index(each) if each in names else None for each in ("type", "stride"))

    def __call__(self, given: Sequence[Any]) -> Sequence[Any]:
        if len(given) != len(self._parameters):
            names = ", ".join(parameter.name for parameter in self._parameters)
            raise TypeError(f"{self._name} takes {len(self._parameters)} arguments ({names}), but got {len(given)}")
        if not self._pointers:
            return self._numbers(given)
        values = [*self._numbers([given[at] for at, each in enumerate(self._parameters) if not each.pointer])]
        dtype = _void_dtype(self._name) if self._type_at is None else DTYPE_OF.get(values[self._type_at])
        stride = 0 if self._stride_at is None else values[self._stride_at]
        for at, each in self._pointers:
            values.insert(at, arguments.pointer(self._name, each, given[at], dtype, stride))
        return values

    def _numbers(self, given: Sequence[Any]) -> Sequence[Any]:
        try:
            return self._signature.unpack(self._signature.pack(*given))
        except (struct.error, TypeError, OverflowError):
            return [*map(partial(arguments.scalar, self._name), self._scalars, given)]


def converted(name: str, parameters: Sequence[Parameter], given: Sequence[Any]) -> list[Any]:
    return [*_Converter(name, parameters)(given)]


@cache
def _signature(letters: str) -> struct.Struct:
    """A pack and unpack with this struct validates and converts plain numbers at C speed."""
    return struct.Struct(letters)


def in_order(name: str, parameters: Sequence[Parameter], given: Sequence[Any], keywords: dict[str, Any]) -> Any:
    """Returns all arguments as positional ones, with the keyword arguments in their places."""
    wanted = [each.name for each in parameters[len(given) : len(given) + len(keywords)]]
    if unknown := keywords.keys() - wanted:
        raise TypeError(f"{name}() got an unexpected keyword argument {min(unknown)!r}")
    return [*given, *(keywords[each] for each in wanted)]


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


def _flags(name: str) -> int:
    return core_calls.COMMANDS[name].flags if name in core_calls.COMMANDS else 0


def _real_form(name: str, parameters: Sequence[Parameter]) -> str | None:
    """The `d` form to fall back on when a program passes fractions to a call like glVertex2i, or None."""
    row = core_calls.COMMANDS.get(name)
    if not row or row.handler != _ATTRIBUTE_HANDLER or row.flags & core_calls.NORMALIZES or len(parameters) < 2:
        return None
    return f"{name[:-1]}d" if name[-1] in "si" else None


def _command_function(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    """Makes the general function, which accepts any convertible arguments and gives a clear error for the rest."""
    count, convert, real_form = len(parameters), _Converter(name, parameters), _real_form(name, parameters)
    has_lengths = any(each.length for each in parameters)
    takes_spare = _flags(name) & core_calls.TAKES_SPARE and not has_lengths
    echoes, result = _flags(name) & core_calls.ECHOES, prototype(name).result
    # The result of a call that fails or is ignored, as a driver would return it.
    failure = AFTER_ERROR.get(name, 0) if result.letter and not result.pointer else None

    def call(*given: Any, **keywords: Any) -> Any:
        objects = in_order(name, parameters, given, keywords) if keywords else given
        if len(objects) > count:
            objects = objects[:count] if takes_spare and len(objects) == count + 1 else without_spares(objects, count)
        gl = current(name)
        try:
            values = convert(objects)
        except arguments.WrongKind:
            if real_form and all(isinstance(each, int | float | np.integer | np.floating) for each in objects):
                return entry(real_form)(*objects)
            raise
        if gl is None:
            return failure
        if has_lengths and gl.error_checking and FLAGS.ARRAY_SIZE_CHECKING:
            _check_sizes(name, parameters, values)
        returned = run(gl, name, command, values)
        return objects[-1] if echoes else failure if returned is None else returned

    return call


def _no_answer(name: str, output: Parameter, asked: int) -> Array:
    """The result of a failed query: zeros, in roughly the shape that the program expects."""
    if name.startswith("glGen"):
        return np.zeros(asked if 0 <= asked < 2**20 else 0, output.letter)
    return np.zeros(16 if asked in _MATRICES else 4 if asked in (GL.VIEWPORT, GL.SCISSOR_BOX) else 1, output.letter)


def _shaped(name: str, asked: Any, answer: Array) -> Any:
    if len(answer) == 1:
        return answer[0] if FLAGS.SIZE_1_ARRAY_UNPACK else answer
    is_matrix = len(answer) == 16 and not name.startswith("glGen") and asked in _MATRICES
    return answer.reshape(4, 4) if is_matrix else answer


def _unanswered(name: str, asked: int) -> Any:
    return _shaped(name, asked, _no_answer(name, prototype(name).parameters[-1], asked))


def _ask_core(gl: Machine, name: str, command: Command, values: Sequence[Any]) -> Array | None:
    answer = np.zeros(_MOST_ANSWERS, prototype(name).parameters[-1].letter)
    count = run(gl, name, command, (*values, answer))
    return answer[:count] if count or not gl.common.error else None


def _query_function(name: str, command: Command, parameters: Sequence[Parameter]) -> Function:
    """Makes a glGet-style function. The output argument is optional, and the result is returned either way."""
    *inputs, output = parameters
    convert, all_scalar = _Converter(name, inputs), not any(each.pointer for each in inputs)
    ask = _ask_core if command.in_core else run

    def call(*given: Any, **keywords: Any) -> Any:
        objects = in_order(name, parameters, given, keywords) if keywords else given
        whole = len(objects) == len(parameters)
        place, values = objects[-1] if whole else None, convert(objects[:-1] if whole else objects)
        memory = None if place is None else arguments.pointer(name, output, place, None)
        gl = current(name)
        answer = None if gl is None else ask(gl, name, command, values)
        if gl is None or answer is None:
            return _unanswered(name, values[-1] if all_scalar else 0)
        # An output that had to be converted is a copy, so it is not written. PyOpenGL leaves it unchanged too.
        if memory is not None and not memory.temporary:
            try:
                memory.write(answer)
            except GLError as error:
                gl.note_error(error, name)
                raise_error(gl, objects)
            if isinstance(place, ctypes.Array) or (isinstance(place, np.ndarray) and place.size > 1):
                return place
        return _shaped(name, values[-1], answer)

    return call


def builtin(name: str, command: str, general: Function, parameters: Sequence[str], **form: Any) -> Function:
    """Makes a builtin that runs a core command without a Python frame, and falls back to `general`."""
    doc = f"{name}({', '.join(parameters)})\n--\n\n"  # the format from which Python reads a builtin's signature
    letter = "" if _void_dtype(command) is None else "B"
    return binding.function(name, doc, NUMBERS[command], general, letter=letter, **form)


@cache
def entry(name: str) -> Function:
    """The function that follows the C prototype."""
    command, parameters = COMMANDS[name], prototype(name).parameters
    answers = command.answers or _flags(name) & core_calls.ANSWERS
    general = named((_query_function if answers else _command_function)(name, command, parameters), name)
    if not command.in_core:
        return general
    names = [each.name for each in parameters]
    if answers:
        form = {"dtype": np.dtype(parameters[-1].letter), "unanswered": partial(_unanswered, name)}
        return builtin(name, name, general, [*names[:-1], f"{names[-1]}=None"], **form)
    return builtin(name, name, general, names)
