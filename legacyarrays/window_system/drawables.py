"""Joins one of the layer's contexts to the window, pixmap or pbuffer that it is current on."""

import ctypes
from collections.abc import Callable

import numpy as np

from legacyarrays import routing
from legacyarrays.bridge.library import Library
from legacyarrays.context import Context, current_context
from legacyarrays.errors import ContextError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.target import Buffers, Extent, HostTarget, Target, bind_framebuffer
from legacyarrays.hosts import Host
from legacyarrays.spec.registry import GL
from legacyarrays.state.objects import SharedObjects
from legacyarrays.window_system.binding import Binding

_PACKING = {GL.PACK_ALIGNMENT: 4, GL.PACK_ROW_LENGTH: 0, GL.PACK_SKIP_ROWS: 0, GL.PACK_SKIP_PIXELS: 0}


class _ToolkitsHost(Host):
    def __init__(self, binding: Binding) -> None:
        self.binding, self.is_destroyed = binding, False

    def is_current(self) -> bool:
        return self.binding.is_current()

    def make_current(self) -> None:
        binding = self.binding
        if not self.is_current() and (self.is_destroyed or not binding.restore()):
            raise ContextError("the toolkit has destroyed this context or its window, or uses it in another thread")

    def release_current(self) -> None:
        if self.is_current():
            self.binding.release()


class _ToolkitsContext(Context):
    _is_toolkits = True
    _host: _ToolkitsHost
    _expects_swaps = False

    def _widget(self) -> Target | None:
        """The framebuffer object that stands for the window while a toolkit such as Qt is painting."""
        name = current_context() is self and routing.toolkit_framebuffer()
        return self._machine.framebuffers.objects.get(name) if name else None

    @property
    def size(self) -> Extent:
        return widget.size if (widget := self._widget()) else super().size

    def read_pixels(self) -> Array:
        if (widget := self._widget()) and not widget.visual.samples:
            self._check_outside_begin()
            return self._machine.surface.picture(GL.COLOR_ATTACHMENT0, widget)
        if not self._borrowed(self._host.binding.has_drawable):
            raise ContextError("the context has no window or pbuffer to read")
        return super().read_pixels()


def expect_swaps() -> None:
    """The current context's pbuffer stands for a double-buffered window, so a flush does not end its frame."""
    if isinstance(context := current_context(), _ToolkitsContext):
        context._expects_swaps = True


class _EglTarget(HostTarget):
    """EGL calls a pbuffer's one buffer the back one. Mesa describes it as the front one, and takes both names."""

    def __init__(self, queue: Queue, window_size: Callable[[], Extent]) -> None:
        super().__init__(queue, window_size)
        self.has_one_buffer = not self.visual.double_buffered
        self.visual = self.visual._replace(double_buffered=True)

    def attachments(self, buffer: Buffers) -> list[int]:
        if not self.has_one_buffer or not self.sides(buffer):
            return super().attachments(buffer)
        return [GL.FRONT_LEFT if each else GL.NONE for each in self.each_of(buffer)]


class Drawable:
    def __init__(self, shared: SharedObjects, binding: Binding, error_checking: bool) -> None:
        self.host, self._name = _ToolkitsHost(binding), binding.drawn
        self._size, self._viewport = binding.size(), None
        self._has_drawn = bool(binding.drawn)
        self._kind = _EglTarget if binding.is_egl else HostTarget
        self._other_source: tuple[int, HostTarget] | None = None  # the last drawable that was only read from
        self._context = _ToolkitsContext(self.host, self._target, shared=shared, error_checking=error_checking)
        self.gl = self._context._machine

    @property
    def _binding(self) -> Binding:
        return self.host.binding

    def _target(self, queue: Queue) -> HostTarget:
        return self._kind(queue, self._known_size)

    def _known_size(self) -> Extent:
        """The window's size.

        Asking for it is a round trip to the server, so that is done once a frame, and when a new viewport does not fit
        the known size.
        """
        if hasattr(self, "gl") and self._viewport != (viewport := self.gl.values[GL.VIEWPORT]):
            x, y, width, height = viewport
            if self._viewport is None or x + width > self._size[0] or y + height > self._size[1]:
                self._size = self._binding.size()
            self._viewport = viewport
        return self._size

    def _source(self, binding: Binding) -> HostTarget:
        if self._other_source is None or self._other_source[0] != binding.read:
            # The driver tells a drawable's format only while it is bound for drawing.
            with binding.only(binding.read):
                self._bind_window()
                target = self._kind(self.gl.renderer.queue, lambda: binding.size_of(binding.read))
            self._other_source = binding.read, target
        return self._other_source[1]

    def _bind_window(self) -> None:
        bind_framebuffer(self.gl.renderer.queue, GL.DRAW_FRAMEBUFFER, 0)
        self.gl.flush()

    def bind(self, binding: Binding) -> None:
        gl, name = self.gl, binding.drawn
        self.host.binding, self._viewport = binding, None
        if name and name != self._name:
            self._name = name
            self._bind_window()
            gl.surface.replace_default(self._target(gl.renderer.queue))
        gl.surface.replace_default_source(gl.surface.default if binding.read == name else self._source(binding))
        if name and not self._has_drawn:
            self._has_drawn = True
            for box in GL.VIEWPORT, GL.SCISSOR_BOX:
                gl.state.set(box, (0, 0, *binding.size()))

    def end_frame(self) -> None:
        self.gl.surface.swap()
        self._viewport = None

    def shows_at_flush(self) -> bool:
        target = self.gl.surface.default
        sides = target.sides(self.gl.values[GL.DRAW_BUFFER])
        is_front_too = isinstance(target, _EglTarget) and target.has_one_buffer and not self._context._expects_swaps
        return 0 in sides or (is_front_too and bool(sides))

    def picture(self) -> Array:
        self._viewport = None
        with self._binding.only(self._binding.drawn):
            return self.gl.surface.picture(GL.FRONT if self.shows_at_flush() or not self._has_back else GL.BACK)

    @property
    def _has_back(self) -> bool:
        return self.gl.surface.default.visual.double_buffered


def driver_picture(library: Library, binding: Binding) -> Array:
    """What a context that is not the layer's is about to show."""
    size = binding.size()
    pixels = np.zeros((size[1], size[0], 4), np.uint8)
    changes = [
        ("glBindFramebuffer", GL.READ_FRAMEBUFFER, GL.READ_FRAMEBUFFER_BINDING, 0),
        ("glBindBuffer", GL.PIXEL_PACK_BUFFER, GL.PIXEL_PACK_BUFFER_BINDING, 0),
        *(("glPixelStorei", name, name, value) for name, value in _PACKING.items()),
    ]
    before = [library.ask("glGetIntegerv", query) for _, _, query, _ in changes]
    for function, name, _, value in changes:
        library.call(function, name, value)
    read = ctypes.CFUNCTYPE(None, *[ctypes.c_int] * 6, ctypes.c_void_p)(library.address_of("glReadPixels") or 0)
    with binding.only(binding.drawn):
        read(0, 0, *size, GL.RGBA, GL.UNSIGNED_BYTE, pixels.ctypes.data)
    for (function, name, _, _), value in zip(changes, before, strict=True):
        library.call(function, name, value)
    return pixels[::-1].copy()
