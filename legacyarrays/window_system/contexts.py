"""The driver's contexts, and the layer's on top of each.

The layer itself is imported only for a legacy context, so that a core-profile program does not wait for it.
"""

import threading
import weakref
from collections.abc import Callable
from ctypes import c_int, py_object, pythonapi
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from legacyarrays import playback, routing
from legacyarrays.bridge.library import Library
from legacyarrays.window_system import false_frames
from legacyarrays.window_system.binding import Binding
from legacyarrays.window_system.frames import Frames

if TYPE_CHECKING:
    from legacyarrays.commands.machine import Machine
    from legacyarrays.context import Context
    from legacyarrays.state.objects import SharedObjects
    from legacyarrays.window_system.drawables import Drawable

Fail = Callable[[BaseException], None]


@dataclass
class _Known:
    """One context of the driver's."""

    shared: "SharedObjects | None" = None  # set only if the program asked for a legacy context
    drawable: "Drawable | None" = None  # set once a legacy context has been made current
    is_private: bool = False  # the layer made it for a window of its own, which counts its frames itself
    binding: Binding | None = None  # where it was last made current, if that was on a drawable
    has_swapped: bool = False
    context: "Callable[[], Context | None] | None" = None


class _Thread(threading.local):
    context: "Context | None" = None
    known: _Known | None = None  # which outlives its handle, if the program destroys a context that is current
    handle = 0


