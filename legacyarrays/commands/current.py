"""The context that is current in each thread."""

import os
import threading
from typing import Any

# `machine` is the current Machine, `recorder` the Recorder in use, and `record` that recorder's `log.extend`. With
# no current context they are absent, which costs the hot calls no test.
local: Any = threading.local()


def clear() -> None:
    vars(local).clear()


# The driver's threads do not survive a fork, so a child that drew would hang.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=clear)
