"""The Python front end: PyOpenGL's names, calling conventions and helper modules, on top of the commands."""

from collections.abc import Callable
from types import ModuleType

# Loaders of GLU and GLUT for OpenGL.platform. Those import this package, so the root package registers them.
libraries: dict[str, Callable[[], ModuleType]] = {}
