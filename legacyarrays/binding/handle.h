/* Python's hold on an object of the core. */
#pragma once
#include "module.h"

extern PyType_Spec la_handle_spec;
extern PyObject *la_handle_type;

/* Null if the value is no handle. */
la_object *la_object_of(PyObject *value);
/* A new handle, or None for null. An object that only wraps a Python object gives that. */
PyObject *la_show_object(la_object *object);
/* A new object of the core around any Python object. Null, with an exception, if memory is short. */
la_object *la_wrap(enum la_kind kind, PyObject *peer);
