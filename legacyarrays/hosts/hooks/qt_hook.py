"""Programs that draw in a QOpenGLWidget, QOpenGLWindow or QGLWidget of PyQt or PySide."""

import os
import sys
import weakref
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from legacyarrays import playback
from legacyarrays.context import current_context, release_current
from legacyarrays.errors import SetupError
from legacyarrays.hosts.attached import AttachedHost
from legacyarrays.hosts.hooks import window as windows
from legacyarrays.hosts.hooks.window import CORE_VERSION, Window
from legacyarrays.registry import GL
from legacyarrays.render.target import Extent
from legacyarrays.state.objects import SharedObjects

_CLASSES = ("QOpenGLWidget", "QOpenGLWindow", "QGLWidget")
_CALLBACKS = ("initializeGL", "resizeGL", "paintGL")
# Taken from Qt's class, since programs give their widgets attributes such as `width`.
_METHODS = ("doneCurrent", "height", "isValid", "makeCurrent", "width")
# The name of a Qt property, which lasts exactly as long as the context or share group that carries it.
_MARK = "legacyarrays"
# Qt's timers run in real time. A recorded program that paints nothing through this many checks has gone idle.
_IDLE_CHECKS, _CHECK_MILLISECONDS = 10, 200
_OFF_FOR_PAINTER = (
    GL.COLOR_LOGIC_OP, GL.CULL_FACE, GL.DEPTH_TEST, GL.SCISSOR_TEST, GL.STENCIL_TEST,
    *range(GL.CLIP_DISTANCE0, GL.CLIP_DISTANCE7 + 1),
)  # fmt: skip

_share_groups: list[SharedObjects] = []
_canvases: "weakref.WeakSet[_Canvas]" = weakref.WeakSet()


class _WidgetHost(AttachedHost):
    def __init__(self, canvas: "_Canvas") -> None:
        super().__init__()
        self._canvas = canvas

    def make_current(self) -> None:
        self._canvas.call("makeCurrent")

    def release_current(self) -> None:
        self._canvas.call("doneCurrent")


class _Canvas:
    """The layer's side of one widget."""

    def __init__(self, widget: Any, real: Any, gui: Any) -> None:
        self._widget, self._real, self._gui = weakref.ref(widget), real, gui
        self.window: Window | None = None
        self.inside = False
        self.deferring = True
        self._framebuffer: tuple[int, Extent] | None = None
        _canvases.add(self)

    def call(self, name: str) -> None:
        # Qt may have deleted the widget.
        with suppress(RuntimeError):
            if (widget := self._widget()) is not None:
                getattr(self._real, name)(widget)

    def _size(self) -> Extent:
        widget = self._widget()
        if widget is None:
            return 1, 1
        ratio = widget.devicePixelRatioF() if hasattr(widget, "devicePixelRatioF") else widget.devicePixelRatio()
        return round(self._real.width(widget) * ratio), round(self._real.height(widget) * ratio)

    def enter(self) -> Window | None:
        """Make the widget's context current in Qt and in the layer. None if Qt has not made it yet."""
        previous = current_context()
        if previous is not None and not (self.window and self.window.is_current):
            previous._host.make_current()
            release_current()
        self.call("makeCurrent")
        context = self._gui.QOpenGLContext.currentContext()
        if context is None:
            return None
        if self.window is None or not context.property(_MARK):
            self._adopt(context)
        assert self.window
        gl = self.window.gl
        self.window.make_current()
        framebuffer = (gl.renderer.driver.integer(GL.DRAW_FRAMEBUFFER_BINDING), self._size())
        self.window.resume()
        if framebuffer != self._framebuffer:
            # Qt makes a new framebuffer object for each size.
            self._framebuffer = framebuffer
            gl.flush()
            self.call("makeCurrent")
            gl.surface.replace_default(self.window.host_target(gl.renderer.queue))
        return self.window

    def _adopt(self, context: Any) -> None:
        if self.window:
            self.window.abandon()
        group = context.shareGroup()
        if not group.property(_MARK):
            _share_groups.append(SharedObjects())
            group.setProperty(_MARK, len(_share_groups))
        context.setProperty(_MARK, True)
        shared = _share_groups[group.property(_MARK) - 1]
        self.window, self._framebuffer = Window(_WidgetHost(self), self._size, lambda: None, None, True, shared), None

    def run(self, name: str, callback: Callable[[], Any]) -> Any:
        if self.inside or not self._real.isValid(self._widget()) or (window := self.enter()) is None:
            return callback()
        if name == "paintGL" and self._real.name != "QGLWidget":
            window.gl.state.set(GL.VIEWPORT, (0, 0, *window.size))  # as Qt has just told the driver
        self.inside = True
        window.gl.renderer.defer(self.deferring)
        try:
            result = callback()
            if name == "paintGL" and window.is_current:
                window.report_frame()
            return result
        finally:
            self.inside = False
            window.gl.renderer.defer(False)
            if window.is_current:
                window.gl.flush()

    def hand_to_painter(self) -> None:
        """QPainter expects the driver's initial state."""
        if self.window and self.window.is_current:
            self.deferring, renderer = False, self.window.gl.renderer
            renderer.defer(False)
            for capability in _OFF_FOR_PAINTER:
                renderer.queue.enable(capability, False)
            renderer.queue.add(renderer.driver.glColorMask, 1, 1, 1, 1)
            renderer.queue.add(renderer.driver.glBlendEquation, GL.FUNC_ADD)
            renderer.queue.add(renderer.driver.glActiveTexture, GL.TEXTURE0)
            renderer.queue.add(renderer.driver.glPixelStorei, GL.UNPACK_ALIGNMENT, 4)
            self.window.resume()


