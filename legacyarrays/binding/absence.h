/* Calls that are made with no context, which a program under install() may make by the million. */
#pragma once
#include "module.h"

/* Takes the addresses of functions that give null while the driver has no current context in their thread. */
PyObject *la_ignore_calls(PyObject *module, PyObject *addresses);
/* Whether that has been called, and there is no context that the layer could go on top of. */
PyObject *la_lacks_context(PyObject *module, PyObject *unused);
/* Call while the layer has no current context. */
bool la_is_call_ignored(void);
