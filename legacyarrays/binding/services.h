/* Calls from the layer's own Python code into the core. Their first argument is the call's index in la_entries. */
#pragma once
#include "core_type.h"

/* The call is not traced, and a GL error is raised as an exception and not recorded. */
PyObject *la_call_service(PyObject *core, PyObject *const *given, Py_ssize_t count);
/* Calls as a program would: the call is traced, and a GL error is recorded. */
PyObject *la_call_through_gate(PyObject *core, PyObject *const *given, Py_ssize_t count);
