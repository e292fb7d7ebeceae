"""A program's run under the command line: counts its frames, keeps its pictures and ends it."""

import atexit
import gc
import io
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NoReturn, Protocol

from legacyarrays.errors import ContextError
from legacyarrays.playback import exit_handlers
from legacyarrays.playback.clock import Clock, real_monotonic

if TYPE_CHECKING:
    from legacyarrays.geometry.datatypes import Array
    from legacyarrays.playback.player import Player
    from legacyarrays.playback.recording import Recording

Grab = Callable[[], "Array"]

# A program has gone idle once its event loop has turned this often with no frame, and the clock's patience is over.
_MOST_TURNS = 1000
# Other threads work in real time, and get this many real seconds to finish a frame.
_PATIENCE_WITH_THREADS = 10.0

_active: "Playback | None" = None


class Drawn(Protocol):
    """What a playback needs of a context."""

    @property
    def stats(self) -> Any: ...

    def read_pixels(self) -> "Array": ...


def active() -> "Playback | None":
    return _active


def drawn_so_far(context: Drawn) -> Grab | None:
    """A copy of its picture. None if nothing has been drawn, its window is gone, or a glBegin is open."""
    with suppress(ContextError):
        picture = context.read_pixels()
        if context.stats.draw_calls or picture[..., :3].any():
            return lambda: picture
    return None


class Playback:
    """`virtual` says that the program is on the virtual clock, where `time.sleep` returns at once."""

    def __init__(self, headless: bool = False, frames: int | None = None, recording: "Recording | None" = None) -> None:
        self.headless = headless
        self.virtual = headless or frames is not None or recording is not None
        self.clock = Clock()
        self.listeners: list[Callable[[], None]] = []  # called after each frame
        self.before_closing: list[Callable[[], None]] = []  # the last moment at which a picture can be kept
        self.closers: list[Callable[[], None]] = []  # called once, however the program ends
        self.frames = 0
        self.status = 0  # the program's own exit status, once it has one
        self.wanted, self.recording = frames, recording
        self.player: Player | None = None
        self._lock, self._process, self._closed = threading.RLock(), os.getpid(), False
        self._turns, self._first_turn = 0, 0.0  # since the last frame

    def start(self) -> None:
        global _active
        _active = self
        # Registered before the program runs, so it comes after the program's own threads and exit handlers.
        atexit.register(self._at_exit)

    def frame(self, grab: Grab) -> None:
        """A frame is finished. `grab` gives it as (height, width, 4) bytes, and is called only if it is wanted."""
        with self._lock:
            if not self._closed and not self._take(grab):
                self._end()

    @property
    def wants_pictures(self) -> bool:
        return bool(self.recording or self.player)

    @property
    def will_be_ended(self) -> bool:
        return bool(self.wanted or self.player)

    def _take(self, grab: Grab) -> bool:
        """Return whether the run goes on."""
        self.frames += 1
        self.clock.next_frame()
        self._turns = 0
        grab = cache(grab)
        if self.recording:
            picture = grab()
            try:
                self.recording.add(picture, self.clock.elapsed)
            except (OSError, ValueError) as error:
                self.recording = None
                self.fail(str(error))
        for listener in self.listeners:
            listener()
        if self.player and self.frames != self.wanted:
            return self._play(partial(self.player.frame, grab())) or bool(self.wanted)
        return self.frames != self.wanted

    def _play(self, step: Callable[[], bool]) -> bool:
        try:
            return step()
        except ValueError as error:
            self.fail(str(error))
        finally:
            self.clock.next_round()

    def keep_unfinished(self, context: Drawn | None) -> None:
        """The context is about to go. If the program has drawn but finished no frame, its picture counts as one."""
        with self._lock:
            if context and self.virtual and not self.frames and not self._closed and (grab := drawn_so_far(context)):
                self._take(grab)

    def keep_unswapped(self, grab: Grab) -> None:
        """If the program has finished no frame, this picture counts as one."""
        with self._lock:
            if not self.frames and not self._closed:
                self._take(grab)

    def idle(self) -> None:
        """The program waits for input. This ends it, unless there is more input to give."""
        with self._lock:
            if self.player and not self._closed:
                self._turns = 0
                if self._keep_first_picture() or self._play(self.player.idle):
                    return
            self._end()

    def idle_in_c(self, seen_in_round: int) -> None:
        """C code has found the program idle.

        A thread that does not draw may only have seen the pause between two steps of input, so its report is dropped if
        the lock is held or the clock's round has changed.
        """
        if self._lock.acquire(blocking=self.clock.is_drawing_thread):
            try:
                if seen_in_round == self.clock.round:
                    self.idle()
            finally:
                self._lock.release()

    def end(self) -> NoReturn:
        with self._lock:
            self._end()

    def _keep_first_picture(self) -> bool:
        if self.frames:
            return False
        for action in self.before_closing:
            action()
        return bool(self.frames)

    def stalled(self) -> bool:
        """For each turn of an event loop: whether the program has stopped making frames, with nobody to wake it."""
        if not self.virtual:
            return False
        self.clock.turn()
        if self.player and self.player.is_tapping:
            return self.clock.is_overdue
        if not self._turns:
            self._first_turn = real_monotonic()
        self._turns += 1
        if threading.active_count() > 1:
            return self._turns > _MOST_TURNS and real_monotonic() - self._first_turn > _PATIENCE_WITH_THREADS
        return self._turns > _MOST_TURNS and self.clock.is_overdue

    def fail(self, reason: str) -> NoReturn:
        _complain(reason)
        self.status = self.status or 1
        self._end()

    def write(self) -> None:
        """Write what was asked for. Raises OSError or ValueError if that cannot be done."""
        if self.recording:
            self.recording.finish()
        for closer in self.closers:
            closer()

    def close(self) -> bool:
        """Write, unless that has been done, and return whether it worked."""
        if self._process != os.getpid():
            return True
        with self._lock:
            if self._closed:
                return True
            for action in self.before_closing:
                action()
            self._closed = True
            try:
                self.write()
            except (OSError, ValueError) as error:
                _complain(str(error))
                return False
            return True

    def before_cutting_short(self) -> None:
        """The program is about to be ended, without its `finally` blocks."""

    def adopt(self) -> None:
        """After a fork, make it the child's own. Otherwise only the parent writes."""
        self._lock, self._process = threading.RLock(), os.getpid()

    def _at_exit(self) -> None:
        if not self.close() and not self.status:
            _exit(1)

    def _end(self) -> NoReturn:
        """End the process at once.

        SystemExit would not do: programs catch it, toolkits swallow it, and in a thread it ends only the thread.
        """
        status = self.status if self.close() else self.status or 1
        self.before_cutting_short()
        exit_handlers.run()
        _exit(status)


def _complain(reason: str) -> None:
    print(f"Error: {reason}", file=sys.stderr)


def _exit(status: int) -> NoReturn:
    """Leave at once, but lose nothing that the program has written."""
    files = [
        each for each in gc.get_objects() if type(each) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom)
    ]
    for file in sys.stdout, sys.stderr, *files:
        with suppress(Exception):
            file.flush()
    os._exit(status)
