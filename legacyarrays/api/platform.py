"""OpenGL.platform: which context is current, and the C forms of functions by name."""

from types import SimpleNamespace
from typing import Any

from legacyarrays.api import libraries
from legacyarrays.api.conventions.table import RAW
from legacyarrays.api.entry import Missing, present

__all__ = ["PLATFORM", "CurrentContextIsValid", "GetCurrentContext", "createBaseFunction", "createExtensionFunction"]


def GetCurrentContext() -> int:
    """A number that stands for the current context while that lives, or 0."""
    return id(gl) if (gl := present()) else 0


def CurrentContextIsValid() -> bool:
    return present() is not None


def createBaseFunction(functionName: str, *description: Any, **more: Any) -> Any:
    """The layer knows each prototype already."""
    library = "GLUT" if functionName.startswith("glut") else "GLU" if functionName.startswith("glu") else "GL"
    return getattr(getattr(PLATFORM, library), functionName, Missing(functionName))


createExtensionFunction = createBaseFunction


class _Platform(SimpleNamespace):
    """Its GL, GLU and GLUT stand where PyOpenGL has the C libraries."""

    def __getattr__(self, name: str) -> Any:
        if name in ("GL", "OpenGL"):
            return SimpleNamespace(**{each: function for each, function in RAW.items() if function})
        if name in libraries:
            return libraries[name]()
        raise AttributeError(f"the layer's platform has no {name}")


PLATFORM = _Platform(GetCurrentContext=GetCurrentContext, CurrentContextIsValid=CurrentContextIsValid)
