"""Looks at the client arrays that draws read, for data that never changes and static data that does."""

import zlib
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from legacyarrays.errors import BoundsError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.porting.tracing import Line
from legacyarrays.state.arrays import ArrayPointer, VertexArrays

_INDIRECT = ("ockArrays", "PopClientAttrib")


class Origin(NamedTuple):
    """The call that specified an array."""

    array: str
    call: str
    line: Line | None


@dataclass
class _Specified:
    pointer: ArrayPointer
    origin: Origin
    static: Array | None = None  # the bytes of its static elements, a row each


@dataclass
class Change:
    element: int  # the first that was found changed
    drawn_at: Line | None


def _rows(pointer: ArrayPointer, elements: range) -> Array:
    return np.array(pointer.elements(elements.start, elements.stop), order="C").view(np.uint8)


def _holds(pointer: ArrayPointer, elements: range) -> bool:
    """Whether the array has those elements. An enabled array that the draw does not use may be too short."""
    try:
        pointer.elements(elements.start, elements.stop)
    except BoundsError:
        return False
    return True


def _is_same(one: ArrayPointer, other: ArrayPointer) -> bool:
    return one.address == other.address and one._replace(memory=other.memory) == other


class ArrayAudit:
    def __init__(self) -> None:
        self._specified: dict[tuple[VertexArrays, int, int], _Specified] = {}  # by context, object and slot
        # For each origin: the size and checksum of each range that was streamed, with the frames that streamed it.
        self._streamed: dict[Origin, dict[tuple[int, int], set[int]]] = defaultdict(lambda: defaultdict(set))
        self.changes: dict[Origin, Change] = {}

    def follow(self, arrays: VertexArrays, call: str, line: Line | None) -> None:
        """Call after anything that may have specified an array."""
        for slot, pointer in arrays.pointers.items():
            known = self._specified.get((arrays, arrays.name, slot))
            if known is not None and _is_same(known.pointer, pointer):
                continue
            # Locking, unlocking or popping an array keeps the call that specified it as its origin.
            same_memory = known and known.pointer.address == pointer.address and any(map(call.__contains__, _INDIRECT))
            origin = known.origin if known and same_memory else Origin(pointer.name, call, line)
            new = self._specified[arrays, arrays.name, slot] = _Specified(pointer, origin)
            # Do not read memory of unknown length until a draw shows that it exists.
            if pointer.memory.bytes is not None and not pointer.buffer and pointer.static:
                new.static = _rows(pointer, pointer.static)

    def drawn(self, arrays: VertexArrays, elements: range, frame: int, line: Line | None) -> None:
        for slot in arrays.enabled:
            known = self._specified.get((arrays, arrays.name, slot))
            if known is None or not _is_same(known.pointer, arrays.pointers[slot]) or known.pointer.buffer:
                continue
            pointer, static = known.pointer, known.pointer.static
            if not _holds(pointer, elements):
                continue
            if shared := range(max(static.start, elements.start), min(static.stop, elements.stop)):
                if known.static is None:
                    known.static = _rows(pointer, static)
                before = known.static[shared.start - static.start : shared.stop - static.start]
                if len(changed := np.flatnonzero((_rows(pointer, shared) != before).any(axis=1))):
                    self.changes.setdefault(known.origin, Change(shared[changed[0]], line))
            if dynamic := range(shared.stop if shared else elements.start, elements.stop):
                rows = _rows(pointer, dynamic)
                self._streamed[known.origin][rows.nbytes, zlib.crc32(rows.data)].add(frame)

    def unchanging(self) -> dict[Origin, int]:
        """For each array drawn in two or more frames, how many of its bytes were the same in all of them."""
        found = {}
        for origin, ranges in self._streamed.items():
            frames = set().union(*ranges.values())
            if len(frames) > 1 and (size := sum(size for (size, _), seen in ranges.items() if seen == frames)):
                found[origin] = size
        return found
