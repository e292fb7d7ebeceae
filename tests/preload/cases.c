/* Small programs for the bridge's tests. The first argument names one. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "window.h"

static void show(int x, int y) {
    GLubyte pixel[4];
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%d %d %d\n", pixel[0], pixel[1], pixel[2]);
}

static void fill(float red, float green, float blue) {
    glColor3f(red, green, blue);
    glRectf(-1, -1, 1, 1);
}

/* Each piece of memory is spoilt as soon as the call that takes it has returned. */
static void reused_memory(void) {
    static const GLfloat whole[8] = {-1, -1, 1, -1, 1, 1, -1, 1};
    GLfloat corners[8], matrix[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}, ambient[4] = {0, 1, 1, 1};
    open_window();
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (int way = 0; way < 3; way++) {
        memcpy(corners, whole, sizeof whole);
        glColor3f(way == 0, way == 1, way == 2);
        if (way == 0) {
            glDrawArrays(GL_QUADS, 0, 4);
        } else if (way == 1) {
            glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 3});
        } else {
            glBegin(GL_QUADS);
            for (int i = 0; i < 4; i++) glArrayElement(i);
            glEnd();
        }
        memset(corners, 0, sizeof corners);
        show(5, 5);
    }
    glMultMatrixf(matrix);
    memset(matrix, 0, sizeof matrix);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, ambient);
    glMaterialfv(GL_FRONT, GL_AMBIENT, ambient);
    memset(ambient, 0, sizeof ambient);
    glEnable(GL_LIGHTING);
    fill(0, 0, 0);
    show(5, 5);
}

/* More calls, arguments and vertices than the queue holds, between two reads. */
static void long_frame(void) {
    open_window();
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor3ub(1, 0, 0);
    for (int i = 0; i < 5 * SIDE * SIDE; i++) {
        glLoadIdentity();
        glOrtho(0, SIDE, 0, SIDE, -1, 1);
        glBegin(GL_POINTS);
        glVertex2f(i % SIDE + 0.5f, i / SIDE % SIDE + 0.5f);
        glEnd();
    }
    glBegin(GL_POINTS);
    for (int i = 0; i < 40 * SIDE * SIDE; i++) {
        glColor3ub(0, 2, i % SIDE / 8);
        glVertex2f(i % SIDE + 0.5f, i / SIDE % SIDE + 0.5f);
    }
    glEnd();
    for (int i = 0; i < SIDE; i++) show(i, i);
}

static void errors(void) {
    GLint kept = 7;
    open_window();
    glEnable(12345);
    glLineWidth(-1);
    printf("first %x\n", glGetError());
    printf("then %x\n", glGetError());
    glGetIntegerv(12345, &kept);
    printf("query %x %d\n", glGetError(), kept);
    glMultiTexCoord2f(GL_TEXTURE0 + 500, 0, 0);
    printf("unit %x\n", glGetError());
    glVertex3fv(NULL);
    printf("vertex %x\n", glGetError());
    glLoadMatrixf(NULL);
    printf("matrix %x\n", glGetError());
    glLightfv(GL_LIGHT0, GL_AMBIENT, NULL);
    printf("light %x\n", glGetError());
    glGetFloatv(GL_LINE_WIDTH, NULL);
    printf("answer %x\n", glGetError());
    glDispatchCompute(1, 1, 1);
    printf("lacking %x\n", glGetError());
}

static void offers(void) {
    const char *names[] = {"glVertexPointerEXT", "glNewObjectBufferATI", "glBindBuffer", "glCreateShader",
                           "glDispatchCompute",  "glMadeUp",             "glXSwapBuffers"};
    open_window();
    const GLubyte *version = glGetString(GL_VERSION);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (glXGetProcAddress((const GLubyte *)names[i])) puts(names[i]);
    printf("%.3s\n", version);
}

static void *draw_in_thread(void *list) {
    GLXContext own = glXCreateContext(display, visual, context, True);
    glXMakeCurrent(display, new_window(SIDE), own);
    for (int i = 0; i < 300; i++) glCallList(*(GLuint *)list);
    show(5, 5);
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, own);
    return NULL;
}

