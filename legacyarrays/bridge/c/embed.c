/* Hands the window system's calls to Python, which it starts at the first context unless the program is Python. */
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

static void *python = RTLD_DEFAULT; /* where Python's functions are found */
static bool is_embedded;            /* the bridge has started it */
static void *_Atomic handle_hook, *handle_fault;
static la_function handle_exit;
static pid_t owner;
static pthread_key_t thread_state;
static _Thread_local bool in_hook; /* so a call of the window system comes from the layer or the driver */

/* The first two are Python's callables, which the caller keeps alive. */
EXPORT void legacyarrays_serve(void *on_hook, void *on_fault, la_function on_exit) {
    handle_fault = on_fault;
    handle_exit = on_exit;
    handle_hook = on_hook;
}

static int raise_now(void *exception) {
    void *type = PYTHON(void *, PyObject_Type, void *)(exception);
    PYTHON(void, PyErr_SetObject, void *, void *)(type, exception);
    PYTHON(void, Py_DecRef, void *)(type);
    PYTHON(void, Py_DecRef, void *)(exception);
    return -1;
}

/* C code can take no exception, so Python's main thread gets it at its next line. */
EXPORT void legacyarrays_raise_later(void *exception) {
    PYTHON(void, Py_IncRef, void *)(exception);
    PYTHON(int, Py_AddPendingCall, int (*)(void *), void *)(raise_now, exception);
}

static void pass_on_fault(void) {
    void *parts[3];
    PYTHON(void, PyErr_Fetch, void **, void **, void **)(parts, parts + 1, parts + 2);
    PYTHON(void, PyErr_NormalizeException, void **, void **, void **)(parts, parts + 1, parts + 2);
    if (parts[2]) PYTHON(int, PyException_SetTraceback, void *, void *)(parts[1], parts[2]);
    void *result = PYTHON(void *, PyObject_CallFunctionObjArgs, void *, ...)(handle_fault, parts[1], NULL);
    PYTHON(void, Py_DecRef, void *)(result);
    for (int at = 0; at < 3; at++) PYTHON(void, Py_DecRef, void *)(parts[at]);
}

static uintptr_t call_python(const char *name, const uintptr_t a[6]) {
    typedef unsigned long long wide;
    int lock = PYTHON(int, PyGILState_Ensure, void)();
    /* A toolkit may destroy its window while an exception is on its way. */
    void *raised[3];
    PYTHON(void, PyErr_Fetch, void **, void **, void **)(raised, raised + 1, raised + 2);
    void *result = PYTHON(void *, PyObject_CallFunction, void *, const char *, ...)(
        handle_hook, "sKKKKKK", name, (wide)a[0], (wide)a[1], (wide)a[2], (wide)a[3], (wide)a[4], (wide)a[5]);
    uintptr_t word = result ? (uintptr_t)PYTHON(wide, PyLong_AsUnsignedLongLongMask, void *)(result) : 0;
    if (!result) pass_on_fault();
    PYTHON(void, Py_DecRef, void *)(result);
    PYTHON(void, PyErr_Restore, void *, void *, void *)(raised[0], raised[1], raised[2]);
    PYTHON(void, PyGILState_Release, int)(lock);
    return word;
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
    if (!PYTHON(int, Py_IsInitialized, void)()) return;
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
    void *state = PYTHON(void *, PyEval_SaveThread, void)();
    /* In a program that is Python, a key made now would be destroyed after Python has forgotten the thread. */
    if (is_embedded) pthread_setspecific(thread_state, state);
    else if (__cxa_thread_atexit_impl) __cxa_thread_atexit_impl(leave_thread, state, &owner);
}

/* A Python that has not loaded the layer, as under -I. That file loads it, or says why it cannot. */
static void join_own_python(void) {
    int lock = PYTHON(int, PyGILState_Ensure, void)();
    PYTHON(int, PyRun_SimpleString, const char *)
    ("exec('''import os\n"
     "__file__ = os.path.join(os.environ['LEGACYARRAYS_STARTUP'], 'sitecustomize.py')\n"
     "with open(__file__) as source: exec(source.read())\n"
     "''', {'__name__': 'first_context'})\n");
    PYTHON(void, PyGILState_Release, int)(lock);
}

static void start_python(void) {
    const char *library = getenv("LEGACYARRAYS_LIBPYTHON"), *executable = getenv("LEGACYARRAYS_PYTHON");
    int (*has_started)(void) = PYTHON(int, Py_IsInitialized, void);
    if (executable && has_started && has_started()) {
        join_own_python();
        return;
    }
    if (!library || !executable || has_started) {
        fprintf(stderr, "legacyarrays: this process's OpenGL goes straight to the driver, since %s\n",
                !executable   ? "it has lost the launcher's environment. Pass on the LEGACYARRAYS_ variables"
                : has_started ? "it has a Python of its own. Run Python scripts directly"
                              : "the launcher's Python has no shared library. Install that (Debian: libpython3.x)");
        return;
    }
    if (!(python = dlopen(library, RTLD_NOW | RTLD_GLOBAL))) {
        fprintf(stderr, "legacyarrays: cannot load Python: %s\n", dlerror());
        exit(1);
    }
    is_embedded = true;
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
        if (!handle_hook || is_embedded) pthread_once(&once, start_python);
        bool is_served = handle_hook && PYTHON(int, Py_IsInitialized, void)();
        if (is_served) enter_thread();
        word result = is_served ? call_python(name, a) : 0;
        in_hook = false;
        fesetenv(&environment);
        if (is_served) return result;
        routed = NULL;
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

/* Finalizers call OSMesa as Python ends, or inside another hook. The real one must never get the layer's handles. */
uintptr_t osmesa_hook(const char *name, const uintptr_t a[6]) {
    return handle_hook && (in_hook || !PYTHON(int, Py_IsInitialized, void)()) ? 0 : hook(name, a);
}

/* The layer's OSMesa contexts are EGL's underneath. */
EXPORT la_function OSMesaGetProcAddress(const char *name) {
    if (!name || name[0] != 'O') return find(name, "eglGetProcAddress");
    const struct export *hooked = bsearch(name, hooks, hook_count, sizeof *hooks, by_name);
    return hooked ? hooked->function : NULL;
}
