"""The context that is current in each thread."""

import os
import threading
from typing import Any

# `machine` is the current Machine, `recorder` the Recorder in use, `record` that recorder's `log.extend`, and `copy`
# a plain object with the same three. With no current context they are absent, which costs the hot calls no test.
local: Any = threading.local()

# Where the per-vertex calls look. Reading `local` would be a quarter of their time, so from glBegin to glEnd this is
# `local.copy` if the process has one thread. Only a thread started inside the block, with no context, would see that.
nearest: Any = local
# Threads that C code started, such as Qt's, are unknown to Python until they show up here.
drawing_threads: set[int] = set()


class _Copy:
    __slots__ = ("machine", "record", "recorder")


def use(machine: Any, recorder: Any) -> None:
    global nearest
    if len(drawing_threads) < 2:
        drawing_threads.add(threading.get_ident())
    nearest, local.copy = local, _Copy()
    for place in local, local.copy:
        place.machine, place.recorder, place.record = machine, recorder, recorder.log.extend


def clear() -> None:
    global nearest
    nearest = local
    vars(local).clear()


# The driver's threads do not survive a fork, so a child that drew would hang.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=clear)
