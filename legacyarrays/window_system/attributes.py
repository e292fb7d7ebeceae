"""The lists of attributes with which programs ask for contexts."""

import ctypes
import sys
from typing import Any


def read_attributes(address: int, end: int) -> dict[int, int]:
    values, found = ctypes.cast(address, ctypes.POINTER(ctypes.c_int32)), {}
    place = 0
    while address and values[place] != end:
        found[values[place]] = values[place + 1]
        place += 2
    return found


def attribute_list(attributes: dict[int, int], end: int) -> Any:
    values = [*(each for pair in attributes.items() for each in pair), end]
    return (ctypes.c_int32 * len(values))(*values)


def tell_of_older_version(major: int, minor: int) -> None:
    """Many ask for the newest that there is, and use little of it."""
    print(f"legacyarrays: the program asks for OpenGL {major}.{minor}, and gets 3.3", file=sys.stderr)
