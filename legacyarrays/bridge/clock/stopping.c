/* Catches a signal that would end the program, and passes it to a Python thread, which saves the recording. Python's
 * own handlers would not run while the program is busy in C. */
#include "clock.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

/* Python's thread may never get its lock. The signal then ends the program after this many seconds. */
enum { PATIENCE = 5 };

static int listener;
static pid_t owner;
static timer_t timers[NSIG];
static _Atomic bool has_told, is_saving;

static void tell_listener(int number, siginfo_t *details, void *unused) {
    int error = errno;
    unsigned char byte = (unsigned char)number;
    bool is_late = details->si_code == SI_TIMER && !is_saving;
    /* A forked child has no such thread. */
    if (is_late || getpid() != owner || (!has_told && write(listener, &byte, 1) != 1)) {
        signal(number, SIG_DFL);
        raise(number);
    } else if (!has_told) {
        has_told = true;
        timer_settime(timers[number], 0, &(struct itimerspec){.it_value.tv_sec = PATIENCE}, NULL);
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

EXPORT void legacyarrays_begin_saving(void) { is_saving = true; }
