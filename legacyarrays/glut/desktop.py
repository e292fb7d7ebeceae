"""Where top-level windows stand. These base classes are the headless desktop, whose only events are a test's."""

import time
from collections import deque
from typing import Any, Literal, NamedTuple

from legacyarrays import playback
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.hosts import Host
from legacyarrays.hosts.windowless import windowless
from legacyarrays.input.events import hands

Point = tuple[int, int]
EventKind = Literal[
    "key", "crossing", "motion", "button", "wheel", "reshaped", "moved", "exposed", "iconified", "closed"
]


class Frame:
    """The desktop's side of a top-level window."""

    on_screen = False

    def __init__(self, desktop: "Desktop", host: Host, size: Extent, position: Point | None) -> None:
        self._desktop, self.host, self._size, self._position = desktop, host, size, position or (0, 0)
        self._restored: tuple[Extent, Point] | None = None

    @property
    def full_screen(self) -> bool:
        return self._restored is not None

    def size(self) -> Extent:
        return self._size

    def position(self) -> Point:
        return self._position

    def borders(self) -> Extent:
        """The width of the border, and the height of the title bar."""
        return 0, 0

    def resize(self, size: Extent) -> None:
        self._size = size

    def move(self, position: Point) -> None:
        self._position = position

    def enter_full_screen(self, size: Extent) -> None:
        self._restored = self._restored or (self.size(), self.position())
        self._size, self._position = size, (0, 0)

    def leave_full_screen(self) -> None:
        if self._restored:
            (self._size, self._position), self._restored = self._restored, None

    def listen(self, double_buffered: bool) -> None:
        """Gather the window's events from now on. Its context must be current."""

    def show(self, shown: bool) -> None:
        pass

    def iconify(self) -> None:
        pass

    def raise_to_top(self) -> None:
        pass

    def set_title(self, title: str) -> None:
        pass

    def set_cursor(self, cursor: int) -> None:
        pass

    def warp_pointer(self, point: Point) -> None:
        """Programs that steer with the mouse count on the motion event."""
        if (run := playback.active()) and run.player and point != hands.held.point:
            hands.warp(*point)
            self._desktop.events.append(Event(self, "motion", 0, (point,)))


class Event(NamedTuple):
    frame: Frame
    kind: EventKind
    modifiers: int
    arguments: tuple[Any, ...]


class Desktop:
    def __init__(self) -> None:
        self.events: deque[Event] = deque()

    def screen_size(self) -> Extent:
        return 1280, 1024

    def screen_millimetres(self) -> Extent:
        return 325, 260

    def hidden_host(self, share: Host | None) -> Host:
        return windowless(share=share)

    def open(self, title: str, size: Extent, position: Point | None, decorated: bool, share: Host | None) -> Frame:
        return Frame(self, self.hidden_host(share), size, position)

    def joystick(self) -> tuple[list[float], list[int]] | None:
        """The axes and buttons of the first joystick."""
        return None

    def next_event(self) -> Event | None:
        """Of those that `poll` and `wait` have gathered."""
        return self.events.popleft() if self.events else None

    def poll(self) -> None:
        pass

    def wait(self, seconds: float) -> None:
        """Sleep until there is an event, for that long at most."""
        time.sleep(seconds)
