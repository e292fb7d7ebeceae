"""pyglet with no display, and on the virtual clock. On Linux its OpenGL comes through the bridge, with no hook."""

import itertools
import os
import sys
import threading
import weakref
from collections.abc import Iterator
from functools import partial
from typing import Any

from legacyarrays import advice, playback
from legacyarrays.errors import SetupError
from legacyarrays.playback import Playback
from legacyarrays.playback.imports import when_imported
from legacyarrays.toolkits import display
from legacyarrays.toolkits.hooks import pyglet_desktop, pyglet_headless, pyglet_input
from legacyarrays.toolkits.hooks.window import replace, turn_of_loop

# pyglet imports one of these when it first needs a display, and before it opens one. 2.1 renamed the package.
_BEFORE_DISPLAY = ("pyglet.canvas.base", "pyglet.display.base")
_X_DISPLAYS = ("pyglet.canvas.xlib", "pyglet.display.xlib")
# These reach into the X connection of pyglet's windows.
_LIBRARIES_THAT_NEED_X = ("psychopy",)
_X_INPUT_EVENTS = range(2, 7)  # from KeyPress to MotionNotify


def _silence(pyglet: Any) -> None:
    if "PYGLET_AUDIO" not in os.environ:
        pyglet.options["audio"] = ("silent",)


def _go_headless(pyglet: Any) -> None:
    options = pyglet.options
    _silence(pyglet)
    if pyglet.version.startswith("1.") and "headless" in options:
        if "PYGLET_HEADLESS" not in os.environ:
            options["headless"] = not any(name in sys.modules for name in _LIBRARIES_THAT_NEED_X)
        pyglet_headless.adapt(pyglet)

    def provide_display(base: Any) -> None:
        """This waits until pyglet needs a display, since the program may first choose the headless mode itself."""
        if not options.get("headless"):
            display.need("pyglet")

    for name in _BEFORE_DISPLAY:
        when_imported(name, provide_display)


def _name_remedy(xlib: Any) -> None:
    class NoSuchDisplayException(xlib.NoSuchDisplayException, SetupError):  # type: ignore[misc]
        def __str__(self) -> str:
            return f"there is no display to open a window on. {advice.on('display')}"

    xlib.NoSuchDisplayException = NoSuchDisplayException


class _Windows(weakref.WeakSet[Any]):
    """In the order in which they were opened. pyglet draws them in the order of their addresses."""

    def __init__(self, *windows: Any) -> None:
        self._numbers: weakref.WeakKeyDictionary[Any, int] = weakref.WeakKeyDictionary()
        self._count = itertools.count()
        super().__init__(*windows)

    def add(self, window: Any) -> None:
        self._numbers.setdefault(window, next(self._count))
        super().add(window)

    def __iter__(self) -> Iterator[Any]:
        return (window for window in sorted(super().__iter__(), key=self._numbers.__getitem__) if window in self)


def _keep_order_of_groups(graphics: Any) -> None:
    """pyglet 1 sorts groups that have no order by their addresses, which differ from run to run."""
    graphics.Group.__lt__ = lambda group, other: False


def _adapt_loop(run: Playback, app: Any) -> None:
    real_step = app.PlatformEventLoop.step

    def step(loop: Any, timeout: float | None = None) -> bool:
        is_woken = bool(real_step(loop, 0)) | pyglet_input.dispatch()
        if not is_woken:
            if timeout is not None:
                run.clock.sleep(timeout)
            elif threading.active_count() > 1:
                is_woken = bool(real_step(loop, 0.01))
            else:
                run.idle()
        turn_of_loop()
        return is_woken

    def sleep(loop: Any, timeout: float) -> bool:
        if not loop.has_exit:
            run.clock.sleep(timeout)
        return bool(loop.has_exit)

    replace(app.PlatformEventLoop, step)
    replace(app.EventLoop, sleep)
    app.windows = _Windows()


def _count_turns(window_class: Any) -> None:
    real = window_class.dispatch_events

    def dispatch_events(window: Any) -> None:
        real(window)
        turn_of_loop()

    replace(window_class, dispatch_events)


def _redraw_only_for_input(window_class: Any, name: str) -> None:
    """pyglet 1 redraws after any event, and those of the X server's own come at moments that vary."""
    real = getattr(window_class, name)

    def dispatch(window: Any, event: Any) -> None:
        was_invalid, size = window._legacy_invalid, window.get_size()
        real(window, event)
        if event.type not in _X_INPUT_EVENTS and window.get_size() == size:
            window._legacy_invalid = was_invalid

    setattr(window_class, name, dispatch)


def _adapt_x_windows(xlib: Any) -> None:
    _count_turns(xlib.XlibWindow)
    if hasattr(xlib.XlibWindow, "_legacy_invalid"):
        for name in "dispatch_platform_event", "dispatch_platform_event_view":
            _redraw_only_for_input(xlib.XlibWindow, name)


def _refuse_windows(module: Any) -> None:
    raise SetupError("pyglet 2 can be recorded or run headless only on Linux. Here that takes pyglet 1.5")


def _adapt_for_linux(pyglet: Any, run: Playback) -> None:
    if run.headless:
        _go_headless(pyglet)
    else:
        for name in _X_DISPLAYS:
            when_imported(name, _name_remedy)
    if run.virtual:
        when_imported("pyglet.window.xlib", _adapt_x_windows)
        if run.player:
            when_imported("pyglet.window.headless", lambda module: pyglet_input.adapt(pyglet, module.HeadlessWindow))
        when_imported("pyglet.window.headless", lambda module: _count_turns(module.HeadlessWindow))


def _adapt_for_desktop(pyglet: Any, run: Playback | None) -> None:
    if not pyglet.version.startswith("1."):
        if run and (run.headless or run.virtual):
            when_imported("pyglet.window", _refuse_windows)
        return
    pyglet_desktop.adapt(pyglet)
    if run and run.headless:
        _silence(pyglet)
    if run and run.player:
        pyglet_desktop.when_windows_load(partial(pyglet_input.adapt, pyglet))
    if run and run.virtual:
        pyglet_desktop.when_windows_load(_count_turns)


def adapt(pyglet: Any) -> None:
    run = playback.active()
    if sys.platform in ("win32", "darwin"):
        _adapt_for_desktop(pyglet, run)
    elif run:
        _adapt_for_linux(pyglet, run)
    if run and run.virtual:
        pyglet.options["vsync"] = False
        when_imported("pyglet.app", partial(_adapt_loop, run))
        if pyglet.version.startswith("1."):
            when_imported("pyglet.graphics", _keep_order_of_groups)
