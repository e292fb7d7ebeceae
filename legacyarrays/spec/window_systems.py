"""The calls of GLX and EGL that the preloaded library takes over, by what they do."""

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
HOOKED = [*CREATING, *BINDING, *DESTROYING, *SWAPPING, *AFTER_DRAWING, "eglReleaseThread", "glXUseXFont"]
FINDERS = ["glXGetProcAddress", "glXGetProcAddressARB", "eglGetProcAddress"]
