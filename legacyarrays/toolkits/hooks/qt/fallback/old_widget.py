"""QGLWidget's helpers. Qt's own call legacy functions of the driver, and crash in a core context."""

from typing import Any

from legacyarrays import gl, glu
from legacyarrays.toolkits.hooks.qt.fallback import images, wrappers
from legacyarrays.toolkits.hooks.window import replace

# QGLContext.BindOption
_INVERTED, _MIPMAPS, _PREMULTIPLIED, _LINEAR = 1, 2, 4, 8
_OFF_FOR_TEXT = (gl.GL_FOG, gl.GL_TEXTURE_1D, gl.GL_TEXTURE_2D, gl.GL_TEXTURE_3D, gl.GL_TEXTURE_CUBE_MAP)


def _upload(image: Any, target: int, internal_format: int, options: int) -> None:
    image = image.mirrored(False, bool(options & _INVERTED))
    images.upload(image, target, internal_format, bool(options & _PREMULTIPLIED))
    smaller = larger = gl.GL_LINEAR if options & _LINEAR else gl.GL_NEAREST
    if options & _MIPMAPS and target == gl.GL_TEXTURE_2D:
        gl.glGenerateMipmap(target)
        smaller = gl.GL_LINEAR_MIPMAP_LINEAR if options & _LINEAR else gl.GL_NEAREST_MIPMAP_NEAREST
    gl.glTexParameteri(target, gl.GL_TEXTURE_MIN_FILTER, smaller)
    gl.glTexParameteri(target, gl.GL_TEXTURE_MAG_FILTER, larger)


def _lettering(text: str, font: Any, ratio: float, gui: Any) -> tuple[Any, int, int]:
    """The text in the current colour, and how far its bottom left corner lies from the start of the baseline."""
    box = gui.QFontMetrics(font).boundingRect(text).adjusted(-2, -2, 2, 2)
    image = gui.QImage(box.size() * ratio, gui.QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    painter = gui.QPainter(image)
    painter.setFont(font)
    painter.setPen(gui.QColor.fromRgbF(*gl.glGetFloatv(gl.GL_CURRENT_COLOR).clip(0, 1).tolist()))
    painter.drawText(-box.left(), -box.top(), text)
    painter.end()
    return image, round(box.left() * ratio), round(-box.top() * ratio) - image.height()


def _draw_text(gui: Any, place: tuple[float, ...], text: str, font: Any, ratio: float) -> None:
    """`place` is in window coordinates. Only text that has a depth is tested against the scene."""
    image, right, up = _lettering(text, font, ratio, gui)
    gl.glPushAttrib(gl.GL_ALL_ATTRIB_BITS)
    for capability in (*_OFF_FOR_TEXT, *[gl.GL_DEPTH_TEST] * (len(place) == 2)):
        gl.glDisable(capability)
    gl.glEnable(gl.GL_ALPHA_TEST)
    gl.glAlphaFunc(gl.GL_GREATER, 0)
    gl.glEnable(gl.GL_BLEND)
    gl.glBlendFunc(gl.GL_ONE, gl.GL_ONE_MINUS_SRC_ALPHA)
    gl.glPixelZoom(1, 1)
    gl.glWindowPos3d(round(place[0]) + right, round(place[1]) + up, (*place, 0)[2])
    with images.rgba(image.mirrored(), premultiplied=True) as (width, height, data):
        gl.glDrawPixels(width, height, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, data)
    gl.glPopAttrib()


def adapt(base: Any, gui: Any, widgets: Any) -> None:
    def qglColor(self: Any, color: Any) -> None:
        gl.glColor4f(*gui.QColor(color).getRgbF())

    def qglClearColor(self: Any, color: Any) -> None:
        gl.glClearColor(*gui.QColor(color).getRgbF())

    def renderText(self: Any, *arguments: Any, font: Any = None) -> None:
        count = 2 if len(arguments) > 2 and isinstance(arguments[2], str) else 3
        if len(arguments) <= count or not isinstance(arguments[count], str):
            raise TypeError("renderText takes x and y or x, y and z, then the text, and then a font or nothing")
        place, (text, *fonts), ratio = arguments[:count], arguments[count:], self.devicePixelRatioF()
        place = glu.gluProject(*place) if count == 3 else (place[0] * ratio, (base.height(self) - place[1]) * ratio)
        if text and all(0 <= depth <= 1 for depth in place[2:]):
            _draw_text(gui, place, text, fonts[0] if fonts else font or gui.QFont(), ratio)

    def bindTexture(
        self: Any,
        image: Any,
        target: int = gl.GL_TEXTURE_2D,
        format: int = gl.GL_RGBA,
        options: Any = _INVERTED | _MIPMAPS | _LINEAR,
    ) -> int:
        """Programs call this in every frame, and Qt sends each image once."""
        image = gui.QImage(image) if isinstance(image, str) else image
        if image.isNull():
            return 0
        names, key = vars(self).setdefault("_legacyarrays_textures", {}), (type(image), image.cacheKey(), target)
        is_new = key not in names or not gl.glIsTexture(names[key])
        if is_new:
            names[key] = int(gl.glGenTextures(1))
        gl.glBindTexture(target, names[key])
        if is_new:
            _upload(image.toImage() if isinstance(image, gui.QPixmap) else image, target, format, int(options))
        return int(names[key])

    def deleteTexture(self: Any, name: int) -> None:
        gl.glDeleteTextures([name])

    def drawTexture(self: Any, place: Any, name: int, target: int = gl.GL_TEXTURE_2D) -> None:
        """At a rectangle, or with the texture's own size at a point."""
        gl.glPushAttrib(gl.GL_ENABLE_BIT | gl.GL_TEXTURE_BIT | gl.GL_CURRENT_BIT)
        gl.glEnable(target)
        gl.glBindTexture(target, name)
        texels = [gl.glGetTexLevelParameteriv(target, 0, side) for side in (gl.GL_TEXTURE_WIDTH, gl.GL_TEXTURE_HEIGHT)]
        width, height = (place.width(), place.height()) if hasattr(place, "width") else texels
        across, down = (1, 1) if target == gl.GL_TEXTURE_2D else texels
        gl.glBegin(gl.GL_QUADS)
        for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
            gl.glTexCoord2f(x * across, (1 - y) * down)
            gl.glVertex2f(place.x() + x * width, place.y() + y * height)
        gl.glEnd()
        gl.glPopAttrib()

    def renderPixmap(self: Any, w: int = 0, h: int = 0, useContext: bool = False) -> Any:
        own = self._legacyarrays.size()
        size = (w, h) if w > 0 and h > 0 else own
        self.makeCurrent()
        wrappers.adapt(gui)
        target = gui.QOpenGLFramebufferObject(*size, gui.QOpenGLFramebufferObject.CombinedDepthStencil)
        target.bind()
        try:
            self.initializeGL()
            self.resizeGL(*size)
            self.paintGL()
        finally:
            target.release()
        self.resizeGL(*own)
        return gui.QPixmap.fromImage(target.toImage())

    def setViewport(self: Any, widget: Any) -> None:
        """A view would paint a QGLWidget with an engine that crashes in a core context, so it gets the newer widget."""
        real_set_viewport(self, widgets.QOpenGLWidget() if isinstance(widget, base) else widget)

    real_set_viewport = widgets.QAbstractScrollArea.setViewport
    replace(widgets.QAbstractScrollArea, setViewport)
    replace(base, qglColor, qglClearColor, renderText, bindTexture, deleteTexture, drawTexture, renderPixmap)
