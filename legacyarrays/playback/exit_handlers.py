"""Runs the exit handlers of a program that is being cut short."""

import atexit
from types import BuiltinFunctionType
from typing import Any

# The exit handlers of sip, PyQt, PySide and wxPython are skipped. They free every window, and so crash while an event
# loop is still using one.
_TOOLKITS = {"_sip_exit", "_qtcore_cleanup", "__moduleShutdown", "_wxPyCleanup"}


class _AnyToolkitsHandler:
    """atexit cannot list its handlers, but it removes those that equal a given object."""

    def __eq__(self, handler: object) -> bool:
        return isinstance(handler, BuiltinFunctionType) and handler.__name__ in _TOOLKITS


def run() -> None:
    pattern: Any = _AnyToolkitsHandler()
    atexit.unregister(pattern)
    atexit._run_exitfuncs()
