"""Runs 1990s OpenGL on a modern core-profile context. Importing this creates no context.

PYTEST_DONT_REWRITE: under `run` this plugin's package is imported before pytest, which would warn of that.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from legacyarrays import api, routing

if TYPE_CHECKING:
    from legacyarrays.context import Context
    from legacyarrays.context.constructors import attach, current, headless, window
    from legacyarrays.driving.app import App, launch
    from legacyarrays.errors import AppError, GLError
    from legacyarrays.toolkits.opengl.install import install

__all__ = ["App", "AppError", "Context", "GLError", "attach", "current", "headless", "install", "launch", "window"]

# Loaded on first use, so that the pytest plugin and the launcher of native programs start without numpy.
_HOMES = {
    "App": "driving.app",
    "AppError": "errors",
    "Context": "context",
    "GLError": "errors",
    "install": "toolkits.opengl.install",
    "launch": "driving.app",
}
api.libraries.update(GLU=lambda: import_module("legacyarrays.glu"), GLUT=lambda: import_module("legacyarrays.glut"))
routing.load_bridge = lambda: import_module("legacyarrays.toolkits.hooks.moderngl_hook").load_bridge()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'legacyarrays' has no attribute {name!r}")
    return getattr(import_module(f"legacyarrays.{_HOMES.get(name, 'context.constructors')}"), name)
