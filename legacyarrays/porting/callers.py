"""Tells the program's GL calls from Qt's own painting, by looking at the C call stack."""

import ctypes
import os
import sys
from functools import cache
from itertools import dropwhile

from legacyarrays import binding
from legacyarrays.toolkits.display import QT_BINDINGS

_TOOLKIT_LIBRARIES, _BRIDGE = ("libQt5", "libQt6"), "liblegacyarrays"
_CORE_FOLDER = os.path.dirname(binding.__file__)
_DEPTH = 64  # far more C frames than lie between a GL call and a watcher of it


class _Symbol(ctypes.Structure):
    _fields_ = (("file", ctypes.c_char_p), ("rest", ctypes.c_void_p * 3))


@cache
def _c_library() -> ctypes.CDLL | None:
    library = ctypes.CDLL(None) if sys.platform == "linux" else None
    return library if hasattr(library, "backtrace") else None


@cache
def _owner(address: int) -> str:
    """Who owns the code at that address: "layer", "toolkit" or "other"."""
    symbol, library = _Symbol(), _c_library()
    if library and library.dladdr(ctypes.c_void_p(address), ctypes.byref(symbol)) and symbol.file:
        folder, name = os.path.split(os.fsdecode(symbol.file))
        if folder == _CORE_FOLDER or name.startswith(_BRIDGE):
            return "layer"
        if name.startswith(_TOOLKIT_LIBRARIES):
            return "toolkit"
    return "other"


def is_toolkits_call() -> bool:
    """Whether the GL call in progress on this thread came directly from one of Qt's libraries."""
    library = _c_library()
    if library is None or not any(name in sys.modules for name in QT_BINDINGS):
        return False
    addresses = (ctypes.c_size_t * _DEPTH)()
    owners = map(_owner, addresses[: library.backtrace(addresses, _DEPTH)])
    from_layer_on = dropwhile(lambda owner: owner != "layer", owners)
    return next((owner for owner in from_layer_on if owner != "layer"), None) == "toolkit"
