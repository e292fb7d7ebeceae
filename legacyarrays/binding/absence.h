/* Quickly ignores GL calls made with no current context, of which a program under install() may make millions. */
#pragma once
#include "module.h"

/* Enables ignoring. `addresses` are functions like eglGetCurrentContext, which return null if the calling thread has no
 * driver context. */
PyObject *la_ignore_calls(PyObject *module, PyObject *addresses);
/* Whether la_ignore_calls has been called, and the thread has no driver context that the layer could run on. */
PyObject *la_lacks_context(PyObject *module, PyObject *unused);
/* Whether to ignore a call silently. Use only when the layer has no current context. */
bool la_is_call_ignored(void);
