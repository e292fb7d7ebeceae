"""The part of OpenGL.platform that needs no window system: the current context, and the C forms of functions."""

import weakref
from functools import cached_property, partial, update_wrapper
from typing import Any

from legacyarrays.api import libraries
from legacyarrays.api.conventions.table import RAW
from legacyarrays.api.entry import Missing, present
from legacyarrays.commands.machine import Machine
from legacyarrays.errors import SetupError
from legacyarrays.hosts.attached import AttachedHost

__all__ = ["PLATFORM", "CurrentContextIsValid", "GetCurrentContext", "createBaseFunction", "createExtensionFunction"]

_HANDLES: "weakref.WeakKeyDictionary[Machine, int]" = weakref.WeakKeyDictionary()


def GetCurrentContext() -> int:
    """The window system's handle of the current context, or 0. Two of the layer's contexts never share a handle."""
    gl = present()
    if gl is None:
        return 0
    if gl not in _HANDLES:
        try:
            handle = AttachedHost().handle
        except SetupError:
            handle = None
        _HANDLES[gl] = handle if handle and handle not in _HANDLES.values() else id(gl)
    return _HANDLES[gl]


def CurrentContextIsValid() -> bool:
    return present() is not None


def createBaseFunction(functionName: str, *description: Any, **more: Any) -> Any:
    """Returns the layer's function of that name. The description is ignored, since the layer knows every prototype."""
    library = "GLUT" if functionName.startswith("glut") else "GLU" if functionName.startswith("glu") else "GL"
    return getattr(getattr(PLATFORM, library), functionName, Missing(functionName))


createExtensionFunction = createBaseFunction


class Commands:
    """Stands in for the ctypes GL library of PyOpenGL's platform object."""

    def __getattr__(self, name: str) -> Any:
        if not RAW.get(name):
            raise AttributeError(f"legacyarrays does not have {name}")
        # Wrap it, since programs set `restype` and `argtypes`, which a builtin function does not allow.
        setattr(self, name, update_wrapper(partial(RAW[name]), RAW[name]))
        return getattr(self, name)


class Platform:
    """PyOpenGL's platform object. Its GL, GLU and GLUT stand in for the ctypes libraries."""

    GetCurrentContext: Any = staticmethod(GetCurrentContext)
    CurrentContextIsValid: Any = staticmethod(CurrentContextIsValid)

    @cached_property
    def GL(self) -> Any:
        return Commands()

    @cached_property
    def OpenGL(self) -> Any:
        return self.GL

    @cached_property
    def GLU(self) -> Any:
        return libraries["GLU"]()

    @cached_property
    def GLUT(self) -> Any:
        return libraries["GLUT"]()


PLATFORM = Platform()
