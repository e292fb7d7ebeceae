"""A QPainter draws with the same context, and the order of its work and the layer's must hold."""

from collections.abc import Callable
from typing import Any

from legacyarrays import gl
from legacyarrays.toolkits.hooks.qt.fallback.canvas import Canvas, canvas_of, canvas_with, current_canvas


def _core_device(widget: Any, canvas: Canvas, gui: Any) -> Any:
    """QGLWidget's own paint engine crashes in a core context, so its painters get the newer one."""
    if widget.autoFillBackground():
        gl.glClearColor(*widget.palette().color(widget.backgroundRole()).getRgbF())
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT | gl.GL_STENCIL_BUFFER_BIT)
    device = gui.QOpenGLPaintDevice(*canvas.size())
    device.setDevicePixelRatio(widget.devicePixelRatioF())
    device.setDotsPerMeterX(widget.logicalDpiX() / 0.0254)
    device.setDotsPerMeterY(widget.logicalDpiY() / 0.0254)
    return device


def _prepare_native_painting(painter: Any, canvas: Canvas) -> None:
    """What Qt sets up in a legacy context: plain state, and the painter's coordinates."""
    for capability in gl.GL_BLEND, gl.GL_DEPTH_TEST, gl.GL_SCISSOR_TEST, gl.GL_STENCIL_TEST:
        gl.glDisable(capability)
    gl.glUseProgram(0)
    width, height = canvas.size()
    gl.glViewport(0, 0, width, height)
    gl.glMatrixMode(gl.GL_PROJECTION)
    gl.glLoadIdentity()
    gl.glOrtho(0, max(width, 1), max(height, 1), 0, -999999, 999999)
    gl.glMatrixMode(gl.GL_MODELVIEW)
    transform = painter.deviceTransform()
    rows = [[getattr(transform, f"m{row}{column}")() for column in "123"] for row in "123"]
    x_axis, y_axis, origin = ((x, y, 0, w) for x, y, w in rows)
    gl.glLoadMatrixd([x_axis, y_axis, (0, 0, 1, 0), origin])


def adapt(gui: Any) -> None:
    painter = gui.QPainter
    real_begin, real_end = painter.beginNativePainting, painter.endNativePainting

    def starting(real: Callable[..., Any]) -> Callable[..., Any]:
        def start(self: Any, *device: Any) -> Any:
            canvas = canvas_of(device[0]) if device else None
            if canvas is None or not (canvas.inside or (canvas.call("isValid") and canvas.enter())):
                return real(self, *device)
            widget = device[0]
            target = _core_device(widget, canvas, gui) if canvas.swaps_itself else widget
            canvas.hand_to_painter()
            result = real(self, target)
            if target is not widget:
                # A painter that is dropped uses its device after its own attributes are gone.
                widget._legacyarrays_device = target
                self.setFont(widget.font())
                self.setPen(widget.palette().color(widget.foregroundRole()))
            return result

        return start

    def beginNativePainting(self: Any) -> None:
        real_begin(self)
        context = gui.QOpenGLContext.currentContext()
        is_on_gpu = self.isActive() and self.paintEngine().type() == gui.QPaintEngine.Type.OpenGL2
        if is_on_gpu and (canvas := canvas_with(context) or current_canvas()) and canvas.enter():
            _prepare_native_painting(self, canvas)

    def endNativePainting(self: Any) -> None:
        if canvas := current_canvas():
            canvas.hand_to_painter()
        real_end(self)

    painter.__init__, painter.begin = starting(painter.__init__), starting(painter.begin)
    painter.beginNativePainting, painter.endNativePainting = beginNativePainting, endNativePainting
