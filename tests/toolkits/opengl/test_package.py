"""The stand-in OpenGL package. install() acts on the whole process, so each case has a process of its own."""

import json
import os
import subprocess
import sys
import textwrap


def run(source, installed=True, **environment):
    prelude = "import legacyarrays; legacyarrays.install()\n" * installed
    command = [sys.executable, "-c", prelude + textwrap.dedent(source)]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment, timeout=120)
    assert done.returncode == 0, done.stderr
    return done


def test_every_module_has_the_tokens_and_functions_of_pyopengls():
    survey = """
        import importlib, json, re, sys
        from legacyarrays.spec.registry import catalog
        names = ["GL", "GLU", "GL.shaders", "GL.framebufferobjects", "constants"]
        vendors = re.compile("GL_(ARB|EXT|ATI|SGI|3DFX)")
        names += ["GL." + catalog.module_path(each) for each in catalog.features() if vendors.match(each)]
        # Left out: PyOpenGL's private tokens, one whose value it has wrong, and helpers that leak into extensions.
        wanted = re.compile("glu?[A-Z](?!etSync$)|GL(?!_CHAR|_VOID_P|_INTERLEAVED_ARRAY_P|_TIMEOUT_IGNORED|intArray)")
        found = {}
        for name in names:
            try:
                module = importlib.import_module(f"OpenGL.{name}")
            except Exception:  # some of PyOpenGL's own fail
                continue
            public = filter(wanted.match, getattr(module, "__all__", None) or vars(module))
            found[name] = {each: getattr(module, each) if each.startswith("GL_") else None for each in public}
        print(json.dumps(found))
    """
    ours, theirs = (json.loads(run(survey, layer, PYOPENGL_PLATFORM="egl").stdout) for layer in (True, False))
    assert len(theirs) > 300
    lacking = {name: sorted(names.items() - ours.get(name, {}).items()) for name, names in theirs.items()}
    assert not any(lacking.values()), "\n".join(f"{name}: {names}" for name, names in lacking.items() if names)


def test_a_program_runs_without_pyopengl():
    run("""
        import sys
        from OpenGL.GL import *
        from OpenGL.GLU import *
        from OpenGL.GLUT import *
        from OpenGL.GL.ARB.multitexture import *
        from OpenGL.GL.NV.fence import *
        from OpenGL.GL.VERSION.GL_1_5 import glInitGl15VERSION
        from OpenGL.raw.GL.VERSION import GL_1_1
        from OpenGL._bytes import as_8_bit
        from OpenGL.extensions import alternate, hasGLExtension
        assert {sys.modules[name].__spec__.origin for name in sys.modules if "OpenGL" in name} == {"legacyarrays"}
        assert os.sep and ctypes.c_int is c_int and error is OpenGL.error and not platform.GetCurrentContext()
        with legacyarrays.headless(8, 8):
            assert glInitMultitextureARB() and glInitGl15VERSION() and not glInitGl46VERSION()
            assert hasGLExtension("GL_EXT_vertex_array") and not glInitFenceNV() and not glSetFenceNV
            assert alternate(glSetFenceNV, glFlush) is glFlush and GL_ALL_COMPLETED_NV == 0x84F2
            try:
                glSetFenceNV(1, 2)
                sys.exit("a missing function ran")
            except error.NullFunctionError:
                pass
            glScissor(1, 2, 3, 4, 0), platform.PLATFORM.GL.glLineWidth(2)
            assert glGetIntegerv(GL_SCISSOR_BOX).tolist() == [1, 2, 3, 4] and glGetFloatv(GL_LINE_WIDTH) == 2
            glSelectBuffer(4), glRenderMode(GL_SELECT)
            assert GL_1_1.glRenderMode(GL_RENDER) == 0
            contextdata.setValue("key", 5)
            with legacyarrays.headless(8, 8):
                assert contextdata.getValue("key") is None
                contextdata.setValue("key", 6)
                assert contextdata.getValue("key") == 6
        OpenGL.GL.glFlush = None
        assert legacyarrays.gl.glFlush
        try:
            import OpenGL.GLES2
            sys.exit("a real module was reached")
        except ImportError:
            pass
    """)


def test_pyopengl_imported_first_is_a_clear_error():
    done = run(
        """
        import OpenGL, legacyarrays
        try:
            legacyarrays.install()
        except RuntimeError as error:
            print(error)
        """,
        installed=False,
    )
    assert "PyOpenGL was imported before legacyarrays.install()" in done.stdout


def test_calls_with_no_context_are_ignored_with_one_warning():
    done = run("""
        from OpenGL.GL import *
        from OpenGL.GLU import *
        glClearColor(0, 0, 0, 0), glBegin(GL_POINTS), glVertex3f(0, 0, 0), glEnd(), glRotatef(1, 1, 0, 0)
        gluPerspective(45, 1, 1, 9), gluSphere(gluNewQuadric(), 1, 9, 9), glLightfv(GL_LIGHT0, GL_DIFFUSE, (1, 1, 1, 1))
        glTexImage2D(GL_TEXTURE_2D, 0, 3, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, b"abc"), glCallList(1), glCallLists(b"a")
        print(glGetString(GL_VERSION), glGenLists(1), glGenTextures(1), glGetIntegerv(GL_VIEWPORT), glGetError())
    """)
    assert done.stdout == "None 0 0 [0 0 0 0] 0\n"
    assert done.stderr.count("no current context") == 1
    assert "<string>:5: RuntimeWarning: glClearColor" in done.stderr


