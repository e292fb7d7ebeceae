"""OpenGL.platform and the modules below it. A platform says which libraries serve as the window system."""

import ctypes
import os
import re
import sys
from collections.abc import Callable, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any, ClassVar

from legacyarrays import window_system
from legacyarrays.api import platform
from legacyarrays.api.arrays import ArrayDatatype
from legacyarrays.api.constant import Constant
from legacyarrays.api.entry import Function
from legacyarrays.api.extensions import hasExtension
from legacyarrays.api.text import as_8_bit
from legacyarrays.toolkits.opengl.c_functions import LateFunction
from legacyarrays.toolkits.opengl.loader import loadLibrary
from legacyarrays.toolkits.opengl.plugins import PlatformPlugin

# The driver's own forms of these would change its state behind the layer's back.
_LAYERS_OWN = re.compile(r"gl(ut?)?(?!X[A-Z])[A-Z]\w*")
lazy_property = cached_property


def system_library(*names: str) -> Any:
    """Load the first of those libraries that exists, with its symbols open to the whole process. None if none does."""
    for name in names:
        # After a late install(), a toolkit that is bound to the real libGL must not find the stand-in's symbols too.
        is_hidden = not window_system.sees_all() and name in ("GL", "GLX", "EGL", "OpenGL")
        try:
            if library := loadLibrary(ctypes.cdll, name, ctypes.RTLD_LOCAL if is_hidden else ctypes.RTLD_GLOBAL):
                return library
        except OSError:
            continue
    return None


def address_in_library(library: Any, name: str) -> int | None:
    return ctypes.cast(library[name], ctypes.c_void_p).value if hasattr(library, name) else None


def finder(library: Any, name: str) -> Callable[[str | bytes], int | None]:
    """One of the GetProcAddress functions."""
    find = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_char_p)((name, library))
    return lambda wanted: find(as_8_bit(wanted))


def _library(*names: str) -> Any:
    return cached_property(lambda _: system_library(*names))


class _GLLibrary(platform.Commands):
    """The layer's commands, and the rest of what the system's library has."""

    def __init__(self, system: Any) -> None:
        self._system = system

    def __getattr__(self, name: str) -> Any:
        return super().__getattr__(name) if _LAYERS_OWN.fullmatch(name) else getattr(self._system, name)


class BasePlatform(platform.Platform):
    EXPORTED_NAMES: ClassVar[list[str]] = [
        "GetCurrentContext", "CurrentContextIsValid", "createBaseFunction", "createExtensionFunction",
        "copyBaseFunction", "getGLUTFontPointer", "nullFunction", "GLUT_GUARD_CALLBACKS",
    ]  # fmt: skip
    DEFAULT_FUNCTION_TYPE: Any = staticmethod(ctypes.CFUNCTYPE)
    GLUT_GUARD_CALLBACKS = EXTENSIONS_USE_BASE_FUNCTIONS = False
    _GL_LIBRARIES: tuple[str, ...] = ("OpenGL", "GL")
    # PyOpenGL loads these at once, so their symbols win over those of libraries that come later. Programs depend on
    # it: openbabel's wheel, for one, makes an old libxcb of its own global, which would crash the next window.
    _LOADED_AT_ONCE: tuple[str, ...] = ("GL",)

    @cached_property
    def GL(self) -> Any:
        return _GLLibrary(system_library(*self._GL_LIBRARIES))

    @cached_property
    def GLE(self) -> Any:
        return import_module("OpenGL.GLE")

    def getExtensionProcedure(self, name: str | bytes) -> int | None:
        return None

    def install(self, namespace: dict[str, Any]) -> Any:
        for name in self._LOADED_AT_ONCE:
            getattr(self, name)
        namespace.update({name: getattr(self, name, None) for name in self.EXPORTED_NAMES}, PLATFORM=self)
        return self

    def functionTypeFor(self, dll: Any) -> Any:
        return getattr(dll, "FunctionType", self.DEFAULT_FUNCTION_TYPE)

    def checkExtension(self, name: str | bytes | None) -> bool:
        return not name or hasExtension(name)

    def getGLUTFontPointer(self, constant: str) -> Any:
        return getattr(self.GLUT, constant)

    def createBaseFunction(
        self,
        functionName: str,
        dll: Any = None,
        resultType: Any = ctypes.c_int,
        argTypes: Sequence[Any] = (),
        doc: str | None = None,
        argNames: Sequence[str] = (),
        extension: str | None = None,
        *_: Any,
        **more: Any,
    ) -> LateFunction:
        """A function of GL, GLU or GLUT is the layer's, which knows its prototype already."""

        def find() -> Function | None:
            if _LAYERS_OWN.fullmatch(functionName):
                return platform.createBaseFunction(functionName) or None
            address = address_in_library(dll, functionName) if isinstance(dll, ctypes.CDLL) else None
            if not address and (more.get("force_extension") or (extension and self.checkExtension(extension))):
                address = self.getExtensionProcedure(functionName.encode())
            kinds = [ArrayDatatype if each is ctypes.c_void_p else each for each in argTypes]
            return self.functionTypeFor(dll)(resultType, *kinds)(address) if address else None

        return LateFunction(
            functionName, find, resultType, argTypes, argNames, __doc__=doc, DLL=dll, extension=extension
        )

    createExtensionFunction = nullFunction = createBaseFunction

    def constructFunction(self, functionName: str, *description: Any, **more: Any) -> LateFunction:
        if not (function := self.createBaseFunction(functionName, *description, **more)):
            raise AttributeError(f"{functionName} is not available here")
        return function

    def copyBaseFunction(self, original: Any) -> LateFunction:
        described = (getattr(original, name, ()) for name in ("restype", "argtypes", "argNames"))
        return LateFunction(original.__name__, lambda: original or None, *described)


