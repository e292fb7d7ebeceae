/* Lets the threads that C code has started call Python. */
#define _GNU_SOURCE
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "bridge.h"
#include "interpreter.h"

enum { PATIENCE_SECONDS = 2 };

static pthread_key_t thread_state;
static _Thread_local bool has_kept_state;
static _Atomic bool follows_threads;

static struct {
    pthread_mutex_t mutex;
    pthread_cond_t finished;
    struct timespec deadline;
    bool is_waiting;
} probe = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

/* Python calls this once there is a legacy context, or frames are being counted. Until then, a thread that C code has
 * started enters Python only to create a context. */
EXPORT void legacyarrays_follow_threads(void) { follows_threads = true; }

static void *take_lock_once(void *unused) {
    PYTHON(void, PyGILState_Release, int)(PYTHON(int, PyGILState_Ensure, void)());
    pthread_mutex_lock(&probe.mutex);
    probe.is_waiting = false;
    pthread_cond_broadcast(&probe.finished);
    pthread_mutex_unlock(&probe.mutex);
    return NULL;
}

/* An extension may hold the GIL while it waits for this thread, and taking the GIL here would then hang. Python offers
 * no timeout for that, so a helper thread tries it first, and this one waits for the helper with a timeout. */
static bool lock_comes_free(void) {
    if (is_embedded || (has_kept_state && PYTHON(int, PyGILState_Check, void)())) return true;
    pthread_mutex_lock(&probe.mutex);
    pthread_t thread;
    if (!probe.is_waiting && !pthread_create(&thread, NULL, take_lock_once, NULL)) {
        pthread_detach(thread);
        probe.is_waiting = true;
        clock_gettime(CLOCK_REALTIME, &probe.deadline);
        probe.deadline.tv_sec += PATIENCE_SECONDS;
    }
    struct timespec deadline = probe.deadline;
    while (probe.is_waiting && !pthread_cond_timedwait(&probe.finished, &probe.mutex, &deadline)) continue;
    bool is_free = !probe.is_waiting;
    pthread_mutex_unlock(&probe.mutex);
    return is_free;
}

static void tell_of_held_lock(void) {
    static _Atomic int times;
    if (!times++)
        fputs("legacyarrays: a thread's OpenGL goes straight to the driver while another thread keeps Python's lock. "
              "The extension should release that lock (the GIL) when it waits\n",
              stderr);
}

static void leave_thread(void *state) {
    routed = NULL;
    if (!PYTHON(int, Py_IsInitialized, void)() || !lock_comes_free()) return;
    PYTHON(void, PyEval_RestoreThread, void *)(state);
    PYTHON(void, PyGILState_Release, int)(1);
}

/* Keys are destroyed in the order in which they were made. This one is made before Python starts, so that Python still
 * knows the thread when leave_thread runs. */
void prepare_threads(void) { pthread_key_create(&thread_state, leave_thread); }

/* Gives this thread a Python thread state that lasts. Otherwise each call would get a fresh one, and the current
 * context, which is thread-local in Python, would be lost between calls. */
static void keep_state(void) {
    PYTHON(int, PyGILState_Ensure, void)();
    void *state = PYTHON(void *, PyEval_SaveThread, void)();
    has_kept_state = true;
    /* In a program that is Python, a key made now would be destroyed after Python has forgotten the thread. */
    if (is_embedded) pthread_setspecific(thread_state, state);
    else if (__cxa_thread_atexit_impl) __cxa_thread_atexit_impl(leave_thread, state, &thread_state);
}

bool enter_thread(const char *hook) {
    if (!has_kept_state && PYTHON(void *, PyGILState_GetThisThreadState, void)()) return true;
    bool is_followed = is_embedded || follows_threads || hook[0] == 'O';
    if (!is_followed && !(strstr(hook, "Create") && strstr(hook, "Context"))) return false;
    if (!lock_comes_free()) {
        tell_of_held_lock();
        return false;
    }
    if (is_followed && !has_kept_state) keep_state();
    return true;
}
