"""Replaces a built-in function of a standard module, such as time.sleep."""

from collections.abc import Callable
from types import ModuleType
from typing import Any


class _Replacement(staticmethod):  # type: ignore[type-arg]
    """Like a built-in, it does not become a method in a class, and it is pickled by name, as for `Pool.map`."""

    def __reduce__(self) -> str:
        return self.__name__


def replace_builtin(module: ModuleType, name: str, function: Callable[..., Any]) -> None:
    replacement = _Replacement(function)
    vars(replacement).update(__module__=module.__name__, __name__=name, __qualname__=name)
    setattr(module, name, replacement)
