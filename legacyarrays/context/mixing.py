"""Lets the layer draw as a guest in a context that modern code, the host, also uses.

Each flush saves the host's state, runs the queue, restores that state, and resets the layer's shadow of it. So neither
side sees the other's changes.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from legacyarrays.commands.machine import Machine
from legacyarrays.errors import ContextError
from legacyarrays.gpu.host_state import HostState
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.target import Buffers, Extent, HostTarget, OffscreenTarget, Target
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts.attached import BorrowedHost
from legacyarrays.spec import dirty
from legacyarrays.spec.registry import GL, token_name


def follow_size(gl: Machine, old: Extent, new: Extent) -> None:
    """After a resize, a viewport or scissor box that covered the whole framebuffer is resized with it."""
    for name in GL.VIEWPORT, GL.SCISSOR_BOX:
        if gl.values[name] == (0, 0, *old):
            gl.state.set(name, (0, 0, *new))


class _Unusable(Target):
    """Stands for a framebuffer that cannot be drawn into. Lists and textures can still be made."""

    def __init__(self, queue: Queue, name: int, status: int) -> None:
        super().__init__(queue, name, Visual(accum_bits=0))
        self._reason = f"the bound framebuffer, {name}, is not complete ({token_name(status)})"
        if status == GL.FRAMEBUFFER_UNDEFINED:
            self._reason = "no framebuffer is bound, and the context has no window"

    @property
    def size(self) -> Extent:
        return 0, 0

    def attachments(self, buffer: Buffers) -> list[int]:
        raise ContextError(f"{self._reason}: bind one to draw into, as framebuffer.use() does in moderngl")


class _Forwarder:
    """A proxy that forwards each attribute access to the Target that `find` returns."""

    def __init__(self, find: Callable[[], Target]) -> None:
        self._find = find

    def __getattr__(self, name: str) -> Any:
        return getattr(self._find(), name)


class _IndexTarget(OffscreenTarget):
    """An off-screen target for colour indices, which no core framebuffer can hold. `fit` keeps its size up to date."""

    def __init__(self, queue: Queue, size: Extent, fit: Callable[[], None]) -> None:
        super().__init__(queue, Visual(color_index=True), size)
        self._fit = fit

    def describe(self, facts: Any, buffer: Buffers) -> None:
        self._fit()
        super().describe(facts, buffer)


class Guest:
    def __init__(self, host: BorrowedHost, color_index: bool) -> None:
        self._host, self._color_index = host, color_index
        self._gl: Machine | None = None
        self._pinned = False  # inside block(): keep the framebuffer that was bound at its start
        self._stale = False  # the framebuffer may have changed, though its name has not
        self._presenting = False

    def target(self, queue: Queue) -> Target:
        self._queue, self._driver = queue, queue.driver
        self._bound = self._inspect()
        if self._color_index:
            return _IndexTarget(queue, self._index_size(), self._fit_indices)
        return cast(Target, _Forwarder(self._followed))

    def serve(self, gl: Machine) -> None:
        self._gl = gl
        gl.renderer.become_guest(self._bracket)
        with self._unseen():
            gl.flush()

    def size(self) -> Extent:
        self._stale = True
        return self._followed().size

    @property
    def last_target(self) -> Target:
        """The host's framebuffer as of the last check."""
        return self._bound

    def _index_size(self) -> Extent:
        return max(self._bound.size[0], 1), max(self._bound.size[1], 1)

    def _window_size(self) -> Extent:
        x, y, width, height = self._driver.integers(GL.VIEWPORT, 4)
        return self._host.drawable_size() or (x + width, y + height)

    def _inspect(self) -> Target:
        status = self._driver.glCheckFramebufferStatus(GL.DRAW_FRAMEBUFFER)
        name = self._driver.integer(GL.DRAW_FRAMEBUFFER_BINDING)
        if status != GL.FRAMEBUFFER_COMPLETE:
            return _Unusable(self._queue, name, status)
        size = (0, 0) if name else self._window_size()
        return HostTarget(self._queue, lambda: size)

    def _followed(self) -> Target:
        """Checks which framebuffer the host has bound, and returns it as a Target."""
        gl = self._gl
        if gl is None or self._pinned:
            return self._bound
        self._host.check_current()
        if self._stale or self._driver.integer(GL.DRAW_FRAMEBUFFER_BINDING) != self._bound.name:
            self._stale = False
            self._follow(gl, self._inspect())
            # If no flush follows, the host may reuse the name for a new framebuffer, so inspect it again.
            self._stale = not gl.common.queued_framebuffer
        return self._bound

    def _follow(self, gl: Machine, found: Target) -> None:
        old = self._bound
        if isinstance(found, HostTarget) and found.is_same_as(old):
            return
        self._bound = found
        old.release()
        gl.state.dirty = dirty.ALL
        if not self._color_index:
            follow_size(gl, old.size, found.size)
        if not found.visual.double_buffered and not self._color_index:
            gl.values[GL.DRAW_BUFFER] = gl.values[GL.READ_BUFFER] = GL.FRONT
        gl.renderer.target_changed()

    def _bracket(self) -> None:
        assert self._gl is not None
        queue, common = self._queue, self._gl.common
        if queue.is_idle:
            return
        self._host.check_current()
        uses_framebuffer = bool(common.queued_framebuffer)
        is_hosts = uses_framebuffer and not self._color_index and not isinstance(self._bound, _Unusable)
        # The host may have deleted the framebuffer since the layer last drew into it.
        is_hosts = is_hosts and (not self._bound.name or bool(self._driver.glIsFramebuffer(self._bound.name)))
        saved = HostState(self._driver, common, self._bound.name if is_hosts else None)
        queue.add(self._leave, self._gl, saved, uses_framebuffer)

    def _leave(self, gl: Machine, saved: HostState, used_framebuffer: bool) -> None:
        saved.restore()
        gl.renderer.forget_driver_state()
        self._stale = True
        if self._color_index and used_framebuffer and not self._presenting:
            self._present(gl)

    @contextmanager
    def _unseen(self) -> Iterator[None]:
        """Flushes inside this block do not copy the colour-index picture to the host's framebuffer."""
        self._presenting = True
        try:
            yield
        finally:
            self._presenting = False

    def _present(self, gl: Machine) -> None:
        bound = self._followed()
        bound.attachments(GL.FRONT)  # raises if there is nowhere to show it
        with self._unseen():
            if gl.values[GL.DRAW_BUFFER] not in (GL.FRONT, GL.FRONT_LEFT):
                gl.surface.swap()
            gl.surface.present(bound.name)

    def _fit_indices(self) -> None:
        if self._gl is not None and not self._presenting:
            self._followed()
            old, new = self._gl.surface.default.size, self._index_size()
            self._gl.surface.resize(new)
            follow_size(self._gl, old, new)

    @contextmanager
    def block(self, gl: Machine) -> Iterator[None]:
        """Lets draws stay queued inside the block. The caller must flush before it ends."""
        self._stale = True
        self._followed()
        self._pinned = True
        try:
            gl.renderer.defer(True)
            yield
        finally:
            self._pinned, self._stale = False, True
            gl.renderer.defer(False)

    def part(self) -> None:
        """Call before releasing the context, so that its last flush leaves the host's framebuffer alone."""
        self._pinned = self._presenting = True
