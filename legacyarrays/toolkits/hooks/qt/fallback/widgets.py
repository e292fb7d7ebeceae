"""QOpenGLWidget, QOpenGLWindow and QGLWidget, each with a Canvas."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

from legacyarrays.hosts import DefaultFramebuffer
from legacyarrays.toolkits.hooks.qt.binding import Binding, wrap_assigned, wrap_methods
from legacyarrays.toolkits.hooks.qt.fallback.canvas import Canvas, canvas_of, current_canvas
from legacyarrays.toolkits.hooks.qt.fallback.formats import core_format

_CALLBACKS = ("initializeGL", "resizeGL", "paintGL", "paintEvent")
# Taken from Qt's class, since programs give their widgets attributes such as `width`.
_METHODS = ("context", "doneCurrent", "isValid", "makeCurrent")


def _size(base: Any, widget: Any) -> tuple[float, float]:
    ratio = widget.devicePixelRatioF() if hasattr(widget, "devicePixelRatioF") else widget.devicePixelRatio()
    return base.width(widget) * ratio, base.height(widget) * ratio


def _after_swap(canvas: Canvas) -> None:
    """Qt has used a context of its own to put the window together, and programs call GL from any slot."""
    if latest := current_canvas():
        if canvas.unreported and canvas.enter():
            canvas.finish_frame()
        latest.enter()


def _call_back(widget: Any, name: str, callback: Callable[[], Any]) -> Any:
    canvas = canvas_of(widget)
    if canvas is None:
        return callback()
    if name != "paintEvent":
        return canvas.run(name, callback)
    if canvas.call("isValid"):
        canvas.enter()
    canvas.unreported |= not canvas.swaps_itself
    result = callback()
    if canvas.swaps_itself and canvas.unreported and widget.autoBufferSwap():
        widget.swapBuffers()  # as the end of a QGLWidget's painter does
    return result


@cache
def _assignment_watcher(core: Any) -> Any:
    """Looks for newly assigned callbacks at each event, since PySide's classes take no __setattr__."""

    class Watcher(core.QObject):  # type: ignore[misc]
        def eventFilter(self, widget: Any, event: Any) -> bool:
            wrap_assigned(widget, _CALLBACKS, _call_back)
            return False

    return Watcher


def _lending(real: Callable[..., Any]) -> Callable[..., Any]:
    def method(self: Any, *arguments: Any, **named: Any) -> Any:
        if (canvas := canvas_of(self)) is None:
            return real(self, *arguments, **named)
        with canvas.lent():
            return real(self, *arguments, **named)

    return method


def _subclasses(cls: Any) -> Iterator[Any]:
    for each in cls.__subclasses__():
        yield each
        yield from _subclasses(each)


def adapt(base: Any, module: Any, binding: Binding) -> None:
    """The program may have subclasses and widgets already."""
    is_old = base.__name__ == "QGLWidget"
    real = SimpleNamespace(size=partial(_size, base), **{name: getattr(base, name) for name in _METHODS})

    def adopt(widget: Any) -> None:
        if canvas_of(widget):
            return
        widget._legacyarrays = Canvas(widget, real, binding, swaps_itself=is_old)
        if not is_old:
            if not real.isValid(widget):
                setFormat(widget, base.format(widget))
            widget.frameSwapped.connect(partial(_after_swap, widget._legacyarrays))
        widget.installEventFilter(_assignment_watcher(binding.core)(widget))

    def call_back(widget: Any, name: str, callback: Callable[[], Any]) -> Any:
        adopt(widget)  # its constructor may have called another class's __init__
        return _call_back(widget, name, callback)

    def __init_subclass__(cls: Any, /, **named: Any) -> None:
        super(base, cls).__init_subclass__(**named)
        wrap_methods(cls, _CALLBACKS, call_back)

    def __init__(self: Any, *arguments: Any, **named: Any) -> None:
        if is_old:
            # This class makes its context at once.
            given = bool(arguments) and isinstance(arguments[0], module.QGLFormat)
            old_format = arguments[0] if given else module.QGLFormat.defaultFormat()
            arguments = (core_format(old_format, binding), *arguments[given:])
        real_init(self, *arguments, **named)
        adopt(self)

    def setFormat(self: Any, surface_format: Any) -> None:
        real.setFormat(self, core_format(surface_format, binding))

    def makeCurrent(self: Any) -> None:
        real.makeCurrent(self)
        if real.isValid(self) and (canvas := canvas_of(self)):
            canvas.enter()

    def doneCurrent(self: Any) -> None:
        if canvas := canvas_of(self):
            canvas.leave()
        real.doneCurrent(self)

    def swapBuffers(self: Any) -> None:
        self._legacyarrays.swap(partial(real.swapBuffers, self))

    def defaultFramebufferObject(self: Any) -> int:
        return DefaultFramebuffer(real.defaultFramebufferObject(self))

    real_init = base.__init__
    base.__init_subclass__, base.__init__ = classmethod(__init_subclass__), __init__
    own = (swapBuffers,) if is_old else (setFormat, defaultFramebufferObject)
    vars(real).update({method.__name__: getattr(base, method.__name__) for method in own})
    for method in makeCurrent, doneCurrent, *own:
        setattr(base, method.__name__, method)
    grab = "grabFrameBuffer" if is_old else "grabFramebuffer"
    setattr(base, grab, _lending(getattr(base, grab)))
    for cls in _subclasses(base):
        wrap_methods(cls, _CALLBACKS, call_back)
    for widget in binding.instances(base.__name__):
        adopt(widget)
