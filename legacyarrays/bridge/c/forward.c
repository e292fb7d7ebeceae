/* Hands the hooks, which are the window system's calls that the layer takes over, to Python. */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "bridge.h"
#include "interpreter.h"

_Thread_local bool in_hook;
static void *_Atomic handle_hook, *handle_fault;

/* Both are Python's callables, which the caller keeps alive. */
EXPORT void legacyarrays_serve(void *on_hook, void *on_fault) {
    handle_fault = on_fault;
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
        bool has_python = handle_hook && PYTHON(int, Py_IsInitialized, void)();
        if (has_python) watch_for_exit();
        bool is_served = has_python && enter_thread(name);
        word result = is_served ? call_python(name, a) : 0;
        in_hook = false;
        fesetenv(&environment);
        if (is_served) return result;
        /* The real OSMesa must not get the layer's handles. */
        if (has_python && name[0] == 'O') return 0;
        if (!has_python || strstr(name, "Current") || strstr(name, "ReleaseThread")) routed = NULL;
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

/* A Python finalizer may call OSMesa while Python shuts down, or inside another hook. Such a call is dropped, since the
 * real OSMesa would crash on a handle that the layer has made. */
uintptr_t osmesa_hook(const char *name, const uintptr_t a[6]) {
    return handle_hook && (in_hook || !PYTHON(int, Py_IsInitialized, void)()) ? 0 : hook(name, a);
}

/* The layer's OSMesa contexts are EGL's underneath. */
EXPORT la_function OSMesaGetProcAddress(const char *name) {
    if (!name || name[0] != 'O') return find(name, "eglGetProcAddress");
    const struct export *hooked = bsearch(name, hooks, hook_count, sizeof *hooks, by_name);
    return hooked ? hooked->function : NULL;
}
