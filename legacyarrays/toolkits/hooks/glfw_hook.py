"""Programs that open their windows with glfw."""

import sys
import threading
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import Any

from legacyarrays import advice, playback, routing
from legacyarrays.context import release_current
from legacyarrays.errors import SetupError
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts import Host
from legacyarrays.hosts.windowless import windowless
from legacyarrays.input import events
from legacyarrays.state.objects import SharedObjects
from legacyarrays.toolkits.hooks import glfw_input
from legacyarrays.toolkits.hooks import window as windows
from legacyarrays.toolkits.hooks.glfw_input import window_key
from legacyarrays.toolkits.hooks.window import CORE_VERSION, Window, replace


class _WindowHost(Host):
    def __init__(self, real: Any, handle: Any) -> None:
        self._real, self._handle = real, handle

    def address_of(self, name: str) -> int | None:
        address: int | None = self._real.get_proc_address(name)
        return address

    def make_current(self) -> None:
        self._real.make_context_current(self._handle)

    def release_current(self) -> None:
        self._real.make_context_current(None)


@dataclass
class _Opened:
    """The layer's context is made when the program first makes the window's current, in whichever thread."""

    handle: Any
    host: Host
    visual: Visual
    modern: bool
    shared: SharedObjects
    debug: bool
    version: tuple[int, int]
    window: Window | None = None


class _Adapter:
    def __init__(self, glfw: Any) -> None:
        self.glfw, self.real = glfw, SimpleNamespace(**vars(glfw))
        self.headless = windows.is_headless()
        self.hints: dict[int, int] = {}
        self.opened: dict[int | None, _Opened] = {}
        # In a recorded run: each window's refresh callback, and the windows for which it is due.
        self.refreshers: dict[int | None, Any] = {}
        self.unexposed: list[int | None] = []
        self.input = glfw_input.Input(self.real, lambda window: self.unexposed.append(window_key(window)))

    def receiver(self) -> glfw_input.Input | None:
        opened = self.current() or next(iter(self.opened.values()), None)
        self.input.window = opened and opened.handle
        return self.input if opened else None

    def current(self) -> _Opened | None:
        return next((each for each in list(self.opened.values()) if each.window and each.window.is_current), None)

    def open(self, width: int, height: int, title: str, monitor: Any, share: Any) -> Any:
        real = self.real
        asked = {
            real.CONTEXT_VERSION_MAJOR: 1,
            real.CONTEXT_VERSION_MINOR: 0,
            real.OPENGL_PROFILE: real.OPENGL_ANY_PROFILE,
            real.OPENGL_FORWARD_COMPAT: False,
            real.CLIENT_API: real.OPENGL_API,
        } | self.hints
        modern = asked[real.OPENGL_PROFILE] == real.OPENGL_CORE_PROFILE
        version = (asked[real.CONTEXT_VERSION_MAJOR], asked[real.CONTEXT_VERSION_MINOR])
        major, minor = max(version, CORE_VERSION) if modern else CORE_VERSION
        forced = {
            real.CONTEXT_VERSION_MAJOR: major,
            real.CONTEXT_VERSION_MINOR: minor,
            real.OPENGL_PROFILE: real.OPENGL_CORE_PROFILE,
            real.OPENGL_FORWARD_COMPAT: asked[real.OPENGL_FORWARD_COMPAT] or not modern,
            real.CLIENT_API: real.NO_API if self.headless else real.OPENGL_API,
        }
        if windows.virtual_playback():
            # A recording has the size that was asked for, on any screen.
            asked = {real.SCALE_TO_MONITOR: False, real.COCOA_RETINA_FRAMEBUFFER: True} | asked
            forced |= {real.SCALE_TO_MONITOR: False, real.COCOA_RETINA_FRAMEBUFFER: False}
            if sys.platform == "win32":  # it widens a small window to fit the buttons of its title bar
                asked, forced = {real.DECORATED: True} | asked, forced | {real.DECORATED: False}
        other = self.opened.get(window_key(share))
        for hint, value in forced.items():
            real.window_hint(hint, value)
        try:
            with routing.private_contexts():
                handle = real.create_window(width, height, title, monitor, None if self.headless else share)
        finally:
            for hint in forced:
                real.window_hint(hint, asked[hint])
        if handle:
            host = windowless(share=other.host if other else None) if self.headless else _WindowHost(real, handle)
            shared = other.shared if other else SharedObjects()
            debug = bool(asked.get(real.OPENGL_DEBUG_CONTEXT))
            self.opened[window_key(handle)] = _Opened(handle, host, self._visual(), modern, shared, debug, version)
        return handle

    def _visual(self) -> Visual:
        real, hint = self.real, self.hints.get
        return Visual(
            double_buffered=bool(hint(real.DOUBLEBUFFER, True)),
            alpha_bits=8 * bool(hint(real.ALPHA_BITS, 8)),
            depth_bits=24 * bool(hint(real.DEPTH_BITS, 24)),
            stencil_bits=8 * bool(hint(real.STENCIL_BITS, 8)),
            samples=max(hint(real.SAMPLES, 0), 0),
        )

    def activate(self, opened: _Opened) -> None:
        if opened.window is None:
            size = partial(self.real.get_framebuffer_size, opened.handle)
            swap = partial(self.real.swap_buffers, opened.handle)
            opened.window = Window(opened.host, size, swap, opened.visual, opened.modern, opened.shared, opened.debug)
            opened.window.context._sharing.asked_version = opened.version
        elif not opened.window.is_current:
            opened.window.make_current()

    def close(self, key: int | None) -> None:
        self.input.forget(key)
        self.refreshers.pop(key, None)
        if opened := self.opened.pop(key, None):
            (opened.window or opened.host).close()

    def after_events(self) -> None:
        if (opened := self.current()) and opened.window:
            opened.window.after_events()


