/* board.py on plain Xlib. It never sleeps, and with "polls" it never waits for an event either. */
#include <GL/glx.h>
#include <X11/keysym.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static int width = 120, height = 80, typed, square_x = 10, square_y = 10;

static void handle(XEvent *event) {
    const char *names[] = {"", "left", "middle", "right"};
    XButtonEvent *click = &event->xbutton;
    char text[8];
    KeySym symbol;
    if (event->type == KeyPress || event->type == KeyRelease) {
        int length = XLookupString(&event->xkey, text, sizeof text, &symbol, NULL);
        if (symbol == XK_Left) puts(event->type == KeyPress ? "down left" : "up left");
        if (length && event->type == KeyPress) printf("text %c\n", *text), typed++;
    } else if (event->type == ButtonPress && click->button > 3) {
        printf("scroll %d\n", click->button == 4 ? 1 : -1);
    } else if ((event->type == ButtonPress || event->type == ButtonRelease) && click->button <= 3) {
        printf("%s %s %d %d\n", event->type == ButtonPress ? "press" : "release", names[click->button], click->x, click->y);
        square_x = click->x, square_y = click->y;
    } else if (event->type == MotionNotify) {
        printf("drag %d %d\n", square_x = event->xmotion.x, square_y = event->xmotion.y);
    } else if (event->type == ConfigureNotify) {
        width = event->xconfigure.width, height = event->xconfigure.height;
    }
}

int main(int count, char **words) {
    int animates = strcmp(words[count - 1], "still"), polls = count > 1 && !strcmp(words[1], "polls");
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone),
        .event_mask = KeyPressMask | KeyReleaseMask | ButtonPressMask | ButtonReleaseMask | ButtonMotionMask | StructureNotifyMask,
    };
    Window window = XCreateWindow(display, DefaultRootWindow(display), 20, 30, width, height, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWEventMask, &attributes);
    XMapWindow(display, window);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));
    for (XEvent event;;) {
        while (XPending(display)) XNextEvent(display, &event), handle(&event);
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        int milliseconds = animates ? now.tv_sec % 50 * 1000 + now.tv_nsec / 1000000 : 0;
        glViewport(0, 0, width, height);
        glLoadIdentity();
        glOrtho(0, width, height, 0, -1, 1);
        glClearColor(0, 0, 0.2f * typed, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        glColor3f(1, 0, 0);
        glRecti(square_x, square_y, square_x + 4, square_y + 4);
        glColor3ub(milliseconds % 256, 255, milliseconds / 256);
        glRecti(0, height - 4, width, height);
        glXSwapBuffers(display, window);
        while (!animates && polls && !XPending(display)) continue;
        if (!animates) XPeekEvent(display, &event);
    }
}
