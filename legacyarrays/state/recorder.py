"""Collects per-vertex calls as records (geometry/records.py), and works out the current values from them."""

from legacyarrays.geometry import records, slots
from legacyarrays.geometry.datatypes import Vector

OUTSIDE = -1


class Recorder:
    def __init__(self) -> None:
        self.log = bytearray()  # always this object, since the hot calls hold its `extend`
        self.mode = OUTSIDE  # that of the open Begin
        self.start = 0  # where the open block starts in the log
        self.special = False  # the open block holds materials or array elements
        self.element_limit = 0  # glArrayElement may record the indices below this unchecked
        self.elements_from = 0  # where in the log such indices start
        self.before = slots.INITIAL_VALUES  # the values at the start of the log
        self._values = self._at_begin = self.before  # these lists are replaced, never changed
        self._read = 0

    def _read_to(self, end: int) -> None:
        changes = records.final_values(self.log if end - self._read == len(self.log) else self.log[self._read : end])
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
        """The current value of every slot. The same list comes back for as long as none changes."""
        if self._read != len(self.log):
            if self.mode != OUTSIDE:
                self.at_begin()
            self._read_to(len(self.log))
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
                self.log += records.RECORD.pack(slot, *value)
        if self._read != len(self.log):
            self._read = len(self.log)
            self._update(changes)

    def take(self) -> tuple[bytearray, list[Vector]]:
        """Remove the log, all but an open block, and return it with the values at its start."""
        inside = self.mode != OUTSIDE
        end = self.start if inside else len(self.log)
        taken = self.log[:end], self.before
        self.before = self.at_begin() if inside else self.current()
        del self.log[:end]
        self._read -= end
        self.elements_from -= end
        self.start = 0
        return taken
