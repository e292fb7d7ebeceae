"""Client memory: what a pointer argument points at, kept alive, with its length where that can be known."""

import ctypes
import sys
from typing import Any

import numpy as np

from legacyarrays.binding import is_mapped
from legacyarrays.errors import BoundsError
from legacyarrays.geometry.datatypes import Array

BYTE = np.dtype(np.uint8)
# No process maps memory this low, so such an address is a buffer offset that has lost its buffer.
_LOWEST_ADDRESS = 0x10000
_HIGHEST_ADDRESS = min(2**57, sys.maxsize)
# Raw addresses are read as slices of this, since ctypes would make a new class for every length.
_ADDRESS_SPACE = memoryview((ctypes.c_char * (_HIGHEST_ADDRESS - _LOWEST_ADDRESS)).from_address(_LOWEST_ADDRESS))


def address_of(data: Array) -> int:
    """`data` is contiguous. ctypes is five times as quick as numpy here, but refuses read-only and empty arrays."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(data))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return int(data.ctypes.data)


class Memory:
    __slots__ = ("_address", "bytes", "dtype", "owner", "temporary")

    def __init__(self, data: Array, dtype: np.dtype[Any] = BYTE, temporary: bool = False) -> None:
        """`data` is contiguous. It is `temporary` if it was converted from the caller's object, not shared with it."""
        self.bytes: Array | None = data.reshape(-1).view(np.uint8)
        self.dtype = dtype
        self.temporary = temporary
        self.owner: object = None
        self._address: int | None = None

    @classmethod
    def at(cls, address: int, dtype: np.dtype[Any] = BYTE, owner: object = None) -> "Memory":
        """A raw address, or an offset into a buffer object. Its length is unknown."""
        memory = cls.__new__(cls)
        memory.bytes, memory.dtype, memory.temporary = None, dtype, False
        memory.owner, memory._address = owner, address
        return memory

    @property
    def address(self) -> int:
        if self._address is None:
            assert self.bytes is not None
            self._address = address_of(self.bytes)
        return self._address

    @property
    def is_null(self) -> bool:
        return self.bytes is None and not self._address

    @property
    def size(self) -> int:
        """The bytes that may be read."""
        if self.bytes is not None:
            return len(self.bytes)
        address = self._address or 0
        return _HIGHEST_ADDRESS - address if _LOWEST_ADDRESS <= address < _HIGHEST_ADDRESS else 0

    def beyond(self, offset: int) -> "Memory":
        """The memory that starts that many bytes further on."""
        if self.bytes is None:
            return Memory.at(self.address + offset, self.dtype, self.owner)
        return Memory(self.bytes[offset:], self.dtype, self.temporary)

    def view(self, offset: int, size: int, what: str = "the data") -> Array:
        """Those bytes, not copied."""
        if not size:
            return np.empty(0, np.uint8)
        if self.bytes is not None and 0 <= offset <= len(self.bytes) - size:
            return self.bytes[offset : offset + size]
        if offset < 0 or offset + size > self.size:
            raise BoundsError(f"{what} {self.describe_size()}, but the call needs {offset + size}")
        address = self.address + offset
        if not is_mapped(address, size):
            raise BoundsError(f"{what} would be {size} bytes at {address:#x}, where the process has no such memory")
        return np.frombuffer(_ADDRESS_SPACE[address - _LOWEST_ADDRESS : address - _LOWEST_ADDRESS + size], np.uint8)

    def describe_size(self) -> str:
        if self.bytes is None:
            return "is a null pointer, with 0 bytes" if self.is_null else f"is the address {self.address}, with 0 bytes"
        return f"holds {self.size} bytes"

    def array(self, count: int, what: str = "the data") -> Array:
        """The first values, not copied."""
        return self.view(0, count * self.dtype.itemsize, what).view(self.dtype)

    def values(self, count: int, what: str = "the argument") -> tuple[Any, ...]:
        return tuple(self.array(count, what).tolist())

    def pointers(self, count: int) -> list["Memory"]:
        """What an array of pointers points at. If Python arrays were given, `owner` lists them with their lengths."""
        addresses = self.values(count, "the array of pointers")
        return self.owner[:count] if isinstance(self.owner, list) else [Memory.at(each) for each in addresses]

    def writable(self, size: int, what: str = "the result's memory") -> Array:
        view = self.view(0, size, what)
        if self.temporary or not view.flags.writeable:
            raise TypeError(f"{what} cannot be written: give a contiguous, writable array of the right type")
        return view

    def write(self, values: Array) -> None:
        self.writable(values.nbytes)[:] = np.ascontiguousarray(values).reshape(-1).view(np.uint8)


class Offset(Memory):
    """A bare integer. It is a place in a buffer object, and is never followed as an address."""

    __slots__ = ()

    @property
    def size(self) -> int:
        return 0

    def beyond(self, offset: int) -> Memory:
        return Offset.at(self.address + offset, self.dtype)


NULL = Memory.at(0)