def test_ignored_calls_run_no_python_until_some_context_is_current():
    done = run("""
        import sys, moderngl
        from OpenGL.GL import *
        glBegin(GL_POINTS)
        sys.setprofile(lambda frame, event, _: event == "call" and print(frame.f_code.co_name))
        glNormal3fv((0, 0, 1)), glVertex3f(0, 0, 0), glVertex(0, 0), glEnd()
        sys.setprofile(None)
        foreign = moderngl.create_context(standalone=True, backend="egl")
        glLineWidth(3)
        print(glGetFloatv(GL_LINE_WIDTH))
    """)
    assert done.stdout == "3.0\n"


def test_a_slip_gets_one_warning_with_the_programs_line():
    done = run("""
        import warnings
        from OpenGL.GL import *
        warnings.simplefilter("always")
        for _ in range(2):
            with legacyarrays.headless(8, 8):
                glVertexPointerf([(0, 0)]), glEnableClientState(GL_VERTEX_ARRAY), glEnableClientState(GL_NORMAL_ARRAY)
                glDrawArrays(GL_POINTS, 0, 1)
                glDrawPixels(1, 2, GL_RGB, GL_UNSIGNED_BYTE, bytes(6))
    """)
    lines = [line.split(": ")[:2] for line in done.stderr.splitlines()]
    assert lines == [["<string>:9", "RuntimeWarning"], ["<string>:10", "RuntimeWarning"]]


def test_package_flags():
    run("""
        import numpy, OpenGL
        OpenGL.ERROR_CHECKING = OpenGL.UNSIGNED_BYTE_IMAGES_AS_STRING = OpenGL.SIZE_1_ARRAY_UNPACK = False
        OpenGL.ERROR_ON_COPY = True
        from OpenGL.GL import *
        with legacyarrays.headless(8, 8):
            glEnable(1)
            assert glGetError() == GL_INVALID_ENUM
            assert glReadPixels(0, 0, 2, 1, GL_RGB, GL_UNSIGNED_BYTE).shape == (2, 1, 3)
            assert glGenTextures(1).shape == (1,)
            try:
                glVertexPointer(2, GL_FLOAT, 0, numpy.zeros((3, 2)))
                raise SystemExit("the array was copied")
            except error.CopyError:
                pass
    """)


def test_vbo_and_shaders():
    run("""
        import gc, numpy
        from OpenGL.GL import *
        from OpenGL.GL import shaders
        from OpenGL.arrays import vbo
        with legacyarrays.headless(8, 8) as context:
            rows = vbo.VBO(numpy.array([(-1, -1, 1, 0, 0), (3, -1, 1, 0, 0), (-1, 3, 1, 0, 0)], "f"))
            indices = vbo.VBO(numpy.arange(3, dtype="I"), target="GL_ELEMENT_ARRAY_BUFFER")
            glEnableClientState(GL_VERTEX_ARRAY), glEnableClientState(GL_COLOR_ARRAY)

            def color():
                with rows, indices:
                    glVertexPointer(2, GL_FLOAT, 20, rows), glColorPointer(3, GL_FLOAT, 20, rows + 8)
                    glDrawElementsui(GL_TRIANGLES, indices)
                return context.read_pixels()[4, 4, :3].tolist()

            assert color() == [255, 0, 0]
            rows[0:3] = rows.data[:, [0, 1, 3, 2, 4]]
            assert color() == [0, 255, 0]
            with rows:
                vbo.mapVBO(rows).view("f")[4::5] = 1
            assert color() == [0, 255, 255]
            source = "void main() { gl_FragColor = gl_Color.bgra; }"
            with shaders.compileProgram(shaders.compileShader(source, GL_FRAGMENT_SHADER)):
                assert color() == [255, 255, 0]
            try:
                shaders.compileShader("wrong", GL_FRAGMENT_SHADER)
                raise SystemExit("it compiled")
            except shaders.ShaderCompilationError as error:
                assert "error" in error.args[0]
            name, rows = int(rows), None
            gc.collect()
            indices.bind()
            assert not glIsBuffer(name)
    """)


def test_slips_that_ctypes_lets_pass_are_forgiven():
    run("""
        import sys, numpy as np, OpenGL
        from OpenGL.GL import *
        from OpenGL.GLU import *
        from OpenGL.GLUT import *
        context = legacyarrays.headless(8, 8)
        gluOrtho2D(-4, 4, -4, 4, -1, 1)
        glutSolidCube(2, 10, 10)
        assert context.read_pixels()[..., 0].sum() == 4 * 255

        data = np.array([1, 2], np.uint8)
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glBufferData(GL_ARRAY_BUFFER, size := sys.getsizeof(data), data, GL_STATIC_DRAW)
        assert bytes(glGetBufferSubData(GL_ARRAY_BUFFER, 0, size)) == bytes([1, 2]).ljust(size, bytes(1))

        assert OpenGL.GLUT.fonts.GLUT_BITMAP_9_BY_15 is GLUT_BITMAP_9_BY_15
        assert OpenGL.version.__version__ == OpenGL.__version__ and not hasattr(OpenGL, "nothing")
    """)
