"""The calls of GLX, EGL and OSMesa that make, bind and show contexts. Arguments and results are machine words."""

import ctypes
from collections.abc import Callable

from legacyarrays import routing
from legacyarrays.spec.registry import versions
from legacyarrays.spec.window_systems import AFTER_DRAWING, BINDING, CREATING, DESTROYING, OSMESA, SWAPPING
from legacyarrays.window_system.attributes import attribute_list, read_attributes, tell_of_older_version
from legacyarrays.window_system.binding import Binding
from legacyarrays.window_system.contexts import Contexts

Hook = Callable[..., int]
HOOKS: dict[str, Hook] = {}  # each takes the Contexts, its own name, and six words

_GLX_MAJOR, _GLX_MINOR, _GLX_FLAGS, _GLX_PROFILE = 0x2091, 0x2092, 0x2094, 0x9126
_GLX_VISUAL_ID = 0x800B
_EGL_MAJOR, _EGL_MINOR, _EGL_FLAGS, _EGL_PROFILE = 0x3098, 0x30FB, 0x30FC, 0x30FD
_EGL_NONE, _EGL_OPENGL_API = 0x3038, 0x30A2
_EGL_FORWARD = 0x31B1
_CORE, _COMPATIBILITY, _FORWARD_COMPATIBLE = 1, 2, 2
_LEGACY_VERSIONS = {*((1, minor) for minor in range(6)), (2, 0), (2, 1), (3, 0), (3, 1)}
_PROFILED_VERSIONS = {(3, 2), (3, 3), *((4, minor) for minor in range(7))}


class _VisualInfo(ctypes.Structure):
    _fields_ = (("visual", ctypes.c_void_p), ("id", ctypes.c_ulong), ("screen", ctypes.c_int))


def serve(contexts: Contexts, name: str, *words: int) -> int:
    if routing.thread.is_private and name in CREATING:
        return contexts.left_to_driver(contexts.library.call(name, *words))
    return HOOKS[name](contexts, name, *words)


def _hook(*names: str) -> Callable[[Hook], Hook]:
    def enter(function: Hook) -> Hook:
        HOOKS.update(dict.fromkeys(names, function))
        return function

    return enter


def _asks_for_legacy(asked: dict[int, int], major: int, minor: int, flags: int, profile: int) -> bool:
    """Any other request goes to the driver as it is, to be granted or refused."""
    version = asked.get(major, 1), asked.get(minor, 0)
    if asked.get(flags, 0) & _FORWARD_COMPATIBLE or asked.get(profile, _CORE) not in (_CORE, _COMPATIBILITY):
        return False
    is_compatible = version in _PROFILED_VERSIONS and asked.get(profile) == _COMPATIBILITY
    if is_compatible and version > versions.NEWEST:
        tell_of_older_version(*version)
    return is_compatible or version in _LEGACY_VERSIONS


def _create_glx(contexts: Contexts, display: int, config: int, share: int, asked: dict[int, int]) -> int:
    flags = asked.get(_GLX_FLAGS, 0) | _FORWARD_COMPATIBLE
    core = attribute_list(asked | {_GLX_MAJOR: 3, _GLX_MINOR: 3, _GLX_PROFILE: _CORE, _GLX_FLAGS: flags}, 0)
    handle = contexts.library.call("glXCreateContextAttribsARB", display, config, share, True, core)
    return contexts.created(handle, share)


@_hook("glXCreateContext")
def create_for_visual(contexts: Contexts, name: str, display: int, visual: int, share: int, *rest: int) -> int:
    if not visual:
        return 0
    library, wanted, count = contexts.library, _VisualInfo.from_address(visual), ctypes.c_int()
    address = library.call("glXGetFBConfigs", display, wanted.screen, ctypes.byref(count))
    configs = list((ctypes.c_size_t * count.value).from_address(address)) if address else []
    ctypes.CDLL(None).free(ctypes.c_void_p(address))
    for config in configs:
        if library.ask("glXGetFBConfigAttrib", display, config, _GLX_VISUAL_ID) == wanted.id:
            return _create_glx(contexts, display, config, share, {})
    return 0


