"""OpenGL.constants and OpenGL.raw.GL._types: GL's types as ctypes types."""

import ctypes
from typing import Any

from legacyarrays.api import text
from legacyarrays.api.constant import Constant
from legacyarrays.spec.registry import GL

_DEBUG_CALLBACK = ctypes.CFUNCTYPE(None, *[ctypes.c_uint] * 5, ctypes.c_char_p, ctypes.c_void_p)
_TYPES = {
    "GLvoid void": None,
    "GLboolean GLubyte": ctypes.c_ubyte,
    "GLbyte": ctypes.c_byte,
    "GLchar GLcharARB": ctypes.c_char,
    "GLshort": ctypes.c_short,
    "GLushort GLhalfARB GLhalfNV": ctypes.c_ushort,
    "GLint GLfixed GLclampx int32_t c_int": ctypes.c_int,
    "GLuint GLenum GLbitfield GLsizei GLhandle GLhandleARB": ctypes.c_uint,
    "GLulong": ctypes.c_ulong,
    "GLint64 GLint64EXT int64_t": ctypes.c_int64,
    "GLuint64 GLuint64EXT": ctypes.c_uint64,
    "GLintptr GLintptrARB GLvdpauSurfaceNV": ctypes.c_ssize_t,
    "GLsizeiptr GLsizeiptrARB size_t": ctypes.c_size_t,
    "GLfloat GLclampf": ctypes.c_float,
    "GLdouble GLclampd": ctypes.c_double,
    "GLvoidp GLsync GLeglImageOES": ctypes.c_void_p,
    "GLDEBUGPROC GLDEBUGPROCARB GLDEBUGPROCKHR GLDEBUGPROCAMD": _DEBUG_CALLBACK,
}
_TOKENS = "FALSE TRUE BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT FLOAT DOUBLE HALF_FLOAT FIXED"

NAMES: dict[str, Any] = {name: kind for names, kind in _TYPES.items() for name in names.split()}
NAMES |= {f"{name}_{size}": NAMES[name] * size for name in ("GLfloat", "GLdouble") for size in (2, 3, 4)}
NAMES |= {f"GL_{name}": Constant(f"GL_{name}", getattr(GL, name)) for name in _TOKENS.split()}
NAMES |= {name: Constant(name, value) for name, value in (("GL_HALF_NV", 0x1401), ("GL_UNSIGNED_INT64", 0x8BC2))}
NAMES |= {name: getattr(text, name) for name in ("as_8_bit", "bytes", "integer_types", "long", "unicode")}
NAMES |= {"GLubyte_3": ctypes.c_ubyte * 3, "Constant": Constant, "ctypes": ctypes, "sizeof": ctypes.sizeof}
globals().update(NAMES)
__all__ = sorted(NAMES)
