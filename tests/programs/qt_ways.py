"""Draws through one of Qt's ways to OpenGL, and saves what the screen shows. It also runs without the layer."""

import sys

import numpy as np
import scene
from OpenGL.GL import *
from qt_names import *

CORNERS = [(0, 0), (1, 0), (1, 1), (0, 1)]


def draw():
    scene.draw(scene.compile_square())


def image():
    made = QImage(2, 2, QImage.Format_RGB32)
    made.fill(Qt.yellow)
    made.setPixel(0, 0, 0xFF0000FF)
    return made


def textured_square():
    glClear(GL_COLOR_BUFFER_BIT)
    glEnable(GL_TEXTURE_2D)
    glColor3f(1, 1, 1)
    glBegin(GL_QUADS)
    for x, y in CORNERS:
        glTexCoord2f(x, y)
        glVertex2f(x - 0.5, y - 0.5)
    glEnd()
    glDisable(GL_TEXTURE_2D)


class Old(QGLWidget):
    def resizeGL(self, width, height):
        glViewport(0, 0, width, height)


class OldHelpers(Old):
    def paintGL(self):
        self.qglClearColor(QColor("purple"))
        picture = image()
        assert self.bindTexture(picture) == self.bindTexture(picture)
        textured_square()
        self.drawTexture(QRectF(-1, -1, 0.5, 0.5), self.bindTexture(picture))
        self.qglColor(Qt.green)
        self.renderText(2, 12, "flat")
        self.renderText(0.2, -0.8, 0.0, "deep", QFont("Sans", 9))


class OldSwappingItself(Old):
    def paintGL(self):
        self.setAutoBufferSwap(False)
        draw()
        self.swapBuffers()
        glClear(GL_COLOR_BUFFER_BIT)


class OldOverpainted(Old):
    def paintEvent(self, event):
        self.setAutoFillBackground(False)
        self.makeCurrent()
        draw()
        QPainter(self).fillRect(2, 30, 9, 9, Qt.white)


class NativePainting(QOpenGLWidget):
    def paintEvent(self, event):
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.gray)
            painter.translate(5, 9)
            painter.beginNativePainting()
            glColor3f(1, 0, 0)
            glRectf(0, 0, 30, 20)
            painter.endNativePainting()


class Background(QGraphicsScene):
    def drawBackground(self, painter, rect):
        painter.beginNativePainting()
        for mode in GL_PROJECTION, GL_MODELVIEW:
            glMatrixMode(mode)
            glLoadIdentity()
        draw()
        painter.endNativePainting()


class View(QGraphicsView):
    kind = QOpenGLWidget

    def __init__(self):
        super().__init__()
        self.setViewport(self.kind())
        self.setScene(Background(self))


class OldView(View):
    kind = QGLWidget


class Assigned(QWidget):
    def __init__(self):
        super().__init__()
        self.canvas = QOpenGLWidget(self)
        self.canvas.paintGL = draw

    def resizeEvent(self, event):
        self.canvas.resize(self.size())


class VersionFunctions(QOpenGLWidget):
    def paintGL(self):
        profile = QOpenGLVersionProfile()
        profile.setVersion(2, 0)
        if IS_QT5:
            functions = self.context().versionFunctions(profile)
            assert functions.glGetIntegerv(functions.GL_VIEWPORT)[:2] == (0, 0)
        else:
            functions = QOpenGLVersionFunctionsFactory.get(profile, self.context())
        assert functions.initializeOpenGLFunctions()
        assert self.context().format().profile() != QSurfaceFormat.CoreProfile
        functions.glClear(GL_COLOR_BUFFER_BIT)
        functions.glRectf(-0.5, -0.5, 0.0, 0.5)


class DefaultFramebuffer(QOpenGLWidget):
    def paintGL(self):
        glBindFramebuffer(GL_FRAMEBUFFER, self.defaultFramebufferObject())
        draw()


