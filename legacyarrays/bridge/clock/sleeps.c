/* The C library's ways to sleep, and to wait for another thread until a deadline. */
#include "clock.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/eventfd.h>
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
    if (error && is_virtual_for(caller)) move_thread_to(thread_now() + spent);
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

/* The deadline was worked out from whichever time the caller reads. */
static int64_t span_for(const void *caller, clockid_t clock, const struct timespec *deadline) {
    if (is_virtual_for(caller)) return time_until(clock, deadline);
    struct timespec now = real_deadline(clock, 0);
    return nanoseconds(deadline) > nanoseconds(&now) ? nanoseconds(deadline) - nanoseconds(&now) : 0;
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *moment, struct timespec *rest) {
    if (!is_valid(moment) || moment->tv_sec < 0) return REAL(clock_nanosleep)(clock, flags, moment, rest);
    if (flags & TIMER_ABSTIME) return sleep_for(CALLER, span_for(CALLER, clock, moment), NULL);
    return sleep_for(CALLER, nanoseconds(moment), rest);
}

struct timed {
    enum { CONDITION, SEMAPHORE, MUTEX } kind;
    void *object;
    pthread_mutex_t *mutex;
    clockid_t clock;
    bool names_clock;
    int error;
};

/* Without a version, old C libraries give the condition variables of 2002. */
static void *condition_function(_Atomic(void *) *found, const char *name) {
    if (!*found) *found = dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2");
    if (!*found) *found = dlsym(RTLD_NEXT, name);
    return *found;
}

static int wait_until(struct timed *call, const struct timespec *deadline) {
    static _Atomic(void *) found;
    if (call->kind == MUTEX && call->names_clock)
        return REAL(pthread_mutex_clocklock)(call->object, call->clock, deadline);
    if (call->kind == MUTEX) return REAL(pthread_mutex_timedlock)(call->object, deadline);
    if (call->kind == SEMAPHORE && call->names_clock)
        return REAL(sem_clockwait)(call->object, call->clock, deadline) ? errno : 0;
    if (call->kind == SEMAPHORE) return REAL(sem_timedwait)(call->object, deadline) ? errno : 0;
    if (call->names_clock) return REAL(pthread_cond_clockwait)(call->object, call->mutex, call->clock, deadline);
    __typeof__(&pthread_cond_timedwait) real = condition_function(&found, "pthread_cond_timedwait");
    return real(call->object, call->mutex, deadline);
}

static int really_wait(void *timed, int64_t span) {
    struct timed *call = timed;
    struct timespec deadline = real_deadline(call->clock, span);
    call->error = wait_until(call, &deadline);
    return call->error != ETIMEDOUT;
}

static int timed_wait(const void *caller, struct timed call, const struct timespec *deadline) {
    if (is_valid(deadline) && is_virtual_for(caller)) {
        wait_for(caller, FOR_OTHERS, really_wait, &call, time_until(call.clock, deadline));
        return call.error;
    }
    bool is_sleeper = !is_drawing_thread();
    sleepers += is_sleeper;
    int error = wait_until(&call, deadline);
    sleepers -= is_sleeper;
    return error;
}

/* Tk's event loop waits on a condition, which a thread of Tcl's signals when the X connection has events. A wait on a
 * condition cannot be split without losing signals, so they are passed through a counter. */
static _Atomic(pthread_cond_t *) tk_condition;
static int tk_counter = -1;

static bool is_tk_loop(const void *caller) {
    if (x_socket < 0 || !is_drawing_thread() || !is_virtual_for(caller) || kind_of(caller) != TCL) return false;
    if (tk_counter < 0) tk_counter = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    return tk_counter >= 0;
}

static int wait_as_tk(pthread_cond_t *condition, pthread_mutex_t *mutex, int64_t span) {
    tk_condition = condition;
    pthread_mutex_unlock(mutex);
    int is_woken = wait_for_event_on(tk_counter, span);
    pthread_mutex_lock(mutex);
    tk_condition = NULL;
    eventfd_t signals;
    return !eventfd_read(tk_counter, &signals) || is_woken ? 0 : ETIMEDOUT;
}

EXPORT int pthread_cond_broadcast(pthread_cond_t *condition) {
    static _Atomic(void *) found;
    if (condition == tk_condition) eventfd_write(tk_counter, 1);
    __typeof__(&pthread_cond_broadcast) real = condition_function(&found, "pthread_cond_broadcast");
    return real(condition);
}

EXPORT int pthread_cond_wait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex) {
    static _Atomic(void *) found;
    if (legacyarrays_clock.on_idle && is_tk_loop(CALLER)) return wait_as_tk(condition, mutex, FOREVER);
    __typeof__(&pthread_cond_wait) real = condition_function(&found, "pthread_cond_wait");
    return real(condition, mutex);
}

EXPORT int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                                  const struct timespec *restrict deadline) {
    /* A condition does not say which clock it has, but no machine has been up for as long as from 1970 to 1990. */
    clockid_t clock = deadline->tv_sec > INT64_C(20) * 365 * 86400 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    int64_t span = is_tk_loop(CALLER) ? time_until(clock, deadline) : 0;
    if (span) return wait_as_tk(condition, mutex, span);
    return timed_wait(CALLER, (struct timed){CONDITION, condition, mutex, clock}, deadline);
}

EXPORT int pthread_cond_clockwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex, clockid_t clock,
                                  const struct timespec *restrict deadline) {
    return timed_wait(CALLER, (struct timed){CONDITION, condition, mutex, clock, true}, deadline);
}

EXPORT int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict deadline) {
    return with_errno(timed_wait(CALLER, (struct timed){SEMAPHORE, semaphore, NULL, CLOCK_REALTIME}, deadline));
}

EXPORT int sem_clockwait(sem_t *restrict semaphore, clockid_t clock, const struct timespec *restrict deadline) {
    return with_errno(timed_wait(CALLER, (struct timed){SEMAPHORE, semaphore, NULL, clock, true}, deadline));
}

EXPORT int pthread_mutex_timedlock(pthread_mutex_t *restrict mutex, const struct timespec *restrict deadline) {
    return timed_wait(CALLER, (struct timed){MUTEX, mutex, NULL, CLOCK_REALTIME}, deadline);
}

EXPORT int pthread_mutex_clocklock(pthread_mutex_t *restrict mutex, clockid_t clock,
                                   const struct timespec *restrict deadline) {
    return timed_wait(CALLER, (struct timed){MUTEX, mutex, NULL, clock, true}, deadline);
}
