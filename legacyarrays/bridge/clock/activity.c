/* Sees whether anything is under way that could still wake the thread that draws. */
#include "clock.h"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

_Atomic int x_socket = -1;
static _Atomic pid_t x_server;
static _Atomic int sleepers;
static PER_THREAD bool is_sleeper;
static pthread_key_t thread_end;
static bool is_prepared;

/* A thread may be cancelled in its sleep. */
static void wake(void *unused) { set_sleeping(0); }

static void forget_other_threads(void) { sleepers = is_sleeper; }

void prepare_activity(void) {
    is_prepared = !pthread_key_create(&thread_end, wake);
    pthread_atfork(NULL, NULL, forget_other_threads);
}

/* The audio threads of SDL, OpenAL and PulseAudio sleep and wake all the time, but never wake the drawing thread. */
static bool is_sound_thread(void) {
    char name[16] = "";
    prctl(PR_GET_NAME, name);
    return strstr(name, "SDLAudio") || strstr(name, "alsoft") || strstr(name, "threaded-ml");
}

void set_sleeping(int64_t span) {
    /* A thread in a short sleep may soon have work for the drawing thread. One in a long sleep is taken to be idle,
     * like the spare threads of a pool. */
    bool is_sleeping = span > 0 && span < 10 * SECOND;
    if (is_sleeping == is_sleeper || (is_sleeping && (!is_prepared || !is_on() || is_sound_thread()))) return;
    if (is_sleeping) pthread_setspecific(thread_end, &is_sleeper);
    is_sleeper = is_sleeping;
    sleepers += is_sleeping ? 1 : -1;
}

void note_x_socket(int socket) {
    struct ucred peer;
    socklen_t size = sizeof peer;
    if (socket == x_socket) return;
    x_socket = socket;
    if (!getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size)) x_server = peer.pid;
}

/* Whether the kernel has that thread running, ready to run, or waiting for a disk. Writing to a socket makes its reader
 * ready at once, so a request that has been sent always shows here. */
static bool is_running(pid_t process, long thread) {
    char path[64], line[128];
    snprintf(path, sizeof path, "/proc/%d/task/%ld/stat", process, thread);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    ssize_t length = read(file, line, sizeof line - 1);
    close(file);
    line[length > 0 ? length : 0] = 0;
    const char *name_end = strrchr(line, ')');
    return name_end && name_end[1] && (name_end[2] == 'R' || name_end[2] == 'D');
}

static bool server_is_running(void) { return x_server && is_running(x_server, x_server); }

static bool threads_are_running(void) {
    DIR *threads = opendir("/proc/self/task");
    if (!threads) return false;
    pid_t process = getpid();
    long own = syscall(SYS_gettid);
    bool found = false;
    for (struct dirent *each; !found && (each = readdir(threads));) {
        long thread = strtol(each->d_name, NULL, 10);
        found = thread && thread != own && is_running(process, thread);
    }
    closedir(threads);
    return found;
}

/* Each is checked twice, since the server may hand work to a thread that has just been checked, or the reverse. */
static bool is_quiet(void) {
    return !server_is_running() && !threads_are_running() && !server_is_running() && !threads_are_running();
}

static bool has_running_child(void) {
    siginfo_t child = {0};
    return !waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) && !child.si_pid;
}

bool nothing_will_happen(void) { return is_quiet() && sleepers == is_sleeper && !has_running_child(); }

/* Lets the X server, and the threads that read from it, finish what they have been given. */
void legacyarrays_settle(void) {
    const int64_t server_patience = 2 * SECOND, thread_patience = SECOND / 4, start = real_now();
    const struct timespec pause = timespec_of(MILLISECOND / 10);
    /* If a thread was still busy at the last timeout, it may always be. Do not wait for threads again until they have
     * been seen to rest. */
    static _Atomic bool is_restless;
    bool was_quiet;
    while (!(was_quiet = is_quiet())) {
        int64_t patience = server_is_running() ? server_patience : is_restless ? 0 : thread_patience;
        if (real_now() - start > patience) break;
        REAL(nanosleep)(&pause, NULL);
    }
    is_restless = !was_quiet;
}
