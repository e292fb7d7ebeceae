"""What IPython needs of the layer beyond a Context's own methods."""

import builtins
import sys
from collections.abc import Callable
from functools import cache
from typing import Any


def is_running() -> bool:
    return hasattr(builtins, "__IPYTHON__")


@cache
def after_failed_cells(action: Callable[[], None]) -> None:
    def after_cell(result: Any) -> None:
        if result is not None and not result.success:
            action()

    if (module := sys.modules.get("IPython")) and (shell := module.get_ipython()):
        shell.events.register("post_run_cell", after_cell)
