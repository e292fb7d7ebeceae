"""What the lower layers tell the bridge, once that serves this process. See window_system/."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple, Protocol


class Router(Protocol):
    def driver_address(self, name: str) -> int | None:
        """Of the driver's own function. A toolkit would give the bridge's, which leads back into the layer."""

    def entered(self, context: Any) -> None:
        """That Context has become current in this thread."""

    def left(self) -> None:
        """This thread has no current Context now."""

    def follow_driver(self) -> None:
        """The layer has itself made some other code's context current on the driver."""

    def leave_glx(self) -> Callable[[], None] | None:
        """Release the GLX context that is current, if it was made through the bridge. The result brings it back."""

    def has_seen_current(self) -> bool:
        """Whether the driver's current context was made through the bridge."""


class Bridge(NamedTuple):
    exported: Callable[[str], int | None]  # the address of a GL function that leads into the layer
    route: Callable[[int | None], None]  # sends this thread's calls of those to the core with that address


class _Thread(threading.local):
    is_private = False
    fault: BaseException | None = None  # raised while C code was the caller, with no router to take it


router: Router | None = None
blind_spot: str | None = "C code reaches the layer only on Linux"  # why the bridge may miss contexts, if it may
thread = _Thread()

# The higher layers fill in these three for moderngl's sake.
load_bridge: Callable[[], Bridge | None] | None = None
other_bindings = {"legacyarrays.gl"}  # the modules through which a program calls OpenGL, moderngl apart
# Each gives the framebuffer that stands for its toolkit's window, or None if the current context is not that toolkit's.
framebuffer_finders: list[Callable[[], int | None]] = []


def toolkit_framebuffer() -> int | None:
    return next((name for find in framebuffer_finders if (name := find()) is not None), None)


@cache
def bridge() -> Bridge | None:
    """Loads it, without taking over the window system. None where it cannot be had."""
    return load_bridge() if load_bridge else None


def _keep_fault(fault: BaseException) -> None:
    thread.fault = fault


def raise_fault() -> None:
    if (fault := thread.fault) is not None:
        thread.fault = None
        raise fault


def route_alone(core: Any) -> None:
    """With no router, a bridge that has been loaded must still hear which core is current, if any."""
    if router is None and bridge.cache_info().currsize and (loaded := bridge()):
        loaded.route(core and core.address)
        if core:
            core.on_fault = core.on_fault or _keep_fault


@contextmanager
def private_contexts() -> Iterator[None]:
    """The bridge leaves the contexts that are made meanwhile as they are, and does not count their frames."""
    before, thread.is_private = thread.is_private, True
    try:
        yield
    finally:
        thread.is_private = before
