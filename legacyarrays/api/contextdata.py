"""OpenGL.contextdata: values that a program keeps for each context."""

import weakref
from collections.abc import Hashable, MutableMapping
from typing import Any

from legacyarrays.api.platform import GetCurrentContext
from legacyarrays.commands.current import local
from legacyarrays.errors import ContextError

__all__ = ["cleanupContext", "delValue", "getContext", "getValue", "setValue"]

# For each context, the values held strongly and those held weakly.
_STORES: dict[Hashable, tuple[MutableMapping[Any, Any], MutableMapping[Any, Any]]] = {}


def getContext(context: Hashable = None) -> Hashable:
    if context is not None:
        return context
    if not (handle := GetCurrentContext()):
        raise ContextError("Attempt to retrieve context when no valid context")
    return handle


def setValue(constant: Hashable, value: Any, context: Hashable = None, weak: bool = False) -> Any:
    """Stores the value and returns the previous one. A value of None removes the entry."""
    key = getContext(context)
    if key not in _STORES:
        _STORES[key] = {}, weakref.WeakValueDictionary()
        if hasattr(local, "machine") and key == GetCurrentContext():
            weakref.finalize(local.machine, _STORES.pop, key, None)
    store = _STORES[key][bool(weak)]
    previous = store.pop(constant, None)
    if value is not None:
        store[constant] = value
    return previous


def getValue(constant: Hashable, context: Hashable = None) -> Any:
    return next((store[constant] for store in _STORES.get(getContext(context), ()) if constant in store), None)


def delValue(constant: Hashable, context: Hashable = None) -> bool:
    removed = [store.pop(constant, None) for store in _STORES.get(getContext(context), ())]
    return any(value is not None for value in removed)


def cleanupContext(context: Hashable = None) -> bool:
    return _STORES.pop(GetCurrentContext() if context is None else context, None) is not None
