"""What every toolkit's window needs: a context on top of its own, the end of a frame, and a turn of the event loop."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from legacyarrays import playback
from legacyarrays.context import Context, current_context
from legacyarrays.errors import ContextError
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.target import Extent, HostTarget, OffscreenTarget, Target
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts import Host
from legacyarrays.state.objects import SharedObjects

CORE_VERSION = (3, 3)


def is_headless() -> bool:
    run = playback.active()
    return run is not None and run.headless


def virtual_playback() -> playback.Playback | None:
    run = playback.active()
    return run if run is not None and run.virtual else None


def replace(owner: Any, *wrappers: Callable[..., Any]) -> None:
    """Put each function in the place of the owner's attribute of the same name."""
    for wrapper in wrappers:
        wrapper.__doc__ = getattr(owner, wrapper.__name__).__doc__
        setattr(owner, wrapper.__name__, wrapper)


class Window:
    """Making one makes it current. `visual` is what the program asked for, and `swap` the toolkit's own.

    `modern` says that the program asked for a core context itself. It may then call the driver through another
    library too, so the layer draws at once, and in the toolkit's framebuffer.
    """

    def __init__(
        self,
        host: Host,
        size: Callable[[], Extent],
        swap: Callable[[], None],
        visual: Visual | None,
        modern: bool = False,
        shared: SharedObjects | None = None,
        debug: bool = False,
    ) -> None:
        self._size, self._swap, self._headless = size, swap, is_headless() and visual is not None
        # Recorded frames are drawn off screen, so that they do not depend on what the window system does.
        self._offscreen = self._headless or (visual is not None and not modern and virtual_playback() is not None)

        def target(queue: Queue) -> Target:
            return OffscreenTarget(queue, visual, self.size) if visual and self._offscreen else self.host_target(queue)

        self.context = Context(host, target, deferring=not modern, shared=shared, debug=debug)
        self.gl = self.context._machine
        self.gl.flush()
        if self._offscreen and not self._headless:
            self.gl.show = self._show
        self._swapped, self._flushes_seen = False, self.gl.renderer.stats.flushes

    @property
    def size(self) -> Extent:
        width, height = self._size()
        return max(width, 1), max(height, 1)

    def host_target(self, queue: Queue) -> Target:
        return HostTarget(queue, lambda: self.size)

    @property
    def is_current(self) -> bool:
        return current_context() is self.context

    def make_current(self) -> None:
        self.context.make_current()
        self.follow_size()

    def follow_size(self) -> None:
        if self._offscreen:
            self.gl.surface.resize(self.size)

    def resume(self) -> None:
        """Call after other code has used the driver, whose state the layer then no longer knows."""
        self.gl.flush()
        self.gl.renderer.forget_driver_state()

    def _show(self) -> None:
        self.gl.surface.present()
        self._swap()

    def report_frame(self) -> None:
        self.gl.flush()
        if run := playback.active():
            run.frame(self.context.read_pixels)
        self._flushes_seen = self.gl.renderer.stats.flushes

    def swap(self) -> None:
        def work() -> None:
            self._swapped = True
            self.report_frame()
            self.gl.surface.swap()
            if not self._headless:
                (self.gl.show or self._swap)()
            self.follow_size()

        self.context._borrowed(work)

    def after_events(self) -> None:
        """A single-buffered program has no swap, and its frame ends when it looks for events."""
        if self.is_current:
            if not self._swapped and not self.gl.surface.default.visual.double_buffered:
                self.gl.flush()
                if self.gl.renderer.stats.flushes != self._flushes_seen:
                    self.report_frame()
            self.follow_size()

    def close(self) -> None:
        """Call while the toolkit's context still exists."""
        # A context that another thread holds is out of reach, and the driver frees what it has.
        with suppress(ContextError):
            if run := playback.active():
                run.keep_unfinished(self.context)
            self.context.close()

    def abandon(self) -> None:
        """The toolkit's context is gone, and everything in it."""
        self.context._abandon()


def turn_of_loop() -> None:
    run = playback.active()
    if run is not None and run.stalled():
        run.idle()
