"""From process start to the first headless frame: `first_frame.py driver|layer`."""

import os
import sys

if sys.argv[1] == "layer":
    import legacyarrays
    from legacyarrays.gl import *

    context = legacyarrays.headless(256, 256)
else:
    os.environ.update(PYOPENGL_PLATFORM="egl", EGL_PLATFORM="surfaceless")
    from OpenGL import EGL
    from OpenGL.GL import *

    display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
    EGL.eglInitialize(display, None, None)
    EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    EGL.eglMakeCurrent(display, None, None, EGL.eglCreateContext(display, None, None, None))
    glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers(1))
    glBindRenderbuffer(GL_RENDERBUFFER, colors := glGenRenderbuffers(1))
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 256, 256)
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colors)
    glViewport(0, 0, 256, 256)

glClear(GL_COLOR_BUFFER_BIT)
glRectf(-0.5, -0.5, 0.5, 0.5)
assert glReadPixels(128, 128, 1, 1, GL_RGB, GL_UNSIGNED_BYTE) == b"\xff\xff\xff"
