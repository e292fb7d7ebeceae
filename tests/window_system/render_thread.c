/* An engine that draws in a thread of its own. Called through PyDLL, it waits for that thread with Python's lock. */
#include <EGL/egl.h>
#include <GL/gl.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { SURFACELESS = 0x31DD };

static pthread_t thread;
static _Atomic int is_core, is_drawing, must_stop;

static void *draw(void *unused) {
    int wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE}, count;
    int core[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(SURFACELESS, NULL, NULL);
    EGLConfig config;
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(display, wanted, &config, 1, &count);
    EGLSurface surface = eglCreatePbufferSurface(display, config, (int[]){EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE});
    EGLContext context = eglCreateContext(display, config, NULL, is_core ? core : NULL);
    eglMakeCurrent(display, surface, surface, context);
    puts((const char *)glGetString(GL_VERSION));
    is_drawing = 1;
    while (!must_stop) usleep(1000);
    eglSwapBuffers(display, surface);
    eglMakeCurrent(display, NULL, NULL, NULL);
    eglDestroyContext(display, context);
    return NULL;
}

void start(int core) {
    is_core = core;
    pthread_create(&thread, NULL, draw, NULL);
    while (!is_drawing) usleep(1000);
}

void stop(void) {
    must_stop = 1;
    pthread_join(thread, NULL);
}
