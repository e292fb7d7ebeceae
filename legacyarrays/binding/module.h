/* What all of the binding shares. It is the only part of the project that includes Python.h. */
#pragma once
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "state/context.h"

#define LA_USUAL_LETTERS "fdBHIihb"

/* Python objects that the binding looks up once, and keeps for the life of the process. */
typedef struct {
    PyObject *ndarray, *numpy_number, *numpy_float32, *buffer_offset, *empty, *plain_array;
    PyObject *usual_dtypes[sizeof LA_USUAL_LETTERS - 1];
    PyObject *ctypes_array, *ctypes_scalar, *void_pointer;
    PyObject *gl_error, *object_kinds;
    PyObject *make_error;  /* (code, text, call, is_bounds) */
    PyObject *flags;       /* holds PyOpenGL's flags, such as ERROR_ON_COPY */
    PyObject *raise_error; /* (arguments) raises the pending GL error if error checking is on */
    PyObject *objects_name, *parameter_name, *dict_name, *copy_flag, *unpack_flag, *context_flag;
    bool floats_are_plain; /* see layouts.h */
} la_python_objects;

extern la_python_objects la_python;

static inline bool la_is_instance(PyObject *value, PyObject *type) {
    return PyObject_TypeCheck(value, (PyTypeObject *)type);
}

/* Whether one of PyOpenGL's flags is set. */
bool la_flag(PyObject *name);
PyObject *la_tuple_of(PyObject *const *items, Py_ssize_t count);
/* The last step of a heap type's deallocator: frees the instance and drops its reference to the type. */
void la_free_instance(PyObject *self);

/* Casts for method and slot tables, which store functions of any signature as one type. */
#define LA_METHOD(function) ((PyCFunction)(void (*)(void))(function))
#define LA_SLOT(function) ((void *)(uintptr_t)(function))
