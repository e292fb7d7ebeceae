/* Copies of sequences and arrays, as contiguous values of one type. */
#pragma once
#include "module.h"

#define LA_MOST_DIMENSIONS 6

typedef struct {
    int count;
    Py_ssize_t lengths[LA_MOST_DIMENSIONS];
} la_shape;

static inline bool la_is_sequence(PyObject *value) {
    return PyTuple_CheckExact(value) || PyList_CheckExact(value) || PyTuple_Check(value) || PyList_Check(value);
}

/* The shape that a list or tuple has if it is regular, judged by its first items. */
bool la_measure_sequence(PyObject *sequence, la_shape *shape);
/* False if it does not have that shape, or holds anything but numbers and numpy arrays of them. */
bool la_copy_sequence(PyObject *sequence, const la_shape *shape, char letter, char *to);
/* `from` is the letter of the buffer's items. */
void la_copy_buffer(const Py_buffer *view, char from, char letter, char *to);
