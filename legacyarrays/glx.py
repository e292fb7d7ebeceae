"""The GLX encoding of glDrawArraysEXT: arrays to protocol bytes, and back to arrays or to a picture."""

import struct
import sys
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from legacyarrays.api import entry
from legacyarrays.commands.machine import Machine, misplaced
from legacyarrays.commands.table import Command
from legacyarrays.errors import Error, GLError, check_enum, check_not_negative, invalid_operation
from legacyarrays.geometry.datatypes import DTYPES, Array, to_floats
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.geometry.primitives import one_block
from legacyarrays.spec import limits
from legacyarrays.spec.arrays import KINDS
from legacyarrays.spec.registry import GL, prototype

__all__ = ["DecodeError", "DrawArrays", "decode_draw_arrays", "encode_draw_arrays", "execute"]

_EXT_OPCODE, _CORE_OPCODE = 4116, 193
_MODES = range(GL.POINTS, GL.POLYGON + 1)
_LEADING = (GL.NORMAL_ARRAY, GL.COLOR_ARRAY, GL.INDEX_ARRAY)
# The arrays that each opcode carries, in the order of a vertex's data: the extension's order, and Mesa's for 193.
_CARRIED = {
    _EXT_OPCODE: (*_LEADING, GL.TEXTURE_COORD_ARRAY, GL.EDGE_FLAG_ARRAY, GL.VERTEX_ARRAY),
    _CORE_OPCODE: (
        *_LEADING, GL.EDGE_FLAG_ARRAY, GL.TEXTURE_COORD_ARRAY, GL.FOG_COORD_ARRAY, GL.SECONDARY_COLOR_ARRAY,
        GL.VERTEX_ARRAY,
    ),
}  # fmt: skip
_BYTE_ORDERS = {"little": "<", "big": ">"}
_SMALL, _LARGE = "H", "I"  # the struct type of the length and opcode fields
_RECORD_BYTES = 12


class DecodeError(Error, ValueError):
    """The bytes are not a valid DrawArrays command. `field` names the bad field, and `offset` is its position."""

    def __init__(self, field: str, offset: int, reason: str) -> None:
        super().__init__(field, offset, reason)
        self.field, self.offset = field, offset

    def __str__(self) -> str:
        return f"{self.field} at offset {self.offset}: {self.args[2]}"


class DrawArrays(NamedTuple):
    """A decoded command. Each array has a row for each vertex, and its key is a token such as GL_VERTEX_ARRAY."""

    mode: int
    arrays: dict[int, Array]


class _Record(NamedTuple):
    type: int
    size: int
    array: int

    @property
    def padded_bytes(self) -> int:
        return (self.size * DTYPES[self.type].itemsize + 3) & ~3


def _columns(data: Any, offset: int, count: int, records: list[_Record], order: str) -> Iterator[Array]:
    """A view of each record's values, in vertex data that starts at that offset."""
    stride = sum(record.padded_bytes for record in records)
    for record in records:
        dtype = DTYPES[record.type].newbyteorder("<" if order == "<" else ">")
        yield np.ndarray((count, record.size), dtype, data, offset if count else 0, (stride, dtype.itemsize))
        offset += record.padded_bytes


