"""Gives a program its input, between its frames."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import TYPE_CHECKING

from legacyarrays.input.actions import Step
from legacyarrays.input.events import Receiver, hands, toolkits_receiver
from legacyarrays.playback.clock import Clock
from legacyarrays.playback.link import Link

if TYPE_CHECKING:
    from legacyarrays.geometry.datatypes import Array

# In seconds. A tap ends by then even if the program draws nothing, and so is never taken for a long press.
_LONGEST_TAP = 0.25
# Toolkits may draw before they show the window, and input then waits this many frames for it.
_FRAMES_FOR_A_WINDOW = 60

# Gets the size of the last frame, if there has been one. Gives None if the program has no window.
Fallback = Callable[[tuple[int, int] | None], Receiver | None]


class Player:
    """The steps are those of a file, and then whatever comes over the link. The methods return whether to go on.

    They raise ValueError if the input cannot be given.
    """

    def __init__(self, clock: Clock, steps: Iterable[Step], link: Link | None, fallback: Fallback) -> None:
        self._clock, self._steps, self.link, self._fallback = clock, deque(steps), link, fallback
        self._releases: list[Step] = []
        self._frames_waited = 0
        self._size: tuple[int, int] | None = None
        # There is no window to take input until the first frame.
        self._frames_left = self._steps.popleft()[1] if self._steps and self._steps[0][0] == "frames" else 1

    @property
    def is_tapping(self) -> bool:
        return bool(self._releases)

    def frame(self, picture: "Array") -> bool:
        self._size = picture.shape[1], picture.shape[0]
        if self.link:
            self.link.frame(picture)
        self._frames_left -= 1
        self._end_taps()
        return self._frames_left > 0 or self._go_on()

    def idle(self) -> bool:
        """No frame will come without further input, so the wait for frames is over."""
        self._clock.wait_for_frame()
        return self._end_taps() or self._go_on(may_wait=False)

    def _end_taps(self) -> bool:
        releases, self._releases = self._releases, []
        self._give(releases)
        return bool(releases)

    def _give(self, steps: list[Step]) -> bool:
        """False if there is no window."""
        if not steps:
            return True
        if receiver := toolkits_receiver() or self._fallback(self._size):
            for step in steps:
                hands.give(step, receiver)
        return receiver is not None

    def _go_on(self, may_wait: bool = True) -> bool:
        if not self._steps and self.link:
            self._steps += self.link.next_steps()
        due = list(takewhile(lambda step: step[0] != "frames", self._steps))
        if not self._give([step for step in due if step[0] != "later"]):
            if not may_wait or self._frames_waited == _FRAMES_FOR_A_WINDOW:
                raise ValueError("the program has no window to take the input")
            self._frames_left, self._frames_waited = 1, self._frames_waited + 1
            return True
        for _ in due:
            self._steps.popleft()
        self._releases, self._frames_waited = [step[1] for step in due if step[0] == "later"], 0
        if self._releases:
            self._clock.wait_for_frame(_LONGEST_TAP)
        self._frames_left = self._steps.popleft()[1] if self._steps else 0
        return self._frames_left > 0
