"""What each module of the stand-in OpenGL package holds. Each gets names of its own, which a program may rebind."""

import ctypes
import os
import sys
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import Any

from legacyarrays.api import flags
from legacyarrays.api.spares import ignoring_spares
from legacyarrays.spec.registry import catalog, window_catalog
from legacyarrays.toolkits.opengl import plugins

Names = dict[str, Any]
VERSION = "3.1.10"  # of the PyOpenGL whose conventions these are
# What PyOpenGL's module of an extension holds beyond the registry's names.
_BORROWED = {
    "GL_ARB_framebuffer_object": "GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS GL_FRAMEBUFFER_INCOMPLETE_FORMATS",
    "GL_ARB_shader_objects": "GL_INFO_LOG_LENGTH_ARB",
    "GL_ARB_sync": "glGetSync",
    "GL_ARB_vertex_shader": "glGetObjectParameterivARB",
}


@cache
def _public(source: str) -> Names:
    module = import_module(f"legacyarrays.{source}")
    names = getattr(module, "__all__", None) or [name for name in vars(module) if not name.startswith("_")]
    return {name: getattr(module, name) for name in names}


@cache
def _taking_spares(source: str) -> Names:
    return {name: ignoring_spares(value) for name, value in _public(source).items()}


def _own(module: str) -> Names:
    return _public(f"api.{module}")


def _sibling(module: str) -> Any:
    return import_module(f"legacyarrays.toolkits.opengl.{module}")


def _picked(module: str, names: str) -> Names:
    return {name: getattr(_sibling(module), name) for name in names.split()}


def _leaked(names: str) -> Names:
    return {name: import_module(f"OpenGL.{name}") for name in names.split()}


def _root() -> Names:
    def setPlatform(key: str) -> None:
        os.environ["PYOPENGL_PLATFORM"] = key

    names = {each.__name__: each for each in (setPlatform, plugins.FormatHandler, plugins.PlatformPlugin)}
    return flags.from_environment() | names | {"__version__": VERSION}


def _error() -> Names:
    from legacyarrays.api.names import ERRORS

    return _own("error") | {"__all__": list(ERRORS)}


def _gl() -> Names:
    from legacyarrays.api.names import MODULES

    return _public("gl") | _leaked(" ".join(MODULES)) | {"OpenGL": sys.modules["OpenGL"]}


def _raw_gl() -> Names:
    from legacyarrays.api.conventions.table import RAW

    return _public("gl") | RAW


def _glu() -> Names:
    from legacyarrays.api.names import ERRORS

    types = {name: kind for name, kind in _own("c_types").items() if name.startswith("GL") and "_" not in name}
    return types | ERRORS | _leaked("platform") | {"ctypes": ctypes} | _taking_spares("glu")


def _glut() -> Names:
    leaks = {name: import_module(name) for name in ("logging", "os", "sys", "traceback")}
    leaks |= {name: getattr(ctypes, name) for name in ("c_char_p", "c_ubyte", "c_void_p")}
    leaks |= _leaked("arrays constant contextdata error platform") | _own("c_types")
    leaks |= {name: getattr(leaks["platform"], name) for name in _own("platform")}
    return leaks | {"HAVE_FREEGLUT": True} | _taking_spares("glut")


def _feature(feature: str, raw: bool) -> Names:
    from legacyarrays.api.names import feature_names

    # PyOpenGL keeps all of OpenGL 1.0 in its 1.1 module too.
    earlier = feature_names("GL_VERSION_1_0", raw) if feature == "GL_VERSION_1_1" else {}
    leaks = _own("c_types") | _leaked("arrays constant extensions platform")
    leaks |= {name: _public("gl")[name] for name in _BORROWED.get(feature, "").split()}
    specifier = feature.replace("GL_VERSION_", "GL_VERSION_GL_")
    return leaks | earlier | feature_names(feature, raw) | {"_EXTENSION_NAME": specifier}


def _in_core(features: str) -> Names:
    """The names in those extensions without their ARB endings, as far as OpenGL itself has them."""
    core = _public("gl")
    found = [name for feature in features.split() for part in catalog.contents(f"GL_{feature}") for name in part]
    plain = {name.removesuffix(end) for name in found for end in ("ObjectARB", "_ARB", "ARB")}
    return {name: core[name] for name in plain & core.keys() if not name.endswith("ARB")}


def _shaders() -> Names:
    tokens, functions = catalog.contents("GL_VERSION_2_0")
    core = _public("gl")
    names = _in_core("ARB_shader_objects ARB_vertex_shader ARB_fragment_shader ARB_vertex_program ARB_geometry_shader4")
    names |= _own("c_types")
    return (
        names
        | {name: core[name] for name in (*tokens, *functions, "GL_TRUE", "GL_FALSE")}
        | _public("toolkits.opengl.shaders")
    )


def _framebuffer_objects() -> Names:
    def checkFramebufferStatus() -> bool:
        gl = import_module("legacyarrays.gl")
        status = gl.glCheckFramebufferStatus(gl.GL_FRAMEBUFFER)
        if status != gl.GL_FRAMEBUFFER_COMPLETE:
            raise gl.GLError(status, "the framebuffer is not complete", "glCheckFramebufferStatus")
        return True

    extensions = (
        "EXT_framebuffer_object",
        "EXT_framebuffer_blit",
        "EXT_framebuffer_multisample",
        "ARB_framebuffer_object",
    )
    names = {name: value for each in extensions for name, value in _feature(f"GL_{each}", False).items()}
    return names | {"checkFramebufferStatus": checkFramebufferStatus}


