/* The C library's ways to wait for another thread. A deadline on the virtual clock is turned into a real one. */
#include "clock.h"

#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <sys/eventfd.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <threads.h>
#include <unistd.h>

struct wait {
    bool is_virtual;
    int64_t end;
    struct timespec real_deadline;
};

/* Starts a timed wait. Returns the deadline in real time, to be passed to the C library. */
static const struct timespec *begin(struct wait *wait, const void *caller, clockid_t clock,
                                    const struct timespec *deadline) {
    *wait = (struct wait){0};
    if (!is_on() || !deadline || deadline->tv_nsec < 0 || deadline->tv_nsec >= SECOND) return deadline;
    int64_t span = time_until(caller, clock, deadline);
    set_sleeping(span);
    if (!(wait->is_virtual = is_virtual_for(caller))) return deadline;
    wait->end = legacyarrays_thread_now() + span;
    wait->real_deadline = timespec_of(real_time(clock) + span);
    return &wait->real_deadline;
}

static void end(const struct wait *wait, bool has_run_out) {
    set_sleeping(0);
    if (wait->is_virtual && has_run_out) move_thread_to(wait->end);
}

/* A condition variable or timer does not say which clock it uses. No machine has been up for twenty years, so a larger
 * time must be a date. */
static clockid_t likely_clock(const struct timespec *deadline) {
    return deadline->tv_sec > INT64_C(20) * 365 * 86400 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}

static const struct timespec *as_date(struct timespec *date, clockid_t clock, const struct timespec *deadline) {
    if (!deadline || clock == CLOCK_REALTIME) return deadline;
    *date = timespec_of(nanoseconds(deadline) - real_time(clock) + real_time(CLOCK_REALTIME));
    return date;
}

#define LIST(...) __VA_ARGS__
#define TIMED(name, parameters, arguments, clock, has_run_out)                                                         \
    EXPORT int name(LIST parameters, const struct timespec *deadline) {                                                \
        struct wait wait;                                                                                              \
        int result = REAL(name)(LIST arguments, begin(&wait, CALLER, clock, deadline));                                \
        end(&wait, has_run_out);                                                                                       \
        return result;                                                                                                 \
    }
/* glibc has the forms that name their clock only since 2.31. On an older one, a program that looks for them still finds
 * these, so they fall back on the form that takes a date. */
#define TIMED_BY_CLOCK(by_date, name, parameters, arguments, has_run_out)                                              \
    EXPORT int name(LIST parameters, clockid_t clock, const struct timespec *deadline) {                               \
        struct wait wait;                                                                                              \
        struct timespec date;                                                                                          \
        __typeof__(&name) by_clock = REAL(name);                                                                       \
        deadline = begin(&wait, CALLER, clock, deadline);                                                              \
        int result = by_clock ? by_clock(LIST arguments, clock, deadline)                                              \
                              : REAL(by_date)(LIST arguments, as_date(&date, clock, deadline));                        \
        end(&wait, has_run_out);                                                                                       \
        return result;                                                                                                 \
    }
#define TIMED_PAIR(by_date, by_clock, parameters, arguments, has_run_out)                                              \
    TIMED(by_date, parameters, arguments, CLOCK_REALTIME, has_run_out)                                                 \
    TIMED_BY_CLOCK(by_date, by_clock, parameters, arguments, has_run_out)

// clang-format off
TIMED_PAIR(sem_timedwait, sem_clockwait, (sem_t *semaphore), (semaphore), result && errno == ETIMEDOUT)
TIMED_PAIR(pthread_mutex_timedlock, pthread_mutex_clocklock, (pthread_mutex_t *mutex), (mutex), result == ETIMEDOUT)
TIMED_PAIR(pthread_rwlock_timedrdlock, pthread_rwlock_clockrdlock, (pthread_rwlock_t *lock), (lock), result == ETIMEDOUT)
TIMED_PAIR(pthread_rwlock_timedwrlock, pthread_rwlock_clockwrlock, (pthread_rwlock_t *lock), (lock), result == ETIMEDOUT)
TIMED_PAIR(pthread_timedjoin_np, pthread_clockjoin_np, (pthread_t thread, void **value), (thread, value),
           result == ETIMEDOUT)
