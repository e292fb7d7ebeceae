/* The calls that the layer's own Python makes on a core. Their first argument is the number of the slot. */
#pragma once
#include "core_type.h"

/* Untraced. An error that it meets is raised, and not noted. */
PyObject *la_call_service(PyObject *core, PyObject *const *given, Py_ssize_t count);
/* As a program's call is made: traced, and an error is noted. */
PyObject *la_call_through_gate(PyObject *core, PyObject *const *given, Py_ssize_t count);
