"""pyglet 1 on Windows and macOS. No bridge catches its calls of OpenGL there, so it is given the layer's functions.

In a headless run its windows are real ones that are never shown, and the layer draws in a context of its own.
"""

import ctypes
import sys
import weakref
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any

from legacyarrays.api.conventions.table import RAW
from legacyarrays.context import release_current
from legacyarrays.errors import GLError
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts import win32
from legacyarrays.hosts.attached import AttachedHost
from legacyarrays.hosts.windowless import windowless
from legacyarrays.playback.imports import when_imported
from legacyarrays.state.objects import SharedObjects
from legacyarrays.toolkits.hooks.window import CORE_VERSION, Window, is_headless, replace

# The name of pyglet's modules for this system, with which the names of their classes start too.
SYSTEM = "Cocoa" if sys.platform == "darwin" else "Win32"
# What would show a window, or take the user's keyboard or pointer.
_INTRUSIONS = ("activate", "maximize", "minimize", "set_exclusive_keyboard", "set_exclusive_mouse", "set_fullscreen")

# Both are by pyglet's context.
_owners: "weakref.WeakKeyDictionary[Any, Callable[[], Any]]" = weakref.WeakKeyDictionary()
_layers: "weakref.WeakKeyDictionary[Any, Window]" = weakref.WeakKeyDictionary()


def _as_ctypes_would(kind: Any, value: Any) -> Any:
    """The layer takes a bare number for an offset in a buffer, but pyglet gives addresses that way."""
    if kind is ctypes.c_void_p or issubclass(kind, ctypes._Pointer):
        if isinstance(value, int):
            return ctypes.c_void_p(value)
        if type(value) is getattr(kind, "_type_", None):
            return ctypes.byref(value)
    return value


def _adapt_linking(pyglet: Any, lib: Any) -> None:
    def linked(function: Any, name: str, restype: Any, argtypes: Sequence[Any], *advice: Any) -> Any:
        def call(*arguments: Any) -> Any:
            if len(arguments) != len(argtypes):
                raise TypeError(f"{name} takes {len(argtypes)} arguments, but got {len(arguments)}")
            try:
                return function(*map(_as_ctypes_would, argtypes, arguments))
            except GLError as error:
                if pyglet.options["debug_gl"]:
                    raise lib.GLException(str(error)) from None
                return None

        return call if function else lib.missing_function(name, *advice)

    glu = import_module("legacyarrays.glu")
    import_module("legacyarrays.gl")  # which fills RAW
    lib.link_GL = lambda name, *described: linked(RAW.get(name), name, *described)
    lib.link_GLU = lambda name, *described: linked(getattr(glu, name, None), name, *described)


class _ShownHost(AttachedHost):
    def __init__(self, context: Any) -> None:
        super().__init__()
        self._context = weakref.proxy(context)

    def make_current(self) -> None:
        if SYSTEM == "Cocoa":
            self._context._nscontext.makeCurrentContext()
        else:
            win32.call("wglMakeCurrent", self._context.canvas.hdc, self.handle)


def _visual(config: Any) -> Visual:
    return Visual(
        double_buffered=bool(config.double_buffer),
        alpha_bits=8 * bool(config.alpha_size),
        depth_bits=24 * bool(config.depth_size),
        stencil_bits=8 * bool(config.stencil_size),
        samples=config.samples or 0,
    )


def _open(context: Any, flip: Callable[[Any], None]) -> Window:
    other = _layers.get(context.context_share) if context.context_share else None
    owner = _owners[context]

    def size() -> Any:
        """The window may be on its way out."""
        return (window.get_size if is_headless() else window.get_framebuffer_size)() if (window := owner()) else (1, 1)

    host = windowless(share=other.context._host if other else None) if is_headless() else _ShownHost(context)
    shared = other.gl.shared if other else SharedObjects()
    return Window(host, size, partial(flip, weakref.proxy(context)), _visual(context.config), shared=shared)


def _adapt_contexts(module: Any) -> None:
    own, base = getattr(module, f"{SYSTEM}Context"), sys.modules["pyglet.gl.base"].Context
    switch_driver, after_switch, real_flip = own.set_current, base.set_current, own.flip

    def set_current(context: Any) -> None:
        if not (context in _layers and _layers[context].is_current):
            release_current()
        switch_driver(context)

    def enter_layer(context: Any) -> None:
        """pyglet comes here once the driver has switched, and goes on to call OpenGL."""
        if context in _layers:
            _layers[context].make_current()
        else:
            _layers[context] = _open(context, real_flip)
        after_switch(context)

    def flip(context: Any) -> None:
        _layers[context].swap()

    replace(own, set_current, flip)
    base.set_current = enter_layer
    if SYSTEM == "Cocoa":
        # Windows gives its newest OpenGL unasked, but macOS gives 2.1.
        real_match = module.CocoaConfig.match

        def match(template: Any, canvas: Any) -> Any:
            template.major_version, template.minor_version = CORE_VERSION
            return real_match(template, canvas)

        replace(module.CocoaConfig, match)


def _adapt_windows(window_class: Any) -> None:
    real_create, real_close = window_class._create, window_class.close

    def _create(window: Any) -> None:
        _owners[window.context] = weakref.ref(window)
        window._fullscreen &= not is_headless()
        real_create(window)

    def close(window: Any) -> None:
        if window.context and (layer := _layers.pop(window.context, None)):
            layer.close()
        real_close(window)

    def set_visible(window: Any, visible: bool = True) -> None:
        window._visible = visible
        for event in [("on_resize", *window.get_size()), ("on_show",), ("on_expose",)] if visible else [("on_hide",)]:
            window.dispatch_event(*event)

    replace(window_class, _create, close)
    if is_headless():
        replace(window_class, set_visible)
        for name in _INTRUSIONS:
            setattr(window_class, name, lambda *arguments, **named: None)


def when_windows_load(adapt_class: Callable[[Any], None]) -> None:
    when_imported(f"pyglet.window.{SYSTEM.lower()}", lambda module: adapt_class(getattr(module, f"{SYSTEM}Window")))


def adapt(pyglet: Any) -> None:
    when_imported("pyglet.gl.lib", partial(_adapt_linking, pyglet))
    when_imported(f"pyglet.gl.{SYSTEM.lower()}", _adapt_contexts)
    when_windows_load(_adapt_windows)
