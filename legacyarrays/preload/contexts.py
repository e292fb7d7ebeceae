"""A C program's contexts: which of them are the layer's, and which is current in each thread.

The layer itself is imported only for a legacy context, so that a core-profile program does not wait for it.
"""

import threading
from collections.abc import Callable
from ctypes import c_int
from dataclasses import dataclass
from typing import TYPE_CHECKING

from legacyarrays.bridge.library import Library
from legacyarrays.preload.binding import Binding

if TYPE_CHECKING:
    from legacyarrays.commands.machine import Machine
    from legacyarrays.preload.drawables import Drawable
    from legacyarrays.preload.frames import Frames
    from legacyarrays.state.objects import SharedObjects


@dataclass
class _Context:
    shared: "SharedObjects"
    drawable: "Drawable | None" = None  # with the Machine; both come when the context is first made current


class _Thread(threading.local):
    context: _Context | None = None
    handle = 0
    binding: Binding | None = None  # unless it is current on no drawable


class Contexts:
    def __init__(self, library: Library, frames: "Frames | None", fail: Callable[[BaseException], None]) -> None:
        self.library, self._frames, self._fail = library, frames, fail
        self._contexts: dict[int, _Context] = {}
        self._thread, self._exiting = _Thread(), library.function("exiting", c_int)

    @property
    def _drawable(self) -> "Drawable | None":
        context = self._thread.context
        return context.drawable if context else None

    @property
    def machine(self) -> "Machine | None":
        drawable = self._drawable
        return drawable.gl if drawable else None

    def created(self, handle: int, share: int) -> int:
        from legacyarrays.state.objects import SharedObjects

        if handle:
            other = self._contexts.get(share)
            self._contexts[handle] = _Context(other.shared if other else SharedObjects())
        return handle

    def left_to_driver(self, handle: int) -> int:
        """Closing a display frees its contexts unseen, and a new one may get the same handle."""
        self.destroyed(handle)
        return handle

    def destroyed(self, handle: int) -> None:
        """A context that is current lives until it is released. The driver frees what it holds."""
        self._contexts.pop(handle, None)

    def flush(self) -> None:
        """Not from an exit handler, where llvmpipe's compiler has been torn down and a draw would crash it."""
        if (gl := self.machine) and not self._exiting():
            gl.flush()

    def unbound(self) -> None:
        self.library.route(None)
        thread = self._thread
        thread.context, thread.handle, thread.binding = None, 0, None

    def bound(self, handle: int, binding: Binding) -> None:
        """The driver has made that context current."""
        thread = self._thread
        context = self._contexts.get(handle) or (thread.context if handle == thread.handle else None)
        self.unbound()
        thread.context, thread.handle, thread.binding = context, handle, binding if binding.drawn else None
        if context is None:
            return
        if context.drawable is None:
            context.drawable = self._first_drawable(context.shared, binding)
        context.drawable.bind(binding)
        self.library.route(context.drawable.gl.core.address)

    def _first_drawable(self, shared: "SharedObjects", binding: Binding) -> "Drawable":
        from legacyarrays.preload.drawables import Drawable

        made = Drawable(self.library, shared, binding)
        gl = made.gl
        gl.core.on_fault = self._fail
        if self._frames:
            self._frames.watch(gl)
            gl.after_cold_call = self._frames.called
            gl.on_flushed, gl.common.settings.watches_flushes = self._flushed, True
        return made

    def _flushed(self) -> None:
        drawable = self._drawable
        if self._frames and drawable and self._thread.binding:
            self._frames.flushed(drawable.picture, drawable.shows_at_flush())

    def swapping(self) -> None:
        drawable, binding = self._drawable, self._thread.binding
        if drawable:
            drawable.end_frame()
        if self._frames and binding:
            from legacyarrays.preload.drawables import driver_picture

            self._frames.swapped(drawable.picture if drawable else lambda: driver_picture(self.library, binding))
