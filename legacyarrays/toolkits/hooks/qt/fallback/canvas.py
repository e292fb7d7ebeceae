"""The layer's side of each Qt context: a widget's, or one that the program made itself."""

import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from legacyarrays.context import current_context, release_current
from legacyarrays.errors import ContextError
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.hosts.attached import AttachedHost
from legacyarrays.spec.registry import GL
from legacyarrays.state.objects import SharedObjects
from legacyarrays.toolkits.hooks.qt.binding import Binding
from legacyarrays.toolkits.hooks.window import Window

# The name of a Qt property, which lasts exactly as long as the context or share group that carries it.
_MARK = "legacyarrays"
_OFF_FOR_PAINTER = (
    GL.COLOR_LOGIC_OP, GL.CULL_FACE, GL.DEPTH_TEST, GL.SCISSOR_TEST, GL.STENCIL_TEST,
    *range(GL.CLIP_DISTANCE0, GL.CLIP_DISTANCE7 + 1),
)  # fmt: skip

_share_groups: list[SharedObjects] = []
_canvases: "weakref.WeakSet[Canvas]" = weakref.WeakSet()


class _CanvasHost(AttachedHost):
    def __init__(self, canvas: "Canvas") -> None:
        super().__init__()
        self._canvas = canvas

    def make_current(self) -> None:
        self._canvas.call("makeCurrent")

    def release_current(self) -> None:
        self._canvas.call("doneCurrent")


class Canvas:
    """`real` holds Qt's own methods for the owner: makeCurrent, doneCurrent, isValid, context and size."""

    def __init__(self, owner: Any, real: Any, binding: Binding, swaps_itself: bool = False) -> None:
        self._owner, self._real, self._binding = weakref.ref(owner), real, binding
        self.swaps_itself = swaps_itself  # it draws in a window, not in a framebuffer that Qt puts on the screen
        self.window: Window | None = None
        self.inside = False  # whether initializeGL, resizeGL or paintGL is running
        self.deferring = True
        self.unreported = False  # whether a frame has been begun that the recording has not had yet
        self._framebuffer: tuple[int, Extent] | None = None
        _canvases.add(self)

    def call(self, name: str) -> Any:
        # Qt may have deleted the owner.
        with suppress(RuntimeError):
            if (owner := self._owner()) is not None:
                return getattr(self._real, name)(owner)
        return None

    def size(self) -> Extent:
        width, height = self.call("size") or (1, 1)
        return int(width + 0.5), int(height + 0.5)

    @property
    def is_current(self) -> bool:
        return self.window is not None and self.window.is_current

    def enter(self) -> Window | None:
        """Make the context current in Qt and in the layer. None if Qt has not made it yet."""
        previous = current_context()
        if previous is not None and not self.is_current:
            with suppress(ContextError):
                previous._host.make_current()
            release_current()
        self.call("makeCurrent")
        context = self._binding.gui.QOpenGLContext.currentContext()
        if context is None:
            return None
        if self.window is None or not context.property(_MARK):
            self._adopt(context)
        assert self.window
        gl = self.window.gl
        self.window.make_current()
        framebuffer = (gl.renderer.driver.integer(GL.DRAW_FRAMEBUFFER_BINDING), self.size())
        self.window.resume()
        if framebuffer != self._framebuffer:
            # Qt makes a new framebuffer object for each size.
            self._framebuffer = framebuffer
            gl.flush()
            self.call("makeCurrent")
            gl.surface.replace_default(self.window.host_target(gl.renderer.queue))
        return self.window

    def leave(self) -> None:
        if self.is_current:
            release_current()

    def _adopt(self, context: Any) -> None:
        self._lose(self.window)
        group = context.shareGroup()
        if not group.property(_MARK):
            _share_groups.append(SharedObjects())
            group.setProperty(_MARK, len(_share_groups))
        context.setProperty(_MARK, True)
        shared = _share_groups[group.property(_MARK) - 1]
        self.window, self._framebuffer = Window(_CanvasHost(self), self.size, lambda: None, None, True, shared), None
        context.destroyed.connect(partial(self._lose, self.window))

    def _lose(self, window: Window | None, *_: object) -> None:
        """Qt has destroyed the context, with its widget or to move the widget to another window."""
        if window and window is self.window:
            self.window = None
            window.abandon()

    def run(self, name: str, callback: Callable[[], Any]) -> Any:
        """Call the program's initializeGL, resizeGL or paintGL."""
        if self.inside or not self.call("isValid") or (window := self.enter()) is None:
            return callback()
        if name == "paintGL" and not self.swaps_itself:
            # Qt has just set this viewport on the driver. On a scaled screen it rounds the size down for that.
            window.gl.state.set(GL.VIEWPORT, (0, 0, *map(int, self.call("size"))))
        self.inside, self.unreported = True, name == "paintGL"
        window.gl.renderer.defer(self.deferring)
        try:
            result = callback()
            if name == "paintGL":
                self.finish_frame()
            return result
        finally:
            self.inside = False
            window.gl.renderer.defer(False)
            if window.is_current:
                window.gl.flush()

    def finish_frame(self) -> None:
        unreported, self.unreported = self.unreported, False
        if unreported and self.window and self.is_current:
            self.window.gl.flush()
            if self._binding.frames:
                self._binding.frames.painted(self.window.context.read_pixels, self._owner())

    def swap(self, real_swap: Callable[[], None]) -> None:
        """The program swaps the buffers itself."""
        self.unreported |= not self.inside
        self.finish_frame()
        with self.lent():
            real_swap()

    @contextmanager
    def lent(self) -> Iterator[None]:
        """Around a call in which Qt uses the picture. It sees all that was drawn, and may change the driver's state."""
        if self.window and self.is_current:
            self.window.gl.flush()
        try:
            yield
        finally:
            if self.is_current:
                self.enter()

    def hand_to_painter(self) -> None:
        """QPainter expects the driver's initial state."""
        if self.window and self.is_current:
            self.unreported |= not self.inside
            self.deferring, renderer = False, self.window.gl.renderer
            renderer.defer(False)
            for capability in _OFF_FOR_PAINTER:
                renderer.queue.add(renderer.driver.glDisable, capability)
            renderer.queue.add(renderer.driver.glColorMask, 1, 1, 1, 1)
            renderer.queue.add(renderer.driver.glBlendEquation, GL.FUNC_ADD)
            renderer.queue.add(renderer.driver.glActiveTexture, GL.TEXTURE0)
            renderer.queue.add(renderer.driver.glPixelStorei, GL.UNPACK_ALIGNMENT, 4)
            self.window.resume()


def canvas_of(owner: Any) -> Canvas | None:
    # getattr could reach a __getattr__ of the program's.
    canvas: Canvas | None = getattr(owner, "__dict__", {}).get("_legacyarrays")
    return canvas


def current_canvas() -> Canvas | None:
    """The one that is current in the layer."""
    return next((each for each in _canvases if each.is_current), None)


def canvas_with(context: Any) -> Canvas | None:
    return next((each for each in _canvases if context is not None and each.call("context") is context), None)
