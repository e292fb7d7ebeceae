"""Finds the script's line that made each GL call.

The core reports its own commands. Functions written in Python, such as GLU's, are found with the profiling hook.
"""

import atexit
import re
import sys
import threading
from collections.abc import Callable, Sequence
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
    """Traces the program's GL calls, but not those that the layer makes on its behalf, as gluSphere does."""

    def __init__(self, calling: Callable[[str, Sequence[Any], Line], None], returned: Callable[[], None]) -> None:
        """`calling` is called before each of the program's GL calls, and `returned` after it."""
        self._calling, self._returned = calling, returned
        self._kinds: dict[tuple[str, str], int] = {}
        self._written: dict[int, str] = {}  # by thread, the running GL builtin's name, which may be a short form

    def start(self) -> None:
        threading.setprofile(self._event)
        sys.setprofile(self._event)
        # Otherwise finalizers would be traced while Python is taking this module apart.
        atexit.register(self.stop)

    def stop(self) -> None:
        atexit.unregister(self.stop)
        threading.setprofile(None)
        sys.setprofile(None)

    def command(self, name: str, arguments: Sequence[Any]) -> None:
        """Call before the core or the machine runs a command."""
        if line := self._program_line(sys._getframe(1)):
            self._calling(self._written.get(threading.get_ident(), name), arguments, line)

    def _kind(self, code: CodeType) -> int:
        key = code.co_filename, code.co_name
        if key not in self._kinds:
            file = Path(code.co_filename)
            ours = file.is_relative_to(_PACKAGE) and not file.is_relative_to(_PACKAGE / "demos")
            self._kinds[key] = _PROGRAM if not ours else _ENTRY if _GL_NAME.match(code.co_name) else _INNER
        return self._kinds[key]

    def _program_line(self, frame: FrameType | None) -> Line | None:
        """The program's line that led to this frame, or None if the call came through another GL function."""
        while frame and self._kind(frame.f_code) == _INNER:
            frame = frame.f_back
        return (frame.f_code.co_filename, frame.f_lineno) if frame and self._kind(frame.f_code) == _PROGRAM else None

    def _event(self, frame: FrameType, event: str, target: Any) -> None:
        kind = self._kind(frame.f_code)
        if kind == _ENTRY:
            if event == "call" and (line := self._program_line(frame.f_back)):
                self._calling(frame.f_code.co_name, _arguments(frame), line)
            elif event == "return":
                self._returned()
        elif kind == _PROGRAM and event.startswith("c_") and getattr(target, "__module__", "") == "legacyarrays.gl":
            if event == "c_call":
                self._written[threading.get_ident()] = target.__name__
            else:
                self._written.pop(threading.get_ident(), None)
                self._returned()
