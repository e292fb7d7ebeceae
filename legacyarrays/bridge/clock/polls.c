/* The C library's ways to wait for files, which is how toolkits wait for their timers. */
#include "clock.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <sys/un.h>
#include <unistd.h>

/* What one of the polled files tells about the kind of wait. */
enum sign { NO_SIGN = 0, OF_EVENT_LOOP = 1, OF_REAL_TIMER = 2 };

/* A wait is an event loop's if it watches an X connection, or if a toolkit watches the eventfd by which other threads
 * wake it. A running timerfd counts real time, so a wait on one must not be skipped. */
static enum sign sign_of(const void *caller, int file) {
    char path[32], target[32] = "";
    struct sockaddr_un peer = {0};
    socklen_t size = sizeof peer;
    struct itimerspec timer;
    if (!getpeername(file, (struct sockaddr *)&peer, &size)) {
        bool is_x =
            peer.sun_family == AF_UNIX && memmem(peer.sun_path, sizeof peer.sun_path, ".X11-unix", strlen(".X11-unix"));
        if (is_x) note_x_socket(file);
        return is_x ? OF_EVENT_LOOP : NO_SIGN;
    }
    if (!timerfd_gettime(file, &timer)) return nanoseconds(&timer.it_value) ? OF_REAL_TIMER : NO_SIGN;
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    bool is_counter = readlink(path, target, sizeof target - 1) > 0 && strstr(target, "[eventfd]");
    return is_counter && kind_of(caller) == TOOLKIT ? OF_EVENT_LOOP : NO_SIGN;
}

static bool may_be_event_loop(const void *caller) {
    return is_virtual_for(caller) && (is_drawing_thread() || may_report_idle());
}

static int64_t span_of(const struct timespec *limit) { return limit ? nanoseconds(limit) : FOREVER; }
static int64_t span_of_milliseconds(int limit) { return limit < 0 ? FOREVER : limit * MILLISECOND; }

struct poll_call {
    struct pollfd *files;
    nfds_t count;
    const sigset_t *signals;
};

static int really_poll(void *arguments, int64_t span) {
    struct poll_call *call = arguments;
    struct timespec limit = timespec_of(span);
    return REAL(ppoll)(call->files, call->count, span == FOREVER ? NULL : &limit, call->signals);
}

static int poll_for(const void *caller, struct poll_call call, int64_t span) {
    int signs = NO_SIGN, error = errno;
    for (nfds_t at = may_be_event_loop(caller) ? call.count : 0; at--;)
        if (call.files[at].events & POLLIN) signs |= sign_of(caller, call.files[at].fd);
    errno = error;
    enum wait_kind kind = signs == OF_EVENT_LOOP ? FOR_EVENTS : call.count ? FOR_OTHERS : SLEEP;
    return wait_for(caller, kind, really_poll, &call, span);
}

int wait_for_event_on(int source, int64_t span) {
    struct pollfd file = {.fd = source, .events = POLLIN};
    return wait_for_events(really_poll, &(struct poll_call){&file, 1}, span);
}

EXPORT int poll(struct pollfd *files, nfds_t count, int limit) {
    return poll_for(CALLER, (struct poll_call){files, count}, span_of_milliseconds(limit));
}

EXPORT int ppoll(struct pollfd *files, nfds_t count, const struct timespec *limit, const sigset_t *signals) {
    return poll_for(CALLER, (struct poll_call){files, count, signals}, span_of(limit));
}

/* What the two above become under _FORTIFY_SOURCE. */
EXPORT int __poll_chk(struct pollfd *files, nfds_t count, int limit, size_t size) {
    return poll_for(CALLER, (struct poll_call){files, count}, span_of_milliseconds(limit));
}

EXPORT int __ppoll_chk(struct pollfd *files, nfds_t count, const struct timespec *limit, const sigset_t *signals,
                       size_t size) {
    return poll_for(CALLER, (struct poll_call){files, count, signals}, span_of(limit));
}

