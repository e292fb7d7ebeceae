/* Starts Python inside the program when it first makes a context, and hands it the window system's calls. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <wchar.h>

#include "bridge.h"

#define PYTHON(result, name, ...) ((result(*)(__VA_ARGS__))dlsym(python, #name))

typedef uintptr_t (*hook_handler)(const char *name, const uintptr_t *arguments);

static void *python;
static hook_handler handle_hook;
static la_function handle_exit;
static pid_t owner;
static pthread_key_t thread_state;
static _Thread_local bool in_hook; /* so a call of the window system comes from the layer or the driver */

EXPORT void legacyarrays_serve(hook_handler on_hook, la_function on_exit) {
    handle_hook = on_hook;
    handle_exit = on_exit;
}

static void at_exit(void) {
    if (getpid() != owner || in_hook) return;
    fesetenv(FE_DFL_ENV);
    handle_exit();
}

/* glibc's exit() runs a thread's destructors before all else, so this is set while the driver is still whole. */
extern int __cxa_thread_atexit_impl(void (*)(void *), void *, void *) __attribute__((weak));
static _Thread_local int exiting, watches_exit;

static void note_exit(void *unused) { exiting = 1; }

EXPORT int legacyarrays_exiting(void) { return exiting; }

static void leave_thread(void *state) {
    routed = NULL;
    PYTHON(void, PyEval_RestoreThread, void *)(state);
    PYTHON(void, PyGILState_Release, int)(1);
}

/* A thread without a lasting state would make one for each call, and lose its current context with it. */
static void enter_thread(void) {
    if (!watches_exit && __cxa_thread_atexit_impl && syscall(SYS_gettid) == getpid())
        __cxa_thread_atexit_impl(note_exit, NULL, &owner);
    watches_exit = 1;
    if (PYTHON(void *, PyGILState_GetThisThreadState, void)()) return;
    PYTHON(int, PyGILState_Ensure, void)();
    pthread_setspecific(thread_state, PYTHON(void *, PyEval_SaveThread, void)());
}

static void start_python(void) {
    const char *library = getenv("LEGACYARRAYS_LIBPYTHON"), *executable = getenv("LEGACYARRAYS_PYTHON");
    if (!library || !executable || dlsym(RTLD_DEFAULT, "Py_IsInitialized")) {
        fprintf(stderr, "legacyarrays: this process %s, so its OpenGL goes straight to the driver\n",
                library && executable ? "has a Python of its own" : "has lost the launcher's environment");
        return;
    }
    if (!(python = dlopen(library, RTLD_NOW | RTLD_GLOBAL))) {
        fprintf(stderr, "legacyarrays: cannot load Python: %s\n", dlerror());
        exit(1);
    }
    /* Made before Python's own key, so that Python still knows the thread in leave_thread. */
    pthread_key_create(&thread_state, leave_thread);

    /* Python changes both of these, and they are the program's. */
    char *locale = strdup(setlocale(LC_CTYPE, NULL));
    struct sigaction interrupt;
    sigaction(SIGINT, NULL, &interrupt);

    setlocale(LC_CTYPE, "");
    PYTHON(void, Py_SetProgramName, wchar_t *)
    (PYTHON(wchar_t *, Py_DecodeLocale, const char *, size_t *)(executable, 0));
    PYTHON(void, Py_InitializeEx, int)(0);
    if (PYTHON(int, PyRun_SimpleString, const char *)("import os, sys\n"
                                                      "root = os.environ['LEGACYARRAYS_ROOT']\n"
                                                      "if root not in sys.path: sys.path.insert(0, root)\n"
                                                      "from legacyarrays.preload import embedded\n"
                                                      "embedded.start()\n"))
        exit(1);
    PYTHON(void *, PyEval_SaveThread, void)();

    sigaction(SIGINT, &interrupt, NULL);
    setlocale(LC_CTYPE, locale);
    free(locale);
    owner = getpid();
    atexit(at_exit);
}

uintptr_t hook(const char *name, const uintptr_t a[6]) {
    typedef uintptr_t word;
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!in_hook) {
        /* Programs choose their own rounding and traps, and Python needs the default ones. */
        fenv_t environment;
        fegetenv(&environment);
        fesetenv(FE_DFL_ENV);
        in_hook = true;
        pthread_once(&once, start_python);
        if (python) enter_thread();
        word result = python ? handle_hook(name, a) : 0;
        in_hook = false;
        fesetenv(&environment);
        if (python) return result;
    }
    return ((word(*)(word, word, word, word, word, word))driver_function(name))(a[0], a[1], a[2], a[3], a[4], a[5]);
}

static int by_name(const void *name, const void *row) { return strcmp(name, ((const struct export *)row)->name); }

static la_function find(const char *name, const char *finder) {
    la_function (*ask_driver)(const char *) = (la_function(*)(const char *))legacyarrays_driver(finder);
    if (!name || !ask_driver) return NULL;
    if (in_hook) return ask_driver(name);
    if (strncmp(name, "gl", 2) || name[2] == 'X') {
        const struct export *hooked = bsearch(name, hooks, hook_count, sizeof *hooks, by_name);
        la_function real = ask_driver(name);
        return real && hooked ? hooked->function : real;
    }
    const struct export *command = bsearch(name, commands, command_count, sizeof *commands, by_name);
    /* With none of the layer's contexts current, the function may be meant for a core context. */
    if (routed && !(command && command->offered)) return NULL;
    return command ? command->function : ask_driver(name);
}

EXPORT la_function glXGetProcAddress(const char *name) { return find(name, "glXGetProcAddressARB"); }
EXPORT la_function glXGetProcAddressARB(const char *name) { return find(name, "glXGetProcAddressARB"); }
EXPORT la_function eglGetProcAddress(const char *name) { return find(name, "eglGetProcAddress"); }
