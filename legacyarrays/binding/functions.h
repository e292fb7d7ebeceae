/* The builtin Python function for a core command. It converts common argument types itself, and passes any other call
 * unchanged to `general`, the slower implementation in Python. */
#pragma once
#include "arguments.h"
#include "faults.h"

typedef struct {
    PyMethodDef method;
    const la_entry *entry;
    const la_parameter *parameters; /* entry->parameters, cached to save an indirection */
    int number;
    int by_count[5];          /* for a form like glVertex, the command for each count of values, or -1 */
    Py_ssize_t count, most;   /* the number of arguments, and the most that are accepted */
    int stride_at;            /* the index of the `stride` parameter, or -1 */
    bool takes_params;        /* its pointer is a short vector, as in glLightfv */
    char letter;              /* the element type of a void pointer that has no `type` argument */
    int type, size;           /* for a form like glVertexPointerf: the type and the default size */
    PyObject *name, *general; /* `general` takes the same arguments */
    PyObject *doc;            /* starts with the signature */
    PyObject *dtype;          /* of the array that it returns */
    PyObject *unanswered;     /* called with the pname of a failed query, to make its result */
} la_gl_function;

typedef PyObject *la_form(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords);

PyObject *la_make_function(PyObject *module, PyObject *args, PyObject *keywords);

/* Each function keeps its data as the state of a private module. With a module as `self`, Python prints, names and
 * pickles it as a plain function and not as a method. */
static inline const la_gl_function *la_function_of(PyObject *self) { return PyModule_GetState(self); }

la_form la_plain_form;
PyObject *la_call_general(const la_gl_function *function, PyObject *const *given, Py_ssize_t count, PyObject *keywords);

/* Converts given[i] for each parameter, and skips null entries. Call la_release_arguments afterwards, even if this
 * fails. */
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
