"""Contexts as users hold them."""

import itertools
import os
import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from types import TracebackType
from typing import Any, Self

import moderngl
import numpy as np

from legacyarrays import playback, routing
from legacyarrays.commands import current
from legacyarrays.commands.machine import Machine
from legacyarrays.context import mixing, notebooks
from legacyarrays.context.capture import Capture, Meshes
from legacyarrays.context.modern import connecting
from legacyarrays.context.modern.owner import Sharing
from legacyarrays.context.modern.texture import LegacyTexture
from legacyarrays.errors import ContextError, Error
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.driver import Driver, Stats
from legacyarrays.gpu.host_state import HostState
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.target import Extent, Target
from legacyarrays.hosts import Host
from legacyarrays.spec.registry import GL

watchers: list[Callable[[Machine], None]] = []  # each is told of every new context


def current_context() -> "Context | None":
    context: Context | None = getattr(current.local, "context", None)
    return context


def release_current() -> None:
    """Finish the current context's work, and leave none current in this thread."""
    context = current_context()
    try:
        if context is not None and context._host.is_current():
            context._machine.flush()
    finally:
        step_aside()
        if context is not None:
            context._host.release_current()


def step_aside() -> None:
    """Leave no context current in the layer, and the driver as it is."""
    if (context := current_context()) is not None:
        context._thread = None
    _clear_current()


def _clear_current() -> None:
    current.clear()
    routing.route_alone(None)


class _Tenancy:
    """Releases a thread's context when the thread ends. Otherwise the driver would let no other thread have it.

    A thread keeps one for life, since Python would swallow a Ctrl-C that came while an old one's `__del__` ran.
    """

    context: "Callable[[], Context | None] | None" = None  # the last that was current here
    thread: threading.Thread | None = None

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        context = self.context() if self.context else None
        if is_finalizing() or not context or context._closed or not self.thread or context._thread is not self.thread:
            return
        if self.thread.ident == threading.get_ident() and context._process == os.getpid():
            context._thread = None
            if context._host.is_windowless:
                context._host.release_current()


class _Thread(threading.local):
    def __init__(self) -> None:
        self.tenancy = _Tenancy()


_this_thread = _Thread()


