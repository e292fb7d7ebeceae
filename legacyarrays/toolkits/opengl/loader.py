"""OpenGL.platform.ctypesloader."""

import ctypes
import ctypes.util
import sys
from contextlib import suppress
from typing import Any

__all__ = ["buildFunction", "loadLibrary"]


def loadLibrary(dllType: Any, name: str, mode: int = ctypes.RTLD_GLOBAL) -> Any:
    """Takes a short name such as "GL". As in PyOpenGL, a missing library is None on Linux, and elsewhere an OSError."""
    load = dllType._dlltype if isinstance(dllType, ctypes.LibraryLoader) else dllType
    if sys.platform != "linux":
        return load(ctypes.util.find_library(name) or name, mode)
    # Only development packages have the name without a version.
    for version in ("", *(f".{number}" for number in range(9, -1, -1))):
        with suppress(OSError):
            return load(f"lib{name}.so{version}", mode)
    return None


def buildFunction(functionType: Any, name: str, dll: Any) -> Any:
    return functionType((name, dll))
