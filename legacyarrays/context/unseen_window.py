"""What window() opens in a headless run. Like the real one, it can be resized and closed with Escape."""

from legacyarrays.gpu.targets.target import Extent
from legacyarrays.hosts import Host
from legacyarrays.hosts.windowless import windowless
from legacyarrays.input import events
from legacyarrays.input.events import Held, Pair
from legacyarrays.input.keys import Key

_open: list["UnseenWindow"] = []
events.finders.append(lambda: _open[-1] if _open else None)


class UnseenWindow(Host):
    is_window = is_windowless = True

    def __init__(self, size: Extent) -> None:
        self._host = windowless()
        self._size, self._is_escaped = size, False
        _open.append(self)

    def address_of(self, name: str) -> int | None:
        return self._host.address_of(name)

    def make_current(self) -> None:
        self._host.make_current()

    def is_current(self) -> bool:
        return self._host.is_current()

    def release_current(self) -> None:
        self._host.release_current()

    def abandon(self) -> None:
        self.close()

    def size(self) -> Extent:
        return self._size

    def poll(self) -> bool:
        return not self._is_escaped

    def close(self) -> None:
        _open[:] = [each for each in _open if each is not self]
        self._host.close()

    def resize(self, size: Pair) -> None:
        self._size = size

    def key(self, key: Key, down: bool, held: Held) -> None:
        self._is_escaped |= key.name == "escape"

    def button(self, name: str, down: bool, held: Held) -> None:
        """A program has no way to hear of the pointer in such a window."""

    def move(self, by: Pair, held: Held) -> None:
        pass

    def scroll(self, up: int, right: int, held: Held) -> None:
        pass