class Framebuffer(QOpenGLWidget):
    def paintGL(self):
        layout = QOpenGLFramebufferObjectFormat()
        layout.setAttachment(QOpenGLFramebufferObject.CombinedDepthStencil)
        target = QOpenGLFramebufferObject(self.size(), layout)
        target.bind()
        draw()
        target.release()
        assert target.toImage().pixelColor(1, 1) == QColor(Qt.red)
        glBindTexture(GL_TEXTURE_2D, target.texture())
        textured_square()


class Objects(QOpenGLWidget):
    def paintGL(self):
        program, texture, buffer = QOpenGLShaderProgram(), QOpenGLTexture(image()), QOpenGLBuffer()
        program.addShaderFromSourceCode(
            QOpenGLShader.Vertex,
            "attribute highp vec4 place, st; uniform mat4 turn; varying vec2 at;"
            " void main() { gl_Position = turn * place; at = st.st; }",
        )
        program.addShaderFromSourceCode(
            QOpenGLShader.Fragment,
            "uniform sampler2D picture; uniform vec4 tint; varying vec2 at;"
            " void main() { gl_FragColor = texture2D(picture, at) * tint; }",
        )
        assert program.bind()
        turn = QMatrix4x4()
        turn.translate(-0.75, -0.5)
        for name, value in {"turn": turn, "picture": 0, "tint": QColor(255, 128, 255)}.items():
            program.setUniformValue(program.uniformLocation(name), value)
        texture.setMinMagFilters(QOpenGLTexture.Nearest, QOpenGLTexture.Nearest)
        texture.setWrapMode(QOpenGLTexture.MirroredRepeat)
        texture.bind()
        if IS_QT5:
            program.setAttributeArray("place", [QVector2D(*corner) for corner in CORNERS])
        else:
            glVertexAttribPointer(program.attributeLocation("place"), 2, GL_FLOAT, False, 0, CORNERS)
        buffer.create()
        buffer.bind()
        buffer.allocate((2 * np.array(CORNERS, np.float32)).tobytes(), 32)
        program.setAttributeBuffer("st", GL_FLOAT, 0, 2)
        buffer.release()
        for name in "place", "st":
            program.enableAttributeArray(name)
        glClear(GL_COLOR_BUFFER_BIT)
        glDrawArrays(GL_QUADS, 0, 4)


class Storage(QOpenGLWidget):
    """Methods that only Qt's own classes have."""

    def paintGL(self):
        texture = QOpenGLTexture(QOpenGLTexture.Target2D)
        texture.setFormat(QOpenGLTexture.RGBA8_UNorm)
        texture.setSize(2, 2)
        texture.allocateStorage()
        texture.setSwizzleMask(QOpenGLTexture.SwizzleRed, QOpenGLTexture.ZeroValue)
        texture.bind()
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, bytes(range(0, 256, 16)))
        textured_square()


class OtherBase(QOpenGLWidget):
    def __init__(self):
        QMainWindow.__init__(self)

    def paintGL(self):
        draw()


class Versioned(QOpenGLWidget):
    def __init__(self):
        super().__init__()
        wanted = QSurfaceFormat()
        wanted.setVersion(3, 3)
        wanted.setProfile(QSurfaceFormat.CompatibilityProfile)
        wanted.setOption(QSurfaceFormat.DeprecatedFunctions)
        wanted.setSamples(4)
        self.setFormat(wanted)

    def paintGL(self):
        draw()


class Window(QOpenGLWindow):
    def paintGL(self):
        draw()


class OwnContext(QWindow):
    def __init__(self):
        super().__init__()
        self.setSurfaceType(QWindow.OpenGLSurface)
        self.context = QOpenGLContext(self)
        self.context.create()

    def exposeEvent(self, event):
        self.context.makeCurrent(self)
        glViewport(0, 0, self.width(), self.height())
        draw()
        self.context.swapBuffers(self)


application = QApplication([])
for way in sys.argv[2:]:
    shown = globals()[way]()
    shown.setGeometry(0, 0, *scene.LARGER)
    shown.show()
    QTest.qWaitForWindowExposed(shown)
    QTest.qWait(50)
    application.primaryScreen().grabWindow(shown.winId()).save(f"{way}.{sys.argv[1]}.png")
    shown.hide()
