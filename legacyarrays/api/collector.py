"""Pauses the garbage collector during the first import, which makes thousands of functions and no garbage."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def paused() -> Iterator[None]:
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting and not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()  # with freeze(), moves all objects to the oldest generation unscanned
        if collecting:
            gc.enable()
