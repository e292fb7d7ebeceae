"""The OpenGL Utility library, with PyOpenGL's names and conventions."""

from typing import TYPE_CHECKING, Any

from legacyarrays.glu import images, matrices, nurbs, quadrics, strings, tessellator
from legacyarrays.glu.tokens import GLU

_names = {f"GLU_{name}": token for name, token in vars(GLU).items()}
for _module in images, matrices, nurbs, quadrics, strings, tessellator:
    _names |= {
        name: value for name, value in vars(_module).items() if name.startswith(("glu", "GLU")) and name != "GLU"
    }
globals().update(_names)
__all__ = sorted(_names)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any: ...
