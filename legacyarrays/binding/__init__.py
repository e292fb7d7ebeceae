"""The compiled core, as Python sees it. spec/services.py says what the two ask of each other."""

import contextlib
from collections.abc import Callable, Sequence
from functools import partial, update_wrapper
from typing import Any, Self

from legacyarrays.binding import freshness
from legacyarrays.binding.messages import make_error
from legacyarrays.binding.records import record
from legacyarrays.spec.core_calls import COMMANDS, NUMBERS
from legacyarrays.spec.services import SERVICES, STEPS

# Check before the import, so that a missing or stale build gives a clear message.
freshness.check()
from legacyarrays.binding import _core  # noqa: E402

__all__ = [
    "Core",
    "Handle",
    "Remembering",
    "function",
    "ignore_calls",
    "is_mapped",
    "lacks_context",
    "remembering",
    "set_current",
    "set_front",
]

Handle = _core.Handle
function, set_current, set_front = _core.function, _core.set_current, _core.set_front
ignore_calls, is_mapped, lacks_context = _core.ignore_calls, _core.is_mapped, _core.lacks_context
_core.set_error_maker(make_error)


class Core(_core.Core):
    """One context of the core. It has a method for each service, list step and GL command that is written in C.

    These methods raise GL errors as exceptions. `dispatch` calls as a program would, and so only records the error.
    """

    def __init__(self, functions: Sequence[int], shared: "Core | None" = None, upcalls: object = None) -> None:
        self.common: Any = record("common").from_buffer(self.common_bytes)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in SERVICES and name not in STEPS and name not in COMMANDS:
            raise AttributeError(f"the core has no {name}")
        method = vars(self)[name] = partial(self.call, NUMBERS[name])
        return method


class Remembering(_core.Remembering):
    """Wraps a function and memoizes the core calls that it makes, so that repeated arguments run no Python."""

    __name__: str
    _steps: dict[Any, tuple[Any, ...]]
    _most: int

    def __new__(cls, name: str, function: Callable[..., Any], most: int = 1024) -> Self:
        steps: dict[Any, tuple[Any, ...]] = {}
        self = super().__new__(cls, name, function, steps)
        update_wrapper(self, function)
        vars(self).update(__name__=name, __qualname__=name, _steps=steps, _most=most)
        return self

    def remember(self, arguments: Sequence[Any], steps: Sequence[tuple[str, Sequence[Any]]]) -> None:
        """Stores the core calls for `arguments`, each as a name and its arguments.

        Unhashable arguments are not stored. When the table is full, the oldest entry is evicted.
        """
        numbered = tuple([(NUMBERS[name], *values) for name, values in steps])
        with contextlib.suppress(TypeError):
            self._steps[tuple(arguments)] = numbered
        if len(self._steps) > self._most:
            self._steps.pop(next(iter(self._steps)), None)

    def forget(self) -> None:
        self._steps.clear()

    def __repr__(self) -> str:
        return f"<function {self.__name__}>"


remembering = Remembering
