/* A handle is a Python object that holds a reference to a core object. */
#pragma once
#include "module.h"

extern PyType_Spec la_handle_spec;
extern PyObject *la_handle_type;

/* Returns null if the value is not a handle. */
la_object *la_object_of(PyObject *value);
/* Returns a new handle, or None for null. For an LA_PYTHON object, returns the Python object that it wraps. */
PyObject *la_show_object(la_object *object);
/* Wraps a Python object in a new core object. Returns null, with an exception, if out of memory. */
la_object *la_wrap(enum la_kind kind, PyObject *peer);
