"""Watching one object's method for a while, which costs nothing before and after."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def observed(owner: object, method: str, observer: Callable[..., object]) -> Iterator[None]:
    """The observer gets the arguments of each call, before the method does."""
    original, replaced = getattr(owner, method), method in vars(owner)

    def observing(*arguments: Any, **keywords: Any) -> Any:
        observer(*arguments, **keywords)
        return original(*arguments, **keywords)

    setattr(owner, method, observing)
    try:
        yield
    finally:
        if replaced:
            setattr(owner, method, original)
        else:
            delattr(owner, method)
