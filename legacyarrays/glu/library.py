"""The system's GLU library, for the two parts that work through callbacks and so need no legacy context."""

import ctypes
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from legacyarrays import advice
from legacyarrays.api.error import GLUError
from legacyarrays.errors import SetupError
from legacyarrays.glu.tokens import GLU

_FILES = ("libGLU.so.1", "/System/Library/Frameworks/OpenGL.framework/OpenGL", "glu32.dll")
_TYPES = {
    "p": ctypes.c_void_p, "I": ctypes.c_uint, "i": ctypes.c_int, "B": ctypes.c_ubyte, "f": ctypes.c_float,
    "d": ctypes.c_double,
}  # fmt: skip


@cache
def _library() -> ctypes.CDLL:
    for file in _FILES:
        try:
            return ctypes.CDLL(file)
        except OSError:
            continue
    raise SetupError(f"GLU's tessellator and NURBS need the system's GLU library. {advice.on('GLU')}")


@cache
def function(name: str, letters: str, result: Any = None) -> Any:
    return ctypes.CFUNCTYPE(result, *(_TYPES[letter] for letter in letters))((name, _library()))


def _version() -> str:
    return str(function("gluGetString", "I", ctypes.c_char_p)(GLU.VERSION).decode(errors="replace"))


def description() -> str:
    return f"{_library()._name}, version {_version()}"


def tessellates_nurbs() -> bool:
    """Before 1.3, as on Windows, GLU can only draw NURBS with the driver's evaluators, which a core context lacks."""
    return _version() >= "1.3"


def callback_type(letters: str) -> Any:
    return ctypes.CFUNCTYPE(None, *(_TYPES[letter] for letter in letters))


class Handle:
    """One of the library's objects. It refuses the uses that would crash the library."""

    def __init__(self, new: str, delete: str) -> None:
        self._address, self._busy = function(new, "", ctypes.c_void_p)(), False
        self.callbacks: dict[int, Any] = {}  # the library calls them until the object is freed
        self._free = weakref.finalize(self, _free, delete, self._address, self.callbacks)
        self._free.atexit = False

    @contextmanager
    def _using(self, call: str) -> Iterator[None]:
        if self._busy or not self._free.alive:
            reason = "in use by the call that made this callback" if self._busy else "deleted"
            raise GLUError(f"{call}: the object is {reason}")
        self._busy = True
        try:
            yield
        finally:
            self._busy = False

    def call(self, name: str, letters: str = "", *arguments: Any) -> None:
        with self._using(name):
            function(name, f"p{letters}")(self._address, *arguments)

    def set_callback(self, name: str, which: int, letters: str, callback: Any) -> None:
        wrapped = None if callback is None else callback_type(letters)(callback)
        self.call(name, "Ip", which, wrapped)
        self.callbacks[which] = wrapped

    def delete(self, call: str) -> None:
        with self._using(call):
            self._free()


def _free(delete: str, address: int, callbacks: dict[int, Any]) -> None:
    function(delete, "p")(address)