class Contexts:
    def __init__(self, library: Library, fail: Fail, in_python: bool) -> None:
        self.library, self._fail, self._in_python = library, fail, in_python
        self.has_seen_any, self._menus = False, false_frames.Menus()
        self._known: dict[int, _Known] = {}
        self._handles: weakref.WeakKeyDictionary[Context, int] = weakref.WeakKeyDictionary()
        self._thread, self._exiting = _Thread(), library.function("exiting", c_int)
        self._follow_threads = library.function("follow_threads", None)

    @cached_property
    def frames(self) -> Frames | None:
        run = playback.active()
        return Frames(run) if run and (run.virtual or not self._in_python) else None

    @property
    def machine(self) -> "Machine | None":
        """The Machine that takes this thread's calls from C, or None if they go to the driver."""
        context = self._thread.context
        return context._machine if context and context._takes_c_calls else None

    def current_handle(self) -> int:
        return self.library.call("glXGetCurrentContext") or self.library.call("eglGetCurrentContext")

    def driver_address(self, name: str) -> int | None:
        return self.library.address_of(name)

    def has_seen_current(self) -> bool:
        return self._find(self.current_handle()) is not None

    def _find(self, handle: int) -> _Known | None:
        return self._known.get(handle) or (self._thread.known if handle == self._thread.handle else None)

    def entered(self, context: "Context") -> None:
        thread, core = self._thread, context._machine.core
        is_new = context not in self._handles
        if is_new:
            self.has_seen_any, self._handles[context] = True, self.current_handle()
            if context._takes_c_calls:
                self._follow_threads()
            core.on_fault = core.on_fault or self._fail
        handle = self._handles[context]
        known = self._find(handle) or _Known()
        if is_new and not known.shared:
            self._known[handle] = known
            known.is_private = known.is_private or context._guest is None
        # A context that was attached at a first GL call has no other owner, so it is kept alive here.
        known.context = (lambda: context) if context._guest else weakref.ref(context)
        thread.context, thread.known, thread.handle = context, known, handle
        self.library.route(core.address if context._takes_c_calls else None)

    def left(self) -> None:
        self.library.route(None)
        self._thread.context = None

    def keep_cores(self) -> None:
        """C code may still call OpenGL while Python frees its objects, and after that."""
        for context in list(self._handles):
            pythonapi.Py_IncRef(py_object(context._machine.core))

    def follow_driver(self) -> None:
        self._switch(self.current_handle())

    def leave_glx(self) -> Callable[[], None] | None:
        known = self._known.get(self.library.call("glXGetCurrentContext"))
        if known is None or (binding := known.binding) is None or not binding.is_current():
            return None
        binding.release()

        def come_back() -> None:
            if self._known.get(binding.handle) is known and not self.current_handle() and binding.restore():
                self.follow_driver()

        return come_back

    def created(self, handle: int, share: int) -> int:
        from legacyarrays.state.objects import SharedObjects

        other = self._known.get(share)
        return self._add(handle, _Known((other and other.shared) or SharedObjects()))

    def left_to_driver(self, handle: int) -> int:
        return self._add(handle, _Known(is_private=routing.thread.is_private))

    def _add(self, handle: int, known: _Known) -> int:
        if handle:
            if known.shared or self.frames:
                self._follow_threads()
            # Closing a display frees its contexts with no call that we see, and a new context may get the same handle.
            self._forget(self._known.get(handle))
            self.has_seen_any, self._known[handle] = True, known
        return handle

    def destroying(self, handle: int) -> None:
        """A context that is current lives until it is released. The driver frees what it holds."""
        if handle == self._thread.handle:
            self.flush()
        self._forget(self._known.pop(handle, None))

    def _forget(self, known: _Known | None) -> None:
        if known and known.drawable:
            known.drawable.host.is_destroyed = True

    def flush(self) -> None:
        """The current context is about to be left, or its window to be drawn on by X."""
        if (context := self._flush()) and self._in_python:
            self._keep_unswapped(context)

    def _flush(self) -> "Context | None":
        """Does nothing in a C exit handler, where llvmpipe's compiler is gone and a draw would crash it."""
        context = self._thread.context
        if not context or self._exiting() or not context._host.is_current():
            return None
        context._machine.flush()
        return context

    def _keep_unswapped(self, context: "Context") -> None:
        """Keep the picture of a recorded program that has finished no frame.

        It may never swap, and its window may be gone by the time that the run ends.
        """
        run, known = playback.active(), self._thread.known
        if not (run and run.will_be_ended and not run.frames and self.frames and known and not known.is_private):
            return
        if known.binding and known.binding.has_drawable() and (grab := playback.drawn_so_far(context)):
            self.frames.flushed(grab, shown=False)

    def _switch(self, handle: int) -> _Known | None:
        """The driver has made that context current, or none."""
        thread, known = self._thread, self._find(handle) if handle else None
        context = known.context() if known and known.context else None
        if thread.context is not None and thread.context is not context:
            from legacyarrays.context import step_aside

            step_aside()
        thread.known, thread.handle = known, handle
        if context is not None and not context._closed:
            context._become_current()
        return known

    def bound(self, handle: int, binding: Binding | None) -> None:
        known = self._switch(handle)
        if known is None or binding is None:
            return
        known.binding = binding if binding.drawn else None
        if known.shared:
            known.drawable = known.drawable or self._first_drawable(known.shared, binding)
            known.drawable.bind(binding)

    def _first_drawable(self, shared: "SharedObjects", binding: Binding) -> "Drawable":
        from legacyarrays.window_system.drawables import Drawable

        made = Drawable(shared, binding, error_checking=self._in_python)
        if self.frames:
            made.gl.on_flushed, made.gl.common.settings.watches_flushes = self._flushed, True
        return made

    def _flushed(self) -> None:
        known = self._thread.known
        if self.frames and known and known.drawable and known.binding:
            self.frames.flushed(known.drawable.picture, known.drawable.shows_at_flush())

    def _swaps_a_frame(self, known: _Known, binding: Binding) -> bool:
        is_first, known.has_swapped = not known.has_swapped, True
        if known.is_private or self._in_python:
            return not known.is_private
        return not (is_first and false_frames.has_glfw()) and not self._menus.is_menu(binding)

    def swapping(self) -> None:
        known = self._thread.known
        if known and known.drawable:
            known.drawable.end_frame()
        else:
            self._flush()
        if self.frames and known and (binding := known.binding) and self._swaps_a_frame(known, binding):
            from legacyarrays.window_system.drawables import driver_picture

            drawable = known.drawable
            self.frames.swapped(drawable.picture if drawable else lambda: driver_picture(self.library, binding))
