"""Tables of names. A name is free, reserved (generated but not yet bound), or in use by an object."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar

from legacyarrays.binding import Core
from legacyarrays.errors import GLError, check_not_negative
from legacyarrays.spec import limits
from legacyarrays.spec.records import NAME_TABLES
from legacyarrays.spec.registry import GL

T = TypeVar("T")


class Names(Generic[T]):
    """A name table for the kinds of object that only Python knows."""

    def __init__(self) -> None:
        self.objects: dict[int, T] = {}
        self.reserved: set[int] = set()
        self._next = 1
        self._released: list[int] = []  # since the search for free names was last rewound

    def __contains__(self, name: int) -> bool:
        return name in self.objects or name in self.reserved

    def generate(self, count: int) -> range:
        """Reserve consecutive names."""
        check_not_negative(n=count)
        if count > limits.NAMES_PER_CALL:
            raise GLError(GL.OUT_OF_MEMORY, f"{count} names were asked for, and the limit is {limits.NAMES_PER_CALL}")
        first = name = self._next
        while name < first + count:
            if name in self:
                first = name + 1
            name += 1
        self._next = first + count
        self.reserved.update(range(first, self._next))
        return range(first, self._next)

    def release(self, name: int) -> T | None:
        """Frees a name.

        As in core/state/names.c, names are reused only once enough are free to pay for a new search.
        """
        if name in self and 0 < name < self._next:
            self._released.append(name)
            if max(len(self.objects), len(self.reserved)) <= 8 * (len(self._released) + 4):
                self._next, self._released = min(self._released), []
        self.reserved.discard(name)
        return self.objects.pop(name, None)


class _Objects(Mapping[int, T]):
    def __init__(self, core: Core, table: int, wrap: Callable[[Any], T]) -> None:
        self._core, self._table, self._wrap = core, table, wrap

    def __getitem__(self, name: int) -> T:
        found = self._core.find_name(self._table, name)
        if found is None:
            raise KeyError(name)
        return self._wrap(found)

    def __setitem__(self, name: int, named: T) -> None:
        """A Python view is stored as its core handle."""
        self._core.enter_name(self._table, name, getattr(named, "handle", named))

    def __iter__(self) -> Iterator[int]:
        names = memoryview(self._core.list_names(self._table)).cast("B")
        return (name for name in sorted(names.cast("I") if names else ()) if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


class CoreNames(Generic[T]):
    """Like Names, for one of the core's tables. `wrap` makes the Python view of an entry."""

    def __init__(self, core: Core, table: str, wrap: Callable[[Any], T]) -> None:
        self._core, self._table, self._wrap = core, NAME_TABLES.index(table), wrap
        self.objects = _Objects(core, self._table, wrap)

    def __contains__(self, name: int) -> bool:
        return bool(self._core.has_name(self._table, name))

    def generate(self, count: int) -> range:
        first = self._core.generate_names(self._table, count)
        return range(first, first + count)

    def release(self, name: int) -> T | None:
        found = self._core.release_name(self._table, name)
        return None if found is None else self._wrap(found)
