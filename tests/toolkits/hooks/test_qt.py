"""Qt's many ways to OpenGL, side by side with PyOpenGL on Mesa's legacy context."""

import numpy as np
import pytest

WAYS = [
    "OldHelpers", "OldSwappingItself", "OldOverpainted", "NativePainting", "View", "OldView", "Assigned",
    "VersionFunctions", "DefaultFramebuffer", "Framebuffer", "Objects", "OwnContext",
]  # fmt: skip
LEGACY = {"MESA_GL_VERSION_OVERRIDE": None, "MESA_GLSL_VERSION_OVERRIDE": None, "PYOPENGL_PLATFORM": "glx"}


@pytest.mark.parametrize(("ways", "scale"), [(WAYS, "1"), (["DefaultFramebuffer"], "1.007")])
def test_each_way_draws_what_it_does_on_a_legacy_driver(shell, display, ways, scale):
    shell.python(shell.program("qt_ways"), "mesa", *ways, DISPLAY=display, QT_SCALE_FACTOR=scale, **LEGACY)
    # On the virtual clock, where the hooks are installed in another order.
    shell("run", "--frames", 999, shell.program("qt_ways"), "layer", *ways, DISPLAY=display, QT_SCALE_FACTOR=scale)
    differing = []
    for way in ways:
        theirs, ours = (shell.picture(f"{way}.{side}.png").astype(int) for side in ("mesa", "layer"))
        assert (theirs != theirs[5, 5]).any(), way
        differing += [way] * bool(np.abs(theirs - ours).max() > 2)
    assert differing == []


@pytest.mark.parametrize("way", ["OldSwappingItself", "OldOverpainted", "NativePainting", "View", "OwnContext"])
def test_a_frame_that_ends_outside_paintgl_is_recorded(shell, display, way):
    script = shell.program("qt_ways")
    shell("run", "--frames", 1, "--out", "frame.png", script, "unsaved", way, DISPLAY=display)
    assert not (shell.folder / f"{way}.unsaved.png").exists()
    assert shell.picture("frame.png")[15, 15].tolist() == [255, 0, 0]


def test_a_method_that_the_stand_ins_lack_is_named(shell, display):
    script = shell.write("""
        from PyQt5.QtGui import QOpenGLTexture
        import OpenGL.GL
        QOpenGLTexture(QOpenGLTexture.Target2D).allocateStorage()
    """)
    assert "does not have QOpenGLTexture.allocateStorage" in shell("run", script, DISPLAY=display, status=1).stderr


def test_calls_after_a_widget_is_deleted_are_ignored(shell, display):
    script = shell.write("""
        from OpenGL.GL import *
        from PyQt5 import sip
        from PyQt5.QtOpenGL import QGLWidget
        from PyQt5.QtWidgets import QApplication
        application = QApplication([])
        (widget := QGLWidget()).makeCurrent()
        print(glGenLists(1))
        sip.delete(widget)
        glRectf(0, 0, 1, 1)
        print(glGenLists(1))
    """)
    assert shell("run", script, DISPLAY=display).stdout.split() == ["1", "0"]


def test_an_old_widget_renders_into_a_pixmap_of_another_size(shell, display):
    script = shell.write("""
        from OpenGL.GL import *
        from PyQt5.QtOpenGL import QGLWidget
        from PyQt5.QtWidgets import QApplication
        class Canvas(QGLWidget):
            def resizeGL(self, width, height):
                glViewport(0, 0, width, height)
            def paintGL(self):
                glClear(GL_COLOR_BUFFER_BIT)
                glRectf(-1, 0, 1, 1)
        application = QApplication([])
        Canvas().renderPixmap(1, 2).save("pixmap.png")
    """)
    shell("run", script, DISPLAY=display)
    assert shell.picture("pixmap.png")[..., 0].tolist() == [[255], [0]]