def _as_command(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Runs the function as a GL command, so that its errors are recorded and raised in the usual way."""
    return entry.run(entry.machine(name), name, Command(name, function, recorded=True, in_block=True), arguments)


def _check_draw(gl: Machine, mode: int, counts: list[int]) -> None:
    if gl.common.in_block:
        raise misplaced()
    for count in counts:
        check_not_negative(count=count)
        if count > limits.VERTICES_PER_DRAW:
            raise GLError(GL.OUT_OF_MEMORY, f"count is {count}, and the limit is {limits.VERTICES_PER_DRAW}")
    check_enum("drawing mode", mode, _MODES)


def _encode(gl: Machine, mode: int, first: int, count: int, opcode: int, order: str) -> bytes:
    _check_draw(gl, mode, [count])
    check_not_negative(first=first)
    gl.core.check_arrays(first, first + count)
    pointers = gl.state.arrays.in_use()
    carried = {KINDS[array].slot: array for array in _CARRIED[opcode] if KINDS[array].slot in pointers}
    for slot, pointer in pointers.items():
        if slot not in carried or pointer.name != KINDS[carried[slot]].name:
            on_unit = " of a unit above 0" if pointer.name == KINDS[GL.TEXTURE_COORD_ARRAY].name else ""
            raise invalid_operation(f"opcode {opcode} cannot carry the enabled {pointer.name} array{on_unit}")
    records = [_Record(pointers[slot].type, pointers[slot].size, array) for slot, array in carried.items()]
    data_bytes = count * sum(record.padded_bytes for record in records)
    length = 16 + _RECORD_BYTES * len(records) + data_bytes
    form, length = (_SMALL, length) if length < 2**16 else (_LARGE, length + 4)
    if length >= 2**32:
        raise GLError(GL.OUT_OF_MEMORY, f"the command would take {length} bytes, and its length has 32 bits")
    head = struct.pack(f"{order}2{form}3I", length, opcode, count, len(records), mode)
    head += b"".join(struct.pack(f"{order}3I", *record) for record in records)
    data = bytearray(data_bytes)
    if count:
        for slot, column in zip(carried, _columns(data, 0, count, records, order), strict=True):
            column[:] = pointers[slot].elements(first, first + count)
    return head + data


def encode_draw_arrays(
    mode: int,
    first: int,
    count: int,
    *,
    opcode: int = _EXT_OPCODE,
    byte_order: Literal["little", "big"] = sys.byteorder,
) -> bytes:
    """The command that draws those elements of the enabled arrays. `opcode` is 4116, or 193 as real clients send.

    Nothing is drawn. The errors are those of glDrawArraysEXT; after one that is not raised, the result is empty.
    """
    if opcode not in _CARRIED:
        raise ValueError(f"opcode is {opcode!r}, and must be {_EXT_OPCODE} or {_CORE_OPCODE}")
    if byte_order not in _BYTE_ORDERS:
        raise ValueError(f"byte_order is {byte_order!r}, and must be 'little' or 'big'")
    name = "encode_draw_arrays"
    numbers = entry.converted(name, prototype("glDrawArrays").parameters, (mode, first, count))
    return _as_command(name, _encode, *numbers, opcode, _BYTE_ORDERS[byte_order]) or b""


class _Reader:
    """Reads one command, assuming one form (small or large) and one byte order."""

    def __init__(self, data: memoryview, start: int, form: str, order: str) -> None:
        self._data, self._start, self._form, self._order = data, start, form, order
        self.offset = start

    def _field(self, name: str, letter: str = "I", allowed: Any = None, wanted: str = "") -> int:
        size, left = struct.calcsize(self._order + letter), len(self._data) - self.offset
        if left < size:
            raise DecodeError(name, self.offset, f"it takes {size} bytes, and the data has {left} left")
        value: int = struct.unpack_from(self._order + letter, self._data, self.offset)[0]
        if allowed is not None and value not in allowed:
            raise DecodeError(name, self.offset, f"{value} ({value:#x}) is not {wanted}")
        self.offset += size
        return value

    def _record(self, number: int, opcode: int, earlier: list[_Record]) -> _Record:
        start, label = self.offset, f"record {number}'s"
        unused = set(_CARRIED[opcode]) - {record.array for record in earlier}
        data_type = self._field(f"{label} data type", "I", DTYPES, "a data type")
        size = self._field(f"{label} size", "i")
        array = self._field(f"{label} array type", "I", unused, f"an array of opcode {opcode}, or it comes twice")
        kind = KINDS[array]
        if data_type not in kind.types:
            raise DecodeError(f"{label} data type", start, f"the {kind.name} array cannot have type {data_type:#x}")
        if size not in kind.sizes:
            raise DecodeError(f"{label} size", start + 4, f"the {kind.name} array cannot have {size} values")
        return _Record(data_type, size, array)

    def command(self) -> DrawArrays:
        """The arrays are views of the data."""
        length = self._field("length", self._form)
        opcode = self._field("opcode", self._form, _CARRIED, f"{_EXT_OPCODE} or {_CORE_OPCODE}")
        count, most = self._field("number of elements"), len(_CARRIED[opcode])
        arrays = self._field("number of arrays", "I", range(most + 1), f"between 0 and {most}")
        mode = self._field("mode", "I", _MODES, "a drawing mode")
        records: list[_Record] = []
        for number in range(arrays):
            records.append(self._record(number, opcode, records))
        if opcode == _EXT_OPCODE:
            # The extension fixes the order of the data. For 193, X servers take it from the records.
            records.sort(key=lambda record: _CARRIED[opcode].index(record.array))
        data_bytes, left = count * sum(record.padded_bytes for record in records), len(self._data) - self.offset
        needed = self.offset - self._start + data_bytes
        if length != needed:
            raise DecodeError("length", self._start, f"it is {length}, but {count} such elements make {needed}")
        if data_bytes > left:
            raise DecodeError("vertex data", self.offset, f"it takes {data_bytes} bytes, and the data has {left} left")
        columns = _columns(self._data, self.offset, count, records, self._order)
        self.offset += data_bytes
        return DrawArrays(mode, {record.array: column for record, column in zip(records, columns, strict=True)})


def _read_command(data: memoryview, start: int) -> tuple[DrawArrays, int]:
    """Returns the command and its end offset, trying each form and byte order.

    At most one can be valid, since the small form has a data type where the large one has the mode.
    """
    failures = []
    for form in _SMALL, _LARGE:
        for order in _BYTE_ORDERS.values():
            reader = _Reader(data, start, form, order)
            try:
                return reader.command(), reader.offset
            except DecodeError as error:
                # Report the error of the attempt that got furthest past a valid opcode.
                past_opcode = reader.offset - start >= struct.calcsize(f"={form}{form}")
                failures.append((reader.offset if past_opcode else start, error))
    raise max(failures, key=lambda failure: failure[0])[1]


def _as_bytes(data: bytes | bytearray | memoryview) -> memoryview:
    view = memoryview(data)
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())


def decode_draw_arrays(data: bytes | bytearray | memoryview) -> DrawArrays:
    """The mode and arrays of exactly one command, in either opcode, form and byte order. Needs no context."""
    view = _as_bytes(data)
    (mode, arrays), end = _read_command(view, 0)
    if end != len(view):
        raise DecodeError("length", 0, f"it is {end}, but the data has {len(view)} bytes")
    return DrawArrays(mode, {array: values.astype(values.dtype.char, order="C") for array, values in arrays.items()})


def _draw(gl: Machine, commands: list[DrawArrays]) -> None:
    drawn = [each for each in commands if len(each.arrays.get(GL.VERTEX_ARRAY, ()))]
    _check_draw(gl, GL.POINTS, [len(each.arrays[GL.VERTEX_ARRAY]) for each in drawn])
    if drawn and not gl.client_arrays:
        raise invalid_operation("the commands' vertices lie in client memory, and client arrays are off")
    for mode, arrays in drawn:
        columns = {
            KINDS[array].slot: four_wide(to_floats(values, KINDS[array].normalized)) for array, values in arrays.items()
        }
        gl.draw(Mesh(columns, one_block(mode, len(arrays[GL.VERTEX_ARRAY]))), keep=bool(gl.common.compiling))


def execute(data: bytes | bytearray | memoryview) -> None:
    """Draw a stream of commands, all of which are checked first. The context's own vertex arrays are not used."""
    view, commands, offset = _as_bytes(data), [], 0
    while offset < len(view):
        command, offset = _read_command(view, offset)
        commands.append(command)
    _as_command("glx.execute", _draw, commands)
