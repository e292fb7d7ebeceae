"""Qt's many ways to OpenGL, side by side with PyOpenGL on Mesa's legacy context, and the frames of a recorded run."""

import json
import struct
import textwrap

import numpy as np
import pytest

from support.shell import PROGRAMS

OLD_WAYS = ["OldHelpers", "OldSwappingItself", "OldOverpainted", "OldView"]
COMMON_WAYS = [
    "NativePainting", "View", "Assigned", "VersionFunctions", "DefaultFramebuffer", "Framebuffer", "Objects",
    "Versioned", "Window", "OwnContext",
]  # fmt: skip
QT5_WAYS = [*OLD_WAYS, *COMMON_WAYS, "OtherBase"]
LEGACY = {"MESA_GL_VERSION_OVERRIDE": None, "MESA_GLSL_VERSION_OVERRIDE": None}
RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]
BINDINGS = ["PyQt5", "PySide6"]
CORE = "wanted = QSurfaceFormat(); wanted.setVersion(3, 3); wanted.setProfile(QSurfaceFormat.CoreProfile)"


@pytest.fixture
def qt(shell, display):
    """Runs a script with all of Qt's and OpenGL's names, and an application."""

    def run(source, *command, binding="PyQt5", **options):
        start = "from qt_names import *\nfrom OpenGL.GL import *\napplication = QApplication([])\n"
        script = shell.write(start + textwrap.dedent(source))
        variables = {"DISPLAY": display, "LEGACYARRAYS_DISPLAY": display, "QT_BINDING": binding}
        (shell.folder / "qt_names.py").write_text((PROGRAMS / "qt_names.py").read_text())
        return shell(*command or ["run"], script, **variables | options)

    return run


def differing_from_mesa(shell, ways, **variables):
    platform = "egl" if "QT_XCB_GL_INTEGRATION" in variables else "glx"
    shell.python(shell.program("qt_ways"), "mesa", *ways, PYOPENGL_PLATFORM=platform, **LEGACY, **variables)
    differing = []
    for way in ways:
        theirs, ours = (shell.picture(f"{way}.{side}.png").astype(int) for side in ("mesa", "layer"))
        assert (theirs != theirs[5, 5]).any(), way
        differing += [way] * bool(np.abs(theirs - ours).max() > 2)
    return differing


def meshes_in(path):
    data = path.read_bytes()
    return len(json.loads(data[20 : 20 + struct.unpack_from("I", data, 12)[0]])["meshes"])


@pytest.mark.parametrize(
    ("ways", "variables"),
    [
        ([*QT5_WAYS, "Storage"], {}),
        ([*COMMON_WAYS, "Storage"], {"QT_BINDING": "PySide6"}),
        (["NativePainting", "OldHelpers"], {"QT_XCB_GL_INTEGRATION": "xcb_egl", "QT_SCALE_FACTOR": "1.007"}),
    ],
)
def test_each_way_draws_what_it_does_on_a_legacy_driver(shell, display, ways, variables):
    # A recorded run has a scale of 1, and 96 dots to the inch.
    options, variables = [] if "QT_SCALE_FACTOR" in variables else ["--frames", 999], variables | {"QT_FONT_DPI": "96"}
    shell("run", *options, shell.program("qt_ways"), "layer", *ways, DISPLAY=display, **variables)
    assert differing_from_mesa(shell, ways, DISPLAY=display, **variables) == []


@pytest.mark.parametrize(("ways", "scale"), [(QT5_WAYS, "1"), (["DefaultFramebuffer"], "1.007")])
def test_so_does_the_fallback_for_a_qt_that_was_imported_first(shell, display, ways, scale):
    script = shell.write(f"""
        import runpy, sys, PyQt5.QtWidgets, legacyarrays
        legacyarrays.install()
        assert "legacyarrays.toolkits.hooks.qt.fallback" in sys.modules
        sys.path.insert(0, {str(PROGRAMS)!r})
        runpy.run_module("qt_ways")
    """)
    shell.python(script, "layer", *ways, DISPLAY=display, QT_SCALE_FACTOR=scale, **LEGACY)
    assert differing_from_mesa(shell, ways, DISPLAY=display, QT_SCALE_FACTOR=scale) == []


@pytest.mark.parametrize(
    ("binding", "way"),
    [
        *(("PyQt5", way) for way in ("OldSwappingItself", "OldOverpainted", "NativePainting", "View", "Versioned")),
        *(("PySide6", way) for way in ("View", "OwnContext")),
    ],
)
def test_a_frame_that_ends_outside_paintgl_is_recorded(shell, display, binding, way):
    script = shell.program("qt_ways")
    shell("run", "--frames", 1, "--out", "frame.png", script, "unsaved", way, DISPLAY=display, QT_BINDING=binding)
    assert not (shell.folder / f"{way}.unsaved.png").exists()
    assert shell.picture("frame.png")[15, 15].tolist() == RED


