"""Puts Qt's wrappers of OpenGL objects on the layer. Qt's own go to the driver, where the layer does not see them."""

from functools import cache
from typing import Any

from legacyarrays.api.entry import Missing
from legacyarrays.toolkits.hooks.qt.fallback import objects, shaders

_STAND_INS = (
    objects.QOpenGLBuffer, objects.QOpenGLFramebufferObject, objects.QOpenGLTexture, objects.QOpenGLVertexArrayObject,
    shaders.QOpenGLShader, shaders.QOpenGLShaderProgram,
)  # fmt: skip


@cache
def adapt(module: Any) -> None:
    """Called once a program imports OpenGL.GL. Qt's classes are changed in place, since it may hold them already."""
    for stand_in in _STAND_INS:
        if (base := getattr(module, stand_in.__name__, None)) is None:
            continue
        methods = [name for name in vars(base) if name[0].islower() and callable(getattr(base, name))]
        members: dict[str, Any] = {name: Missing(f"{base.__name__}.{name}") for name in methods}
        for part in reversed(stand_in.__mro__[:-1]):
            members |= {name: each for name, each in vars(part).items() if name == "__init__" or name[:2] != "__"}
        for name, member in members.items():
            setattr(base, name, member)
