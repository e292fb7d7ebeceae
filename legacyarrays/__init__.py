"""Runs 1990s OpenGL on a modern core-profile context. Importing this creates no context.

PYTEST_DONT_REWRITE: under `run` this plugin's package is imported before pytest, which would warn of that.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from legacyarrays import api

if TYPE_CHECKING:
    from legacyarrays.context import Context
    from legacyarrays.context.constructors import attach, headless, window
    from legacyarrays.errors import GLError
    from legacyarrays.toolkits.opengl.install import install

__all__ = ["Context", "GLError", "attach", "headless", "install", "window"]

# Loaded on first use, so that the pytest plugin and the launcher of native programs start without numpy.
_HOMES = {"Context": "context", "GLError": "errors", "install": "toolkits.opengl.install"}
api.libraries.update(GLU=lambda: import_module("legacyarrays.glu"), GLUT=lambda: import_module("legacyarrays.glut"))


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'legacyarrays' has no attribute {name!r}")
    return getattr(import_module(f"legacyarrays.{_HOMES.get(name, 'context.constructors')}"), name)
