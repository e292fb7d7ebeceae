"""Gives the windows of other toolkits a core context with the layer on top, once the program imports the toolkit."""

from functools import cache, partial
from importlib import import_module
from typing import Any

from legacyarrays.playback.imports import when_imported
from legacyarrays.toolkits import display
from legacyarrays.toolkits.hooks import moderngl_hook

# A toolkit's module, and the module here that adapts it.
_ADAPTERS = {
    "glfw": "glfw_hook",
    "pygame": "pygame_hook",
    "pyglet": "pyglet_hook",
    "sdl2": "sdl2_hook",
    **{f"{qt}.Qt{part}": "qt" for qt in display.QT_BINDINGS for part in ("Gui", "Widgets", "OpenGL", "OpenGLWidgets")},
}
# The top-level packages that anything here waits for.
TOOLKITS = {name.partition(".")[0] for name in (*_ADAPTERS, *display.TOOLKITS)}


def _adapt(adapter: str, toolkit: Any) -> None:
    import_module(f"{__name__}.{adapter}").adapt(toolkit)


@cache
def install() -> None:
    display.install()
    for toolkit, adapter in _ADAPTERS.items():
        when_imported(toolkit, partial(_adapt, adapter))
    moderngl_hook.describe_toolkits()
