"""Finds the GL calls that a script makes, through Python's profiling hook."""

import re
import sys
import threading
from collections.abc import Callable
from inspect import CO_VARARGS
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

Line = tuple[str, int]  # a file, and a line in it
_PACKAGE = Path(__file__).parents[1]
_GL_NAME = re.compile("glu?t?[A-Z]")
_PROGRAM, _ENTRY, _INNER = range(3)


def _arguments(frame: FrameType) -> list[Any]:
    code, values = frame.f_code, frame.f_locals
    arguments = [values[name] for name in code.co_varnames[: code.co_argcount]]
    if code.co_flags & CO_VARARGS:
        arguments += values[code.co_varnames[code.co_argcount + code.co_kwonlyargcount]]
    return arguments


class Tracer:
    """Calls that the layer makes on the program's behalf, as gluSphere does, are not the program's."""

    def __init__(self, called: Callable[[str, list[Any], Line], None]) -> None:
        """`called` comes after each call."""
        self._called = called
        self._kinds: dict[tuple[str, str], int] = {}
        self._open: dict[FrameType, tuple[list[Any], Line]] = {}

    def start(self) -> None:
        threading.setprofile(self._event)
        sys.setprofile(self._event)

    def stop(self) -> None:
        threading.setprofile(None)
        sys.setprofile(None)

    def _kind(self, code: CodeType) -> int:
        key = code.co_filename, code.co_name
        if key not in self._kinds:
            file = Path(code.co_filename)
            ours = file.is_relative_to(_PACKAGE) and not file.is_relative_to(_PACKAGE / "demos")
            self._kinds[key] = _PROGRAM if not ours else _ENTRY if _GL_NAME.match(code.co_name) else _INNER
        return self._kinds[key]

    def _event(self, frame: FrameType, event: str, result: Any) -> None:
        if event == "call" and self._kind(frame.f_code) == _ENTRY:
            caller = frame.f_back
            while caller and self._kind(caller.f_code) == _INNER:
                caller = caller.f_back
            if caller and self._kind(caller.f_code) == _PROGRAM:
                self._open[frame] = _arguments(frame), (caller.f_code.co_filename, caller.f_lineno)
        elif event == "return" and frame in self._open:
            self._called(frame.f_code.co_name, *self._open.pop(frame))
