/* The layouts of objects whose fields are read directly, since the API calls would cost more than most commands. */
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

/* The stable ABI does not guarantee this layout, so the module tests it at import. */
typedef struct {
    PyObject base;
    double value;
} la_plain_float;

static inline double la_float_value(PyObject *number) {
    return la_python.floats_are_plain ? ((const la_plain_float *)number)->value : PyFloat_AsDouble(number);
}
