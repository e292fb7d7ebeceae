/* Objects whose fields are read in place, since asking for them would take longer than most commands do. */
#pragma once
#include "module.h"

/* The start of a numpy array, two of its flags, and a numpy.float32, as numpy's ABI fixes them. */
typedef struct {
    PyObject base;
    char *data;
    int dimensions;
    Py_ssize_t *lengths, *strides;
    PyObject *owner, *dtype;
    int flags;
} la_numpy_array;
enum { LA_NUMPY_CONTIGUOUS = 0x1, LA_NUMPY_WRITABLE = 0x400 };

typedef struct {
    PyObject base;
    float value;
} la_numpy_float32;

/* Python's stable ABI does not promise this one, so the module tries it when it is imported. */
typedef struct {
    PyObject base;
    double value;
} la_plain_float;

static inline double la_float_value(PyObject *number) {
    return la_python.floats_are_plain ? ((const la_plain_float *)number)->value : PyFloat_AsDouble(number);
}
