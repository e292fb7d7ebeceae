"""Time that passes only when the program finishes a frame or waits."""

import threading
from time import monotonic as real_monotonic
from time import sleep as real_sleep

__all__ = ["SECOND", "Clock", "real_monotonic", "real_sleep"]

SECOND = 10**9
_FRAME = -(-SECOND // 60)
_STEP = SECOND // 1000
# A program that does either this often while the clock stands still is waiting for it to move.
_BUSY_READS, _BUSY_TURNS = 5000, 100


class Clock:
    """Only the thread that draws moves the clock, so that other threads cannot change what is drawn."""

    def __init__(self) -> None:
        self._now = self._frame_end = self._reads = self._turns = 0
        self._driver = threading.get_ident()

    @property
    def elapsed(self) -> float:
        return self._now / SECOND

    @property
    def since_frame(self) -> float:
        return (self._now - self._frame_end) / SECOND

    def read(self) -> int:
        """Nanoseconds since the start, for the program."""
        if threading.get_ident() == self._driver:
            self._reads += 1
            if self._reads > _BUSY_READS:
                self._now, self._reads = self._now + _STEP, _BUSY_READS - 100
        return self._now

    def turn(self) -> None:
        """The program has looked for events."""
        if threading.get_ident() == self._driver:
            self._turns += 1
            if self._turns > _BUSY_TURNS:
                self._now += _STEP

    def sleep(self, seconds: float) -> None:
        if threading.get_ident() != self._driver or not seconds > 0:
            real_sleep(seconds)
        else:
            self._now += max(round(seconds * SECOND), 1)
            self._reads = 0

    def next_frame(self) -> None:
        """Wait as a swap does on a 60 Hz screen: for whatever is left of a sixtieth of a second."""
        self._now = self._frame_end = max(self._now, self._frame_end + _FRAME)
        self._reads = self._turns = 0
        self._driver = threading.get_ident()
