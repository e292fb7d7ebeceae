#include "absence.h"

static void *(*probes[4])(void);
static Py_ssize_t probe_count = -1;

PyObject *la_ignore_calls(PyObject *module, PyObject *addresses) {
    unsigned long long given[LA_COUNT(probes)] = {0};
    if (!PyArg_ParseTuple(addresses, "|KKKK", given, given + 1, given + 2, given + 3)) return NULL;
    probe_count = PyTuple_Size(addresses);
    for (int at = 0; at < LA_COUNT(probes); at++) probes[at] = (void *(*)(void))(uintptr_t)given[at];
    Py_RETURN_NONE;
}

static bool lacks_context(void) {
    for (Py_ssize_t at = 0; at < probe_count; at++)
        if (probes[at]()) return false;
    return probe_count >= 0;
}

PyObject *la_lacks_context(PyObject *module, PyObject *unused) { return PyBool_FromLong(lacks_context()); }

bool la_is_call_ignored(void) { return lacks_context() && !la_flag(la_python.context_flag); }
