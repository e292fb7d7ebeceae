"""Time that passes only when the program finishes a frame or waits."""

import ctypes
import sys
import threading
from collections.abc import Callable
from functools import cache
from time import monotonic as real_monotonic
from time import sleep as real_sleep

__all__ = ["SECOND", "Clock", "native_library", "real_monotonic", "real_sleep"]

SECOND = 10**9
_FRAME = -(-SECOND // 60)
_STEP, _NUDGE = SECOND // 1000, 125
# A program that reads the clock, or looks for events, this often while the clock stands still is waiting for it.
_BUSY_READS, _BUSY_TURNS = 5000, 100
# An event loop is idle after _PATIENCE virtual seconds with no frame. It is also idle after _REAL_PATIENCE real seconds
# of waiting: the first figure holds before its first frame, and the second after it.
_PATIENCE, _REAL_PATIENCE = 60.0, (10.0, 3.0)
_Callback = ctypes.CFUNCTYPE(None, ctypes.c_int64)


class _State(ctypes.Structure):
    """As in bridge/clock/clock.h. Times are in nanoseconds."""

    _fields_ = (
        ("now", ctypes.c_int64),
        ("frame_end", ctypes.c_int64),  # of the last frame
        ("reads", ctypes.c_int64),  # since the clock last moved
        ("turns", ctypes.c_int64),  # of the event loop, since the last frame
        ("idle_at", ctypes.c_int64),  # when a program that has finished no further frame counts as idle
        ("late_turns", ctypes.c_int64),  # since then
        ("patience", ctypes.c_int64),  # the real time that it may still spend in waiting for events
        ("round", ctypes.c_int64),  # counts the times that the program has been let go on
        ("shows_pointer", ctypes.c_int64),  # it is the test's, which has begun to use it
        ("drawing_thread", ctypes.c_uint64),
        ("on_idle", _Callback),
    )


@cache
def native_library() -> "ctypes.CDLL | None":
    """The library that puts C code on the clock, if the launcher has preloaded it."""
    loaded = ctypes.CDLL(None) if sys.platform == "linux" else None
    return loaded if hasattr(loaded, "legacyarrays_clock") else None


class Clock:
    """Only the thread that draws moves the clock, so that other threads cannot change what is drawn."""

    def __init__(self) -> None:
        self._state = _State(drawing_thread=threading.get_ident())
        self._library: ctypes.CDLL | None = None
        self._nudged = 0
        self.wait_for_frame()

    def share_with_c(self, is_late: bool, on_idle: Callable[[int], None] | None) -> None:
        """Put C code on this clock too.

        `is_late` says that it may have read the real time already. `on_idle` is called from inside C's wait for events,
        with the round in which the program was found idle.
        """
        if library := native_library():
            self._library, self._state = library, _State.in_dll(library, "legacyarrays_clock")
            self._state.on_idle = _Callback(on_idle) if on_idle else _Callback()
            self.wait_for_frame()
            library.legacyarrays_thread_now.restype = ctypes.c_int64
            # A Python that the bridge has started in a C program has no arguments.
            library.legacyarrays_start_clock(ctypes.c_bool(is_late), ctypes.c_bool(bool(sys.orig_argv)))

    @property
    def round(self) -> int:
        return int(self._state.round)

    def next_round(self) -> None:
        self._state.round += 1

    @property
    def is_drawing_thread(self) -> bool:
        return bool(threading.get_ident() == self._state.drawing_thread)

    @property
    def sees_c_waits(self) -> bool:
        return self._library is not None

    def show_pointer(self) -> None:
        """Let the pointer's events through to X toolkits. They are held back until a test uses the pointer."""
        self._state.shows_pointer = True

    def settle(self) -> None:
        """Wait until the X server and the program's other threads have done what they have been given."""
        if self._library:
            self._library.legacyarrays_settle()

    @property
    def elapsed(self) -> float:
        return float(self._state.now / SECOND)

    @property
    def since_frame(self) -> float:
        return float((self._state.now - self._state.frame_end) / SECOND)

    @property
    def is_overdue(self) -> bool:
        return bool(self._state.now >= self._state.idle_at)

    def wait_for_frame(self, seconds: float | None = None) -> None:
        """From now on, give the program that long to finish a frame, or else the usual time."""
        state = self._state
        state.idle_at = state.now + round((seconds or _PATIENCE) * SECOND)
        state.patience = round((seconds or _REAL_PATIENCE[state.frame_end > 0]) * SECOND)
        state.late_turns = state.turns = 0

    def read(self) -> int:
        """Nanoseconds since the start, for the program."""
        state = self._state
        if threading.get_ident() == state.drawing_thread:
            state.reads += 1
            if state.reads > _BUSY_READS:
                state.now, state.reads = state.now + _STEP, _BUSY_READS - 100
        return int(state.now)

    @property
    def is_starting(self) -> bool:
        return not self._state.frame_end

    def nudge(self) -> int:
        """Move the clock by the least amount that changes time.time(), and return the new time."""
        if self.is_drawing_thread:
            self._state.now += _NUDGE
            self._nudged += _NUDGE
        return int(self._state.now)

    def turn(self) -> None:
        """The program has looked for events."""
        state = self._state
        if threading.get_ident() == state.drawing_thread:
            state.turns += 1
            if state.turns > _BUSY_TURNS:
                state.now += _STEP

    def sleep(self, seconds: float) -> None:
        state = self._state
        if threading.get_ident() != state.drawing_thread or not seconds > 0:
            real_sleep(seconds)
        elif state.now + seconds * SECOND >= 2**62:
            raise OverflowError("sleep length is too large")
        else:
            state.now += max(round(seconds * SECOND), 1)
            state.reads = 0

    def next_frame(self) -> None:
        """Wait as a swap does on a 60 Hz screen: for whatever is left of a sixtieth of a second."""
        state = self._state
        # If another thread has taken over the drawing, its own time may be ahead of the shared clock.
        now = self._library.legacyarrays_thread_now() if self._library else state.now
        state.now = state.frame_end = max(now, (state.frame_end or self._nudged) + _FRAME)
        state.reads, state.drawing_thread = 0, threading.get_ident()
        self.wait_for_frame()
