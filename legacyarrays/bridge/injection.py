"""Puts the bridge ahead of the GL libraries in a process that is already running."""

import _ctypes
import ctypes
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from legacyarrays.bridge import stand_ins


def _stand_in_of(folder: Path) -> dict[str, str]:
    """Maps each name of a GL library, and the path of its real file, to the path of its stand-in."""
    found: dict[str, str] = {}
    for name in *stand_ins.GL_LIBRARIES, stand_ins.OSMESA:
        if (folder / name).exists():
            known = name, name.rpartition(".")[0], os.path.realpath(folder / f"driver-{name}")
            found |= dict.fromkeys(known, str(folder / name))
    return found


def _redirect_ctypes(stand_in_of: dict[str, str]) -> None:
    """Send ctypes to the stand-ins. The loader would give the real library for a path, or for a name in use."""

    def dlopen(name: Any, *mode: int) -> int:
        if isinstance(name, str | bytes | os.PathLike):
            text = os.fsdecode(name)
            name = stand_in_of.get(os.path.realpath(text) if "/" in text else text, name)
        return _ctypes.dlopen(name, *mode)

    vars(ctypes)["_dlopen"] = dlopen


def _is_taken(name: str, folder: Path) -> bool:
    """Whether the real library of that name was loaded before its stand-in."""
    with suppress(OSError):
        handle = _ctypes.dlopen(name, os.RTLD_NOLOAD)
        with suppress(OSError):
            return handle != _ctypes.dlopen(str(folder / name), os.RTLD_NOLOAD)
        return True
    return False


def inject() -> tuple[Path, list[str]]:
    """Return the bridge, and the GL libraries that were loaded too early. Raises SetupError or OSError."""
    bridge = stand_ins.bridge()
    folder = bridge.parent
    names = [name for name in stand_ins.GL_LIBRARIES if (folder / name).exists()]
    early = [name for name in names if _is_taken(name, folder)]
    _ctypes.dlopen(str(bridge))
    # Skip this if some code is bound to the real libGL already: its legacy calls would go straight to core contexts.
    if not set(early) - {"libEGL.so.1"}:
        # A library that is loaded later must find the bridge's functions ahead of the driver's.
        _ctypes.dlopen(str(bridge), os.RTLD_GLOBAL)
        for name in *names, stand_ins.OSMESA:
            _ctypes.dlopen(str(folder / name))
            _ctypes.dlopen(str(folder / name.rpartition(".")[0]))
    _redirect_ctypes(_stand_in_of(folder))
    return bridge, early
