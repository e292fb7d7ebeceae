"""The context that is current in each thread."""

import os
import threading
from typing import Any

from legacyarrays import binding, routing

# `machine` is the current Machine. With no current context it is absent.
local: Any = threading.local()


def use(machine: Any) -> None:
    local.machine = machine
    binding.set_current(machine.core)


def clear() -> None:
    if routing.router:
        routing.router.left()
    binding.set_current(None)
    vars(local).clear()


# The driver's threads do not survive a fork, so a child that drew would hang.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=clear)
