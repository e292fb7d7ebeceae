"""Programs that use moderngl in a window for which they have not asked for the core profile.

Most get the driver, with its own version of OpenGL, as if they had asked.
"""

import sys
import traceback
from typing import Any

from legacyarrays import routing
from legacyarrays.toolkits.display import QT_BINDINGS

# These draw with legacy calls of their own.
_LEGACY_TOOLKITS = {"pyglet.gl", "mujoco", *QT_BINDINGS}


def _may_attach() -> bool:
    """Whether the calling code has imported the layer by name. attach() promises each side a state of its own."""
    return any({"legacyarrays", "attach"} & frame.f_globals.keys() for frame, _ in traceback.walk_stack(None))


def _needs_one_state() -> bool:
    """An unchanged program expects its other GL calls and moderngl's to act on each other."""
    return bool(_LEGACY_TOOLKITS & sys.modules.keys()) or ("OpenGL.GL" in sys.modules and not _may_attach())


def _hand_over() -> None:
    # Not at the top, since the layer's own import of moderngl may be what loads this module.
    from legacyarrays.context import current_context
    from legacyarrays.gpu.targets.target import HostTarget

    context = current_context()
    if context is None or routing.router is None or not context._takes_c_calls or _needs_one_state():
        return
    gl = context._machine
    # The driver would not draw into the buffers that an off-screen context has in a window's place.
    if isinstance(gl.surface.default, HostTarget):
        gl.flush()
        if context._is_toolkits:
            routing.router.give_up_current()
        else:
            gl.renderer.defer(False)
            context._takes_c_calls = False
            context.make_current()


def adapt(moderngl: Any) -> None:
    """Each of its ways to a context ends in this one function."""
    create = moderngl.mgl.create_context

    def create_context(*arguments: Any, **named: Any) -> Any:
        if named.get("mode", "detect") == "detect":
            _hand_over()
        return create(*arguments, **named)

    moderngl.mgl.create_context = create_context
