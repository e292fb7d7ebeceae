/* Starts the clock, and answers the calls that read it. */
#include "clock.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timeb.h>
#include <unistd.h>

/* As in playback/clock.py: a program that reads a standing clock this often is waiting for it to move. */
enum { BUSY_READS = 5000, READS_FOR_A_STEP = 100 };
enum { DATE, UPTIME, PROCESSOR, KINDS };
enum mode { UNDECIDED, OFF, ON };

EXPORT struct virtual_clock legacyarrays_clock = {.idle_at = 60 * SECOND};

/* What each kind reads at the start, as in playback/repeatable.py. */
static int64_t origins[KINDS] = {836222400 * SECOND, 100 * SECOND, SECOND};
static _Atomic(enum mode) mode;
bool has_own_python;
/* In the private X server of a run with input: the time stamp for events, which toolkits/x_input.py writes. */
static const _Atomic int64_t *server_time;
/* Threads that do not draw cannot move the shared clock, yet their waits must end. So each may be ahead of it. */
static _Thread_local int64_t own_time __attribute__((tls_model("initial-exec")));
static _Thread_local int own_reads __attribute__((tls_model("initial-exec")));

int64_t nanoseconds(const struct timespec *span) {
    const int64_t most = INT64_C(200) * 365 * 86400; /* more than two centuries would overflow */
    return span->tv_sec < 0 ? 0 : (span->tv_sec < most ? span->tv_sec : most) * SECOND + span->tv_nsec;
}

struct timespec timespec_of(int64_t span) {
    return (struct timespec){.tv_sec = span / SECOND, .tv_nsec = span % SECOND};
}

/* An allocator may read the time as it starts, and dlsym would call that allocator. */
static int (*real_clock_gettime)(clockid_t, struct timespec *);

static int read_real(clockid_t clock, struct timespec *moment) {
    return real_clock_gettime ? real_clock_gettime(clock, moment) : (int)syscall(SYS_clock_gettime, clock, moment);
}

static int64_t real_time(clockid_t clock) {
    struct timespec moment = {0};
    read_real(clock, &moment);
    return nanoseconds(&moment);
}

int64_t real_now(void) { return real_time(CLOCK_MONOTONIC); }

struct timespec real_deadline(clockid_t clock, int64_t span) {
    return timespec_of(real_time(clock) + span);
}

static void follow_file(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return;
    void *memory = mmap(NULL, sizeof *server_time, PROT_READ, MAP_SHARED, file, 0);
    close(file);
    if (memory != MAP_FAILED) server_time = memory;
}

/* A run also starts shells and tools, which keep the real time. Python turns the clock on itself. */
static void decide(void) {
    enum mode expected = UNDECIDED;
    if (!atomic_compare_exchange_strong(&mode, &expected, OFF)) return;
    const char *path = getenv("LEGACYARRAYS_SERVER_TIME");
    if (path) follow_file(path);
    if (!path && may_use_gl()) mode = ON;
}

static void forget_other_threads(void) { sleepers = 0; }

__attribute__((constructor)) static void prepare(void) {
    decide();
    legacyarrays_clock.drawing_thread = pthread_self();
    real_clock_gettime = REAL(clock_gettime);
    pthread_atfork(NULL, NULL, forget_other_threads);
    /* A launched program's output goes to a file, and a crash would lose what is still in the buffer. */
    if (mode == ON && getenv("LEGACYARRAYS_INPUT_TIME")) setvbuf(stdout, NULL, _IOLBF, 0);
}

/* `is_late` says that the program may have read the real time already, so the clock must go on from there. */
EXPORT void legacyarrays_start_clock(bool is_late) {
    has_own_python = !is_late;
    if (mode == ON) return;
    const clockid_t clocks[KINDS] = {CLOCK_REALTIME, CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID};
    for (int kind = 0; is_late && kind < KINDS; kind++) origins[kind] = real_time(clocks[kind]);
    mode = ON;
}

bool is_virtual_for(const void *caller) {
    if (mode == UNDECIDED) decide();
    return mode == ON && kind_of(caller) != ON_REAL_TIME;
}

bool is_drawing_thread(void) { return legacyarrays_clock.drawing_thread == pthread_self(); }

int64_t thread_now(void) {
    int64_t shared = legacyarrays_clock.now;
    return is_drawing_thread() || shared > own_time ? shared : own_time;
}

void move_thread_to(int64_t moment) {
    if (!is_drawing_thread()) {
        own_time = moment;
        own_reads = 0;
    } else if (moment > legacyarrays_clock.now) {
        legacyarrays_clock.now = moment;
        legacyarrays_clock.reads = 0;
    }
}

static int64_t read_for_program(int kind) {
    if (!is_drawing_thread() && ++own_reads > BUSY_READS) move_thread_to(thread_now() + MILLISECOND);
    if (is_drawing_thread() && ++legacyarrays_clock.reads > BUSY_READS) {
        legacyarrays_clock.now += MILLISECOND;
        legacyarrays_clock.reads = BUSY_READS - READS_FOR_A_STEP;
    }
    return origins[kind] + thread_now();
}

static int kind_of_clock(clockid_t clock) {
    if (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI) return DATE;
    return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID || clock < 0 ? PROCESSOR : UPTIME;
}

int64_t time_until(clockid_t clock, const struct timespec *deadline) {
    int64_t left = nanoseconds(deadline) - origins[kind_of_clock(clock)] - thread_now();
    return left > 0 ? left : 0;
}

EXPORT int clock_gettime(clockid_t clock, struct timespec *moment) {
    if (is_virtual_for(CALLER)) *moment = timespec_of(read_for_program(kind_of_clock(clock)));
    else if (server_time && kind_of_clock(clock) == UPTIME) *moment = timespec_of(origins[UPTIME] + *server_time);
    else return read_real(clock, moment);
    return 0;
}

static struct timespec date_for(const void *caller) {
    return timespec_of(is_virtual_for(caller) ? read_for_program(DATE) : real_time(CLOCK_REALTIME));
}

EXPORT int gettimeofday(struct timeval *restrict moment, void *restrict zone) {
    /* The header promises that it is not null, but programs that want only the zone do pass that. */
    struct timeval *volatile wanted = moment;
    struct timespec date = date_for(CALLER);
    if (wanted) *wanted = (struct timeval){.tv_sec = date.tv_sec, .tv_usec = date.tv_nsec / 1000};
    return zone ? (int)syscall(SYS_gettimeofday, NULL, zone) : 0;
}

EXPORT time_t time(time_t *copy) {
    time_t seconds = date_for(CALLER).tv_sec;
    if (copy) *copy = seconds;
    return seconds;
}

EXPORT int timespec_get(struct timespec *moment, int base) {
    if (base != TIME_UTC) return REAL(timespec_get)(moment, base);
    *moment = date_for(CALLER);
    return base;
}

EXPORT int ftime(struct timeb *moment) {
    struct timespec date = date_for(CALLER);
    *moment = (struct timeb){.time = date.tv_sec, .millitm = (unsigned short)(date.tv_nsec / MILLISECOND)};
    return 0;
}

EXPORT clock_t clock(void) {
    return is_virtual_for(CALLER) ? read_for_program(PROCESSOR) / (SECOND / CLOCKS_PER_SEC) : REAL(clock)();
}