class Context:
    """A legacy OpenGL context. headless(), window() and attach() make one, and make it current."""

    _is_toolkits = False  # a toolkit has asked the window system for it, and will destroy it
    _stays_current = False  # the program holds it, and expects no other library to displace it
    _last_picture: Array | None = None  # kept on closing, for a notebook to show

    def __init__(
        self,
        host: Host,
        target: Callable[[Queue], Target],
        *,
        deferring: bool = True,
        guest: mixing.Guest | None = None,
        **options: Any,
    ) -> None:
        self._host, self._guest, self._process, self._closed = host, guest, os.getpid(), False
        self._thread: threading.Thread | None = None
        self._open_blocks = 0  # of drawing()
        # A context that draws at once is shared with modern code, whose calls from C must reach the driver.
        self._takes_c_calls = deferring
        previous = current_context()
        self._outer = previous and weakref.ref(previous)  # to be current again after this one's `with`
        try:
            release_current()
            host.make_current()
            address_of = routing.router.driver_address if routing.router else host.address_of
            self._machine = self._make_machine(Driver(address_of), target, options)
        except BaseException:
            host.close()
            return_to(previous)
            raise
        weakref.finalize(self, host.abandon).atexit = False
        self._sharing = Sharing(self._machine)
        connecting.watch_moderngl()
        self._machine.renderer.defer(deferring)
        self._become_current()
        for watcher in watchers:
            watcher(self._machine)

    def _make_machine(self, driver: Driver, target: Callable[[Queue], Target], options: dict[str, Any]) -> Machine:
        saved = self._guest and HostState(driver)
        try:
            gl = Machine(driver, target, **options)
        finally:
            if saved:
                saved.restore()
        if self._guest:
            self._guest.serve(gl)
        return gl

    def _become_current(self) -> None:
        self._thread, current.local.context = threading.current_thread(), self
        tenancy = _this_thread.tenancy
        tenancy.context, tenancy.thread = weakref.ref(self), self._thread
        self._machine.make_current()
        if routing.router:
            routing.router.entered(self)
        routing.route_alone(self._machine.core if self._takes_c_calls else None)

    def _release(self) -> None:
        """Call only while this context is the current one."""
        release_current()

    def _check_usable(self) -> None:
        if self._closed:
            raise ContextError("the context is closed")
        if self._process != os.getpid():
            raise ContextError("the context belongs to the process that this one was forked from")
        if self._thread not in (None, threading.current_thread()):
            raise ContextError(f"the context is current in another thread, {self._thread and self._thread.name}")

    def _check_outside_begin(self) -> None:
        if self._machine.common.in_block:
            raise ContextError("a glBegin is still open, so what came after it was not drawn: call glEnd() first")

    def _drop_unfinished(self) -> None:
        """Forget an open glBegin and a list that is being compiled."""
        if not self._closed:
            self._machine.core.drop_unfinished()
            self._machine.error = None

    def _abandon(self) -> None:
        """The driver's context is gone, and everything in it."""
        if current_context() is self:
            _clear_current()
        if not self._closed:
            self._closed = True
            connecting.forget(self)
            self._machine.shared.cores.remove(self._machine.core)

    def make_current(self) -> None:
        """Send this thread's GL calls to this context."""
        self._check_usable()
        previous = current_context()
        if previous is not self:
            release_current()
        try:
            self._host.make_current()
        except ContextError:
            if previous is not self:
                return_to(previous)
            raise
        self._become_current()

    def _borrowed(self, work: Callable[[], Any]) -> Any:
        """Do work with this context current, and then put back the one that was."""
        previous = current_context()
        if previous is self and self._host.is_current():
            return work()
        self.make_current()
        try:
            return work()
        finally:
            if previous is not self:
                release_current()
                return_to(previous)

    def _outermost_block(self) -> AbstractContextManager[None]:
        if self._guest:
            return self._guest.block(self._machine)
        on_driver = self._sharing.on_driver
        return on_driver.in_bound_framebuffer() if on_driver.is_kept else nullcontext()

    @contextmanager
    def drawing(self) -> Iterator[Self]:
        """A block of legacy calls, which are all drawn by its end. An exception drops an open glBegin or list."""
        gl, previous = self._machine, current_context()
        self.make_current()
        with nullcontext() if self._open_blocks else self._outermost_block():
            self._open_blocks += 1
            try:
                yield self
                self._check_outside_begin()
            except BaseException:
                self._drop_unfinished()
                raise
            finally:
                self._open_blocks -= 1
                if not self._closed:
                    self._borrowed(gl.flush)
                if previous is not None and previous._open_blocks:
                    return_to(previous)

    @contextmanager
    def capture(self) -> Iterator[Meshes]:
        """Gives a list that, after the block, holds a plain mesh of everything that the block has drawn."""
        self._check_usable()
        capture, meshes = Capture(self._machine), Meshes()
        try:
            with capture.running():
                yield meshes
        finally:
            meshes += capture.take()

    def texture(self, name: int) -> moderngl.Texture:
        """A legacy 2D texture for modern code to sample. It stays the legacy code's to change and to delete."""
        self._check_usable()
        return LegacyTexture(self, name)

    @property
    def size(self) -> Extent:
        """The width and height in pixels, which on a high-DPI screen is more than the window's."""
        if self._guest and not self._closed:
            size: Extent = self._borrowed(self._guest.size)
            return size
        return self._machine.surface.default.size

    @property
    def stats(self) -> Stats:
        """A copy of the running totals, with all work so far counted."""
        if not self._closed:
            self._borrowed(self._machine.flush)
        return Stats.of(self._machine.common.stats)

    def read_pixels(self) -> Array:
        """The picture being drawn, as (height, width, 4) bytes with the top row first."""
        gl = self._machine

        def picture() -> Array:
            self._check_outside_begin()
            draws_back = gl.values[GL.DRAW_BUFFER] not in (GL.FRONT, GL.FRONT_LEFT)
            return gl.surface.picture(GL.BACK if draws_back and gl.surface.default.visual.double_buffered else GL.FRONT)

        pixels: Array = self._borrowed(picture)
        return pixels

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture as a screen would show it, without alpha, in the format that the file's suffix names."""
        from legacyarrays import pictures

        pictures.save(self.read_pixels(), path)

    def __repr__(self) -> str:
        gl = self._machine
        if self._closed:
            return "<legacyarrays.Context, closed>"
        width, height = (self._guest.last_target if self._guest else gl.surface.default).last_size
        remarks = {
            "attached": self._guest,
            "current": current_context() == self,
            "inside glBegin": gl.common.in_block,
            "inside glNewList": gl.common.list_name,
        }
        said = "".join(f", {remark}" for remark, holds in remarks.items() if holds)
        return f"<legacyarrays.Context {width}x{height}{said}>"

    def _picture_if_any(self) -> Array | None:
        with suppress(Error):
            pixels = self.read_pixels()
            return pixels if pixels.size else None
        return None

    def _repr_png_(self) -> bytes | None:
        """A notebook shows this, or the text if there is no picture to be had."""
        from legacyarrays import pictures

        pixels = self._last_picture if self._closed else self._picture_if_any()
        return None if pixels is None else pictures.png_bytes(pixels)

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
            if self._host.is_window and self._host.size() != self.size:
                old = self.size
                gl.surface.resize(self._host.size())
                mixing.follow_size(gl, old, self.size)
            yield frame
            if self._closed:
                return
            self.make_current()
            self._check_outside_begin()
            if run := playback.active():
                gl.flush()
                run.frame(self.read_pixels)
            gl.surface.swap()
            if gl.show:
                gl.show()

    def close(self) -> None:
        """Free everything, unless a toolkit goes on using the context. Closing twice does nothing."""
        if not self._is_toolkits:
            self._free()
        else:
            self._finish_work()

    def _finish_work(self) -> None:
        if current_context() is self and self._host.is_current():
            self._machine.flush()

    def _free(self) -> None:
        if self._closed or self._process != os.getpid():
            return
        if self._thread is not None and not self._thread.is_alive():
            self._thread = None
        self._check_usable()
        if self._stays_current and notebooks.is_running():
            # A cell shows its last value only after its `with` block has ended.
            self._last_picture = self._picture_if_any()
        if self._guest:
            self._guest.part()
        try:
            # A context that cannot be made current is gone, or soon will be, with all that is in it.
            with suppress(ContextError):
                self._borrowed(self._machine.release)
        finally:
            self._closed, self._thread = True, None
            connecting.forget(self)
            if current_context() is self:
                _clear_current()
                self._host.release_current()
            self._host.close()

    def __enter__(self) -> Self:
        if (previous := current_context()) is not self:
            self._outer = previous and weakref.ref(previous)
        self.make_current()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        """Close it, and make current again the context that was before."""
        if kind is None and not self._closed and (run := playback.active()):
            run.keep_unfinished(self)
        self.close()
        if current_context() is None:
            return_to(self._outer() if self._outer else None)


def return_to(context: Context | None) -> None:
    """Make it current again, unless it has since been closed or gone out of reach."""
    if context is not None:
        with suppress(ContextError):
            context.make_current()


@contextmanager
def no_context() -> Iterator[None]:
    """For opening a window. X ends a process that does so while a headless context is current."""
    before = current_context()
    release_current()
    try:
        yield
    finally:
        return_to(before)
