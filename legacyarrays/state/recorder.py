"""Collects per-vertex calls as records (geometry/records.py), and works out the current values from them."""

from collections.abc import Sequence
from io import BytesIO

from legacyarrays.geometry import records
from legacyarrays.geometry.datatypes import Vector
from legacyarrays.spec import slots

OUTSIDE = -1


class Recorder:
    def __init__(self) -> None:
        # The records lie before its position. It takes them sooner than a bytearray does.
        self.log = BytesIO()
        self.write = self.log.write
        self.mode = OUTSIDE  # that of the open Begin
        self.joining_mode: int | None = None  # a block of this mode may join the queued draw of the one before
        self.start = 0  # where the open block starts in the log
        self.special = False  # the open block holds materials or array elements
        self.element_limit = 0  # glArrayElement may record the indices below this unchecked
        self.element_records: Sequence[bytes] = ()  # for those indices, if a front has put them here
        self.elements_from = 0  # where in the log such indices start
        self.before = slots.INITIAL_VALUES  # the values at the start of the log
        self._values = self._at_begin = self.before  # these lists are replaced, never changed
        self._read = 0

    def part(self, start: int = 0, end: int | None = None) -> bytes:
        """A copy of the records between those offsets."""
        return self.log.getbuffer()[start : self.log.tell() if end is None else end].tobytes()

    def replace(self, start: int, replacement: bytes = b"") -> None:
        """Put other records in the place of all from that offset on."""
        self.log.seek(start)
        self.write(replacement)

    def _read_to(self, end: int) -> None:
        changes = records.final_values(self.part(self._read, end))
        self._read = end
        self._update(changes)

    def _update(self, changes: dict[int, Vector]) -> None:
        values = self._values
        for slot, value in changes.items():
            if values[slot] != value:
                if values is self._values:
                    values = values.copy()
                values[slot] = value
        self._values = values

    def current(self) -> list[Vector]:
        """The current value of every slot. The same list comes back for as long as none changes.

        Inside a block, the caller first resolves what glArrayElement has recorded.
        """
        end = self.log.tell()
        if self._read != end:
            if self.mode != OUTSIDE:
                self.at_begin()
            self._read_to(end)
        return self._values

    def at_begin(self) -> list[Vector]:
        """The values when the open block began."""
        if self._read <= self.start:
            self._read_to(self.start)
            self._at_begin = self._values
        return self._at_begin

    def set_current(self, changes: dict[int, Vector]) -> None:
        values = self.current()
        for slot, value in changes.items():
            if values[slot] != value:
                self.write(records.RECORD.pack(slot, *value))
        if self._read != self.log.tell():
            self._read = self.log.tell()
            self._update(changes)

    def take(self) -> tuple[bytes, list[Vector]]:
        """Remove the log, all but an open block, and return it with the values at its start."""
        inside = self.mode != OUTSIDE
        end = self.start if inside else self.log.tell()
        rest, before = self.part(end), self.before
        self.log.truncate(end)
        taken = self.log.getvalue()  # which copies nothing, and leaves the log its room for as much again
        if self._read < end:
            self._update(records.final_values(taken[self._read :]))
            self._read = end
        self.before = self._at_begin if self._read > end else self._values
        self.replace(0, rest)
        self._read -= end
        self.elements_from -= end
        self.start = 0
        return taken, before