@pytest.mark.parametrize("binding", BINDINGS)
def test_a_frame_is_one_paint_of_the_widget_alone_and_qts_own_calls_are_left_out(qt, shell, binding):
    source = """
        import sys
        class Canvas(QOpenGLWidget):
            def paintGL(self):
                print("paint", file=sys.stderr)
                glRectf(-1, -1, 1, 0)
                with QPainter(self) as painter:
                    painter.setPen(Qt.red)
                    painter.drawText(2, 12, "Qt's own")
                self.context().swapBuffers(self.context().surface())
                self.update()
        window = QMainWindow()
        window.setCentralWidget(canvas := Canvas())
        window.menuBar().addMenu("File")
        canvas.setFixedSize(60, 40)
        window.show()
        assert "legacyarrays.toolkits.hooks.qt.fallback" not in sys.modules
        application.exec()
    """
    result = qt(source, "run", "--frames", 3, "--out", "last.png", "--export", "last.glb", binding=binding)
    assert [line for line in result.stderr.splitlines() if "XDG_RUNTIME_DIR" not in line] == ["paint"] * 3
    picture = shell.picture("last.png")
    assert picture.shape[:2] == (40, 60)
    assert picture[20:].min() == 255
    assert picture[:20, :, 0].any()
    assert meshes_in(shell.folder / "last.glb") == 1
    report = json.loads(qt(source, "report", "--json", binding=binding).stdout)
    assert [(use["call"], use["per_frame"]) for each in report["features"] for use in each["uses"]] == [("glRectf", 1)]
    assert report["could_be_static"] == []


@pytest.mark.parametrize(("binding", "base"), [("PyQt5", "QGLWidget"), ("PySide6", "QOpenGLWidget")])
def test_empty_first_paints_are_not_the_picture(qt, shell, binding, base):
    source = f"""
        class Canvas({base}):
            paints = 0
            def paintGL(self):
                self.paints += 1
                glViewport(0, 0, self.width(), self.height())
                glClearColor(0, 0, 1, 1)
                glClear(GL_COLOR_BUFFER_BIT)
                if self.paints > 3:
                    glColor3f(1, 0, 0)
                    glRectf(-1, -1, 1, 1)
                self.update()
        (canvas := Canvas()).show()
        application.exec()
    """
    qt(source, "run", "--out", "first.png", "--frames", 1, "--export", "first.glb", binding=binding)
    assert shell.picture("first.png")[5, 5].tolist() == RED
    assert meshes_in(shell.folder / "first.glb") == 1


@pytest.mark.parametrize(
    ("colors", "ending", "expected"),
    [
        ("RGB", "application.exec()", [RED, GREEN, BLUE]),
        ("G", "application.exec()", [GREEN]),
        ("G", "QTest.qWaitForWindowExposed(window); QTest.qWait(50)", [GREEN]),
    ],
)
def test_a_program_that_only_clears_has_frames_too(qt, shell, colors, ending, expected):
    source = f"""
        colors = list({colors!r})
        class Canvas(QOpenGLWidget):
            def paintGL(self):
                glClearColor(*(colors[0] == each for each in "RGB"), 1)
                glClear(GL_COLOR_BUFFER_BIT)
                if colors[1:]:
                    colors.pop(0)
                    self.update()
        QVBoxLayout(window := QWidget()).addWidget(canvas := Canvas())
        canvas.setFixedSize(8, 8)
        window.show()
        {ending}
    """
    qt(source, "run", "--frames", 3, "--out", "%d.png")
    pictures = [shell.picture(path.name) for path in sorted(shell.folder.glob("*.png"))]
    assert [each.tolist() for each in pictures] == [[[color] * 8] * 8 for color in expected]


@pytest.mark.parametrize(
    ("binding", "earlier", "is_core"),
    [("PyQt5", "", True), ("PySide6", "", True), ("PyQt5", "(legacy := QOpenGLWidget(window)).show()", False)],
)
def test_a_core_widget_mixes_qts_shaders_with_opengl_calls(qt, shell, binding, earlier, is_core):
    source = f"""
        class Canvas(QOpenGLWidget):
            def __init__(self):
                super().__init__(window)
                {CORE}
                self.setFormat(wanted)
            def paintGL(self):
                print(self.context().format().profile() == QSurfaceFormat.CoreProfile)
                program, arrays = QOpenGLShaderProgram(), QOpenGLVertexArrayObject()
                corner = "vec4(gl_VertexID & 1, gl_VertexID / 2, 0, 1)"
                for stage, text in (
                    (QOpenGLShader.Vertex, "void main() {{ gl_Position = " + corner + "; }}"),
                    (QOpenGLShader.Fragment, "uniform vec4 tint; out vec4 color; void main() {{ color = tint; }}"),
                ):
                    assert program.addShaderFromSourceCode(stage, "#version 330 core\\n" + text)
                assert program.bind() and arrays.create()
                arrays.bind()
                glUniform4f(program.uniformLocation("tint"), 0, 1, 0, 1)
                glDrawArrays(GL_TRIANGLE_STRIP, 0, 4)
        (window := QWidget()).resize(40, 40)
        if {bool(earlier)}:
            window.show()
            {earlier or "pass"}
        (canvas := Canvas()).resize(40, 40)
        canvas.show()
        window.show()
        QTest.qWaitForWindowExposed(window)
        QTest.qWait(50)
        application.primaryScreen().grabWindow(window.winId()).save("screen.png")
    """
    paints = qt(source, "run", "--out", "%d.png", binding=binding, **LEGACY).stdout.split()
    assert set(paints) == {str(is_core)}
    assert len(list(shell.folder.glob("[0-9]*.png"))) == len(paints)
    for name in "1.png", "screen.png":
        assert shell.picture(name)[10, [10, 30]].tolist() == [[0, 0, 0], GREEN]


