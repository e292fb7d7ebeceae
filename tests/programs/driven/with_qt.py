"""The widget lies below a label, so its corner is not the window's."""

import sys

import board

if "PySide6" in sys.argv:
    from PySide6 import QtCore, QtGui, QtWidgets
    from PySide6.QtOpenGLWidgets import QOpenGLWidget
else:
    from PyQt5 import QtCore, QtGui, QtWidgets
    from PyQt5.QtWidgets import QOpenGLWidget

Qt = QtCore.Qt
NAMES = {Qt.MouseButton.LeftButton: "left", Qt.MouseButton.MiddleButton: "middle", Qt.MouseButton.RightButton: "right"}


def point(event):
    place = event.position() if hasattr(event, "position") else event.pos()
    return place.x(), place.y()


class Widget(QOpenGLWidget):
    def sizeHint(self):
        return QtCore.QSize(*board.SIZE)

    def resizeGL(self, width, height):
        board.resized(width, height)

    def paintGL(self):
        board.draw(watch.elapsed() / 1000)

    def keyPressEvent(self, event):
        if event.key() == Qt.Key.Key_Left:
            board.named("left", True)
        elif event.text():
            board.key(event.text())
            self.update()

    def keyReleaseEvent(self, event):
        if event.key() == Qt.Key.Key_Left:
            board.named("left", False)

    def mousePressEvent(self, event):
        board.button(NAMES[event.button()], True, *point(event))
        self.update()

    def mouseDoubleClickEvent(self, event):
        print("double click")

    def mouseReleaseEvent(self, event):
        board.button(NAMES[event.button()], False, *point(event))

    def mouseMoveEvent(self, event):
        board.dragged(*point(event))
        self.update()

    def wheelEvent(self, event):
        board.scrolled(event.angleDelta().y() / 120)


if "core" in sys.argv:
    core = QtGui.QSurfaceFormat()
    core.setVersion(3, 3)
    core.setProfile(core.OpenGLContextProfile.CoreProfile)
    QtGui.QSurfaceFormat.setDefaultFormat(core)
application = QtWidgets.QApplication([])
watch, timer, window, widget = QtCore.QElapsedTimer(), QtCore.QTimer(), QtWidgets.QWidget(), Widget()
watch.start()
layout = QtWidgets.QVBoxLayout(window)
layout.addWidget(QtWidgets.QLabel("Above"))
layout.addWidget(widget, 1)
widget.setFocus()
timer.timeout.connect(widget.update)
if board.ANIMATES:
    timer.start(20)
window.show()
application.exec()
