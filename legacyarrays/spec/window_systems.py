"""The calls of GLX, EGL and OSMesa that the bridge takes over, by what they do."""

from enum import IntEnum

from legacyarrays.spec.patterns import expand

CREATING = expand("glXCreate{Context,NewContext,ContextWithConfigSGIX,ContextAttribsARB} eglCreateContext")
BINDING = expand("glXMake{Current,ContextCurrent,CurrentReadSGI} eglMakeCurrent")
DESTROYING = expand("glXDestroyContext eglDestroyContext")
SWAPPING = expand("glXSwapBuffers{,MscOML} eglSwapBuffers{,WithDamageEXT,WithDamageKHR}")
# These need all earlier drawing to have reached the driver.
AFTER_DRAWING = expand("""
    glXWait{GL,X} glXCopySubBufferMESA glXDestroy{Window,Pbuffer,Pixmap,GLXPixmap} eglWait{Client,GL,Native}
    eglCopyBuffers eglDestroySurface eglTerminate eglCreateSync{,KHR}
""")
OSMESA = expand("""
    OSMesaCreateContext{,Ext,Attribs} OSMesa{DestroyContext,MakeCurrent,PixelStore,ColorClamp,Postprocess}
    OSMesaGet{CurrentContext,Integerv,ColorBuffer,DepthBuffer}
""")
HOOKED = [*CREATING, *BINDING, *DESTROYING, *SWAPPING, *AFTER_DRAWING, *OSMESA, "eglReleaseThread", "glXUseXFont"]
FINDERS = ["glXGetProcAddress", "glXGetProcAddressARB", "eglGetProcAddress", "OSMesaGetProcAddress"]
# What eglQuerySurface and glXQueryDrawable call the width and the height.
EGL_SIDES, GLX_SIDES = (0x3057, 0x3056), (0x801D, 0x801E)
# How GLX and WGL ask for a context: the major and minor version, the core profile, and forward compatibility.
ARB_CORE_33 = (0x2091, 3, 0x2092, 3, 0x9126, 1, 0x2094, 2, 0)


class OSMesa(IntEnum):
    """Its tokens, which are in no registry."""

    BGRA, ARGB, BGR, RGB_565 = 0x1, 0x2, 0x4, 0x5
    COLOR_INDEX, RGB, RGBA = 0x1900, 0x1907, 0x1908
    ROW_LENGTH, Y_UP = 0x10, 0x11
    WIDTH, HEIGHT, FORMAT, TYPE, MAX_WIDTH, MAX_HEIGHT = 0x20, 0x21, 0x22, 0x23, 0x24, 0x25
    DEPTH_BITS, STENCIL_BITS, ACCUM_BITS = 0x30, 0x31, 0x32
    PROFILE, CORE_PROFILE, COMPAT_PROFILE = 0x33, 0x34, 0x35
    CONTEXT_MAJOR_VERSION, CONTEXT_MINOR_VERSION = 0x36, 0x37