static void *take_over(void *unused) {
    glXMakeCurrent(display, window, context);
    glRectf(-1, -1, 1, 1);
    glXMakeCurrent(display, None, NULL);
    return NULL;
}

static void threads(void) {
    GLuint list = 1;
    pthread_t workers[3];
    open_window();
    glNewList(list, GL_COMPILE);
    fill(0, 1, 0);
    glEndList();
    glFlush();
    for (int i = 0; i < 3; i++) pthread_create(&workers[i], NULL, draw_in_thread, &list);
    for (int i = 0; i < 3; i++) pthread_join(workers[i], NULL);
    glColor3f(1, 0, 1);
    glXMakeCurrent(display, None, NULL);
    pthread_create(workers, NULL, take_over, NULL);
    pthread_join(workers[0], NULL);
    glXMakeCurrent(display, window, context);
    show(5, 5);
}

static void several(void) {
    open_window();
    GLXContext sharing = glXCreateContext(display, visual, context, True);
    GLXContext apart = glXCreateContext(display, visual, NULL, True);
    glBindTexture(GL_TEXTURE_2D, 5);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){10, 20, 30});
    glColor3f(1, 1, 0);
    GLXContext others[] = {sharing, apart};
    for (int i = 0; i < 2; i++) {
        glXMakeCurrent(display, window, others[i]);
        glBindTexture(GL_TEXTURE_2D, 5);
        glEnable(GL_TEXTURE_2D);
        glRectf(-1, -1, 1, 1);
        show(5, 5);
    }
    glXMakeCurrent(display, new_window(2 * SIDE), context);
    glXDestroyContext(display, context);
    glViewport(0, 0, 2 * SIDE, 2 * SIDE);
    glRectf(-1, -1, 1, 1);
    show(SIDE + 5, SIDE + 5);
}

static void versions(void) {
    int asked[][4] = {{2, 1, 0, 1}, {3, 1, 0, 1}, {3, 3, 1, 2}, {4, 5, 0, 2}, {3, 3, 2, 1}}, count;
    open_window();
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, (int[]){GLX_DOUBLEBUFFER, True, GLX_RED_SIZE, 8, None}, &count);
    visual = glXGetVisualFromFBConfig(display, configs[0]);
    window = new_window(SIDE);
    PFNGLXCREATECONTEXTATTRIBSARBPROC create = (void *)glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    for (int i = 0; i < 5; i++) {
        int attributes[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, asked[i][0], GLX_CONTEXT_MINOR_VERSION_ARB, asked[i][1],
                            GLX_CONTEXT_FLAGS_ARB,         asked[i][2], GLX_CONTEXT_PROFILE_MASK_ARB,  asked[i][3], None};
        glXMakeCurrent(display, window, create(display, configs[0], NULL, True, attributes));
        GLint flags;
        glGetIntegerv(GL_CONTEXT_FLAGS, &flags);
        printf("%.8s %d\n", glGetString(GL_VERSION), flags);
    }
    printf("%d\n", glIsShader(((PFNGLCREATESHADERPROC)glXGetProcAddress((const GLubyte *)"glCreateShader"))(GL_VERTEX_SHADER)));
    fflush(stdout);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glXSwapBuffers(display, window);
}

