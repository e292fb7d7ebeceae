/* Catches a signal that would end the program, and passes it to a Python thread, which saves the recording. Python's
 * own handlers would not run while the program is busy in C. */
#include "clock.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* The program may keep Python's lock for ever, before the saving begins or in the middle of it. So the signal ends the
 * program once the saving has given no sign of life for this many seconds. */
enum { PATIENCE = 5 };

static int listener;
static pid_t owner;
static timer_t timers[NSIG];
static _Atomic bool has_told, is_saving;

static void tell_listener(int number, siginfo_t *details, void *unused) {
    int error = errno;
    unsigned char byte = (unsigned char)number;
    bool is_late = details->si_code == SI_TIMER && !atomic_exchange(&is_saving, false);
    /* A forked child has no such thread. */
    if (is_late || getpid() != owner || (!has_told && write(listener, &byte, 1) != 1)) {
        signal(number, SIG_DFL);
        raise(number);
    } else if (!has_told) {
        has_told = true;
        struct timespec patience = {.tv_sec = PATIENCE};
        timer_settime(timers[number], 0, &(struct itimerspec){.it_interval = patience, .it_value = patience}, NULL);
    }
    errno = error;
}

/* The signal's number is written to that pipe, unless the program has its own use for the signal. */
EXPORT void legacyarrays_catch_signal(int number, int pipe) {
    struct sigaction before, action = {.sa_sigaction = tell_listener, .sa_flags = SA_RESTART | SA_SIGINFO};
    struct sigevent again = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = number};
    listener = pipe;
    owner = getpid();
    if (!sigaction(number, NULL, &before) && before.sa_handler == SIG_DFL &&
        !timer_create(CLOCK_MONOTONIC, &again, &timers[number]))
        sigaction(number, &action, NULL);
}

EXPORT void legacyarrays_still_saving(void) { is_saving = true; }
