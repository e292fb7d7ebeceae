"""The one way to a context with no window to show.

None of the hosts uses glfw, so a program's own glfw.init() and glfw.terminate() leave them alone.
"""

import os
import sys

from legacyarrays import advice
from legacyarrays.errors import SetupError
from legacyarrays.hosts import Host
from legacyarrays.hosts.cgl import CglHost
from legacyarrays.hosts.egl import DEVICE_VARIABLE, EglHost
from legacyarrays.hosts.glx import GlxHost
from legacyarrays.hosts.wgl import WglHost
from legacyarrays.hosts.windowless_host import DriverError, WindowlessHost

# The kinds to try on each system, in order.
_KINDS: dict[str, tuple[type[WindowlessHost], ...]] = {"win32": (WglHost,), "darwin": (CglHost,)}
_UNIX_KINDS = (EglHost, GlxHost)


def windowless(device: int | str | None = None, share: Host | None = None) -> WindowlessHost:
    """`device` is as in headless(). The new context shares objects with `share`, if that came from here too."""
    kinds, failures = _KINDS.get(sys.platform, _UNIX_KINDS), []
    if isinstance(share, WindowlessHost):
        kinds = (type(share),)
    else:
        share = None
    if device not in (None, "") or (device is None and os.environ.get(DEVICE_VARIABLE)):
        if EglHost not in kinds:
            raise SetupError(
                f"a device can be chosen only through EGL, which this system lacks: leave out device= and unset"
                f" {DEVICE_VARIABLE}"
            )
        kinds = (EglHost,)
    for kind in kinds:
        try:
            return EglHost(device, share) if kind is EglHost else kind(share)
        except DriverError as error:
            failures.append(str(error))
    raise SetupError(f"no OpenGL 3.3 core context could be made: {'; '.join(failures)}. {advice.on('headless driver')}")
