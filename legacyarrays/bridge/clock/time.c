/* Answers the calls that read the time. */
#include "clock.h"

#include <pthread.h>
#include <sys/timeb.h>

/* The header's declaration is put aside. Its types differ between versions of glibc, and it promises the compiler that
 * the first argument is not null, though programs that want only the time zone do pass that. */
#define gettimeofday declared_gettimeofday
#include <sys/time.h>
#undef gettimeofday

/* As in playback/clock.py: a program that reads a standing clock this often is waiting for it to move. */
enum { BUSY_READS = 5000, READS_FOR_A_STEP = 100 };

/* Threads that do not draw cannot move the shared clock, yet their waits must end. So each may be ahead of it. */
static PER_THREAD int64_t own_time;
static PER_THREAD int own_reads;
static PER_THREAD bool last_read_was_virtual;

int64_t nanoseconds(const struct timespec *span) {
    const int64_t most = INT64_C(200) * 365 * 86400; /* more than two centuries would overflow */
    return span->tv_sec < 0 ? 0 : (span->tv_sec < most ? span->tv_sec : most) * SECOND + span->tv_nsec;
}

struct timespec timespec_of(int64_t span) {
    return (struct timespec){.tv_sec = span / SECOND, .tv_nsec = span % SECOND};
}

int64_t real_time(clockid_t clock) {
    struct timespec moment = {0};
    REAL(clock_gettime)(clock, &moment);
    return nanoseconds(&moment);
}

int64_t real_now(void) { return real_time(CLOCK_MONOTONIC); }

/* libstdc++ waits on behalf of its caller, whom we cannot see. The deadline comes from the time that this thread last
 * read, so the wait uses the same clock as that read. */
bool is_virtual_for(const void *caller) {
    if (!is_on()) return false;
    enum caller kind = kind_of(caller);
    return kind == CPP_LIBRARY ? last_read_was_virtual : kind != ON_REAL_TIME;
}

static bool reads_virtual(const void *caller) { return last_read_was_virtual = is_virtual_for(caller); }

bool is_drawing_thread(void) { return legacyarrays_clock.drawing_thread == pthread_self(); }

int64_t legacyarrays_thread_now(void) {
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
    if (!is_drawing_thread()) {
        if (++own_reads > BUSY_READS) move_thread_to(legacyarrays_thread_now() + MILLISECOND);
    } else if (++legacyarrays_clock.reads > BUSY_READS) {
        legacyarrays_clock.now += MILLISECOND;
        legacyarrays_clock.reads = BUSY_READS - READS_FOR_A_STEP;
    } else {
        follow_unseen_waits();
    }
    return origins[kind] + legacyarrays_thread_now();
}

static int kind_of_clock(clockid_t clock) {
    if (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI) return DATE;
    return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID || clock < 0 ? PROCESSOR : UPTIME;
}

int64_t time_until(const void *caller, clockid_t clock, const struct timespec *deadline) {
    int64_t now = is_virtual_for(caller) ? origins[kind_of_clock(clock)] + legacyarrays_thread_now() : real_time(clock);
    return nanoseconds(deadline) > now ? nanoseconds(deadline) - now : 0;
}

static int64_t time_for(const void *caller, clockid_t clock) {
    return reads_virtual(caller) ? read_for_program(kind_of_clock(clock)) : real_time(clock);
}

EXPORT int clock_gettime(clockid_t clock, struct timespec *moment) {
    if (reads_virtual(CALLER)) *moment = timespec_of(read_for_program(kind_of_clock(clock)));
    else if (server_time && kind_of_clock(clock) == UPTIME) *moment = timespec_of(origins[UPTIME] + *server_time);
    else return REAL(clock_gettime)(clock, moment);
    return 0;
}

/* std::chrono::steady_clock::now() and system_clock::now(). They are replaced so that the caller is known: from their
 * own call to clock_gettime, it would always seem to be libstdc++. */
EXPORT int64_t _ZNSt6chrono3_V212steady_clock3nowEv(void) { return time_for(CALLER, CLOCK_MONOTONIC); }
EXPORT int64_t _ZNSt6chrono3_V212system_clock3nowEv(void) { return time_for(CALLER, CLOCK_REALTIME); }

EXPORT int gettimeofday(struct timeval *restrict moment, void *restrict zone) {
    struct timespec date = timespec_of(time_for(CALLER, CLOCK_REALTIME));
    if (moment) *moment = (struct timeval){.tv_sec = date.tv_sec, .tv_usec = date.tv_nsec / 1000};
    return zone ? REAL(gettimeofday)(&(struct timeval){0}, zone) : 0;
}

EXPORT time_t time(time_t *copy) {
    time_t seconds = timespec_of(time_for(CALLER, CLOCK_REALTIME)).tv_sec;
    if (copy) *copy = seconds;
    return seconds;
}

EXPORT int timespec_get(struct timespec *moment, int base) {
    if (base != TIME_UTC) return REAL(timespec_get)(moment, base);
    *moment = timespec_of(time_for(CALLER, CLOCK_REALTIME));
    return base;
}

EXPORT int ftime(struct timeb *moment) {
    struct timespec date = timespec_of(time_for(CALLER, CLOCK_REALTIME));
    *moment = (struct timeb){.time = date.tv_sec, .millitm = (unsigned short)(date.tv_nsec / MILLISECOND)};
    return 0;
}

EXPORT clock_t clock(void) {
    return reads_virtual(CALLER) ? read_for_program(PROCESSOR) / (SECOND / CLOCKS_PER_SEC) : REAL(clock)();
}