def _adapt_windows(adapter: _Adapter) -> None:
    real = adapter.real

    def init() -> Any:
        if adapter.headless:
            if real.get_version() < (3, 4):
                raise SetupError("--headless needs the glfw library 3.4 or newer: pip install --upgrade glfw")
            real.init_hint(real.PLATFORM, real.PLATFORM_NULL)
        started = real.init()
        if not started and playback.active():
            raise SetupError(f"there is no display to open a window on. {advice.on('display')}")
        return started

    def window_hint(hint: int, value: int) -> None:
        adapter.hints[hint] = value
        real.window_hint(hint, value)

    def default_window_hints() -> None:
        adapter.hints.clear()
        real.default_window_hints()

    def create_window(width: int, height: int, title: str, monitor: Any, share: Any) -> Any:
        if adapter.hints.get(real.CLIENT_API, real.OPENGL_API) != real.OPENGL_API:
            return real.create_window(width, height, title, monitor, share)
        return adapter.open(width, height, title, monitor, share)

    def make_context_current(window: Any) -> None:
        if opened := adapter.opened.get(window_key(window)):
            adapter.activate(opened)
            return
        if adapter.current():
            release_current()
        real.make_context_current(window)

    def swap_buffers(window: Any) -> None:
        opened = adapter.opened.get(window_key(window))
        if opened and opened.window and opened.window.context._thread in (None, threading.current_thread()):
            opened.window.swap()
        elif not (opened and adapter.headless):
            real.swap_buffers(window)

    def set_window_size(window: Any, width: int, height: int) -> None:
        real.set_window_size(window, width, height)
        adapter.after_events()

    def destroy_window(window: Any) -> None:
        adapter.close(window_key(window))
        real.destroy_window(window)

    def terminate() -> None:
        for key in list(adapter.opened):
            adapter.close(key)
        adapter.hints.clear()
        real.terminate()

    replace(adapter.glfw, init, window_hint, default_window_hints, create_window, make_context_current)
    replace(adapter.glfw, swap_buffers, set_window_size, destroy_window, terminate)


def _adapt_missing_context(adapter: _Adapter) -> None:
    """Headless windows have no context that glfw knows of."""

    def get_current_context() -> Any:
        return opened.handle if (opened := adapter.current()) else adapter.real.get_current_context()

    def swap_interval(interval: int) -> None:
        """There is no screen to wait for."""

    def get_proc_address(procname: str) -> int | None:
        return opened.host.address_of(procname) if (opened := adapter.current()) else None

    replace(adapter.glfw, get_current_context, swap_interval, get_proc_address)


def _adapt_virtual_time(adapter: _Adapter, run: playback.Playback) -> None:
    """A recorded run waits for no real event, so waiting never blocks."""
    real, start = adapter.real, 0.0
    posted, frames_seen = threading.Event(), 0

    def get_time() -> float:
        return run.clock.read() / 1e9 - start

    def set_time(time: float) -> None:
        nonlocal start
        start = run.clock.elapsed - time

    def set_window_refresh_callback(window: Any, cbfun: Any) -> Any:
        if window_key(window) not in adapter.opened:
            return real.set_window_refresh_callback(window, cbfun)
        adapter.refreshers[window_key(window)] = cbfun and partial(cbfun, window)
        adapter.unexposed.append(window_key(window))
        return None

    def look() -> bool:
        """Return whether a test has given input."""
        real.poll_events()
        if had_input := adapter.input.dispatch():
            adapter.after_events()
        while adapter.unexposed:
            if refresh := adapter.refreshers.get(adapter.unexposed.pop()):
                refresh()
        adapter.after_events()
        windows.turn_of_loop()
        return had_input

    def poll_events() -> None:
        look()

    def post_empty_event() -> None:
        posted.set()

    def wait_events() -> None:
        nonlocal frames_seen
        if look():
            posted.set()
        if threading.active_count() > 1:
            posted.wait(0.01)
        elif not posted.is_set() and run.frames == frames_seen and run.clock.since_frame:
            run.idle()
            look()
        posted.clear()
        frames_seen = run.frames

    def wait_events_timeout(timeout: float) -> None:
        if not adapter.input.has_events:
            run.clock.sleep(timeout)
        look()

    replace(adapter.glfw, get_time, set_time, set_window_refresh_callback)
    replace(adapter.glfw, poll_events, post_empty_event, wait_events, wait_events_timeout)


def _adapt_input(adapter: _Adapter, run: playback.Playback) -> None:
    def get_window_content_scale(window: Any) -> tuple[float, float]:
        return 1.0, 1.0

    def get_monitor_content_scale(monitor: Any) -> tuple[float, float]:
        return 1.0, 1.0

    replace(adapter.glfw, get_window_content_scale, get_monitor_content_scale)
    glfw_input.adapt_pointer(adapter.glfw, adapter.real, adapter.input)
    if run.player:
        glfw_input.adapt_keyboard(adapter.glfw, adapter.real, adapter.input)
        events.finders.append(adapter.receiver)


def adapt(glfw: Any) -> None:
    adapter = _Adapter(glfw)
    _adapt_windows(adapter)
    if adapter.headless:
        _adapt_missing_context(adapter)
    if run := windows.virtual_playback():
        _adapt_virtual_time(adapter, run)
        _adapt_input(adapter, run)
        return

    def poll_events() -> None:
        adapter.real.poll_events()
        adapter.after_events()

    replace(glfw, poll_events)