class EGLPlatform(BasePlatform):
    _LOADED_AT_ONCE: tuple[str, ...] = ("GL", "EGL")
    EGL = _library("EGL")
    GLES1 = _library("GLESv1_CM")
    GLES2, GLES3 = _library("GLESv2"), _library("GLESv2")

    def getExtensionProcedure(self, name: str | bytes) -> int | None:
        return finder(self.EGL, "eglGetProcAddress")(name)


class GLXPlatform(EGLPlatform):
    _LOADED_AT_ONCE = ("GL", "GLX", "_X11")
    GLX, _X11 = _library("GLX", "GL"), _library("X11")

    def getExtensionProcedure(self, name: str | bytes) -> int | None:
        return finder(self.GLX, "glXGetProcAddressARB")(name) if self.GLX else super().getExtensionProcedure(name)

    glXGetProcAddressARB = getExtensionProcedure


class OSMesaPlatform(BasePlatform):
    EXPORTED_NAMES: ClassVar[list[str]] = [*BasePlatform.EXPORTED_NAMES, "OSMesa"]
    _GL_LIBRARIES = ("OSMesa",)
    OSMesa = _library("OSMesa")

    def getExtensionProcedure(self, name: str | bytes) -> int | None:
        return finder(self.OSMesa, "OSMesaGetProcAddress")(name)


class DarwinPlatform(BasePlatform):
    EXTENSIONS_USE_BASE_FUNCTIONS = True
    CGL = _library("OpenGL")


class Win32Platform(BasePlatform):
    DEFAULT_FUNCTION_TYPE = staticmethod(getattr(ctypes, "WINFUNCTYPE", ctypes.CFUNCTYPE))
    _GL_LIBRARIES = ("opengl32",)
    WGL = _library("opengl32")


def types(resultType: Any, *argTypes: Any) -> Callable[[Any], Any]:
    """Decorates an empty function, as a declaration for createFunction."""

    def declare(function: Any) -> Any:
        vars(function).update(resultType=resultType, argTypes=argTypes, argNames=function.__code__.co_varnames)
        return function

    return declare


def createFunction(function: Any, dll: Any, extension: str | None, *_: Any, **more: Any) -> Any:
    described = function.resultType, function.argTypes, function.__doc__, function.argNames
    return sys.modules["OpenGL.platform"].nullFunction(function.__name__, dll, *described, extension, **more)


def unpack_constants(constants: str, namespace: dict[str, Any]) -> None:
    """Each line has a name and its value in hexadecimal."""
    rows = filter(None, map(str.split, constants.splitlines()))
    namespace.update({name: Constant(name, int(value, 16)) for name, value in rows})


def chosen() -> dict[str, Any]:
    """The names of OpenGL.platform, for the platform that PYOPENGL_PLATFORM or else the session calls for."""
    asked, session = os.environ.get("PYOPENGL_PLATFORM"), os.environ.get("XDG_SESSION_TYPE", "").lower()
    wayland = "wayland" if sys.platform == "linux" and "WAYLAND_DISPLAY" in os.environ else None
    plugin = PlatformPlugin.match((asked, session, wayland, sys.platform, os.name))
    names = {each.__name__: each for each in (PlatformPlugin, createFunction, types, unpack_constants)}
    plugin.loaded = True
    plugin.load()().install(names)
    return names
