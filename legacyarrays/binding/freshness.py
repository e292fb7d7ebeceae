"""Tells when a checkout's compiled parts are older than their sources. As a script, it exits with 1 if they are."""

import os  # pathlib would slow every start
import sys
import warnings

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_ROOT = os.path.dirname(_PACKAGE)
_EXTENSION = os.path.join(_PACKAGE, "binding", "_core.pyd" if sys.platform == "win32" else "_core.abi3.so")
_C = (".c", ".h")
_SOURCES = {
    "legacyarrays/core": _C,
    "legacyarrays/binding": _C,
    "legacyarrays/bridge/c": _C,
    "legacyarrays/spec": (".py", ".txt"),
    "tools/codegen": (".py",),
}


def _changed_since(time: float, folder: str, endings: tuple[str, ...]) -> str | None:
    with os.scandir(folder) as entries:
        for each in entries:
            if each.name.startswith((".", "__pycache__")):
                continue
            if each.name.endswith(endings) and each.stat().st_mtime > time:
                return each.path
            if each.is_dir() and (found := _changed_since(time, each.path, endings)):
                return found
    return None


def _complaint() -> str | None:
    # An installed wheel has no sources to compare with.
    if not os.path.isdir(os.path.join(_PACKAGE, "core")):
        return None
    if not os.path.exists(_EXTENSION):
        return "has not been built"
    built = os.path.getmtime(_EXTENSION)
    for folder, endings in _SOURCES.items():
        if changed := _changed_since(built, os.path.join(_ROOT, folder), endings):
            return f"is stale, since {os.path.relpath(changed, _ROOT)} has changed"
    return None


def check() -> None:
    """Call before importing the extension."""
    if complaint := _complaint():
        message = f"legacyarrays' compiled core {complaint}: run `pip install --editable .` in {_ROOT}"
        if not os.path.exists(_EXTENSION):
            raise ImportError(message)
        warnings.warn(message, RuntimeWarning, stacklevel=2)


if __name__ == "__main__":
    sys.exit(_complaint() is not None)
