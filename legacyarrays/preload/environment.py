"""The variables that bring the layer into each program that a run starts, and into those that they start."""

import json
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from legacyarrays.bridge import stand_ins
from legacyarrays.errors import SetupError
from legacyarrays.preload import binaries, settings
from legacyarrays.preload.startup.finding import find_in
from legacyarrays.preload.startup.shadowing import LIBRARIES
from legacyarrays.toolkits import display, hooks

# Says which process is the program that the user named: "process 123" or "child of 123".
PROGRAM = "LEGACYARRAYS_PROGRAM"
BRIDGE, _STARTUP = "LEGACYARRAYS_BRIDGE", "LEGACYARRAYS_STARTUP"
# A recording must not depend on the screen's resolution.
_UNSCALED = {
    "QT_SCALE_FACTOR": "1", "QT_SCREEN_SCALE_FACTORS": "", "QT_ENABLE_HIGHDPI_SCALING": "0", "QT_FONT_DPI": "96",
    "QT_AUTO_SCREEN_SCALE_FACTOR": "0", "GDK_SCALE": "1", "GDK_DPI_SCALE": "1", "SDL_VIDEO_HIGHDPI_DISABLED": "1",
    "SDL_VIDEO_X11_SCALING_FACTOR": "1",
}  # fmt: skip
# Input comes through the private X server. The desktop's input method must not take it, nor SDL drop a first click.
_FOR_INPUT = {
    "QT_QPA_PLATFORM": "xcb", "XMODIFIERS": "@im=none", "QT_IM_MODULE": "compose", "GTK_IM_MODULE": "simple",
    "SDL_MOUSE_FOCUS_CLICKTHROUGH": "1",
}  # fmt: skip
_HERE = Path(__file__).resolve().parent


def _library(variable: str, find: Callable[[], Path]) -> str:
    path = os.environ.get(variable)
    if path is None:
        stand_ins.check_system()
        path = str(find())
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


def _preload(variables: dict[str, str], library: str, with_folder: bool = False) -> None:
    # LD_PRELOAD cannot hold a space, but LD_LIBRARY_PATH can.
    _add(variables, "LD_PRELOAD", os.path.basename(library) if " " in library else library, last=True)
    if with_folder or " " in library:
        _add(variables, "LD_LIBRARY_PATH", os.path.dirname(library))


def _with_paths(variables: dict[str, str]) -> dict[str, str]:
    _add(variables, "PYTHONPATH", variables[_STARTUP])
    if clock := variables.get(display.CLOCK):
        _preload(variables, clock)
    if bridge := variables.get(BRIDGE):
        _preload(variables, bridge, with_folder=True)
    return variables


def with_clock(given: Mapping[str, str]) -> dict[str, str]:
    """For the processes of a recorded run. Where the library cannot be had, C code stays on the real clock."""
    variables = dict(given)
    with suppress(SetupError, OSError):
        variables[display.CLOCK] = _library(display.CLOCK, stand_ins.clock)
        _preload(variables, variables[display.CLOCK])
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
        variables = {"PYTHONHASHSEED": "0"} | variables | _UNSCALED
    if chosen.is_recorded:
        variables = with_clock(variables)
    if chosen.has_files:
        # SDL would turn SIGTERM into an event, which a program may ignore until it is killed.
        variables.setdefault("SDL_NO_SIGNAL_HANDLERS", "1")
    if chosen.is_driven and sys.platform == "linux":
        variables |= _FOR_INPUT | {display.INPUT_TIME: os.path.join(chosen.results, "input-time")}
    with suppress(*() if needs_bridge else [SetupError, OSError]):
        variables[BRIDGE] = _library(BRIDGE, stand_ins.bridge)
        variables["LEGACYARRAYS_LIBPYTHON"] = str(binaries.shared_python())
    return _with_paths(variables)


def restored(given: Mapping[str, str]) -> dict[str, str]:
    """An environment that a program has made for its child, with the run's variables back in it."""
    own = {name: value for name, value in os.environ.items() if name.startswith("LEGACYARRAYS_")}
    variables = own | {os.fsdecode(name): os.fsdecode(value) for name, value in given.items()}
    return _with_paths(variables) if _STARTUP in variables else variables
