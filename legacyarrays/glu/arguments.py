"""Checks and converts the arguments of GLU's functions."""

from array import array as Values
from typing import Any, TypeVar

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec.registry import Parameter

Kind = TypeVar("Kind")


def _scalars(call: str, c_type: str, letter: str, values: dict[str, Any]) -> list[Any]:
    return [
        arguments.scalar(call, Parameter(name, c_type, letter, False, False, 0), each) for name, each in values.items()
    ]


def reals(call: str, **values: Any) -> list[float]:
    try:
        return Values("d", values.values()).tolist()
    except (TypeError, OverflowError):
        return _scalars(call, "GLdouble", "d", values)


def integers(call: str, **values: Any) -> list[int]:
    try:
        return Values("i", values.values()).tolist()
    except (TypeError, OverflowError):
        return _scalars(call, "GLint", "i", values)


def array(call: str, name: str, value: Any, letter: str, count: int) -> Array:
    """The first values, not copied."""
    return arguments.memory(call, name, value, np.dtype(letter)).array(count, f"{call}: {name}")


def instance(call: str, value: Any, kind: type[Kind], maker: str) -> Kind:
    if not isinstance(value, kind):
        raise arguments.wrong_kind(call, "the first argument", f"an object from {maker}", value)
    return value


def callback(call: str, function: Any) -> Any:
    if function is not None and not callable(function):
        raise arguments.wrong_kind(call, "the callback", "callable or None", function)
    return function


def answer(call: str, place: Any, letter: str, value: float) -> float:
    """Return a value, and write it where the program gave a place for it."""
    if place is not None:
        arguments.memory(call, "data", place, np.dtype(letter)).write(np.array([value], letter))
    return value