def test_a_version_that_names_no_core_profile_is_the_layers(qt):
    source = """
        (wanted := QSurfaceFormat()).setVersion(3, 3)
        (widget := QOpenGLWidget()).setFormat(wanted)
        widget.show()
        print(widget.context().functions().glGetString(GL_VERSION))
    """
    assert qt(source, binding="PySide6", **LEGACY).stdout == "3.3 legacyarrays\n"


def test_a_method_that_the_fallback_lacks_is_named(qt):
    result = qt(f"{CORE}\nQOpenGLTexture(QOpenGLTexture.Target2D).allocateStorage()", status=1)
    assert "does not have QOpenGLTexture.allocateStorage" in result.stderr


def test_calls_after_a_widget_is_deleted_are_ignored(qt):
    source = """
        from PyQt5 import sip
        (widget := QGLWidget()).makeCurrent()
        print(glGenLists(1))
        sip.delete(widget)
        glRectf(0, 0, 1, 1)
        print(glGenLists(1))
    """
    assert qt(source).stdout.split() == ["1", "0"]


@pytest.mark.parametrize("request_", ["", CORE])
def test_an_old_widget_renders_into_a_pixmap_of_another_size(qt, shell, request_):
    qt(f"""
        {request_}
        class Canvas(QGLWidget):
            def resizeGL(self, width, height):
                glViewport(0, 0, width, height)
            def paintGL(self):
                glClear(GL_COLOR_BUFFER_BIT)
                glRectf(-1, 0, 1, 1)
        Canvas().renderPixmap(1, 2).save("pixmap.png")
    """)
    assert shell.picture("pixmap.png")[..., 0].tolist() == [[255], [0]]


@pytest.mark.parametrize("binding", BINDINGS)
def test_a_headless_program_that_waits_in_a_dialog_ends_with_its_picture(qt, shell, binding):
    source = """
        import atexit
        class Canvas(QOpenGLWidget):
            def paintGL(self):
                glColor3f(1, 0, 0)
                glRectf(-1, -1, 0, 1)
        (canvas := Canvas()).show()
        atexit.register(lambda: print(canvas.isVisible()))
        QMessageBox.information(canvas, "", "Nobody answers")
    """
    assert qt(source, "run", "--headless", "--out", "idle.png", binding=binding, DISPLAY=None).stdout == "True\n"
    assert shell.picture("idle.png")[10, 10].tolist() == RED


def test_a_widget_that_is_never_shown_is_an_error(qt):
    result = qt("widget = QOpenGLWidget()\napplication.exec()", "run", "--frames", 1, status=1)
    assert "never drew a frame" in result.stderr


def test_without_a_display_the_remedy_is_named(shell):
    script = shell.write("import PyQt5.QtWidgets")
    assert "use --headless" in shell("run", script, status=1).stderr
    assert "Install Xvfb" in shell("run", "--headless", script, PATH=str(shell.folder), status=1).stderr


def test_a_quick_window_opens_and_closes(qt):
    source = """
        from PySide6 import QtQml, QtQuick
        engine = QtQml.QQmlApplicationEngine()
        engine.loadData(b"import QtQuick; Window { visible: true; width: 32; height: 32; color: 'blue' }")
        print(engine.rootObjects()[0].grabWindow().pixelColor(5, 5).name())
        del engine
    """
    done = qt(source, binding="PySide6")
    assert (done.stdout, done.stderr) == ("#0000ff\n", "")


def test_a_program_may_use_the_layers_own_names_without_opengl(shell):
    script = shell.write("""
        from PyQt5.QtWidgets import QApplication, QOpenGLWidget
        from legacyarrays.gl import *

        class Widget(QOpenGLWidget):
            def paintGL(self):
                glColor3f(0, 1, 0)
                glRectf(-1, -1, 1, 1)

        application, widget = QApplication([]), Widget()
        widget.show()
        application.exec()
    """)
    shell("run", "--headless", "--frames", 1, "--out", "widget.png", script)
    assert shell.picture("widget.png")[5, 5].tolist() == GREEN
