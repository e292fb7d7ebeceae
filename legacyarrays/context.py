"""Contexts as users hold them."""

import itertools
import os
import threading
from collections.abc import Callable, Iterator
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from legacyarrays import pictures
from legacyarrays.commands import current
from legacyarrays.commands.machine import Machine
from legacyarrays.errors import ContextError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.hosts import Host
from legacyarrays.registry import GL
from legacyarrays.render.driver import Driver, Stats
from legacyarrays.render.queue import Queue
from legacyarrays.render.target import Extent, HostTarget, OffscreenTarget, Target
from legacyarrays.render.visual import Visual

if TYPE_CHECKING:
    import moderngl


def current_context() -> "Context | None":
    context: Context | None = getattr(current.local, "context", None)
    return context


def release_current() -> None:
    """Finish the current context's work, and leave none current in this thread."""
    context = current_context()
    if context is not None:
        context._machine.flush()
        context._host.release_current()
        context._thread = None
    current.clear()


class Context:
    """A legacy OpenGL context. headless(), window() and attach() make one, and make it current."""

    def __init__(
        self,
        host: Host,
        target: Callable[[Queue], Target],
        *,
        deferring: bool = True,
        modern: "moderngl.Context | None" = None,
        **options: Any,
    ) -> None:
        self._host, self._process, self._closed = host, os.getpid(), False
        self._thread: threading.Thread | None = None
        previous = current_context()
        try:
            release_current()
            host.make_current()
            self._machine = Machine(Driver(host.address_of, modern), target, **options)
        except BaseException:
            host.close()
            if previous is not None:
                previous.make_current()
            raise
        self._machine.renderer.defer(deferring)
        self._become_current()

    def _become_current(self) -> None:
        self._thread, current.local.context = threading.current_thread(), self
        self._machine.make_current()

    def _check_usable(self) -> None:
        if self._closed:
            raise ContextError("the context is closed")
        if self._process != os.getpid():
            raise ContextError("the context belongs to the process that this one was forked from")
        if self._thread not in (None, threading.current_thread()):
            raise ContextError(f"the context is current in another thread, {self._thread and self._thread.name}")

    def make_current(self) -> None:
        """Send this thread's GL calls to this context."""
        self._check_usable()
        if current_context() is not self:
            release_current()
        self._host.make_current()
        self._become_current()

    def _borrowed(self, work: Callable[[], Any]) -> Any:
        """Do work with this context current, and then put back the one that was."""
        previous = current_context()
        if previous is self:
            return work()
        self.make_current()
        try:
            return work()
        finally:
            previous.make_current() if previous is not None else release_current()

    @property
    def size(self) -> Extent:
        """The width and height in pixels, which on a high-DPI screen is more than the window's."""
        return self._machine.surface.default.size

    @property
    def stats(self) -> Stats:
        """A copy of the running totals, with all work so far counted."""
        if not self._closed:
            self._borrowed(self._machine.flush)
        return Stats(**vars(self._machine.renderer.stats))

    def read_pixels(self) -> Array:
        """The picture being drawn, as (height, width, 4) bytes with the top row first."""
        gl = self._machine
        shows_back = gl.surface.default.visual.double_buffered and gl.values[GL.DRAW_BUFFER] not in (
            GL.FRONT,
            GL.FRONT_LEFT,
        )
        pixels: Array = self._borrowed(lambda: gl.surface.picture(GL.BACK if shows_back else GL.FRONT))
        return pixels

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture as a screen would show it, without alpha, in the format that the file's suffix names."""
        pictures.save(self.read_pixels(), path)

    def set_palette(self, colors: Any, first: int = 0) -> None:
        """Give colour indices, from `first` on, these rows of red, green and blue between 0 and 1."""
        palette, rows = self._machine.surface.palette, np.atleast_2d(np.asarray(colors, float))
        if not self._machine.surface.default.visual.color_index:
            raise ContextError("only a context made with color_index=True has a palette")
        if rows.shape[1:] != (3,) or not 0 <= first <= len(palette) - len(rows):
            raise ValueError(f"colours of shape {rows.shape} from index {first} do not fit {len(palette)} rows of 3")
        palette[first : first + len(rows), :3] = np.rint(np.nan_to_num(rows).clip(0, 1) * 255)

    def _show(self) -> None:
        """Put the front buffer in the window."""
        self._machine.surface.present()
        self._host.swap()

    def frames(self) -> Iterator[int]:
        """Count frames until the window is closed or Escape is pressed, showing each after the loop's body."""
        gl = self._machine
        for frame in itertools.count():
            self.make_current()
            if not self._host.poll():
                return
            if gl.show and self._host.size() != self.size:
                # A program that has left the viewport alone gets the whole window.
                whole = (0, 0, *self.size)
                gl.surface.resize(self._host.size())
                for name in GL.VIEWPORT, GL.SCISSOR_BOX:
                    if gl.values[name] == whole:
                        gl.state.set(name, (0, 0, *self.size))
            yield frame
            if self._closed:
                return
            self.make_current()
            gl.surface.swap()
            if gl.show:
                gl.show()

    def close(self) -> None:
        """Free everything. Closing twice does nothing."""
        if self._closed or self._process != os.getpid():
            return
        if self._thread is not None and not self._thread.is_alive():
            self._thread = None
        self._borrowed(self._machine.release)
        if current_context() is self:
            release_current()
        self._closed = True
        self._host.close()

    def __enter__(self) -> Self:
        self.make_current()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()


