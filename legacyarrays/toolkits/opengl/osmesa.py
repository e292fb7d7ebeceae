"""OpenGL.osmesa, over the C functions that the bridge exports."""

import ctypes
from ctypes import c_int, c_void_p
from functools import partial
from typing import Any

from legacyarrays import routing
from legacyarrays.api import arguments, c_types
from legacyarrays.api.constant import Constant
from legacyarrays.spec.registry.window_catalog import declaration
from legacyarrays.spec.window_systems import OSMesa
from legacyarrays.toolkits.opengl.c_functions import declared_function
from legacyarrays.toolkits.opengl.opaque import address_in, opaque_pointer_cls
from legacyarrays.toolkits.opengl.platforms import address_in_library, system_library
from legacyarrays.window_system import osmesa

if routing.router is None:
    raise ImportError(f"OpenGL.osmesa is not available: {routing.blind_spot}")

_PROTOTYPES = """
OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext sharelist)
OSMesaContext OSMesaCreateContextExt(GLenum format, int depthBits, int stencilBits, int accumBits, void* sharelist)
OSMesaContext OSMesaCreateContextAttribs(const int* attribList, OSMesaContext sharelist)
void OSMesaDestroyContext(OSMesaContext ctx)
GLboolean OSMesaMakeCurrent(OSMesaContext ctx, void* buffer, GLenum type, int width, int height)
OSMesaContext OSMesaGetCurrentContext()
void OSMesaPixelStore(int pname, int value)
void OSMesaGetIntegerv(int pname, int* value)
GLboolean OSMesaGetColorBuffer(OSMesaContext c, int* width, int* height, int* format, void** buffer)
GLboolean OSMesaGetDepthBuffer(OSMesaContext c, int* width, int* height, int* bytesPerValue, void** buffer)
void OSMesaColorClamp(GLboolean enable)
void OSMesaPostprocess(OSMesaContext osmesa, const char* filter, GLuint enable_value)
"""
OSMesaContext = opaque_pointer_cls("OSMesaContext")
_LIBRARY, _TYPES = system_library("OSMesa"), c_types.NAMES | {"OSMesaContext": OSMesaContext}
_C = {
    each.name: declared_function(each, _TYPES, partial(address_in_library, _LIBRARY, each.name))
    for each in map(declaration, _PROTOTYPES.strip().splitlines())
}


def OSMesaMakeCurrent(ctx: Any, buffer: Any, type: int, width: int, height: int) -> Any:
    memory = arguments.memory("OSMesaMakeCurrent", "buffer", buffer, None)
    if memory.temporary:
        raise arguments.wrong_kind("OSMesaMakeCurrent", "buffer", "a contiguous array", buffer)
    osmesa.lend(address_in(ctx), memory)
    return _C["OSMesaMakeCurrent"](ctx, memory, type, width, height)


def OSMesaGetIntegerv(pname: int) -> int:
    _C["OSMesaGetIntegerv"](pname, value := c_int())
    return value.value


def _described(name: str, context: Any, buffer: Any) -> tuple[Any, ...]:
    numbers = c_int(), c_int(), c_int()
    found = _C[name](context, *numbers, ctypes.byref(buffer))
    return *(each.value for each in numbers), buffer if found else None


def OSMesaGetColorBuffer(c: Any) -> tuple[Any, ...]:
    """The width, height, format and address."""
    return _described("OSMesaGetColorBuffer", c, c_void_p())


def OSMesaGetDepthBuffer(c: Any) -> tuple[Any, ...]:
    """The width, height, bytes for each value, and a pointer."""
    return _described("OSMesaGetDepthBuffer", c, ctypes.POINTER(c_int)())


_TOKENS = {f"OSMESA_{each.name}": Constant(f"OSMESA_{each.name}", each) for each in OSMesa}
globals().update(_TOKENS | {name: function for name, function in _C.items() if name not in globals()})
__all__ = ["OSMesaContext"]
__all__ += [*_C, *_TOKENS]
