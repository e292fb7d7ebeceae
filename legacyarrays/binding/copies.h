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

/* Gets the shape of a nested list or tuple from its first items, assuming that it is not ragged. */
bool la_measure_sequence(PyObject *sequence, la_shape *shape);
/* Returns false if the sequence does not have that shape, or holds anything but numbers and numeric numpy arrays. */
bool la_copy_sequence(PyObject *sequence, const la_shape *shape, char letter, char *to);
/* Converts the buffer's items from the type letter `from` to `letter`. */
void la_copy_buffer(const Py_buffer *view, char from, char letter, char *to);
