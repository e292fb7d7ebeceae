import sys

import pytest

# `draw` says whose OpenGL it has, and makes frames whose red is 1, 2, 3 and so on.
PAINTER = """
def draw(frames=1):
    from OpenGL import GL, GLUT
    GLUT.glutInit()
    GLUT.glutInitDisplayMode(GLUT.GLUT_DOUBLE)
    GLUT.glutInitWindowSize(8, 8)
    GLUT.glutCreateWindow(b"x")
    print(GL.glGetString(GL.GL_VERSION).decode(), flush=True)
    for red in range(1, frames + 1):
        GL.glColor3ub(red % 256, 0, 0)
        GL.glRectf(-1, -1, 1, 1)
        GLUT.glutSwapBuffers()
"""

# Needs only ctypes, and suits any version of Python.
EGL_PAINTER = """
import sys
from ctypes import CDLL, byref, c_char_p, c_float, c_int, c_void_p
egl, gl = CDLL("libEGL.so.1"), CDLL("libGL.so.1")
def call(name, *arguments):
    function = getattr(egl, name)
    function.restype = c_void_p
    return c_void_p(function(*arguments))
def numbers(*values):
    return (c_int * (len(values) + 1))(*(values + (0x3038,)))
display, config = call("eglGetPlatformDisplay", 0x31DD, None, None), c_void_p()
call("eglInitialize", display, None, None)
call("eglBindAPI", 0x30A2)
call("eglChooseConfig", display, numbers(0x3033, 1, 0x3040, 8, 0x3024, 8), byref(config), 1, byref(c_int()))
surface = call("eglCreatePbufferSurface", display, config, numbers(0x3057, 8, 0x3056, 8))
call("eglMakeCurrent", display, surface, surface, call("eglCreateContext", display, config, None, None))
gl.glGetString.restype = c_char_p
print(gl.glGetString(0x1F02).decode())
gl.glClearColor(c_float(1), c_float(0), c_float(0), c_float(1))
gl.glClear(0x4000)
gl.glFinish()
"""


@pytest.fixture
def project(shell):
    """A folder with the painters in it. Calling it adds files, and those with a #! line are executable."""

    def add(files):
        for name, text in files.items():
            path = shell.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            shell.write(text.replace("PAINTER", PAINTER).replace("PYTHON ", f"{sys.executable} "), name)
            if text.startswith("#!"):
                path.chmod(0o755)

    add({"painter.py": "PAINTER", "egl_painter.py": EGL_PAINTER})
    return add
