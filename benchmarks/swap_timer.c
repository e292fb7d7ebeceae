/* Preloaded into a program: lets it draw frames on request, and times each from one buffer swap to the next.
 *
 * On the socket SWAP_CHANNEL it reads a count of frames. After the last of them it writes a pair of doubles for each:
 * the seconds of CPU time and on the clock. It then waits for the next count, and ends when the socket closes.
 * Build with -O2, so that dlsym passes other look-ups on as tail calls, and RTLD_NEXT keeps its meaning. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MOST_FRAMES = 4096 };

typedef struct {
    double cpu, clock;
} Times;
typedef unsigned (*Swap)(void *display, void *surface);

/* Defined by game_clock.c, if that is preloaded too. */
void advance_game_clock(void) __attribute__((weak));

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static Times now(void) { return (Times){seconds(CLOCK_PROCESS_CPUTIME_ID), seconds(CLOCK_MONOTONIC)}; }

static void end_frame(void) {
    static Times frames[MOST_FRAMES], start;
    static int drawn, wanted = 1;
    Times end = now();
    frames[drawn++] = (Times){end.cpu - start.cpu, end.clock - start.clock};
    if (drawn == wanted) {
        int channel = atoi(getenv("SWAP_CHANNEL"));
        if (write(channel, frames, drawn * sizeof *frames) < 0) _exit(0);
        if (TEMP_FAILURE_RETRY(read(channel, &wanted, sizeof wanted)) <= 0 || wanted > MOST_FRAMES) _exit(0);
        drawn = 0;
    }
    if (advance_game_clock) advance_game_clock();
    start = now();
}

/* Under a tracer such as apitrace, one swap can pass through here twice, so only the outermost call counts. */
static unsigned timed(Swap swap, void *display, void *surface) {
    static int depth;
    depth++;
    unsigned result = swap(display, surface);
    if (--depth == 0) end_frame();
    return result;
}

#define LINKED(name)                                                                                                   \
    unsigned name(void *display, void *surface) {                                                                      \
        static Swap swap;                                                                                              \
        if (!swap) swap = dlsym(RTLD_NEXT, #name);                                                                     \
        return timed(swap, display, surface);                                                                          \
    }
LINKED(glXSwapBuffers)
LINKED(eglSwapBuffers)

/* SDL and glretrace load libGL with dlopen, and would bypass the wrappers above. */
static __attribute__((noinline)) int opens_libgl(void *caller) {
    Dl_info info;
    return dladdr(caller, &info) && (strstr(info.dli_fname, "libSDL") || strstr(info.dli_fname, "glretrace"));
}

static Swap found_swap;
static void *(*found_finder)(const char *name);

static unsigned timed_swap(void *display, void *surface) { return timed(found_swap, display, surface); }

static void *finder(const char *name);

static void *wrapped(const char *name, void *function) {
    if (function && strcmp(name, "glXSwapBuffers") == 0) {
        found_swap = function;
        return timed_swap;
    }
    if (function && strcmp(name, "glXGetProcAddressARB") == 0) {
        found_finder = function;
        return finder;
    }
    return function;
}

static void *finder(const char *name) { return wrapped(name, found_finder(name)); }

void *dlsym(void *library, const char *name) {
    static void *(*real)(void *, const char *);
    if (!real) real = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    if (strncmp(name, "glX", 3) != 0 || !opens_libgl(__builtin_return_address(0))) return real(library, name);
    return wrapped(name, real(library, name));
}
