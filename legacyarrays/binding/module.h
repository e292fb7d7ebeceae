/* What all of the binding shares. It is the only part of the project that includes Python.h. */
#pragma once
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "state/context.h"

#define LA_USUAL_LETTERS "fdBHIihb"

/* The Python objects that the binding needs. They last as long as the process. */
typedef struct {
    PyObject *ndarray, *numpy_number, *numpy_float32, *buffer_offset, *empty, *plain_array;
    PyObject *usual_dtypes[sizeof LA_USUAL_LETTERS - 1];
    PyObject *ctypes_array, *ctypes_scalar, *void_pointer;
    PyObject *gl_error, *object_kinds;
    PyObject *make_error;  /* (code, text, call, is_bounds) */
    PyObject *flags;       /* PyOpenGL's */
    PyObject *raise_error; /* (arguments) raises the current context's error, if the program wants that */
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
/* The end of the deallocator of a type that is made from a spec. */
void la_free_instance(PyObject *self);

/* Python's tables take functions of every signature under one type. */
#define LA_METHOD(function) ((PyCFunction)(void (*)(void))(function))
#define LA_SLOT(function) ((void *)(uintptr_t)(function))
