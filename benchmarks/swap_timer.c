/* Preloaded into a program: prints its frames a second, after a warm-up, and ends it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { WARM_UP_FRAMES = 20, SECONDS = 1 };

static void count_frame(void) {
    static int frames;
    static double start;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = clock.tv_sec + clock.tv_nsec * 1e-9;
    if (++frames <= WARM_UP_FRAMES) start = now;
    if (now - start >= SECONDS) {
        dprintf(1, "\n%f\n", (frames - WARM_UP_FRAMES) / (now - start));
        _exit(0);
    }
}

#define COUNTED(name)                                                                                                  \
    unsigned name(void *display, void *surface) {                                                                      \
        static unsigned (*swap)(void *, void *);                                                                       \
        if (!swap) swap = dlsym(RTLD_NEXT, #name);                                                                     \
        count_frame();                                                                                                 \
        return swap(display, surface);                                                                                 \
    }
COUNTED(glXSwapBuffers)
COUNTED(eglSwapBuffers)
