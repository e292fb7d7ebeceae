/* Draws into one drawable while it reads from a larger one. The argument names how they are made current. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <string.h>

#include "window.h"

enum { SMALL, LARGE };
#define FAR (3 * SIDE)

static GLXDrawable drawables[2];
static EGLDisplay device;
static EGLSurface surfaces[2];
static EGLContext egl_context;

static void use(int drawn, int read) {
    if (device) eglMakeCurrent(device, surfaces[drawn], surfaces[read], egl_context);
    else glXMakeContextCurrent(display, drawables[drawn], drawables[read], context);
}

static void open_pbuffers(void) {
    EGLConfig config;
    EGLint count, wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_NONE};
    device = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    eglInitialize(device, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(device, wanted, &config, 1, &count);
    for (int which = SMALL; which <= LARGE; which++) {
        int side = which == SMALL ? SIDE : 4 * SIDE;
        surfaces[which] = eglCreatePbufferSurface(device, config, (EGLint[]){EGL_WIDTH, side, EGL_HEIGHT, side, EGL_NONE});
    }
    egl_context = eglCreateContext(device, config, NULL, NULL);
}

static void show(int at) {
    GLubyte pixel[4] = {7, 7, 7};
    glReadPixels(at, at, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%d %d %d\n", pixel[0], pixel[1], pixel[2]);
}

static void clear(float red, float green, float blue) {
    glClearColor(red, green, blue, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

int main(int count, char **arguments) {
    GLubyte texel[4] = {0};
    if (!strcmp(arguments[1], "egl")) {
        open_pbuffers();
    } else {
        open_window();
        drawables[SMALL] = window;
        drawables[LARGE] = new_window(4 * SIDE);
    }
    use(LARGE, SMALL);
    clear(0, 1, 0);
    show(FAR);

    use(SMALL, LARGE);
    glViewport(0, 0, SIDE, SIDE);
    clear(1, 0, 0);
    show(FAR);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, FAR, FAR, 1, 1, 0);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, texel);
    printf("%d %d %d\n", texel[0], texel[1], texel[2]);
    glWindowPos2i(0, 0);
    glCopyPixels(FAR, FAR, 4, 4, GL_COLOR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glBlitFramebuffer(FAR, FAR, FAR + 4, FAR + 4, 8, 8, 12, 12, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    show(FAR);

    use(SMALL, SMALL);
    show(2), show(6), show(10), show(FAR);
    printf("%d\n", glGetError());
    fflush(stdout);

    use(SMALL, LARGE);
    if (device) glFinish();
    else glXSwapBuffers(display, window);
}
