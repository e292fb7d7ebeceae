/* Starts Python in a program that has none, and keeps it in step with the program's exit. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <wchar.h>

#include "bridge.h"
#include "interpreter.h"

void *python = RTLD_DEFAULT;
bool is_embedded;

static la_function handle_exit;
static pid_t owner;

EXPORT void legacyarrays_call_at_exit(la_function on_exit) { handle_exit = on_exit; }

static void at_exit(void) {
    if (!handle_exit || getpid() != owner || in_hook) return;
    fesetenv(FE_DFL_ENV);
    handle_exit();
}

/* glibc's exit() runs a thread's destructors first, so `exiting` is set before any handler tears the driver down. */
static _Thread_local int exiting, watches_exit;

static void note_exit(void *unused) { exiting = 1; }

EXPORT int legacyarrays_exiting(void) { return exiting; }

void watch_for_exit(void) {
    if (!watches_exit && __cxa_thread_atexit_impl && syscall(SYS_gettid) == getpid())
        __cxa_thread_atexit_impl(note_exit, NULL, &owner);
    watches_exit = 1;
}

/* The program is a Python that has not loaded the layer, as happens under `python -I`. Running our sitecustomize.py
 * loads it, or says why that cannot be done. */
static void join_own_python(void) {
    int lock = PYTHON(int, PyGILState_Ensure, void)();
    PYTHON(int, PyRun_SimpleString, const char *)
    ("exec('''import os\n"
     "__file__ = os.path.join(os.environ['LEGACYARRAYS_STARTUP'], 'sitecustomize.py')\n"
     "with open(__file__) as source: exec(source.read())\n"
     "''', {'__name__': 'first_context'})\n");
    PYTHON(void, PyGILState_Release, int)(lock);
}

void start_python(void) {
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
    prepare_threads();

    /* Starting Python changes the locale and the handler of SIGINT. They belong to the program, so put them back. */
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
