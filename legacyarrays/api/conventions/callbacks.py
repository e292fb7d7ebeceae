"""The debug callback, which may be any Python callable."""

import ctypes
from typing import Any

from legacyarrays.api import arguments, c_types
from legacyarrays.api.conventions.table import ADAPTED, RAW, adapts
from legacyarrays.api.entry import Function, present
from legacyarrays.spec.registry import GL

_NAMES = "glDebugMessageCallback glDebugMessageCallbackARB"


@adapts(_NAMES)
def _debug_callback(name: str, raw: Function) -> Function:
    """The context keeps both arguments alive. A non-zero integer is refused, since it would be called as an address."""

    def call(callback: Any, userParam: Any = None) -> None:
        is_null = callback is None or (isinstance(callback, int) and not callback)
        if not is_null and not isinstance(callback, ctypes._CFuncPtr):  # type: ignore[attr-defined]
            if not callable(callback):
                raise arguments.wrong_kind(name, "callback", "a function or None", callback)
            callback = c_types.NAMES["GLDEBUGPROC"](callback)
        address = ctypes.cast(callback or 0, ctypes.c_void_p).value or 0
        parameter = arguments.memory(name, "userParam", userParam, None)
        raw(address, parameter)
        if (gl := present()) and gl.debug.pointers[GL.DEBUG_CALLBACK_FUNCTION] == address:
            gl.debug.owners = callback, parameter

    return call


RAW.update({name: ADAPTED[name] for name in _NAMES.split()})
