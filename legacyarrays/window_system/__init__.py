"""Meets programs at GLX and EGL, where every legacy context becomes a core one with the layer on it."""

import atexit
import sys
from ctypes import py_object
from functools import partial
from typing import Any

from legacyarrays import routing
from legacyarrays.bridge import injection
from legacyarrays.bridge.library import Library
from legacyarrays.errors import SetupError
from legacyarrays.window_system import bypass, hooks
from legacyarrays.window_system.contexts import Contexts, Fail

_held: list[Any] = []  # the bridge calls these, and holds no reference to them


def connect(contexts: Contexts, fail: Fail) -> None:
    """Have the bridge call us. `fail` gets each exception that is raised while C code is the caller."""
    _held[:] = partial(hooks.serve, contexts), fail
    routing.router, routing.blind_spot = contexts, None
    contexts.library.python_function("serve", py_object, py_object)(*_held)


def serve() -> None:
    """Take over the calls of this Python process, as far as that can be done."""
    if sys.platform != "linux" or routing.router:
        return
    atexit.register(bypass.tell_if_bypassed)
    try:
        bridge, early = injection.inject()
    except (SetupError, OSError) as error:
        routing.blind_spot = str(error)
        return
    library = Library(str(bridge))
    raise_later = library.python_function("raise_later", py_object)
    contexts = Contexts(library, raise_later, in_python=True)
    connect(contexts, raise_later)
    atexit.register(contexts.keep_cores)
    if early:
        routing.blind_spot = (
            f"{early[-1]} was loaded before legacyarrays.install(). Call that before any import that uses OpenGL, or"
            " start the program with `legacyarrays run`"
        )
    if (module := sys.modules.get("legacyarrays.context")) and (context := module.current_context()):
        contexts.entered(context)


def sees_all() -> bool:
    """Whether the contexts of toolkits that are written in C will be the layer's, with no hook."""
    return routing.blind_spot is None
