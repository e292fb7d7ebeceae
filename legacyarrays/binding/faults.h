/* A context's pending GL error, and the exceptions that callbacks leave behind. */
#pragma once
#include "core_type.h"

/* The GLError or None. */
PyObject *la_pending_error(la_core *core);
void la_forget_error(la_core *core);
/* As OpenGL does, this keeps the first error. False, with an exception, if `error` is no GLError. */
bool la_note_error(la_core *core, PyObject *error, const char *call);

/* Takes the exception that is being raised. */
PyObject *la_take_exception(void);
/* Raises it again, and lets go of it. Returns null. */
PyObject *la_raise(PyObject *exception);
/* Raises the exception that has interrupted the context. Returns null. */
PyObject *la_raise_interruption(la_core *core);

bool la_offer_faults_slowly(la_core *core, PyObject *const *given, Py_ssize_t count);

/* Raises what a program's call has met, if anything. As in PyOpenGL, an error inside a block waits for glEnd. */
static inline bool la_offer_faults(la_core *core, PyObject *const *given, Py_ssize_t count) {
    return !(core->ctx->common.error_is_new | core->ctx->interrupted) || la_offer_faults_slowly(core, given, count);
}