def offscreen(host: Host, size: Extent, visual: Visual, in_window: bool, **options: Any) -> Context:
    """A context that draws into buffers of the layer's own."""
    context = Context(host, lambda queue: OffscreenTarget(queue, visual, size), **options)
    if in_window:
        context._machine.show = context._show
    return context


def _checked_size(width: int, height: int) -> Extent:
    if not all(isinstance(side, int | np.integer) and side > 0 for side in (width, height)):
        raise ValueError(f"the width and height must be positive integers, not {width!r} and {height!r}")
    return int(width), int(height)


def headless(
    width: int,
    height: int,
    *,
    device: int | str | None = None,
    client_arrays: bool = True,
    color_index: bool = False,
    error_checking: bool = True,
) -> Context:
    """A context that needs no display. `device` is "gpu", "software" or a number from `legacyarrays info`."""
    from legacyarrays.hosts.egl import EglHost

    size, visual = _checked_size(width, height), Visual(color_index=color_index)
    return offscreen(EglHost(device), size, visual, False, client_arrays=client_arrays, error_checking=error_checking)


def window(
    width: int,
    height: int,
    title: str = "",
    *,
    client_arrays: bool = True,
    color_index: bool = False,
    error_checking: bool = True,
) -> Context:
    """A context in a window that can be resized. Draw in `for frame in context.frames():`."""
    from legacyarrays.hosts.glfw_window import GlfwHost

    host, visual = GlfwHost(*_checked_size(width, height), title), Visual(color_index=color_index)
    return offscreen(host, host.size(), visual, True, client_arrays=client_arrays, error_checking=error_checking)


def attach(
    context: "moderngl.Context | None" = None,
    *,
    client_arrays: bool = True,
    color_index: bool = False,
    error_checking: bool = True,
) -> Context:
    """A context on top of the one that is current, which draws into the framebuffer that is bound."""
    from legacyarrays.hosts.attached import AttachedHost

    def target(queue: Queue) -> Target:
        x, y, width, height = queue.driver.integers(GL.VIEWPORT, 4)
        return HostTarget(queue, lambda: (x + width, y + height))

    options = {"client_arrays": client_arrays, "error_checking": error_checking}
    return Context(AttachedHost(), target, deferring=False, modern=context, **options)
