"""Keeps the driver's state for moderngl, while that calls the driver itself."""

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
        self._block: ExitStack | None = None  # during a drawing() block: it puts the window back in its place
        self._displaced: Target | None = None  # the window, while a framebuffer of moderngl's has its place

    @property
    def window(self) -> Target:
        return self._displaced or self._gl.surface.default

    def keep(self) -> None:
        """From now on each flush saves it and puts it back."""
        if not self.is_kept:
            self.is_kept = True
            self._gl.flush()
            self._gl.renderer.forget_driver_state()
            self._gl.renderer.become_guest(self._bracket)

    def start(self) -> None:
        """The same, beginning with the state of a new context."""
        if not self.is_kept:
            gl, screen = self._gl, self.screen_name()
            self.keep()
            reset(gl.renderer.driver, screen, gl.surface.default.size)

    def screen_name(self) -> int:
        """The driver's name for a framebuffer that draws where the legacy code's window does."""
        target = self.window
        return target.drawn_side() if isinstance(target, OffscreenTarget) else target.name

    def catch_up(self) -> None:
        """Send the work that moderngl could notice. The queue is never empty: it begins with the layer's settings."""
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
        """In here the legacy code draws into whichever framebuffer moderngl has bound, in the window's place."""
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
