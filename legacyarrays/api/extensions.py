"""OpenGL.extensions: what the current context offers."""

import re
from collections.abc import Callable
from typing import Any, ClassVar

from legacyarrays.api.entry import Missing, present
from legacyarrays.api.text import as_str

__all__ = ["ExtensionQuerier", "GLQuerier", "alternate", "hasExtension", "hasGLExtension", "hasGLUExtension"]

GLU_EXTENSIONS = ("GLU_EXT_nurbs_tessellator", "GLU_EXT_object_space_tess")


class ExtensionQuerier:
    """Queries the version and extensions of one library. Every instance is registered with hasExtension."""

    prefix: str | bytes = ""
    version_prefix: str | bytes = ""
    assumed_version = [1, 0]  # noqa: RUF012
    registered: ClassVar[list["ExtensionQuerier"]] = []

    def __init__(self) -> None:
        self.registered.append(self)

    @classmethod
    def hasExtension(cls, specifier: str | bytes) -> bool:
        return any(querier(specifier) for querier in cls.registered)

    def pullVersion(self) -> Any:
        return False

    def pullExtensions(self) -> Any:
        return False

    def getVersion(self) -> Any:
        return self.pullVersion()

    def getExtensions(self) -> Any:
        return self.pullExtensions()

    def __call__(self, specifier: str | bytes) -> bool:
        """Takes an extension's name, or a version written like GL_VERSION_GL_1_5."""
        name = as_str(specifier).replace(".", "_")
        if not name.startswith(as_str(self.prefix)):
            return False
        if version := re.fullmatch(rf"{as_str(self.version_prefix)}(\d+)_(\d+)", name):
            return [*map(int, version.groups())] <= (self.getVersion() or self.assumed_version)
        return name.encode() in (self.getExtensions() or ())


class _GLQuerier(ExtensionQuerier):
    prefix, version_prefix, assumed_version = "GL", "GL_VERSION_GL_", [1, 1]

    def pullVersion(self) -> list[int] | bool:
        return (gl := present()) is not None and list(gl.profile.version)

    def pullExtensions(self) -> list[bytes] | bool:
        return (gl := present()) is not None and [name.encode() for name in gl.profile.extensions]

    def __call__(self, specifier: str | bytes) -> bool:
        return as_str(specifier) in GLU_EXTENSIONS or super().__call__(specifier)


GLQuerier = _GLQuerier()
hasExtension = hasGLExtension = hasGLUExtension = ExtensionQuerier.hasExtension


def alternate(name: Any, *functions: Callable[..., Any]) -> Callable[..., Any]:
    """Returns the first of the functions that is supported. The first argument may be a name for the result."""
    if not isinstance(name, str | bytes):
        name, functions = name.__name__, (name, *functions)
    return next(filter(None, functions), Missing(as_str(name)))
