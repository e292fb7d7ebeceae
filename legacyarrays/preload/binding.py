"""What a C program has made its context current on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Binding(NamedTuple):
    """A drawable is the window system's name for a window, pixmap or pbuffer, or 0."""

    drawn: int
    read: int
    size_of: Callable[[int], tuple[int, int]]
    rebind: Callable[[int, int], object]  # makes the driver's context current on two others

    def size(self) -> tuple[int, int]:
        return self.size_of(self.drawn)

    @contextmanager
    def only(self, drawable: int) -> Iterator[None]:
        """Meanwhile the driver both draws into that one of the two and reads from it."""
        if self.drawn == self.read:
            yield
            return
        self.rebind(drawable, drawable)
        try:
            yield
        finally:
            self.rebind(self.drawn, self.read)
