"""Detects whether a program needs moderngl features beyond the layer's OpenGL 3.3."""

import inspect
import linecache
import os
import re
import sys
import traceback
from collections.abc import Iterator

import moderngl

from legacyarrays.context.modern.members import NEWER_METHODS, Call

REMEDY = "needs OpenGL 4, and the layer offers 3.3: use moderngl.create_context(require=430)"

_CREATE_CONTEXT = moderngl.create_context.__code__
_TELLING_NAMES = NEWER_METHODS.keys() - {"get_handle"}  # other libraries have a get_handle too
_NEWER_CALL = re.compile(rf"[^#]*(\.({'|'.join(_TELLING_NAMES)})\b|\btess_evaluation_shader\s*=)")
_NEWER_SHADER = re.compile(r"#\s*version\s+4\d\d")


def required_version() -> tuple[int, int]:
    """The version that the program passed to moderngl.create_context() as `require`, read from the call stack.

    moderngl does not pass it on for a first context, and programs may have imported the function before it could be
    patched.
    """
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()) if frame.f_code is _CREATE_CONTEXT)
    code = max(next((frame.f_locals["require"] for frame in frames), 0), 330)
    return code // 100, code // 10 % 10


def _own_files() -> Iterator[str]:
    """The main script, and the modules that it has imported from its own folder. Installed packages do not count."""
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    if script is None:
        return
    folder = os.path.join(os.path.dirname(os.path.realpath(script)), "")
    for name, module in list(sys.modules.items()):
        path = inspect.getattr_static(module, "__file__", None)  # does not trigger lazy modules
        if isinstance(path, str) and path.endswith(".py") and not name.startswith("legacyarrays"):
            place = os.path.realpath(path)
            if place.startswith(folder) and "-packages" not in place.removeprefix(folder):
                yield place


def source_needs_version_4() -> bool:
    """Scans the source for OpenGL 4 calls, since a context cannot switch to the driver once it has objects."""
    return any(_NEWER_CALL.match(line) for path in _own_files() for line in linecache.getlines(path))


def has_newer_shader(call: Call) -> bool:
    sources = (*call.arguments, *call.named.values())
    return any(_NEWER_SHADER.search(str(each)) for each in sources if isinstance(each, str | bytes))
