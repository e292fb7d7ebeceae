"""The structs of spec.records as ctypes classes."""

import ctypes
from functools import cache
from typing import Any

from legacyarrays.spec.records import RECORDS

_TYPES: dict[str, Any] = {
    "B": ctypes.c_uint8, "H": ctypes.c_uint16, "i": ctypes.c_int32, "I": ctypes.c_uint32, "q": ctypes.c_int64,
    "Q": ctypes.c_uint64, "f": ctypes.c_float, "d": ctypes.c_double, "P": ctypes.c_void_p,
}  # fmt: skip


@cache
def record(name: str) -> Any:
    """`record("texture_facts").from_buffer(handle)` is a view that keeps the object alive."""
    fields = []
    for member in RECORDS[name]:
        kind = _TYPES.get(member.type) or record(member.type)
        for length in reversed(member.lengths):
            kind = kind * length
        fields.append((member.name, kind))
    return type(name, (ctypes.Structure,), {"_fields_": fields})
