/* A 32x32 GLX window with a legacy context. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glx.h>
#include <stdio.h>

#define SIDE 32

static Display *display;
static XVisualInfo *visual;
static Window window;
static GLXContext context;

static Window new_window(int side) {
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window made = XCreateWindow(display, root, 0, 0, side, side, 0, visual->depth, InputOutput, visual->visual,
                                CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, made);
    return made;
}

static void open_window(void) {
    XInitThreads();
    display = XOpenDisplay(NULL);
    visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, None});
    window = new_window(SIDE);
    context = glXCreateContext(display, visual, NULL, True);
    glXMakeCurrent(display, window, context);
}
