"""Preserves the driver's state for a moderngl context that calls the driver directly."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from legacyarrays.commands.machine import Machine
from legacyarrays.context.mixing import follow_size
from legacyarrays.gpu.host_state import HostState, reset
from legacyarrays.gpu.targets.target import HostTarget, OffscreenTarget, Target
from legacyarrays.spec.registry import GL


class DriverState:
    def __init__(self, gl: Machine) -> None:
        self._gl = gl
        self.is_kept = False
        self._block: ExitStack | None = None  # during a drawing() block; closing it restores the window as the target
        self._displaced: Target | None = None  # the window, while a moderngl framebuffer stands in for it

    @property
    def window(self) -> Target:
        return self._displaced or self._gl.surface.default

    def keep(self) -> None:
        """Makes each flush from now on save and restore the driver's state."""
        if not self.is_kept:
            self.is_kept = True
            self._gl.flush()
            self._gl.renderer.forget_driver_state()
            self._gl.renderer.become_guest(self._bracket)

    def start(self) -> None:
        """As `keep`, but first resets the driver's state to that of a new context."""
        if not self.is_kept:
            gl, screen = self._gl, self.screen_name()
            self.keep()
            reset(gl.renderer.driver, screen, gl.surface.default.size)

    def screen_name(self) -> int:
        """The driver's name for a framebuffer that draws where the legacy code's window does."""
        target = self.window
        return target.drawn_side() if isinstance(target, OffscreenTarget) else target.name

    def catch_up(self) -> None:
        """Flushes any work that moderngl could notice.

        Testing for an empty queue would not do, since the queue always starts with the layer's own settings.
        """
        gl = self._gl
        if gl.core.close_batch() or gl.common.queued_framebuffer:
            gl.flush()

    def _bracket(self) -> None:
        renderer = self._gl.renderer
        if not renderer.queue.is_idle:
            target = self._gl.surface.default
            saved = HostState(renderer.driver, self._gl.common, target.name if isinstance(target, HostTarget) else None)
            renderer.queue.add(saved.restore)
            renderer.queue.add(renderer.forget_driver_state)

    @contextmanager
    def in_bound_framebuffer(self) -> Iterator[None]:
        """Inside this block, the legacy code draws into moderngl's bound framebuffer instead of the window."""
        try:
            with ExitStack() as self._block:
                self.follow_binding()
                yield
        finally:
            self._block = None

    def follow_binding(self) -> None:
        if self._block is None:
            return
        driver = self._gl.renderer.driver
        self.catch_up()
        self._block.close()
        is_window = driver.integer(GL.DRAW_FRAMEBUFFER_BINDING) in (0, self.window.name, self.screen_name())
        if not is_window and driver.glCheckFramebufferStatus(GL.DRAW_FRAMEBUFFER) == GL.FRAMEBUFFER_COMPLETE:
            self._block.enter_context(self._displacing(self.window))

    @contextmanager
    def _displacing(self, window: Target) -> Iterator[None]:
        gl, self._displaced = self._gl, window
        bound = HostTarget(gl.renderer.queue, lambda: window.size)
        follow_size(gl, window.size, bound.size)
        try:
            with gl.surface.standing_in(bound):
                yield
        finally:
            self._displaced = None
            follow_size(gl, bound.size, window.size)
