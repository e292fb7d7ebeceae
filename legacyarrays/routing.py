"""What the lower layers tell the bridge, once that serves this process. See window_system/."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol


class Router(Protocol):
    def driver_address(self, name: str) -> int | None:
        """Of the driver's own function. A toolkit would give the bridge's, which leads back into the layer."""

    def entered(self, context: Any) -> None:
        """That Context has become current in this thread."""

    def left(self) -> None:
        """This thread has no current Context now."""

    def follow_driver(self) -> None:
        """The layer has itself made some other code's context current on the driver."""

    def leave_glx(self) -> Callable[[], None] | None:
        """Release the GLX context that is current, if it was made through the bridge. The result brings it back."""

    def give_up_current(self) -> None:
        """From now on, treat the toolkit's current context as if it had asked for the core profile."""

    def has_seen_current(self) -> bool:
        """Whether the driver's current context was made through the bridge."""


class _Thread(threading.local):
    is_private = False


router: Router | None = None
blind_spot: str | None = "C code reaches the layer only on Linux"  # why the bridge may miss contexts, if it may
thread = _Thread()


@contextmanager
def private_contexts() -> Iterator[None]:
    """The bridge leaves the contexts that are made meanwhile as they are, and does not count their frames."""
    before, thread.is_private = thread.is_private, True
    try:
        yield
    finally:
        thread.is_private = before
