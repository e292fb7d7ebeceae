"""Makes Ctrl-C wait for work that must not be left half done."""

import _signal  # type: ignore[import-not-found]  # the signal module's wrappers take several times as long
import threading
from collections.abc import Callable


def uninterrupted(work: Callable[[], None]) -> None:
    # Only the main thread gets the interrupt, and a program's own handler is its own business.
    is_default = _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler
    if not is_default or threading.current_thread() is not threading.main_thread():
        work()
        return
    held: list[int] = []
    _signal.signal(_signal.SIGINT, lambda number, frame: held.append(number))
    try:
        work()
    finally:
        _signal.signal(_signal.SIGINT, _signal.default_int_handler)
    if held:
        raise KeyboardInterrupt
