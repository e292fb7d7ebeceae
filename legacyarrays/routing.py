"""Hooks through which lower layers notify the bridge, the C library that exports GL. See window_system/."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple, Protocol


class Router(Protocol):
    def driver_address(self, name: str) -> int | None:
        """The address of the driver's own function.

        A toolkit would return the bridge's, which leads back into the layer.
        """

    def entered(self, context: Any) -> None:
        """That Context has become current in this thread."""

    def left(self) -> None:
        """This thread has no current Context now."""

    def follow_driver(self) -> None:
        """The layer has made another library's context current on the driver."""

    def leave_glx(self) -> Callable[[], None] | None:
        """Releases the current GLX context, if it was made through the bridge. Returns a function that restores it."""

    def has_seen_current(self) -> bool:
        """Whether the driver's current context was made through the bridge."""


class Bridge(NamedTuple):
    exported: Callable[[str], int | None]  # the address of a GL function that leads into the layer
    route: Callable[[int | None], None]  # routes this thread's GL calls to the core at that address


class _Thread(threading.local):
    is_private = False
    fault: BaseException | None = None  # an exception from a call made by C code, kept when there is no router


router: Router | None = None
blind_spot: str | None = "C code reaches the layer only on Linux"  # why the bridge may miss contexts, if it may
thread = _Thread()

# Higher layers set the next three values, for moderngl support.
load_bridge: Callable[[], Bridge | None] | None = None
other_bindings = {"legacyarrays.gl"}  # the modules, other than moderngl, through which a program calls OpenGL
# Each returns the framebuffer that stands for its toolkit's window, or None if the current context is not its
# toolkit's.
framebuffer_finders: list[Callable[[], int | None]] = []
# Called before the layer connects to X for a context with no window. In a headless run they start a private server.
display_providers: list[Callable[[], object]] = []


def toolkit_framebuffer() -> int | None:
    return next((name for find in framebuffer_finders if (name := find()) is not None), None)


@cache
def bridge() -> Bridge | None:
    """Loads the bridge, without taking over the window system. Returns None where it is unavailable."""
    return load_bridge() if load_bridge else None


def _keep_fault(fault: BaseException) -> None:
    thread.fault = fault


def raise_fault() -> None:
    if (fault := thread.fault) is not None:
        thread.fault = None
        raise fault


def route_alone(core: Any) -> None:
    """Tells a loaded bridge which core is current, when there is no router to do so."""
    if router is None and bridge.cache_info().currsize and (loaded := bridge()):
        loaded.route(core and core.address)
        if core:
            core.on_fault = core.on_fault or _keep_fault


@contextmanager
def private_contexts() -> Iterator[None]:
    """Contexts made inside this block are not taken over by the bridge, and their frames are not counted."""
    before, thread.is_private = thread.is_private, True
    try:
        yield
    finally:
        thread.is_private = before
