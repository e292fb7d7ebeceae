"""Runs the calls that one thread has queued in C."""

import ctypes
import dataclasses
import struct
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.bridge import layout
from legacyarrays.bridge.library import Library
from legacyarrays.commands import COMMANDS, begin_end
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import Command
from legacyarrays.errors import GLError, invalid_operation
from legacyarrays.geometry import records
from legacyarrays.geometry.memory import BYTE, Memory
from legacyarrays.spec.registry import GL, prototype
from legacyarrays.state.recorder import OUTSIDE

Replayer = ctypes.CFUNCTYPE(ctypes.c_int64)


class _Queue(ctypes.Structure):
    """c/bridge.h"""

    _fields_ = (
        ("calls", ctypes.c_int32),
        ("record_bytes", ctypes.c_int32),
        ("element_limit", ctypes.c_int32),
        ("batching", ctypes.c_int32),
        ("argument_bytes", ctypes.c_int32),
        ("busy", ctypes.c_int32),
        ("in_block", ctypes.c_int32),
        ("has_materials", ctypes.c_int32),
        ("numbers", ctypes.c_int32 * layout.MOST_CALLS),
        ("marks", ctypes.c_int32 * layout.MOST_CALLS),
        ("arguments", ctypes.c_char * layout.MOST_ARGUMENT_BYTES),
        ("records", ctypes.c_char * (layout.MOST_RECORDS * records.SIZE)),
    )


class _Call(NamedTuple):
    name: str
    command: Command
    unpack: Callable[[memoryview, int], Sequence[Any]]
    size: int


@cache
def _lasting(text: bytes) -> Any:
    """Programs keep what glGetString returns."""
    return ctypes.create_string_buffer(text)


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


def _with_vector(packing: struct.Struct, counts: Mapping[int, int]) -> Callable[[memoryview, int], Sequence[Any]]:
    def unpack(data: memoryview, offset: int) -> Sequence[Any]:
        values = packing.unpack_from(data, offset)
        first = len(values) - layout.MOST_VALUES
        return (*values[:first], values[first : first + counts.get(values[first - 1], 1)])

    return unpack


def _describe(name: str, spread: bool) -> _Call:
    command, parameters = COMMANDS.get(name) or _missing(name), prototype(name).parameters
    letters = layout.spread_letters(parameters) if spread else "".join(map(layout.letter, parameters))
    packing = struct.Struct(f"={letters}")
    if spread:
        counts = layout.value_counts(name)
        read = _with_vector(packing, counts) if counts else packing.unpack_from
        return _Call(name, dataclasses.replace(command, read=None), read, packing.size)
    pointers = [(place, np.dtype(each.letter or BYTE)) for place, each in enumerate(parameters) if each.pointer]

    def unpack(data: memoryview, offset: int) -> list[Any]:
        arguments = list(packing.unpack_from(data, offset))
        for place, dtype in pointers:
            arguments[place] = Memory.at(arguments[place], dtype)
        return arguments

    command = _writing_answer(command) if command.answers else command
    return _Call(name, command, unpack if pointers else packing.unpack_from, packing.size)


def _take(gl: Machine, recorded: memoryview) -> None:
    gl.recording.write(recorded)


def _take_with_materials(gl: Machine, recorded: memoryview) -> None:
    if gl.compiler is None:
        begin_end.feed(gl, recorded.tobytes())
    else:
        gl.recording.write(recorded)


class _Calls(dict[int, _Call]):
    def __init__(self, library: Library) -> None:
        self._library = library

    def __missing__(self, number: int) -> _Call:
        spread, plain = divmod(number, layout.SPREAD)
        call = self[number] = _describe(self._library.name(plain), bool(spread))
        return call


class Replay:
    """Belongs to the thread that makes it. `fail` gets any fault of the layer's own.

    `watch` is told of each call after it has run, and turns batching off. `flushed` comes after glFlush and glFinish.
    """

    def __init__(
        self,
        library: Library,
        fail: Callable[[BaseException], None],
        watch: Callable[[str, Sequence[Any]], None] | None = None,
        flushed: Callable[[], None] | None = None,
    ) -> None:
        self._library, self._fail, self._watch, self._flushed = library, fail, watch, flushed
        self._calls, self._callback = _Calls(library), Replayer(self._replay)
        self._queue = _Queue.from_address(library.queue())
        self._queue.batching = watch is None
        whole = memoryview(self._queue).cast("B")
        numbers, marks, self._arguments, self._records = (
            whole[field.offset : field.offset + field.size]
            for field in (_Queue.numbers, _Queue.marks, _Queue.arguments, _Queue.records)
        )
        self._numbers, self._marks = numbers.cast("i"), marks.cast("i")

    def route(self, gl: Machine | None) -> None:
        """Send this thread's calls to that context, or else to the driver. Nothing may be queued."""
        if gl is not None:
            self._gl = gl
        self._queue.element_limit = 0
        self._library.route(None if gl is None else self._callback)

    def _replay(self) -> int:
        try:
            result = self._run(self._gl)
            return ctypes.addressof(_lasting(result)) if type(result) is bytes else int(result or 0)
        except BaseException as error:
            self._fail(error)
            return 0

    def _run(self, gl: Machine) -> Any:
        queue, calls, data, recorded, recorder = self._queue, self._calls, self._arguments, self._records, gl.recorder
        count, taken, offset, result, name = queue.calls, 0, 0, None, ""
        take = _take_with_materials if queue.has_materials else _take
        for number, mark in zip(self._numbers[:count], self._marks, strict=False):
            if mark != taken:
                take(gl, recorded[taken:mark])
                taken = mark
            name, command, unpack, size = calls[number]
            arguments = unpack(data, offset)
            offset += size
            try:
                # Machine.call, in short for the usual case.
                if command.read is None and gl.compiler is None and (command.in_block or recorder.mode == OUTSIDE):
                    result = command.run(gl, *arguments)
                else:
                    result = gl.call(command, arguments)
            except GLError as error:
                gl.note_error(error, name)
                result = None
            except MemoryError:
                gl.note_error(GLError(GL.OUT_OF_MEMORY, "there is not enough memory"), name)
                result = None
        take(gl, recorded[taken : queue.record_bytes])
        if self._watch is None:
            queue.element_limit = min(gl.recording.element_limit, 2**31 - 1)
        elif name:
            self._watch(name, arguments)
        if self._flushed and name in ("glFlush", "glFinish"):
            self._flushed()
        return result
