"""The frames of a QOpenGLWidget, which draws into a framebuffer object and never swaps."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from legacyarrays import context
from legacyarrays.commands.machine import Machine
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.targets.target import Framebuffer, bind_framebuffer
from legacyarrays.spec.registry import GL
from legacyarrays.toolkits.hooks.qt.binding import Binding, wrap_assigned, wrap_methods

_CALLBACKS = ("paintGL", "paintEvent")


def _picture(gl: Machine, name: int) -> Array:
    """Read from a copy, since a multisampled framebuffer cannot be read. The program's own bindings stay."""
    queue, source = gl.renderer.queue, gl.framebuffers.objects[name]
    width, height = source.size
    copy = Framebuffer(queue, {GL.COLOR_ATTACHMENT0: source.color_format(GL.COLOR_ATTACHMENT0).storage})
    copy.resize(source.size)
    source.read_from(GL.COLOR_ATTACHMENT0)
    bind_framebuffer(queue, GL.DRAW_FRAMEBUFFER, copy.name)
    source.blit(GL.COLOR_BUFFER_BIT)
    bind_framebuffer(queue, GL.READ_FRAMEBUFFER, copy.name)
    pixels = np.empty((height, width, 4), np.uint8)
    queue.add_with_data(queue.driver.glReadPixels, 0, 0, width, height, GL.RGBA, GL.UNSIGNED_BYTE, data=pixels)
    copy.release()
    gl.flush()
    return pixels[::-1].copy()


class WidgetFrames:
    """Finds each widget as Qt makes its context, so it does not matter how the widget was constructed."""

    def __init__(self, binding: Binding) -> None:
        frames = self

        class Record(binding.core.QObject):  # type: ignore[misc, name-defined]
            """A child of the widget, which lasts even if the widget's Python object does not."""

            depth = 0  # of the program's callbacks
            is_unreported = False
            draw_calls = 0  # at the last frame

            def about_to_compose(self) -> None:
                frames._about_to_compose(self.parent(), self)

        self._binding, self._record_class = binding, Record
        context.watchers.append(self._find_widgets)

    @property
    def _base(self) -> Any:
        """Methods are taken from Qt's class, since programs hide them with attributes such as `context`."""
        return self._binding.classes("QOpenGLWidget")[0]

    def _record_of(self, widget: Any) -> Any:
        children = self._binding.core.QObject.children(widget)
        return next((each for each in children if isinstance(each, self._record_class)), None)

    def _find_widgets(self, gl: Machine) -> None:
        if self._binding.uses_fallback:
            return
        for widget in self._binding.instances("QOpenGLWidget"):
            if self._record_of(widget) is None:
                widget.aboutToCompose.connect(self._record_class(widget).about_to_compose)
            wrap_methods(type(widget), _CALLBACKS, self._call_back)
            wrap_assigned(widget, _CALLBACKS, self._call_back)

    def _call_back(self, widget: Any, name: str, callback: Callable[[], Any]) -> Any:
        if (record := self._record_of(widget)) is None:
            return callback()
        record.depth += 1
        try:
            result = callback()
        finally:
            record.depth -= 1
        record.is_unreported = True
        if not record.depth:
            self._report(widget, record)
        return result

    def _about_to_compose(self, widget: Any, record: Any) -> None:
        """A QGraphicsView paints its viewport from C++, and a callback may leave another context current."""
        self._base.makeCurrent(widget)
        self._report(widget, record)

    def _report(self, widget: Any, record: Any) -> None:
        current, own = context.current_context(), self._base.context(widget)
        if current is None or own is None or own is not self._binding.gui.QOpenGLContext.currentContext():
            return
        name, draw_calls = self._base.defaultFramebufferObject(widget), current.stats.draw_calls
        if name in current._machine.framebuffers.objects and (record.is_unreported or draw_calls != record.draw_calls):
            record.is_unreported, record.draw_calls = False, draw_calls
            self._binding.frames.painted(partial(_picture, current._machine, name), widget)
