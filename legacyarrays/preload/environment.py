"""The variables that bring the layer into each program that a run starts, and into those that they start."""

import json
import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from legacyarrays.bridge import stand_ins
from legacyarrays.errors import SetupError
from legacyarrays.preload import binaries, settings
from legacyarrays.preload.startup.finding import find_in
from legacyarrays.preload.startup.shadowing import LIBRARIES
from legacyarrays.toolkits import hooks

# Says which process is the program that the user named: "process 123" or "child of 123".
PROGRAM = "LEGACYARRAYS_PROGRAM"
BRIDGE, _STARTUP = "LEGACYARRAYS_BRIDGE", "LEGACYARRAYS_STARTUP"
_HERE = Path(__file__).resolve().parent


def _bridge() -> str:
    path = os.environ.get(BRIDGE)
    if path is None:
        stand_ins.check_system()
        path = str(stand_ins.bridge())
    if {":", ";", "$"} & set(path):
        raise SetupError(f"the loader cannot use {Path(path).parent}, with : or ; or $ in its name: set XDG_CACHE_HOME")
    return path


def _libraries() -> str:
    """The kind of this Python, and the folders in which it has numpy and the like, for other Pythons to borrow."""
    folders = [each for each in sys.path if os.path.isabs(each) and any(find_in(name, [each]) for name in LIBRARIES)]
    return os.pathsep.join([sys.implementation.cache_tag, *folders])


def _add(variables: dict[str, str], name: str, entry: str, last: bool = False) -> None:
    others = variables.get(name)
    if entry not in (others or "").split(os.pathsep):
        variables[name] = os.pathsep.join(filter(None, [others, entry] if last else [entry, others]))


def _with_paths(variables: dict[str, str]) -> dict[str, str]:
    _add(variables, "PYTHONPATH", variables[_STARTUP])
    if bridge := variables.get(BRIDGE):
        # LD_PRELOAD cannot hold a space, but LD_LIBRARY_PATH can.
        _add(variables, "LD_PRELOAD", os.path.basename(bridge) if " " in bridge else bridge, last=True)
        _add(variables, "LD_LIBRARY_PATH", os.path.dirname(bridge))
    return variables


def with_layer(given: Mapping[str, str], chosen: settings.Settings, needs_bridge: bool = False) -> dict[str, str]:
    """A Python program can do without the bridge and libpython, so their lack is an error only with `needs_bridge`."""
    variables = {
        **given,
        settings.VARIABLE: json.dumps(chosen),
        _STARTUP: str(_HERE / "startup"),
        "LEGACYARRAYS_LIBRARIES": given.get("LEGACYARRAYS_LIBRARIES") or _libraries(),
        "LEGACYARRAYS_PYTHON": sys.executable,
        "LEGACYARRAYS_RESULTS": chosen.results,
        "LEGACYARRAYS_ROOT": str(_HERE.parents[1]),
        "LEGACYARRAYS_TOOLKITS": " ".join(sorted({"OpenGL", *hooks.TOOLKITS})),
    }
    if chosen.headless or chosen.is_recorded:
        variables.setdefault("PYTHONHASHSEED", "0")
    with suppress(*() if needs_bridge else [SetupError, OSError]):
        variables[BRIDGE] = _bridge()
        variables["LEGACYARRAYS_LIBPYTHON"] = str(binaries.shared_python())
    return _with_paths(variables)


def restored(given: Mapping[str, str]) -> dict[str, str]:
    """An environment that a program has made for its child, with the run's variables back in it."""
    own = {name: value for name, value in os.environ.items() if name.startswith("LEGACYARRAYS_")}
    variables = own | {os.fsdecode(name): os.fsdecode(value) for name, value in given.items()}
    return _with_paths(variables) if _STARTUP in variables else variables
