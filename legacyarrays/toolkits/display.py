"""A private X server, for headless runs of programs that cannot do without a display."""

import os
import shutil
import sys
import threading
from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from legacyarrays import playback, routing
from legacyarrays.errors import SetupError
from legacyarrays.playback.imports import when_imported

# Equal to DISPLAY while that is a private server, which children and nested runs then share.
VARIABLE = "LEGACYARRAYS_DISPLAY"
# The library that puts C code on the virtual clock; and in a run with input, the file that holds the server's time.
CLOCK, INPUT_TIME = "LEGACYARRAYS_CLOCK", "LEGACYARRAYS_INPUT_TIME"

QT_BINDINGS = ("PyQt5", "PyQt6", "PySide2", "PySide6")
# These need an X server. None of them connects to it while this first module is being imported.
TOOLKITS = (
    *QT_BINDINGS, "tkinter", "wx", "gi", "fltk", "sdl2", "sdl3", "sfml", "raylib", "kivy", "panda3d", "vtkmodules",
    "open3d", "Xlib", "xcffib", "OpenGL.GLX", "OpenGL.raw.GLX",
)  # fmt: skip
_BACKEND_CHOICES = ("QT_QPA_PLATFORM", "SDL_VIDEODRIVER", "SDL_VIDEO_DRIVER", "EGL_PLATFORM")

# The shell's input is a pipe from this process. It closes however the process ends, and the shell stops the server.
_KEEPER = '"$@" & exec >/dev/null; read line; kill $!; wait'
# The first shell ends at once, so a program that waits for all its children does not wait for the server.
_DETACHED_KEEPER = f"exec 3<&0; ({_KEEPER}) <&3 &"
# At any other resolution than 96 dots to the inch, Qt may scale its windows.
_OPTIONS = ("-displayfd", "1", "-screen", "0", "1920x1200x24", "-dpi", "96", "-nolisten", "tcp", "-noreset")
_starting = threading.RLock()


def _servers_environment(run: Mapping[str, str]) -> dict[str, str]:
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    if CLOCK in run and INPUT_TIME in run:
        Path(run[INPUT_TIME]).write_bytes(bytes(8))
        folder, name = os.path.split(run[CLOCK])
        folders = os.pathsep.join(filter(None, [folder, environment.get("LD_LIBRARY_PATH")]))
        environment |= {"LD_PRELOAD": name, "LD_LIBRARY_PATH": folders, "LEGACYARRAYS_SERVER_TIME": run[INPUT_TIME]}
    return environment


class _Server:
    def __init__(self, keeper: str, run: Mapping[str, str]) -> None:
        environment = _servers_environment(run)
        (keepers_input, self.lifeline), (answer, servers_output) = os.pipe(), os.pipe()
        files = [
            (os.POSIX_SPAWN_DUP2, keepers_input, 0),
            (os.POSIX_SPAWN_DUP2, servers_output, 1),
            (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
        ]
        command = ["sh", "-c", keeper, "sh", "Xvfb", *_OPTIONS]
        # In a group of its own, so that Ctrl-C does not take the display from a program that is still cleaning up.
        # A session would do too, but conda's Python is built without that option.
        self._keeper = os.posix_spawn("/bin/sh", command, environment, file_actions=files, setpgroup=0, setsigmask=())
        os.close(keepers_input)
        os.close(servers_output)
        with open(answer, "rb") as lines:
            number = lines.readline().strip()
        if not number.isdigit():
            self.stop()
            raise SetupError("Xvfb did not start: run it by hand to see why")
        self.name = f":{int(number)}"

    def stop(self) -> None:
        # Closing the pipe is not enough, since a forked child may still hold it open.
        with suppress(BrokenPipeError):
            os.write(self.lifeline, b"\n")
        os.close(self.lifeline)
        self.reap()

    def reap(self) -> None:
        with suppress(ChildProcessError):
            os.waitpid(self._keeper, 0)


@contextmanager
def virtual_display(run: Mapping[str, str] = os.environ) -> Iterator[str]:
    """The name of a private X display, for the run that has those variables."""
    server = _Server(_KEEPER, run)
    try:
        yield server.name
    finally:
        server.stop()


def point_at(name: str, environment: MutableMapping[str, str]) -> None:
    """Send every toolkit to that private display. Some look for Wayland even where WAYLAND_DISPLAY is not set."""
    wayland_choices = [variable for variable in _BACKEND_CHOICES if "wayland" in environment.get(variable, "")]
    for variable in "WAYLAND_DISPLAY", *wayland_choices:
        environment.pop(variable, None)
    environment.update({"DISPLAY": name, VARIABLE: name, "GDK_BACKEND": "x11", "XDG_SESSION_TYPE": "x11"})


_servers: list[_Server] = []


def is_private() -> bool:
    """Whether DISPLAY names a private server."""
    return os.environ.get("DISPLAY") == os.environ.get(VARIABLE, "none")


def ensure() -> bool:
    """Give this process and its children a private display for as long as it lives. False if there is no Xvfb."""
    with _starting:
        if not is_private():
            if sys.platform != "linux" or not shutil.which("Xvfb"):
                return False
            _servers.append(_Server(_DETACHED_KEEPER, os.environ))
            _servers[-1].reap()
            point_at(_servers[-1].name, os.environ)
        return True


def keep_through_exec() -> None:
    """The program that is about to replace this process keeps its server running."""
    for server in _servers:
        os.set_inheritable(server.lifeline, True)


def need(toolkit: str) -> None:
    """That toolkit is about to use X. In a headless run it gets a private display."""
    run = playback.active()
    if run and run.headless and sys.platform == "linux" and not ensure():
        _tell_of_no_server(toolkit.partition(".")[0])


@cache
def _tell_of_no_server(toolkit: str) -> None:
    """It is no error yet, since a program may import a toolkit and never open a window with it."""
    has_display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    outcome = "its windows open on your display" if has_display else "it gets no display"
    print(
        f"legacyarrays: {toolkit} needs Xvfb (Debian: xvfb) to run headless. There is none, so {outcome}",
        file=sys.stderr,
    )


def _ensure_if_headless() -> None:
    if (run := playback.active()) and run.headless:
        ensure()


def install() -> None:
    routing.display_providers.append(_ensure_if_headless)
    for toolkit in TOOLKITS:
        when_imported(toolkit, lambda module: need(module.__name__))
