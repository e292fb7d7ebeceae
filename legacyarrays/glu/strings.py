"""GLU's error messages, version and extensions."""

import ctypes

from legacyarrays.api.error import DESCRIPTIONS
from legacyarrays.api.extensions import GLU_EXTENSIONS as _EXTENSIONS
from legacyarrays.glu import library
from legacyarrays.glu.arguments import integers
from legacyarrays.glu.tokens import GLU

_MESSAGES = DESCRIPTIONS | {
    GLU.INVALID_ENUM: b"invalid enumerant",
    GLU.INVALID_VALUE: b"invalid value",
    GLU.OUT_OF_MEMORY: b"out of memory",
    GLU.INCOMPATIBLE_GL_VERSION: b"incompatible gl version",
    GLU.INVALID_OPERATION: b"invalid operation",
}
_STRINGS = {GLU.VERSION: b"1.3", GLU.EXTENSIONS: "".join(f"{name} " for name in _EXTENSIONS).encode()}


def gluErrorString(error: int) -> bytes | None:
    """The system's library raises the errors of the tessellator and of NURBS, and so describes them too."""
    (code,) = integers("gluErrorString", error=error)
    if GLU.TESS_ERROR1 <= code <= GLU.TESS_ERROR8 or GLU.NURBS_ERROR1 <= code <= GLU.NURBS_ERROR37:
        return library.function("gluErrorString", "I", ctypes.c_char_p)(code)  # type: ignore[no-any-return]
    return _MESSAGES.get(code)


def gluGetString(name: int) -> bytes | None:
    return _STRINGS.get(name)


def gluCheckExtension(extName: str | bytes, extString: str | bytes | None) -> int:
    name, names = (
        each if isinstance(each, bytes) else str(each).encode(errors="replace") for each in (extName, extString)
    )
    return int(extString is not None and name in names.split())
