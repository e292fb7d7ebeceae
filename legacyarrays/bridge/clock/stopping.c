/* Tells a thread of Python's of a signal that would end the program, wherever the program is at that moment. */
#include "clock.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

static int listener;
static pid_t owner;

static void tell_listener(int number) {
    int error = errno;
    unsigned char byte = (unsigned char)number;
    /* A forked child has no such thread. */
    if (getpid() != owner || write(listener, &byte, 1) != 1) {
        signal(number, SIG_DFL);
        raise(number);
    }
    errno = error;
}

/* The signal's number is written to that pipe, unless the program has its own use for the signal. */
EXPORT void legacyarrays_catch_signal(int number, int pipe) {
    struct sigaction before, action = {.sa_handler = tell_listener, .sa_flags = SA_RESTART};
    listener = pipe;
    owner = getpid();
    if (!sigaction(number, NULL, &before) && before.sa_handler == SIG_DFL) sigaction(number, &action, NULL);
}
