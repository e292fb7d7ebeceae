"""What context/modern/ needs from the higher layers: the bridge, and what it must know of toolkits."""

import ctypes
import sys

from legacyarrays import routing
from legacyarrays.bridge import stand_ins
from legacyarrays.bridge.library import Library
from legacyarrays.errors import SetupError
from legacyarrays.toolkits.display import QT_BINDINGS


def load_bridge() -> routing.Bridge | None:
    if sys.platform != "linux":
        return None
    try:
        library = Library(str(stand_ins.bridge()))
    except (SetupError, OSError):
        return None

    def exported(name: str) -> int | None:
        return ctypes.cast(getattr(library.loaded, name, 0), ctypes.c_void_p).value

    return routing.Bridge(exported, library.route)


def _qt_framebuffer() -> int | None:
    """A QOpenGLWidget draws into a framebuffer object, and gets a new one for each size."""
    for binding in QT_BINDINGS:
        kind = getattr(sys.modules.get(f"{binding}.QtGui"), "QOpenGLContext", None)
        if kind and (context := kind.currentContext()):
            return int(context.defaultFramebufferObject())
    return None


def describe_toolkits() -> None:
    routing.other_bindings |= {"pyglet.gl", "mujoco"}
    routing.framebuffer_finders.append(_qt_framebuffer)
