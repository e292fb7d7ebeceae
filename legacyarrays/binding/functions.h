/* The builtin function of a command of the core. It takes the usual arguments itself, and hands any other call, with
 * nothing changed, to a general function in Python. */
#pragma once
#include "arguments.h"
#include "faults.h"

typedef struct {
    PyMethodDef method;
    const la_entry *entry;
    const la_parameter *parameters; /* the entry's, one step nearer */
    int number;
    int by_count[5];          /* for a form like glVertex, the command that takes so many values, or -1 */
    Py_ssize_t count, most;   /* of arguments, without and with a spare one */
    int stride_at;            /* the place of the parameter `stride`, or -1 */
    bool takes_params;        /* its pointer is a few values, as that of glLightfv is */
    char letter;              /* of what lies behind a void pointer that no argument describes */
    int type, size;           /* for a form like glVertexPointerf: its type, and its size if the array has none */
    PyObject *name, *general; /* `general` takes the same arguments */
    PyObject *doc;            /* starts with the signature */
    PyObject *dtype;          /* of an array that it returns */
    PyObject *unanswered;     /* given the last input of a query that has failed, it makes the result */
} la_gl_function;

typedef PyObject *la_form(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords);

PyObject *la_make_function(PyObject *module, PyObject *args, PyObject *keywords);

/* The function's data is the state of a module of its own. Python then shows, names and pickles it as a function. */
static inline const la_gl_function *la_function_of(PyObject *self) { return PyModule_GetState(self); }

la_form la_plain_form;
PyObject *la_call_general(const la_gl_function *function, PyObject *const *given, Py_ssize_t count, PyObject *keywords);

/* Converts one object for each parameter. Where that is null, the value is left as it is. Whatever this returns,
 * la_release_arguments must follow. */
bool la_read_arguments(const la_gl_function *function, PyObject *const *given, la_arguments *arguments);

/* A numpy array of the function's dtype, with a copy of those bytes, which must fill it exactly. */
PyObject *la_new_array(const la_gl_function *function, const la_shape *shape, const void *data, size_t size);

/* Runs a command in the thread's current context, which must exist. False if that has raised an exception. */
static inline bool la_run_command(la_thread_state *thread, int number, const la_value *values, PyObject *const *given,
                                  Py_ssize_t count, int64_t *result) {
    la_core *core = thread->current;
    Py_INCREF((PyObject *)core);
    *result = la_enter(thread, core->ctx, core->ctx->gate.table, number, values);
    bool has_succeeded = la_offer_faults(core, given, count);
    la_free_dropped(thread);
    Py_DECREF((PyObject *)core);
    return has_succeeded;
}
