/* A context's pending GL error, and the exceptions that callbacks leave behind. */
#pragma once
#include "core_type.h"

/* Returns the pending GLError, or None. */
PyObject *la_pending_error(la_core *core);
void la_forget_error(la_core *core);
/* Records the error unless one is already pending, as OpenGL does. Returns false, with an exception, if `error` is not
 * a GLError. */
bool la_note_error(la_core *core, PyObject *error, const char *call);

/* Returns the current exception, and clears it. */
PyObject *la_take_exception(void);
/* Raises the exception and steals the reference. Returns null. */
PyObject *la_raise(PyObject *exception);
/* Raises the exception that has interrupted the context. Returns null. */
PyObject *la_raise_interruption(la_core *core);

bool la_offer_faults_slowly(la_core *core, PyObject *const *given, Py_ssize_t count);

/* Raises any new GL error or exception from a program's call, and then returns false. As in PyOpenGL, an error inside
 * glBegin/glEnd is not raised until glEnd. */
static inline bool la_offer_faults(la_core *core, PyObject *const *given, Py_ssize_t count) {
    return !(core->ctx->common.error_is_new | core->ctx->interrupted) || la_offer_faults_slowly(core, given, count);
}
