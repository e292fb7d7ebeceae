"""Runs a C program a few frames at a time, on a display of its own and with no network. See swap_timer.c."""

import contextlib
import os
import signal
import socket
import struct
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
from PIL import ImageChops, ImageGrab

from contenders import BUILT, CORE_ONLY, HERE, LAYER_RUN
from legacyarrays.toolkits.display import virtual_display

OUT = HERE.parent / "build/bench"
TIMER = HERE / "swap_timer.c"
# Both sides report OpenGL 1.5, so that the programs take their fixed-function paths on both.
OLD_DRIVER = {"MESA_GL_VERSION_OVERRIDE": "1.5"}
OLD_LAYER = CORE_ONLY | {"LEGACYARRAYS_GL_VERSION": "1.5"}
QUIET = {"SDL_AUDIODRIVER": "dummy", "ALSOFT_DRIVERS": "null", "vblank_mode": "0", "USER": "player"}
PATIENCE_SECONDS = 40


class PlayError(Exception):
    pass


@cache
def library(source):
    BUILT.mkdir(parents=True, exist_ok=True)
    built = BUILT / f"{source.stem}.so"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", built, source], check=True)
    return built


class Player:
    """A running program. `times` has a row for each frame so far, with its CPU and wall-clock seconds."""

    def __init__(self, process, channel, display, log):
        self.process, self.channel, self.display, self.log = process, channel, display, log
        self.times = np.empty((0, 2))
        self._receive(1)

    def _receive(self, frames):
        answer = b""
        with contextlib.suppress(OSError):
            while len(answer) < 16 * frames and (part := self.channel.recv(16 * frames)):
                answer += part
        if len(answer) < 16 * frames:
            raise PlayError(f"it ended or hung after frame {len(self.times)}: see {self.log}")
        self.times = np.vstack([self.times, np.frombuffer(answer).reshape(-1, 2)])

    def play_to(self, frame):
        if (frames := frame - len(self.times)) > 0:
            with contextlib.suppress(OSError):
                self.channel.sendall(struct.pack("i", frames))
            self._receive(frames)

    def abort(self):
        """Sends SIGABRT, and waits until the program has exited."""
        os.killpg(self.process.pid, signal.SIGABRT)
        with contextlib.suppress(OSError):
            self.channel.recv(1)

    def xdotool(self, *words):
        subprocess.run(["xdotool", *words], env=os.environ | {"DISPLAY": self.display}, check=True, timeout=10)

    def picture(self):
        return ImageGrab.grab(xdisplay=self.display)


@contextlib.contextmanager
def player(command, *, on_layer, preload, environment, log, one_core=True, settings=None):
    """Starts the program, and yields its Player once it has drawn its first frame.

    Its HOME is new, so the driver's shader cache is empty. `settings` has the text of each file to put there.
    """
    ours, theirs = socket.socketpair()
    ours.settimeout(PATIENCE_SECONDS)
    log.parent.mkdir(parents=True, exist_ok=True)
    with ours, theirs, virtual_display() as display, tempfile.TemporaryDirectory() as home, log.open("w") as output:
        for name, text in (settings or {}).items():
            Path(home, name).parent.mkdir(parents=True, exist_ok=True)
            Path(home, name).write_text(text)
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "WAYLAND_"))}
        own = {"DISPLAY": display, "HOME": home, "SWAP_CHANNEL": str(theirs.fileno())}
        own["LD_PRELOAD"] = ":".join(str(library(source)) for source in preload)
        # Both sides get the same core, since a virtual machine's cores differ in speed.
        launcher = ["taskset", "-c", str(max(os.sched_getaffinity(0)))] * one_core
        launcher += ["unshare", "-rn" if os.geteuid() else "-n", *LAYER_RUN * on_layer]
        process = subprocess.Popen(
            [*launcher, *command],
            env=inherited | QUIET | (OLD_LAYER if on_layer else OLD_DRIVER) | environment | own,
            cwd=home,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            pass_fds=[theirs.fileno()],
            start_new_session=True,
        )
        theirs.close()
        try:
            yield Player(process, ours, display, log)
        finally:
            ours.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(2)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@contextlib.contextmanager
def both_sides(command, stem, **options):
    with (
        player(command, on_layer=False, log=Path(f"{stem}.mesa.log"), **options) as mesa,
        player(command, on_layer=True, log=Path(f"{stem}.layer.log"), **options) as layer,
    ):
        yield mesa, layer


def differing_share(mesa, layer, stem):
    """Saves both pictures, cropped to what is not black, and returns the share of pixels that differ."""
    pictures = mesa.picture(), layer.picture()
    if not (window := ImageChops.lighter(*pictures).getbbox()):
        raise PlayError("both screens are blank")
    pictures = [each.crop(window) for each in pictures]
    for side, each in zip(("mesa", "layer"), pictures, strict=True):
        each.save(f"{stem}.{side}.png")
    return (np.asarray(ImageChops.difference(*pictures)) > 4).any(axis=2).mean()


def in_turns(players, last_frame, frames_a_turn=10):
    """Runs the players alternately, so that changes in the machine's speed affect them alike."""
    for frame in [*range(len(players[0].times), last_frame, frames_a_turn), last_frame]:
        for each in players:
            each.play_to(frame)
