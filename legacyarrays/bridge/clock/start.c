/* Decides whether this process is on the virtual clock. */
#include "clock.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

EXPORT struct virtual_clock legacyarrays_clock = {.idle_at = 60 * SECOND, .patience = 10 * SECOND};

/* What each kind of clock reads at the start, as in playback/repeatable.py. */
int64_t origins[KINDS] = {836222400 * SECOND, 100 * SECOND, SECOND};
/* Set only inside the private X server of a run with input. It points at the time stamp for events, which
 * toolkits/x_input.py writes. */
const _Atomic int64_t *server_time;
bool is_python;
static _Atomic enum { UNDECIDED, OFF, ON } mode;

extern struct real_function __start_real_functions[], __stop_real_functions[];

void *find_real(struct real_function *function) {
    /* Unless asked for this version, old glibc gives the obsolete form of its condition variables. */
    void *found = strstr(function->name, "pthread_cond_") ? dlvsym(RTLD_NEXT, function->name, "GLIBC_2.3.2") : NULL;
    if (!found) found = dlsym(RTLD_NEXT, function->name);
    function->address = found;
    return found;
}

static void follow_file(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return;
    void *memory = mmap(NULL, sizeof *server_time, PROT_READ, MAP_SHARED, file, 0);
    close(file);
    if (memory != MAP_FAILED) server_time = memory;
}

/* A run also starts shells and tools, which keep the real time. Python turns the clock on itself.
 * Another library's constructor may ask before this one's has run. */
bool is_on(void) {
    if (mode == UNDECIDED) {
        mode = OFF;
        const char *path = getenv("LEGACYARRAYS_SERVER_TIME");
        if (path) follow_file(path);
        if (!path && may_use_gl()) mode = ON;
    }
    return mode == ON;
}

/* The child of a program that draws is a helper, such as a watchdog, whose sleeps must not be skipped. */
static void start_afresh(void) {
    if (legacyarrays_clock.frame_end) legacyarrays_clock.on_idle = NULL;
    legacyarrays_clock.frame_end = 0;
}

__attribute__((constructor)) static void prepare(void) {
    for (struct real_function *each = __start_real_functions; each != __stop_real_functions; each++) find_real(each);
    dlerror();
    legacyarrays_clock.drawing_thread = pthread_self();
    prepare_activity();
    pthread_atfork(NULL, NULL, start_afresh);
    /* A launched program's output goes to a file, and a crash would lose what is still in the buffer. */
    if (is_on() && getenv("LEGACYARRAYS_INPUT_TIME")) setvbuf(stdout, NULL, _IOLBF, 0);
}

/* `is_late` says that the program may have read the real time already, so the clock must go on from there. */
EXPORT void legacyarrays_start_clock(bool is_late, bool is_python_program) {
    is_python = is_python_program;
    if (mode == ON) return;
    const clockid_t clocks[KINDS] = {CLOCK_REALTIME, CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID};
    for (int kind = 0; is_late && kind < KINDS; kind++) origins[kind] = real_time(clocks[kind]);
    mode = ON;
}
