"""The context that is current in each thread."""

import os
import threading
from collections.abc import Callable
from typing import Any

# `machine` is the current Machine, `recorder` the Recorder in use, and `record` that recorder's `write`.
# With no current context they are absent, which costs the hot calls no test.
local: Any = threading.local()

# Threads that have had a context, after the first. Python knows nothing else of those that C code started, as Qt does.
later_threads: list[int] = []
_first_thread: int | None = None

# Called whenever `local` changes, in any thread, by those who keep copies of what it holds.
listeners: list[Callable[[], None]] = []


def use(machine: Any, recorder: Any) -> None:
    global _first_thread
    _first_thread = _first_thread or threading.get_ident()
    if _first_thread != threading.get_ident():
        later_threads[:] = [threading.get_ident()]
    local.machine, local.recorder, local.record = machine, recorder, recorder.write
    _changed()


def clear() -> None:
    vars(local).clear()
    _changed()


def _changed() -> None:
    for listener in listeners:
        listener()


# The driver's threads do not survive a fork, so a child that drew would hang.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=clear)
