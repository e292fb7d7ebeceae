"""GL's functions with their C prototypes and no error checks, on the layer or, inside the oracle, on Mesa."""

import sys
from functools import cache

import numpy as np

from legacyarrays.spec.registry import prototype


@cache
def function(name):
    if hasattr(sys.modules["legacyarrays.gl"], "__file__"):
        from legacyarrays.api.entry import entry
        from legacyarrays.commands.current import local

        checked = entry(name)

        def on_layer(*arguments):
            local.machine.error_checking = False
            return checked(*(each.data.cast("B") if isinstance(each, np.ndarray) else each for each in arguments))

        return on_layer

    from OpenGL import EGL

    native = prototype(name).function_type(EGL.eglGetProcAddress(name.encode()))
    return lambda *arguments: native(*(each.ctypes if isinstance(each, np.ndarray) else each for each in arguments))


def call(name, *arguments):
    return function(name)(*arguments)


def ask(name, *arguments):
    """The values that a query writes, or the error that it gives."""
    letter = prototype(name).parameters[-1].letter
    values = np.full(160, 123, letter)
    call(name, *arguments, values)
    return call("glGetError") or values[: max(np.flatnonzero(values != 123), default=-1) + 1].tolist()
