import sys

import scene
from OpenGL.GL import glGenLists
from PyQt5.QtCore import Qt
from PyQt5.QtGui import QPainter
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QApplication, QOpenGLWidget


class Canvas(QOpenGLWidget):
    def initializeGL(self):
        scene.print_profile()
        self.square = scene.compile_square()

    def paintGL(self):
        scene.draw(self.square)
        painter = QPainter(self)
        painter.fillRect(0, 0, 4, 4, Qt.white)
        painter.end()


application = QApplication([])
canvas = Canvas()
canvas.setGeometry(0, 0, *scene.SIZE)
canvas.show()
if "--live" not in sys.argv:
    sys.exit(application.exec())

QTest.qWaitForWindowExposed(canvas)
QTest.qWait(100)
scene.screenshot("first.png", 0, 0, scene.SIZE)
assert glGenLists(1) == canvas.square + 1, "outside paintGL, the current context shares the widget's lists"
canvas.resize(*scene.LARGER)
QTest.qWait(300)
scene.screenshot("resized.png", 0, 0, scene.LARGER)
