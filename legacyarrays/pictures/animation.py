"""What the formats of animations share. Each frame is compressed and written as it comes, so memory stays flat."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.pictures.files import Draft, Name, naming_errors

Size = tuple[int, int]


def size_of(pixels: Array) -> Size:
    return pixels.shape[1], pixels.shape[0]


def with_margin(pixels: Array, size: Size) -> Array:
    """Black is added on the right and below, where it is smaller than that."""
    right, below = (max(wanted - side, 0) for wanted, side in zip(size, size_of(pixels), strict=True))
    return np.pad(pixels, ((0, below), (0, right), (0, 0))) if right or below else pixels


class _Timing(NamedTuple):
    origin: float  # the program's time at the first frame
    latest: float  # the seconds from then to the latest frame
    gap: float  # the seconds between the latest two
    tick: int  # at which the file shows the latest


class Animation(ABC):
    """A file that is as large as its largest frame. Smaller frames get a black margin.

    A signal may bring `finish` in the middle of `add`. So a frame counts only from one assignment, after its writing.
    """

    TICKS_A_SECOND: int
    SHORTEST: int  # the ticks of the shortest frame that browsers honour
    LONGEST: int  # and of the longest that the format holds

    def __init__(self, path: Name) -> None:
        self._path = path
        self._timing: _Timing | None = None
        with naming_errors(path):
            self._draft = Draft(path)

    def _tick_at(self, timing: _Timing, seconds: float) -> int:
        # The moments are rounded rather than the gaps, so that the errors do not add up.
        ticks = round(seconds * self.TICKS_A_SECOND) - round(timing.latest * self.TICKS_A_SECOND)
        return timing.tick + min(max(ticks, self.SHORTEST), self.LONGEST)

    def add(self, pixels: Array, time: float) -> None:
        timing = _Timing(time, 0.0, 1 / 60, 0)
        if before := self._timing:
            seconds = time - before.origin
            timing = _Timing(before.origin, seconds, seconds - before.latest, self._tick_at(before, seconds))
        self._timing = timing
        with naming_errors(self._path):
            self._write(np.ascontiguousarray(pixels[..., :3]), timing.tick)

    def finish(self) -> None:
        """Put the file in its place. The last frame lasts as long as the one before it."""
        with self._draft.file, naming_errors(self._path):
            if timing := self._timing:
                self._publish(self._tick_at(timing, timing.latest + timing.gap))

    @abstractmethod
    def _write(self, pixels: Array, tick: int) -> None: ...

    @abstractmethod
    def _publish(self, last_tick: int) -> None:
        """Do nothing if no frame has been written whole."""