enum { SETS = 3 };

struct select_call {
    int count;
    fd_set *sets[SETS];
    const sigset_t *signals;
    fd_set asked[SETS]; /* each wait empties the sets */
};

static size_t set_size(int count) { return ((size_t)count + NFDBITS - 1) / NFDBITS * sizeof(fd_mask); }

static int really_select(void *arguments, int64_t span) {
    struct select_call *call = arguments;
    struct timespec limit = timespec_of(span);
    for (int at = 0; at < SETS && call->count <= FD_SETSIZE; at++)
        if (call->sets[at]) memcpy(call->sets[at], &call->asked[at], set_size(call->count));
    fd_set **sets = call->sets;
    return REAL(pselect)(call->count, sets[0], sets[1], sets[2], span == FOREVER ? NULL : &limit, call->signals);
}

static int select_for(const void *caller, struct select_call *call, int64_t span) {
    if (call->count > FD_SETSIZE) return wait_for(caller, FOR_OTHERS, really_select, call, span);
    enum wait_kind kind = SLEEP;
    for (int at = 0; at < SETS && call->count; at++) {
        if (!call->sets[at]) continue;
        memcpy(&call->asked[at], call->sets[at], set_size(call->count));
        kind = FOR_OTHERS;
    }
    int signs = NO_SIGN, error = errno;
    for (int file = may_be_event_loop(caller) ? call->count : 0; file--;)
        if (FD_ISSET(file, &call->asked[0])) signs |= sign_of(caller, file);
    errno = error;
    return wait_for(caller, signs == OF_EVENT_LOOP ? FOR_EVENTS : kind, really_select, call, span);
}

EXPORT int select(int count, fd_set *restrict reads, fd_set *restrict writes, fd_set *restrict faults,
                  struct timeval *restrict limit) {
    if (count < 0 || (limit && (limit->tv_sec < 0 || limit->tv_usec < 0)))
        return REAL(select)(count, reads, writes, faults, limit);
    int64_t span = limit ? nanoseconds(&(struct timespec){limit->tv_sec, limit->tv_usec * 1000}) : FOREVER;
    int64_t start = real_now();
    int result = select_for(CALLER, &(struct select_call){count, {reads, writes, faults}}, span);
    /* Linux leaves the time that is left, and programs count on that after a signal. */
    int64_t spent = result < 0 || !is_virtual_for(CALLER) ? real_now() - start : 0;
    struct timespec rest = timespec_of(result && span > spent ? span - spent : 0);
    if (limit) *limit = (struct timeval){.tv_sec = rest.tv_sec, .tv_usec = rest.tv_nsec / 1000};
    return result;
}

EXPORT int pselect(int count, fd_set *restrict reads, fd_set *restrict writes, fd_set *restrict faults,
                   const struct timespec *restrict limit, const sigset_t *restrict signals) {
    if (count < 0) return REAL(pselect)(count, reads, writes, faults, limit, signals);
    return select_for(CALLER, &(struct select_call){count, {reads, writes, faults}, signals}, span_of(limit));
}

struct epoll_call {
    int set;
    struct epoll_event *events;
    int most;
    const sigset_t *signals;
};

static int really_epoll(void *arguments, int64_t span) {
    struct epoll_call *call = arguments;
    int limit = span == FOREVER ? -1 : (int)(span / MILLISECOND);
    return REAL(epoll_pwait)(call->set, call->events, call->most, limit, call->signals);
}

EXPORT int epoll_wait(int set, struct epoll_event *events, int most, int limit) {
    struct epoll_call call = {set, events, most};
    return wait_for(CALLER, FOR_OTHERS, really_epoll, &call, span_of_milliseconds(limit));
}

EXPORT int epoll_pwait(int set, struct epoll_event *events, int most, int limit, const sigset_t *signals) {
    struct epoll_call call = {set, events, most, signals};
    return wait_for(CALLER, FOR_OTHERS, really_epoll, &call, span_of_milliseconds(limit));
}
