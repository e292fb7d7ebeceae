"""Tells the playback which swaps and flushes are frames, and when the program has gone idle."""

import _thread
import os
import signal
from collections.abc import Callable

from legacyarrays.playback import Grab, Playback
from legacyarrays.window_system import main_loops

# A program that has drawn, and then for this many seconds draws nothing and hardly runs, is waiting for input.
_PATIENCE, _IDLE_SHARE = 3.0, 0.2

# A toolkit's hook adds a function here. While that toolkit's context is current, it returns the function that takes
# frames in the playback's place. Such a toolkit also ends an idle program itself.
toolkits: list[Callable[[], Callable[[Grab], None] | None]] = []


def _toolkits_taker() -> Callable[[Grab], None] | None:
    return next(filter(None, (find() for find in toolkits)), None)


class Frames:
    def __init__(self, playback: Playback) -> None:
        self._playback = playback
        self._unswapped: Grab | None = None
        self._flushed_front = self._is_watching = False
        playback.before_closing.append(self._take_unswapped)

    def swapped(self, grab: Grab) -> None:
        """A single-buffered program may both flush and swap, and that is one frame."""
        take = _toolkits_taker() or self._own_taker()
        if not self._flushed_front:
            take(grab)
        self._flushed_front = False

    def flushed(self, grab: Grab, shown: bool) -> None:
        toolkits_taker = _toolkits_taker()
        take = toolkits_taker or self._own_taker()
        if shown:
            self._flushed_front = True
            take(grab)
        elif not self._playback.frames and not toolkits_taker:
            picture = grab() if self._playback.wants_pictures else None
            self._unswapped = grab if picture is None else lambda: picture

    def _take_unswapped(self) -> None:
        """A program that draws off screen may never swap."""
        if self._unswapped:
            self._playback.keep_unswapped(self._unswapped)

    def _own_taker(self) -> Callable[[Grab], None]:
        run = self._playback
        # Under launch() there is no watch: it would take a hang for a wait for input, and the test must see hangs.
        if run.will_be_ended and not (run.player and run.player.link) and not self._is_watching:
            self._is_watching = True
            # `threading` would count it among the program's threads, for which the playback waits.
            _thread.start_new_thread(self._end_when_idle, ())
        return self._playback.frame

    def _end_when_idle(self) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        while True:
            frames, used = self._playback.frames, _processor_time()
            _rest()
            if frames == self._playback.frames and _processor_time() - used < _IDLE_SHARE * _PATIENCE:
                if main_loops.post(self._playback.idle):
                    _rest()
                if frames == self._playback.frames:
                    self._playback.idle()


def _rest() -> None:
    """Wait without sleeping.

    The virtual clock would take a sleep to mean that a thread of the program has more to do.
    """
    signal.sigtimedwait([], _PATIENCE)


def _processor_time() -> float:
    """time.process_time may be on the virtual clock."""
    times = os.times()
    return times.user + times.system
