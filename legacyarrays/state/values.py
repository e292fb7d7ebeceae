"""The core's table of state, as a mapping."""

import struct
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from legacyarrays.binding import Core
from legacyarrays.spec.table import BOOLEAN, CHOICE, ROWS, Key


@cache
def _layout(letter: str, width: int) -> struct.Struct:
    return struct.Struct(f"{width}{letter}")


def choice_of(held: Sequence[int]) -> int | tuple[int, ...]:
    """Decodes a count followed by tokens. Returns a single token as it is, and any other number as a tuple."""
    count, *tokens = held
    return tokens[0] if count == 1 else tuple(tokens[:count])


class Values(Mapping[Key, Any]):
    """A value is a number, a bool, or a tuple of them. A write that changes a value sets its dirty flags."""

    def __init__(self, core: Core) -> None:
        self._memory, self._common = core.state.cast("B"), core.common

    def __len__(self) -> int:
        return len(ROWS)

    def __iter__(self) -> Iterator[Key]:
        return iter(ROWS)

    def __getitem__(self, key: Key) -> Any:
        offset, field = ROWS[key]
        values = _layout(field.held_as, field.width).unpack_from(self._memory, offset)
        if field.letter == CHOICE:
            return choice_of(values)
        if field.letter == BOOLEAN:
            values = tuple(map(bool, values))
        return values if field.width > 1 else values[0]

    def __setitem__(self, key: Key, value: Any) -> None:
        offset, field = ROWS[key]
        values = value if isinstance(value, tuple) else (value,)
        if field.letter == CHOICE:
            values = (len(values), *values, *[0] * (field.width - 1 - len(values)))
        packed = _layout(field.held_as, field.width).pack(*values)
        if self._memory[offset : offset + len(packed)] != packed:
            self._memory[offset : offset + len(packed)] = packed
            self._common.dirty |= field.dirty

    def update(self, changes: Mapping[Key, Any]) -> None:
        for key, value in changes.items():
            self[key] = value
