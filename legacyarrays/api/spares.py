"""Ignores extra integer arguments, as ctypes does, since programs write calls like gluOrtho2D(0, 9, 0, 9, -1, 1)."""

from collections.abc import Sequence
from functools import wraps
from inspect import CO_VARARGS
from types import FunctionType
from typing import Any

from legacyarrays.api.flags import PROCESS


def without_spares(given: Sequence[Any], count: int) -> Sequence[Any]:
    """Drops extra integer arguments, but only under install(), so that new code still gets an error."""
    return given[:count] if PROCESS.installed and all(isinstance(each, int | None) for each in given[count:]) else given


def ignoring_spares(value: Any) -> Any:
    """Wraps a function to drop extra arguments. Variadic functions and other values are returned unchanged."""
    if not isinstance(value, FunctionType) or value.__code__.co_flags & CO_VARARGS:
        return value
    count = value.__code__.co_argcount

    @wraps(value)
    def call(*given: Any, **named: Any) -> Any:
        return value(*(without_spares(given, count) if len(given) > count else given), **named)

    return call