TIMED_BY_CLOCK(pthread_cond_timedwait, pthread_cond_clockwait, (pthread_cond_t *condition, pthread_mutex_t *mutex),
               (condition, mutex), result == ETIMEDOUT)
TIMED(cnd_timedwait, (cnd_t *condition, mtx_t *mutex), (condition, mutex), CLOCK_REALTIME, result == thrd_timedout)
TIMED(mtx_timedlock, (mtx_t *mutex), (mutex), CLOCK_REALTIME, result == thrd_timedout)
// clang-format on

/* C++'s futures, and the locks of Qt and GLib, ask the kernel themselves. Arguments that a call lacks are not used. */
EXPORT long syscall(long number, ...) {
    enum { WORDS = 6, OPERATION = 1, LIMIT = 3 };
    long words[WORDS];
    va_list list;
    va_start(list, number);
    for (int at = 0; at < WORDS; at++) words[at] = va_arg(list, long);
    va_end(list);
    int operation = number == SYS_futex && words[LIMIT] ? (int)words[OPERATION] & FUTEX_CMD_MASK : -1;
    const struct timespec *limit = (const struct timespec *)words[LIMIT];
    struct wait wait = {0};
    if (operation == FUTEX_WAIT_BITSET) {
        clockid_t clock = words[OPERATION] & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
        words[LIMIT] = (long)begin(&wait, CALLER, clock, limit);
    } else if (operation == FUTEX_WAIT) {
        set_sleeping(nanoseconds(limit));
        wait = (struct wait){is_virtual_for(CALLER), legacyarrays_thread_now() + nanoseconds(limit)};
    }
    long result = REAL(syscall)(number, words[0], words[1], words[2], words[3], words[4], words[5]);
    if (operation == FUTEX_WAIT_BITSET || operation == FUTEX_WAIT) end(&wait, result && errno == ETIMEDOUT);
    return result;
}

EXPORT int timerfd_settime(int timer, int flags, const struct itimerspec *setting, struct itimerspec *before) {
    if (!setting || !(flags & TFD_TIMER_ABSTIME) || !nanoseconds(&setting->it_value) || !is_virtual_for(CALLER))
        return REAL(timerfd_settime)(timer, flags, setting, before);
    /* A span of 0 would turn the timer off. */
    int64_t span = time_until(CALLER, likely_clock(&setting->it_value), &setting->it_value) + 1;
    return REAL(timerfd_settime)(timer, 0, &(struct itimerspec){setting->it_interval, timespec_of(span)}, before);
}

/* Tk's event loop waits on a condition variable, which a thread of Tcl's signals when the X connection has events. The
 * virtual clock waits in short slices, and a signal between two slices would be lost. So signals are also counted in an
 * eventfd, and the wait is made on that. */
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
    if (condition == tk_condition) eventfd_write(tk_counter, 1);
    return REAL(pthread_cond_broadcast)(condition);
}

EXPORT int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
    if (legacyarrays_clock.on_idle && is_tk_loop(CALLER)) return wait_as_tk(condition, mutex, FOREVER);
    return REAL(pthread_cond_wait)(condition, mutex);
}

EXPORT int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
    int64_t span = is_tk_loop(CALLER) ? time_until(CALLER, likely_clock(deadline), deadline) : 0;
    if (span) return wait_as_tk(condition, mutex, span);
    struct wait wait;
    int result = REAL(pthread_cond_timedwait)(condition, mutex, begin(&wait, CALLER, likely_clock(deadline), deadline));
    end(&wait, result == ETIMEDOUT);
    return result;
}