def _render_modes() -> Names:
    from legacyarrays.api.conventions.render_modes import GLSelectRecord, Vertex

    return {"GLSelectRecord": GLSelectRecord, "Vertex": Vertex}


def _window_types(api: str) -> Names:
    names: Names = _sibling(api.lower()).BASICS
    return names


def _window_system(api: str, feature: str | None = None) -> Names:
    """The names of one version or extension of EGL or GLX, or of all its versions if none is given."""
    library = _sibling(api.lower()).API
    names = library.core
    if feature:
        names = library.feature_names(feature) | {"_EXTENSION_NAME": library.specifier(feature)}
    leaks = _leaked("arrays constant error extensions platform wrapper") | {"ctypes": ctypes}
    return {**leaks, **_window_types(api), **names}


_CONTENTS: dict[str, Callable[[], Names]] = {
    "GL GL.exceptional GL.glget GL.images GL.pointers": _gl,
    "GL.feedback GL.selection": _render_modes,
    "GL.framebufferobjects": _framebuffer_objects,
    "GL.shaders": _shaders,
    "GLE raw.GLE": partial(_public, "toolkits.gle"),
    "GLU raw.GLU GLU.glunurbs GLU.projection GLU.quadrics GLU.tess GLU.EXT.nurbs_tessellator"
    " GLU.EXT.object_space_tess": _glu,
    "GLUT raw.GLUT GLUT.fonts GLUT.freeglut GLUT.special": _glut,
    "raw.GL": _raw_gl,
    "constants raw.GL._types": partial(_own, "c_types"),
    "arrays arrays.arraydatatype": partial(_own, "arrays"),
    "arrays.vbo": partial(_public, "toolkits.opengl.vbo"),
    "constant": partial(_own, "constant"),
    "contextdata": partial(_own, "contextdata"),
    "error": _error,
    "extensions": partial(_own, "extensions"),
    "platform": lambda: _sibling("platforms").chosen(),
    "platform.baseplatform": partial(_picked, "platforms", "BasePlatform lazy_property"),
    "platform.ctypesloader": partial(_public, "toolkits.opengl.loader"),
    **{
        f"platform.{name.lower()}": partial(_picked, "platforms", f"{name}Platform")
        for name in ("Darwin", "EGL", "GLX", "OSMesa", "Win32")
    },
    "plugins": partial(_public, "toolkits.opengl.plugins"),
    "wrapper lazywrapper _null": partial(_public, "toolkits.opengl.wrapper"),
    "_opaque": partial(_public, "toolkits.opengl.opaque"),
    "EGL": partial(_window_system, "EGL"),
    "GLX": partial(_window_system, "GLX"),
    "raw.EGL._types raw.EGL._errors": partial(_window_types, "EGL"),
    "osmesa raw.osmesa.mesa raw.osmesa._types": partial(_public, "toolkits.opengl.osmesa"),
    "raw.GLX._types": partial(_window_types, "GLX"),
    "_bytes": partial(_own, "text"),
    "_configflags": lambda: vars(flags.FLAGS),
    "version": lambda: {"__version__": VERSION},
    "acceleratesupport": lambda: {"ACCELERATE_AVAILABLE": False},
    # Programs import the last of these only so that tools which freeze them will find PyOpenGL's plugins.
    "raw raw.EGL raw.GLX raw.osmesa GLU.EXT arrays.ctypesarrays arrays.ctypesparameters arrays.ctypespointers"
    " arrays.formathandler arrays.lists arrays.nones arrays.numbers arrays.numpymodule arrays.strings": dict,
}
_FIXED = {f"OpenGL.{name}": make for names, make in _CONTENTS.items() for name in names.split()} | {"OpenGL": _root}


@cache
def _feature_modules(api: str) -> dict[str, Callable[[], Names]]:
    modules: dict[str, Callable[[], Names]] = {}
    for feature in catalog.features() if api == "GL" else window_catalog.features(api):
        path = catalog.module_path(feature)
        for parent in f"OpenGL.{api}", f"OpenGL.raw.{api}":
            modules[f"{parent}.{path.partition('.')[0]}"] = dict
            modules[f"{parent}.{path}"] = (
                partial(_feature, feature, "raw" in parent) if api == "GL" else partial(_window_system, api, feature)
            )
    return modules


def contents(name: str) -> Callable[[], Names] | None:
    """The function that gives a module's names, if there is such a module."""
    api = name.removeprefix("OpenGL.").removeprefix("raw.").partition(".")[0]
    return _FIXED.get(name) or (_feature_modules(api).get(name) if api in ("GL", "EGL", "GLX") else None)


@cache
def _read_flags() -> None:
    """As in PyOpenGL, the flags are read once, when the first module below the package is imported."""
    vars(flags.FLAGS).update({name: getattr(sys.modules["OpenGL"], name) for name in vars(flags.FLAGS)})


def _submodule(parent: str, name: str) -> ModuleType:
    """PyOpenGL imports much of itself, so programs use modules that they never imported."""
    if contents(f"{parent}.{name}") is None:
        raise AttributeError(f"module {parent!r} has no attribute {name!r}")
    return import_module(f"{parent}.{name}")


def fill(module: ModuleType) -> None:
    make = contents(module.__name__)
    assert make is not None
    if module.__name__ not in ("OpenGL", "OpenGL.plugins"):
        _read_flags()
    vars(module).update(make(), __file__=__file__)
    # A module's __getattr__ slows the look-up of all its names.
    if module.__name__ != "OpenGL.GL":
        vars(module)["__getattr__"] = partial(_submodule, module.__name__)
