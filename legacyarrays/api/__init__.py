"""The Python front: PyOpenGL's names, conventions and helper modules, over the commands."""

from collections.abc import Callable
from types import ModuleType

# Loads GLU or GLUT for OpenGL.platform. They are built on this layer, so the root of the package enters them.
libraries: dict[str, Callable[[], ModuleType]] = {}
