"""The recorder's format: each per-vertex call is one record of a slot and four floats, 20 bytes in all.

A POSITION record makes a vertex, with the last value recorded before it in every other slot.
"""

import struct
import sys
from collections.abc import Sequence

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.spec import slots

RECORD = struct.Struct("i4f")
ELEMENT_RECORD = struct.Struct("ii12x")
SIZE = RECORD.size
VALUES_AT = 4
_FEW = 24 * SIZE  # below this, a Python loop is quicker than numpy


def as_rows(log: bytes) -> Array:
    return np.frombuffer(log, np.int32).reshape(-1, 5)


def _slots(log: bytes) -> bytes:
    """Each record's slot, as one byte."""
    return log[0 if sys.byteorder == "little" else 3 :: SIZE]


def period(log: bytes) -> bytes:
    """The slots of one vertex, if every vertex sets those, in that order, and the log holds nothing else."""
    column = _slots(log)
    order = column[: column.find(slots.POSITION) + 1]
    return order if 0 < len(order) <= slots.GENERIC and order * (len(column) // len(order)) == column else b""


def _used_slots(column: bytes) -> list[int]:
    return [slot for slot in range(1, slots.COUNT) if slot in column]


def final_values(log: bytes) -> dict[int, Vector]:
    """The last value of each slot that the log sets."""
    if len(log) < _FEW:
        return {record[0]: record[1:] for record in RECORD.iter_unpack(log) if record[0]}
    column = _slots(log)
    return {slot: RECORD.unpack_from(log, SIZE * column.rfind(slot))[1:] for slot in _used_slots(column)}


def inherited_slots(log: bytes) -> list[int]:
    """The slots that the log sets only after its first vertex, which so depends on their earlier values."""
    column = _slots(log)
    return [slot for slot in _used_slots(column) if column.find(slot) > column.find(slots.POSITION)]


def expand(log: bytes, spans: Array, before: Sequence[Vector]) -> tuple[dict[int, Array], Array]:
    """Give a column of values, one for each vertex, for each slot that the log sets; and the table of blocks.

    `spans` has a row (mode, start, end) in bytes for each Begin/End. `before` holds the values at the log's start.
    """
    rows = as_rows(log)
    column = _slots(log)
    slot_column = np.frombuffer(column, np.uint8)
    is_vertex = slot_column == slots.POSITION
    vertices_before = np.zeros(len(rows) + 1, np.int32)
    np.cumsum(is_vertex, out=vertices_before[1:])
    columns = {slots.POSITION: _values(rows, np.flatnonzero(is_vertex))}
    for slot in _used_slots(column):
        settings = np.flatnonzero(slot_column == slot)
        # Each setting holds for the vertices up to the next.
        served = np.diff(np.concatenate([[0], vertices_before.take(settings), vertices_before[-1:]]))
        values = np.concatenate([np.array([before[slot]], np.float32), _values(rows, settings)])
        columns[slot] = values.repeat(served, axis=0)
    blocks = spans.copy()
    blocks[:, 1] = vertices_before.take(spans[:, 1] // SIZE)
    blocks[:, 2] = vertices_before.take(spans[:, 2] // SIZE) - blocks[:, 1]
    return columns, blocks


def _values(rows: Array, chosen: Array) -> Array:
    whole_values = rows[:, 1:].view("V16")[:, 0]
    values: Array = whole_values[chosen].view(np.float32).reshape(-1, 4)
    return values


def from_columns(columns: dict[int, Array]) -> Array:
    """Rows of records, shaped (vertices, slots, 5), that give those vertices; the position comes last in each."""
    order = sorted(columns, reverse=True)
    rows = np.empty((len(columns[order[0]]), len(order), 5), np.int32)
    for place, slot in enumerate(order):
        rows[:, place, 0] = slot
        rows[:, place, 1:] = columns[slot].view(np.int32)
    return rows


def replace_elements(rows: Array, is_element: Array, replacements: Array) -> Array:
    """Put each glArrayElement record's own group of rows, out of from_columns, in its place."""
    repeats = np.where(is_element, replacements.shape[1], 1)
    result = np.repeat(rows, repeats, axis=0)
    result[np.repeat(is_element, repeats)] = replacements.reshape(-1, 5)
    return result