/* As SDL and waffle do it. */
static void opened_by_name(void) {
    void *egl = dlopen("libEGL.so.1", RTLD_NOW), *gl = dlopen("libOpenGL.so.0", RTLD_NOW);
#define FROM(library, name) ((__typeof__(&name))dlsym(library, #name))
    EGLDisplay device = FROM(egl, eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config;
    EGLint count, wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_NONE};
    eglInitialize(device, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(device, wanted, &config, 1, &count);
    EGLSurface surface = eglCreatePbufferSurface(device, config, (EGLint[]){EGL_WIDTH, 8, EGL_HEIGHT, 4, EGL_NONE});
    FROM(egl, eglMakeCurrent)(device, surface, surface, FROM(egl, eglCreateContext)(device, config, NULL, NULL));
    FROM(gl, glColor3f)(1, 1, 0);
    FROM(gl, glRectf)(-1, -1, 1, 1);
    FROM(gl, glFinish)();
    show(2, 2);
    eglTerminate(device);
}

static void x_font(void) {
    GLubyte pixels[SIDE][SIDE];
    open_window();
    glXUseXFont(XLoadFont(display, "fixed"), ' ', 95, 1000 + ' ');
    glClear(GL_COLOR_BUFFER_BIT);
    glWindowPos2i(1, 8);
    for (const char *letter = "Ag?j."; *letter; letter++) glCallList(1000 + *letter);
    glReadPixels(0, 0, SIDE, SIDE, GL_RED, GL_UNSIGNED_BYTE, pixels);
    for (int y = 0; y < SIDE; y++, puts(""))
        for (int x = 0; x < SIDE; x++) putchar(pixels[y][x] ? '#' : '.');
}

static void surroundings(void) {
    struct sigaction interrupt;
    signal(SIGINT, SIG_DFL);
    fesetround(FE_UPWARD);
    open_window();
    feenableexcept(FE_DIVBYZERO | FE_INVALID);
    glScalef(0, 0, 0);
    fill(1, 1, 1);
    glFinish();
    sigaction(SIGINT, NULL, &interrupt);
    printf("%d %d %d %s\n", fegetround() == FE_UPWARD, fegetexcept() == (FE_DIVBYZERO | FE_INVALID),
           interrupt.sa_handler == SIG_DFL, setlocale(LC_CTYPE, NULL));
}

static void animation(void) {
    open_window();
    for (int frame = 1;; frame++) {
        printf("frame %d\n", frame);
        fill(frame / 255.0f, 0, 0);
        glFinish();
        glXSwapBuffers(display, window);
    }
}

static void still(void) {
    open_window();
    glDrawBuffer(GL_FRONT);
    fill(0, 1, 1);
    glFlush();
    pause();
}

static void close_window(void) {
    glXMakeCurrent(display, None, NULL);
    puts("closed");
}

/* The last draw needs a new shader, and still waits when the exit handler lets go of the context. */
static void exit_handler(void) {
    open_window();
    atexit(close_window);
    fill(1, 0, 0);
    glFinish();
    glEnable(GL_FOG);
    glEnable(GL_LIGHTING);
    fill(0, 1, 0);
}

static void strip(int bottom, const GLfloat *left, const GLfloat *right) {
    glBegin(GL_QUAD_STRIP);
    for (int column = 0; column < 4; column++) {
        glVertex2f(column / 2 ? column - 2 : column - 1, bottom);
        glVertex2f(column / 2 ? column - 2 : column - 1, bottom + 1);
        glMaterialfv(GL_FRONT_AND_BACK, GL_EMISSION, column ? right : left);
    }
    glEnd();
}

/* Each half of the window has a material of its own, set between vertices: at once below, and from a list above. */
static void materials(void) {
    static const GLfloat red[4] = {1, 0, 0, 1}, green[4] = {0, 1, 0, 1}, blue[4] = {0, 0, 1, 1}, none[4] = {0};
    GLfloat last[4];
    GLint view[4];
    open_window();
    glGetIntegerv(GL_VIEWPORT, view);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, none);
    glEnable(GL_LIGHTING);
    glShadeModel(GL_FLAT);
    glNewList(1, GL_COMPILE);
    strip(0, blue, red);
    glEndList();
    strip(-1, red, green);
    glGetMaterialfv(GL_BACK, GL_EMISSION, last);
    printf("%g %g %g\n", last[0], last[1], last[2]);
    glCallList(1);
    for (int corner = 0; corner < 4; corner++) show(corner % 2 * (view[2] - 1), corner / 2 * (view[3] - 1));
}

int main(int count, char **arguments) {
#define CASE(name) if (!strcmp(arguments[1], #name)) return name(), 0;
    CASE(reused_memory) CASE(long_frame) CASE(errors) CASE(offers) CASE(threads) CASE(several) CASE(versions)
    CASE(opened_by_name) CASE(x_font) CASE(surroundings) CASE(animation) CASE(still) CASE(exit_handler)
    CASE(materials)
    return 2;
}
