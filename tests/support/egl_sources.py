"""The beginnings of programs that use OpenGL.EGL."""

EGL_DISPLAY = """
    import ctypes, numpy, sys
    from OpenGL import error
    from OpenGL.EGL import *
    from OpenGL.EGL.EXT.device_base import egl_get_devices
    from OpenGL.EGL.EXT.platform_device import EGL_PLATFORM_DEVICE_EXT
    from OpenGL.GL import *
    display = eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, egl_get_devices()[-1], None)
    major, minor, count, configs = EGLint(), ctypes.c_long(), numpy.zeros(1, "i"), (EGLConfig * 2)()
    eglInitialize(display, major, ctypes.pointer(minor)), eglBindAPI(EGL_OPENGL_API)
    wanted = [EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_NONE]
    eglChooseConfig(display, wanted, configs, 2, count)
"""
EGL_CONTEXT = f"""{EGL_DISPLAY}
    eglMakeCurrent(display, None, None, eglCreateContext(display, configs[0], None, None))
"""
