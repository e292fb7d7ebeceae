"""Makes the windows of pyglet 1.5's headless mode, which are EGL pbuffers, behave as its X windows do."""

from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any

from legacyarrays.hosts import egl
from legacyarrays.playback.imports import when_imported
from legacyarrays.toolkits.hooks.window import replace
from legacyarrays.window_system import drawables

_COLOUR_SIZES = ("red_size", "green_size", "blue_size")


def _adapt_display(pyglet: Any, canvas: Any) -> None:
    real_init = canvas.HeadlessDisplay.__init__

    def __init__(display: Any, name: str | None = None, x_screen: int | None = None) -> None:
        if not pyglet.options.get("headless_device"):
            pyglet.options["headless_device"] = egl.candidates(egl.devices(), None)[0].number
        real_init(display)

    def get_mode(screen: Any) -> Any:
        mode = canvas.ScreenMode(screen)
        mode.width, mode.height, mode.depth, mode.rate = screen.width, screen.height, 24, 60
        return mode

    def get_modes(screen: Any) -> list[Any]:
        return [get_mode(screen)]

    replace(canvas.HeadlessDisplay, __init__)
    replace(canvas.HeadlessScreen, get_mode, get_modes)
    # pyglet's finalizer would end every EGL context on the device, those of other displays too.
    with suppress(AttributeError):
        del canvas.HeadlessDisplay.__del__


def _adapt_configs(headless: Any) -> None:
    real_match = headless.HeadlessConfig.match

    def match(template: Any, canvas: Any) -> list[Any]:
        """EGL lists the fewest bits first, and a screen has eight for each colour."""
        found = real_match(template, canvas)
        for config in found:
            config.double_buffer = int(template.double_buffer is None or template.double_buffer)
        return sorted(found, key=lambda config: [getattr(config, name) for name in _COLOUR_SIZES] != [8, 8, 8])

    replace(headless.HeadlessConfig, match)


def _resize(pyglet: Any, window: Any) -> None:
    """A pbuffer keeps its size, so the window gets a new one."""
    api, connection, old = pyglet.libs.egl.egl, window.display._display_connection, window._egl_surface
    size = (api.EGLint * 5)(api.EGL_WIDTH, window._width, api.EGL_HEIGHT, window._height, api.EGL_NONE)
    new = api.eglCreatePbufferSurface(connection, window.config._egl_config, size)
    if not new:
        raise pyglet.window.WindowException(f"cannot make a window of {window._width} by {window._height} pixels")
    window._egl_surface = window.canvas.egl_surface = window.context.egl_surface = new
    if pyglet.gl.current_context is window.context:
        window.switch_to()
    api.eglDestroySurface(connection, old)
    window.dispatch_event("on_resize", window._width, window._height)


def _adapt_surfaces(pyglet: Any, window_class: Any) -> None:
    real_create, real_close = window_class._create, window_class.close

    def _create(window: Any) -> None:
        # The first on_resize comes when the window is shown, as it does on X.
        window.dispatch_event = lambda *event: None
        try:
            real_create(window)
        finally:
            del window.dispatch_event
        if window.config.double_buffer:
            drawables.expect_swaps()

    def _recreate(window: Any, changes: list[str]) -> None:
        _resize(pyglet, window)

    def set_size(window: Any, width: int, height: int) -> None:
        if window._fullscreen:
            raise pyglet.window.WindowException("Cannot set size of fullscreen window.")
        window._width, window._height = width, height
        _resize(pyglet, window)

    def close(window: Any) -> None:
        real_close(window)
        if surface := vars(window).pop("_egl_surface", None):
            pyglet.libs.egl.egl.eglDestroySurface(window.display._display_connection, surface)

    replace(window_class, _create, _recreate, set_size, close)


def _adapt_windows(pyglet: Any, module: Any) -> None:
    def set_caption(window: Any, caption: str) -> None:
        window._caption = caption

    def set_location(window: Any, x: int, y: int) -> None:
        window._headless_location = x, y

    def get_location(window: Any) -> tuple[int, int]:
        return getattr(window, "_headless_location", (0, 0))

    def set_vsync(window: Any, vsync: bool) -> None:
        window._vsync = vsync

    def set_visible(window: Any, visible: bool = True) -> None:
        was_visible, window._visible = window._visible, visible
        if visible and not was_visible:
            for event in ("on_resize", window._width, window._height), ("on_show",), ("on_expose",):
                window.dispatch_event(*event)

    def get_system_mouse_cursor(window: Any, name: str) -> Any:
        return module.DefaultMouseCursor()

    def dispatch_pending_events(window: Any) -> None:
        while window._event_queue:
            module.EventDispatcher.dispatch_event(window, *window._event_queue.pop(0))

    def x_handle(window: Any) -> Any:
        raise AttributeError("a headless window is no X window. Set PYGLET_HEADLESS=0, and it gets a private X server")

    module.HeadlessWindow._x_display = property(x_handle)
    replace(module.HeadlessWindow, set_caption, set_location, get_location, set_vsync, set_visible)
    replace(module.HeadlessWindow, get_system_mouse_cursor, dispatch_pending_events)
    _adapt_surfaces(pyglet, module.HeadlessWindow)


def _prepare_input(base: Any) -> None:
    """pyglet.input takes this module for granted. Importing it opens no display."""
    import_module("pyglet.window.xlib")


def _adapt_input(pyglet: Any, module: Any) -> None:
    """pyglet would ask the X server for them, or look in a folder that containers lack."""
    if pyglet.options["headless"]:
        module.get_devices = module.get_tablets = module.get_joysticks = lambda display=None: []


def adapt(pyglet: Any) -> None:
    when_imported("pyglet.canvas.headless", partial(_adapt_display, pyglet))
    when_imported("pyglet.gl.headless", _adapt_configs)
    when_imported("pyglet.window.headless", partial(_adapt_windows, pyglet))
    when_imported("pyglet.input", partial(_adapt_input, pyglet))
    when_imported("pyglet.input.base", _prepare_input)
