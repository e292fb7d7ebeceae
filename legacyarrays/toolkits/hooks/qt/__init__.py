"""Programs that draw in a QOpenGLWidget, QOpenGLWindow or QGLWidget of PyQt or PySide."""

import os
import sys
from collections import Counter
from collections.abc import Callable
from functools import cache, partial, wraps
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from legacyarrays import playback
from legacyarrays.errors import SetupError
from legacyarrays.hosts import DefaultFramebuffer
from legacyarrays.playback.imports import when_imported
from legacyarrays.toolkits.hooks import window as windows
from legacyarrays.toolkits.hooks.qt import contexts, formats, old_widget, painter, wrappers
from legacyarrays.toolkits.hooks.qt.canvas import Canvas, canvas_of, current_canvas
from legacyarrays.toolkits.hooks.window import CORE_VERSION

_CLASSES = ("QOpenGLWidget", "QOpenGLWindow", "QGLWidget")
_CALLBACKS = ("initializeGL", "resizeGL", "paintGL", "paintEvent")
# Taken from Qt's class, since programs give their widgets attributes such as `width`.
_METHODS = ("context", "doneCurrent", "isValid", "makeCurrent")
# Qt's timers run in real time. A recorded program that paints nothing through this many checks has gone idle.
_IDLE_CHECKS, _CHECK_MILLISECONDS = 10, 200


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


def _around(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def callback(self: Any, *arguments: Any, **named: Any) -> Any:
        return _call_back(self, name, lambda: method(self, *arguments, **named))

    return callback


class _Assigned(partial[Any]):
    """A callback that was assigned to a widget, as is done with those from Qt Designer, which have no subclass."""


def _call_assigned(widget: Any, name: str, callback: Callable[..., Any], *arguments: Any) -> Any:
    return _call_back(widget, name, partial(callback, *arguments))


@cache
def _assignment_watcher(core: Any) -> Any:
    """An event comes before each callback. PySide allows no __setattr__ on its classes."""

    class Watcher(core.QObject):  # type: ignore[misc]
        def eventFilter(self, widget: Any, event: Any) -> bool:
            own = vars(widget)
            for name in _CALLBACKS:
                if callable(own.get(name)) and not isinstance(own[name], _Assigned):
                    setattr(widget, name, _Assigned(_call_assigned, widget, name, own[name]))
            return False

    return Watcher


def _lending(real: Callable[..., Any]) -> Callable[..., Any]:
    def method(self: Any, *arguments: Any, **named: Any) -> Any:
        if (canvas := canvas_of(self)) is None:
            return real(self, *arguments, **named)
        with canvas.lent():
            return real(self, *arguments, **named)

    return method


def _adapt_class(base: Any, module: Any, gui: Any, core: Any) -> None:
    """In place, since PySide puts its own classes back into a module at each star import."""
    is_old = base.__name__ == "QGLWidget"
    real = SimpleNamespace(size=partial(_size, base), **{name: getattr(base, name) for name in _METHODS})

    def as_core(given: Any) -> Any:
        if not is_old:
            return formats.core_format(given, gui)
        old = module.QGLFormat(given)
        old.setVersion(*CORE_VERSION)
        old.setProfile(module.QGLFormat.CoreProfile)
        return old

    def __init_subclass__(cls: Any, /, **named: Any) -> None:
        super(base, cls).__init_subclass__(**named)
        for name in _CALLBACKS:
            if hasattr(method := getattr(cls, name), "__code__"):
                setattr(cls, name, _around(name, method))

    def __init__(self: Any, *arguments: Any, **named: Any) -> None:
        if is_old:
            # This class makes its context at once.
            given = bool(arguments) and isinstance(arguments[0], module.QGLFormat)
            arguments = (as_core(arguments[0] if given else module.QGLFormat.defaultFormat()), *arguments[given:])
        real_init(self, *arguments, **named)
        self._legacyarrays = Canvas(self, real, gui, swaps_itself=is_old)
        if not is_old:
            setFormat(self, base.format(self))
            self.frameSwapped.connect(partial(_after_swap, self._legacyarrays))
        self.installEventFilter(_assignment_watcher(core)(self))
        _watch_for_idleness(core)

    def setFormat(self: Any, surface_format: Any) -> None:
        real.setFormat(self, as_core(surface_format))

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


@cache
def _watch_for_idleness(core: Any) -> Any:
    run = windows.virtual_playback()
    if run is None:
        return None
    timer, checks = core.QTimer(), Counter[int]()

    def check() -> None:
        checks[run.frames] += 1
        if checks[run.frames] > _IDLE_CHECKS:
            run.idle()

    timer.timeout.connect(check)
    timer.start(_CHECK_MILLISECONDS)
    return timer


@cache
def _adapt_binding(gui: Any) -> None:
    formats.adapt(gui)
    contexts.adapt(gui)
    painter.adapt(gui)


def adapt(module: Any) -> None:
    binding = module.__name__.partition(".")[0]
    gui, core = import_module(f"{binding}.QtGui"), import_module(f"{binding}.QtCore")
    classes = [getattr(module, name) for name in _CLASSES if hasattr(module, name)]
    has_display = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ)
    if classes and playback.active() and not has_display:
        # Qt itself would abort.
        raise SetupError("Qt has no OpenGL without a display, even with --headless. Set DISPLAY, or use xvfb-run")
    _adapt_binding(gui)
    for base in classes:
        _adapt_class(base, module, gui, core)
    if hasattr(module, "QGLWidget"):
        old_widget.adapt(module.QGLWidget, gui, import_module(f"{binding}.QtWidgets"))
    if hasattr(module, "QOpenGLVersionFunctionsFactory"):
        contexts.adapt_factory(module)
    when_imported("OpenGL.GL", lambda _: wrappers.adapt(module))
