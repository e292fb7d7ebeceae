"""Tells, as the process ends, of OpenGL that never came through the layer."""

import re
import sys
from contextlib import suppress
from pathlib import Path

from legacyarrays import routing, slips
from legacyarrays.window_system.contexts import Contexts

# libglvnd loads a vendor's library only once the window system is used.
_VENDOR = re.compile(r"/lib(GLX|EGL)_\w+\.so")


def _has_driver() -> bool:
    with suppress(OSError):
        return bool(_VENDOR.search(Path("/proc/self/maps").read_text(errors="replace")))
    return False


def tell_if_bypassed() -> None:
    contexts = routing.router
    if isinstance(contexts, Contexts):
        # A toolkit may load the driver only to ask about it, so that alone counts only where contexts can be missed.
        has_missed = bool(routing.blind_spot) and not contexts.has_seen_any and _has_driver()
        is_bypassed = has_missed or (bool(contexts.current_handle()) and not contexts.has_seen_current())
    else:
        is_bypassed = "legacyarrays.context" not in sys.modules and _has_driver()
    if is_bypassed:
        slips.tell_of_bypass("this program's OpenGL went straight to the driver", routing.blind_spot)
