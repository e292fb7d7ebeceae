"""What Python's views of the core's named objects have in common."""

from typing import Any

from legacyarrays.binding import Handle


class View:
    """Two views of the same object are equal."""

    __slots__ = ("facts", "handle")
    facts: Any  # a record from spec.records, in the core's memory
    handle: Handle

    def __eq__(self, other: object) -> bool:
        return isinstance(other, View) and self.handle == other.handle

    def __hash__(self) -> int:
        return hash(self.handle)

    @property
    def name(self) -> int:
        return int(self.facts.name)