def _current_canvas() -> _Canvas | None:
    return next((each for each in _canvases if each.window and each.window.is_current), None)


def _take_back_context() -> None:
    """Qt has used a context of its own to put the window together, and programs call GL from any slot."""
    if canvas := _current_canvas():
        canvas.enter()


def _core(surface_format: Any, gui: Any) -> Any:
    core = gui.QSurfaceFormat(surface_format)
    wanted = gui.QSurfaceFormat.OpenGLContextProfile.CoreProfile
    core.setVersion(*max(tuple(core.version()) if core.profile() == wanted else CORE_VERSION, CORE_VERSION))
    core.setProfile(wanted)
    core.setOption(gui.QSurfaceFormat.FormatOption.DeprecatedFunctions, False)
    return core


def _around(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def callback(self: Any, *arguments: Any, **named: Any) -> Any:
        canvas = vars(self).get("_legacyarrays")
        if canvas is None:
            return method(self, *arguments, **named)
        return canvas.run(name, lambda: method(self, *arguments, **named))

    return callback


def _adapt_class(base: Any, module: Any, gui: Any, core: Any) -> None:
    """In place, since PySide puts its own classes back into a module at each star import."""
    is_old = base.__name__ == "QGLWidget"
    real = SimpleNamespace(name=base.__name__, **{name: getattr(base, name) for name in _METHODS})

    def as_core(given: Any) -> Any:
        if not is_old:
            return _core(given, gui)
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
        self._legacyarrays = _Canvas(self, real, gui)
        if not is_old:
            setFormat(self, base.format(self))
            self.frameSwapped.connect(_take_back_context)
        _watch_for_idleness(core)

    def setFormat(self: Any, surface_format: Any) -> None:
        real.setFormat(self, as_core(surface_format))

    def makeCurrent(self: Any) -> None:
        real.makeCurrent(self)
        if real.isValid(self) and hasattr(self, "_legacyarrays"):
            self._legacyarrays.enter()

    def doneCurrent(self: Any) -> None:
        if _current_canvas() is getattr(self, "_legacyarrays", self):
            release_current()
        real.doneCurrent(self)

    real_init = base.__init__
    base.__init_subclass__ = classmethod(__init_subclass__)
    base.__init__, base.makeCurrent, base.doneCurrent = __init__, makeCurrent, doneCurrent
    if not is_old:
        real.setFormat, base.setFormat = base.setFormat, setFormat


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
    has_display = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ)
    if playback.active() and not has_display:
        # Qt itself would abort.
        raise SetupError("Qt has no OpenGL without a display, even with --headless. Set DISPLAY, or use xvfb-run")
    gui.QSurfaceFormat.setDefaultFormat(_core(gui.QSurfaceFormat.defaultFormat(), gui))

    _adapt_painter(gui.QPainter)


def _adapt_painter(painter: Any) -> None:
    """A QPainter draws with the same context, and the order of its work and the layer's must hold."""

    real_begin, real_end = painter.beginNativePainting, painter.endNativePainting

    def starting(real: Callable[..., Any]) -> Callable[..., Any]:
        def start(self: Any, *device: Any) -> Any:
            if device and (canvas := getattr(device[0], "_legacyarrays", None)):
                canvas.hand_to_painter()
            return real(self, *device)

        return start

    def beginNativePainting(self: Any) -> None:
        real_begin(self)
        if (canvas := _current_canvas()) and canvas.window:
            canvas.window.resume()

    def endNativePainting(self: Any) -> None:
        if canvas := _current_canvas():
            canvas.hand_to_painter()
        real_end(self)

    painter.__init__, painter.begin = starting(painter.__init__), starting(painter.begin)
    painter.beginNativePainting, painter.endNativePainting = beginNativePainting, endNativePainting


def adapt(module: Any) -> None:
    binding = module.__name__.partition(".")[0]
    gui, core = import_module(f"{binding}.QtGui"), import_module(f"{binding}.QtCore")
    _adapt_binding(gui)
    for name in _CLASSES:
        if hasattr(module, name):
            _adapt_class(getattr(module, name), module, gui, core)
