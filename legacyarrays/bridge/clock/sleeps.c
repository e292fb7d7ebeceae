/* The C library's ways to sleep. */
#include "clock.h"

#include <errno.h>
#include <threads.h>
#include <unistd.h>

static bool is_valid(const struct timespec *span) { return span && span->tv_nsec >= 0 && span->tv_nsec < SECOND; }

static int really_sleep(void *unused, int64_t span) {
    struct timespec length = timespec_of(span);
    return span ? REAL(clock_nanosleep)(CLOCK_MONOTONIC, 0, &length, NULL) : 0;
}

/* Returns an error's number, or 0. A signal leaves the rest in `rest`. */
static int sleep_for(const void *caller, int64_t span, struct timespec *rest) {
    int64_t start = real_now();
    int error = wait_for(caller, SLEEP, really_sleep, NULL, span);
    int64_t spent = real_now() - start < span ? real_now() - start : span;
    if (error && is_virtual_for(caller)) move_thread_to(legacyarrays_thread_now() + spent);
    if (error && rest) *rest = timespec_of(span - spent);
    return error;
}

static int with_errno(int error) {
    if (error) errno = error;
    return error ? -1 : 0;
}

EXPORT int nanosleep(const struct timespec *span, struct timespec *rest) {
    if (!is_valid(span) || span->tv_sec < 0) return REAL(nanosleep)(span, rest);
    return with_errno(sleep_for(CALLER, nanoseconds(span), rest));
}

EXPORT int usleep(useconds_t microseconds) { return with_errno(sleep_for(CALLER, microseconds * INT64_C(1000), NULL)); }

EXPORT unsigned sleep(unsigned seconds) {
    struct timespec rest = {0};
    sleep_for(CALLER, seconds * SECOND, &rest);
    return (unsigned)rest.tv_sec;
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *moment, struct timespec *rest) {
    if (!is_valid(moment) || moment->tv_sec < 0) return REAL(clock_nanosleep)(clock, flags, moment, rest);
    if (flags & TIMER_ABSTIME) return sleep_for(CALLER, time_until(CALLER, clock, moment), NULL);
    return sleep_for(CALLER, nanoseconds(moment), rest);
}

EXPORT int thrd_sleep(const struct timespec *span, struct timespec *rest) {
    if (!is_valid(span) || span->tv_sec < 0) return REAL(thrd_sleep)(span, rest);
    return sleep_for(CALLER, nanoseconds(span), rest) ? -1 : 0;
}
