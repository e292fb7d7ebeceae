"""The structs of spec.records as ctypes classes."""

import ctypes
from typing import Any

from legacyarrays.spec.records import RECORDS

_TYPES: dict[str, Any] = {
    "B": ctypes.c_uint8, "H": ctypes.c_uint16, "i": ctypes.c_int32, "I": ctypes.c_uint32, "q": ctypes.c_int64,
    "Q": ctypes.c_uint64, "f": ctypes.c_float, "d": ctypes.c_double, "P": ctypes.c_void_p,
}  # fmt: skip
_classes: dict[str, Any] = {}


def record(name: str) -> Any:
    """`record("texture_facts").from_buffer(handle)` is a view that keeps the object alive."""
    if name in _classes:
        return _classes[name]
    fields = []
    for member in RECORDS[name]:
        kind = _TYPES.get(member.type) or record(member.type)
        for length in reversed(member.lengths):
            kind = kind * length
        fields.append((member.name, kind))
    # Use setdefault so that racing threads get the same class, which functools.cache does not guarantee.
    return _classes.setdefault(name, type(name, (ctypes.Structure,), {"_fields_": fields}))
