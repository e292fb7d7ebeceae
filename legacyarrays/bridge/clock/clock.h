/* Puts C code on the virtual clock, by standing in for the C library's functions. Times are in nanoseconds. */
#pragma once
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE /* which would define some of those functions in the headers */
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#define EXPORT __attribute__((visibility("default")))
#define CALLER __builtin_return_address(0)

/* The C library's own function of that name. It is sought late, since a hook may be called before any constructor. */
#define REAL(name)                                                                                                     \
    ({                                                                                                                 \
        static _Atomic(void *) found;                                                                                  \
        if (!found) found = dlsym(RTLD_NEXT, #name);                                                                   \
        (__typeof__(&name))(void *)found;                                                                              \
    })

#define SECOND INT64_C(1000000000)
#define MILLISECOND INT64_C(1000000)
#define FOREVER INT64_C(-1)

/* playback/clock.py works on the same memory, and describes each field. */
struct virtual_clock {
    _Atomic int64_t now, frame_end, reads, turns, idle_at, late_turns, patience, shows_pointer;
    _Atomic uint64_t drawing_thread;
    void (*_Atomic on_idle)(void);
};
extern struct virtual_clock legacyarrays_clock;

/* time.c */
extern bool has_own_python; /* which counts the turns of the event loop itself */
bool is_virtual_for(const void *caller);
bool is_drawing_thread(void);
int64_t real_now(void);
/* This thread's virtual time, and the way to move it. */
int64_t thread_now(void);
void move_thread_to(int64_t moment);
/* The time that is left until a deadline on that clock. */
int64_t time_until(clockid_t clock, const struct timespec *deadline);
struct timespec real_deadline(clockid_t clock, int64_t span);
int64_t nanoseconds(const struct timespec *span);
struct timespec timespec_of(int64_t span);

/* callers.c */
enum caller { PROGRAM = 1, ON_REAL_TIME, TCL };
enum caller kind_of(const void *address);
bool may_use_gl(void);

/* activity.c */
extern _Atomic int sleepers; /* threads that are in a wait with a time limit, but for the one that draws */
extern _Atomic int x_socket; /* the connection that was last asked for events, or -1 */
void note_x_socket(int socket);
bool nothing_will_happen(void);
EXPORT void legacyarrays_settle(void);

/* waiting.c */
enum wait_kind { SLEEP, FOR_EVENTS, FOR_OTHERS };
/* Waits in real time, for that long at most. It returns 0 if the time runs out. */
typedef int (*real_wait)(void *call, int64_t span);
int wait_for(const void *caller, enum wait_kind kind, real_wait wait, void *call, int64_t span);
int wait_for_events(real_wait wait, void *call, int64_t span);
void count_turn(void);

/* polls.c */
int wait_for_event_on(int source, int64_t span);
