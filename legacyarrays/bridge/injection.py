"""Puts the bridge ahead of the GL libraries in a process that is already running."""

import _ctypes
import ctypes
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from legacyarrays.bridge import stand_ins


def _stand_in_of(folder: Path) -> dict[str, str]:
    """For each name of a GL library, and for its file."""
    found: dict[str, str] = {}
    for name in *stand_ins.GL_LIBRARIES, stand_ins.OSMESA:
        if (folder / name).exists():
            known = name, name.rpartition(".")[0], os.path.realpath(folder / f"driver-{name}")
            found |= dict.fromkeys(known, str(folder / name))
    return found


def _redirect_ctypes(stand_in_of: dict[str, str]) -> None:
    """The loader itself would give the real library for a path, and for a name that was loaded earlier."""

    def dlopen(name: Any, *mode: int) -> int:
        if isinstance(name, str | bytes | os.PathLike):
            text = os.fsdecode(name)
            name = stand_in_of.get(os.path.realpath(text) if "/" in text else text, name)
        return _ctypes.dlopen(name, *mode)

    vars(ctypes)["_dlopen"] = dlopen


def _is_taken(name: str, folder: Path) -> bool:
    """Whether the name already stands for the real library."""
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
    # Code that is bound to the real libGL would make legacy calls in contexts that the bridge has made core ones.
    if not set(early) - {"libEGL.so.1"}:
        for name in *names, stand_ins.OSMESA:
            _ctypes.dlopen(str(folder / name))
            _ctypes.dlopen(str(folder / name.rpartition(".")[0]))
    _redirect_ctypes(_stand_in_of(folder))
    return bridge, early
