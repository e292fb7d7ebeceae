"""The recorder's format: each per-vertex call is one record of a slot and four floats, 20 bytes in all.

A POSITION record makes a vertex, with the last value recorded before it in every other slot.
"""

import struct
from collections.abc import Sequence

import numpy as np

from legacyarrays.geometry import slots
from legacyarrays.geometry.datatypes import Array, Vector

RECORD = struct.Struct("i4f")
ELEMENT_RECORD = struct.Struct("ii12x")
SIZE = RECORD.size
_FEW = 24 * SIZE  # below this, a Python loop is quicker than numpy


def as_rows(log: bytes | bytearray) -> Array:
    return np.frombuffer(log, np.int32).reshape(-1, 5)


def _used_slots(slot_column: Array) -> list[int]:
    used: list[int] = np.flatnonzero(np.bincount(slot_column)).tolist()
    return used


def final_values(log: bytes | bytearray) -> dict[int, Vector]:
    """The last value of each slot that the log sets."""
    if len(log) < _FEW:
        return {record[0]: record[1:] for record in RECORD.iter_unpack(log) if record[0]}
    backwards = bytes(as_rows(log)[::-1, 0].astype(np.uint8))
    last = {slot: backwards.find(slot) for slot in range(1, slots.COUNT)}
    return {slot: RECORD.unpack_from(log, len(log) - SIZE * (at + 1))[1:] for slot, at in last.items() if at >= 0}


def inherited_slots(log: bytes | bytearray) -> list[int]:
    """The slots that the log sets only after its first vertex, which so depends on their earlier values."""
    column = as_rows(log)[:, 0]
    first_vertex = int(np.argmax(column == slots.POSITION))
    return sorted(set(_used_slots(column)) - set(column[: first_vertex + 1].tolist()))


def expand(log: bytes | bytearray, spans: Array, before: Sequence[Vector]) -> tuple[dict[int, Array], Array]:
    """Give a column of values, one for each vertex, for each slot that the log sets; and the table of blocks.

    `spans` has a row (mode, start, end) in bytes for each Begin/End. `before` holds the values at the log's start.
    """
    rows = as_rows(log)
    slot_column = np.ascontiguousarray(rows[:, 0])
    vertices = np.flatnonzero(slot_column == slots.POSITION)
    columns = {slots.POSITION: _values(rows, vertices)}
    for slot in _used_slots(slot_column):
        if slot != slots.POSITION:
            is_set = slot_column == slot
            settings = np.flatnonzero(is_set)
            latest = np.cumsum(is_set, dtype=np.int32).take(vertices)
            columns[slot] = _values(rows, settings.take(latest - 1))
            columns[slot][: np.searchsorted(latest, 1)] = before[slot]
    blocks = spans.copy()
    blocks[:, 1:] = np.searchsorted(vertices, spans[:, 1:] // SIZE)
    blocks[:, 2] -= blocks[:, 1]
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
