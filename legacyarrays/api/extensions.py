"""OpenGL.extensions: what the current context offers."""

import re
from collections.abc import Callable
from typing import Any

from legacyarrays.api.entry import Missing, present
from legacyarrays.api.text import as_str

__all__ = ["GLQuerier", "alternate", "hasExtension", "hasGLExtension", "hasGLUExtension"]

GLU_EXTENSIONS = ("GLU_EXT_nurbs_tessellator", "GLU_EXT_object_space_tess")


class _Querier:
    def getVersion(self) -> list[int] | bool:
        return (gl := present()) is not None and list(gl.profile.version)

    def getExtensions(self) -> list[bytes] | bool:
        return (gl := present()) is not None and [name.encode() for name in gl.profile.extensions]

    pullVersion, pullExtensions = getVersion, getExtensions

    def __call__(self, specifier: str | bytes) -> bool:
        """Takes the name of an extension, or a version as GL_VERSION_GL_1_5."""
        name = as_str(specifier).replace(".", "_")
        if version := re.fullmatch(r"GL_VERSION_GL_(\d+)_(\d+)", name):
            offered = self.getVersion()
            return [*map(int, version.groups())] <= (offered if isinstance(offered, list) else [1, 1])
        return name in GLU_EXTENSIONS or ((gl := present()) is not None and name in gl.profile.extensions)


hasExtension = hasGLExtension = hasGLUExtension = GLQuerier = _Querier()


def alternate(name: Any, *functions: Callable[..., Any]) -> Callable[..., Any]:
    """The first of the functions that exists. A name may come before them."""
    if not isinstance(name, str | bytes):
        name, functions = name.__name__, (name, *functions)
    return next(filter(None, functions), Missing(as_str(name)))
