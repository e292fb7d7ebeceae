"""The first import makes thousands of functions and no garbage, so collections would only slow it."""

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
            gc.unfreeze()  # the pair moves everything to the oldest generation without looking at it
        if collecting:
            gc.enable()
