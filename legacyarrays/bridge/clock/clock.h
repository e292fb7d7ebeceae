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
/* With this model, reading a thread-local variable never allocates. That matters when the clock is read inside an
 * allocator or a signal handler. */
#define PER_THREAD __attribute__((tls_model("initial-exec"))) _Thread_local

/* REAL(name) is the C library's own function. The linker gathers every use into one table, which start.c fills in at
 * load time. A later dlsym could hang: it takes the loader's lock, which is held while a library's constructor waits
 * for a thread. */
struct real_function {
    const char *name;
    _Atomic(void *) address;
};
void *find_real(struct real_function *function);
#define REAL(name)                                                                                                     \
    ({                                                                                                                 \
        static struct real_function real __attribute__((section("real_functions"), used, aligned(16))) = {#name};      \
        (__typeof__(&name))(real.address ? (void *)real.address : find_real(&real));                                   \
    })

#define SECOND INT64_C(1000000000)
#define MILLISECOND INT64_C(1000000)
#define FOREVER INT64_C(-1)

/* playback/clock.py works on the same memory, and describes each field. */
struct virtual_clock {
    _Atomic int64_t now, frame_end, reads, turns, idle_at, late_turns, patience, round, shows_pointer;
    _Atomic uint64_t drawing_thread;
    void (*_Atomic on_idle)(int64_t round);
};
extern struct virtual_clock legacyarrays_clock;

/* start.c */
enum { DATE, UPTIME, PROCESSOR, KINDS };
extern int64_t origins[KINDS];
extern const _Atomic int64_t *server_time;
extern bool is_python; /* the program is, and counts the turns of its event loop itself */
bool is_on(void);

/* callers.c */
enum caller { PROGRAM, TOOLKIT, TCL, CPP_LIBRARY, ON_REAL_TIME };
enum caller kind_of(const void *address);
bool may_use_gl(void);
/* The library in which the caller would have found that function. It may have been opened privately, or be a wheel's
 * own copy, so RTLD_NEXT would miss it. */
void *library_for(const void *caller, const char *function, const char *usual_name);

/* time.c */
bool is_virtual_for(const void *caller);
bool is_drawing_thread(void);
int64_t real_time(clockid_t clock);
int64_t real_now(void);
/* This thread's virtual time, and the way to move it. */
EXPORT int64_t legacyarrays_thread_now(void);
void move_thread_to(int64_t moment);
/* The time that is left until a deadline, which that caller has worked out from the time that it reads. */
int64_t time_until(const void *caller, clockid_t clock, const struct timespec *deadline);
int64_t nanoseconds(const struct timespec *span);
struct timespec timespec_of(int64_t span);

/* unseen_waits.c */
void follow_unseen_waits(void);
void note_seen_wait(void);

/* activity.c */
void prepare_activity(void);
/* Says that this thread waits for that long, or with 0 that it has woken. */
void set_sleeping(int64_t span);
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
bool may_report_idle(void);
bool should_settle(void);
void count_turn(void);

/* polls.c */
int wait_for_event_on(int source, int64_t span);