@_hook("glXCreateNewContext", "glXCreateContextWithConfigSGIX")
def create_for_config(contexts: Contexts, name: str, display: int, config: int, kind: int, *rest: int) -> int:
    return _create_glx(contexts, display, config, rest[0], {})


@_hook("glXCreateContextAttribsARB")
def create_with_attributes(contexts: Contexts, name: str, *arguments: int) -> int:
    display, config, share, _, attributes, _ = arguments
    asked = read_attributes(attributes, 0)
    if not _asks_for_legacy(asked, _GLX_MAJOR, _GLX_MINOR, _GLX_FLAGS, _GLX_PROFILE):
        return contexts.left_to_driver(contexts.library.call(name, *arguments))
    return _create_glx(contexts, display, config, share, asked)


@_hook("eglCreateContext")
def create_egl(contexts: Contexts, name: str, *arguments: int) -> int:
    display, config, share, attributes = arguments[:4]
    library, asked = contexts.library, read_attributes(attributes, _EGL_NONE)
    is_es = library.call("eglQueryAPI") & 0xFFFF != _EGL_OPENGL_API
    if (
        is_es
        or asked.get(_EGL_FORWARD)
        or not _asks_for_legacy(asked, _EGL_MAJOR, _EGL_MINOR, _EGL_FLAGS, _EGL_PROFILE)
    ):
        return contexts.left_to_driver(library.call(name, *arguments))
    flags = asked.get(_EGL_FLAGS, 0) | _FORWARD_COMPATIBLE
    core = attribute_list(asked | {_EGL_MAJOR: 3, _EGL_MINOR: 3, _EGL_PROFILE: _CORE, _EGL_FLAGS: flags}, _EGL_NONE)
    return contexts.created(library.call(name, display, config, share, core), share)


@_hook(*BINDING)
def make_current(contexts: Contexts, name: str, *arguments: int) -> int:
    library, (display, drawable) = contexts.library, arguments[:2]
    read, handle = (drawable, arguments[2]) if name == "glXMakeCurrent" else arguments[2:4]
    contexts.flush()
    done = library.succeeds(name, *arguments)
    if done:
        contexts.bound(handle, Binding(library, name.startswith("egl"), display, handle, drawable, read))
    return done


@_hook("eglReleaseThread")
def release_thread(contexts: Contexts, name: str, *arguments: int) -> int:
    contexts.flush()
    done = contexts.library.succeeds(name)
    # This leaves a GLX context as it is.
    contexts.bound(contexts.library.call("glXGetCurrentContext"), None)
    return done


@_hook(*DESTROYING)
def destroy(contexts: Contexts, name: str, *arguments: int) -> int:
    contexts.destroying(arguments[1])
    return contexts.library.call(name, *arguments)


@_hook(*SWAPPING)
def swap(contexts: Contexts, name: str, *arguments: int) -> int:
    contexts.swapping()
    return contexts.library.call(name, *arguments)


@_hook(*AFTER_DRAWING)
def after_drawing(contexts: Contexts, name: str, *arguments: int) -> int:
    contexts.flush()
    return contexts.library.call(name, *arguments)


@_hook("glXUseXFont")
def use_x_font(contexts: Contexts, name: str, *arguments: int) -> int:
    from legacyarrays.window_system import x_fonts

    gl = contexts.machine
    if gl is None:
        return contexts.library.call(name, *arguments)
    first, count, base = (ctypes.c_int(each).value for each in arguments[1:4])
    x_fonts.make_lists(
        gl, contexts.library.call("glXGetCurrentDisplay"), arguments[0], range(first, first + count), base
    )
    return 0


@_hook(*OSMESA)
def serve_osmesa(contexts: Contexts, name: str, *arguments: int) -> int:
    from legacyarrays.window_system import osmesa

    return osmesa.CALLS[name](contexts, *arguments)
