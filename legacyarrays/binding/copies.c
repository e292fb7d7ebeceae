#include "copies.h"

#include <string.h>

#include "base/numbers.h"
#include "scalars.h"

static char *copy_row(const char *row, Py_ssize_t count, Py_ssize_t step, char from, char letter, char *to) {
    /* Fast loops for the conversions that programs apply to large arrays in every frame. */
#define PAIR(from_letter, from_type, to_letter, to_type)                                                               \
    if (from == from_letter && letter == to_letter) {                                                                  \
        for (Py_ssize_t at = 0; at < count; at++) {                                                                    \
            from_type value;                                                                                           \
            memcpy(&value, row + at * step, sizeof value);                                                             \
            ((to_type *)to)[at] = (to_type)value;                                                                      \
        }                                                                                                              \
        return to + count * (Py_ssize_t)sizeof(to_type);                                                               \
    }
    PAIR('d', double, 'f', float)
    PAIR('f', float, 'f', float)
    PAIR('f', float, 'd', double)
    PAIR('q', int64_t, 'f', float)
    PAIR('q', int64_t, 'I', uint32_t)
    PAIR('i', int32_t, 'I', uint32_t)
    PAIR('q', int64_t, 'H', uint16_t)
    size_t size = la_letter_size(letter);
    for (Py_ssize_t at = 0; at < count; at++, to += size)
        la_store_scalar(letter, to, la_load_scalar(from, row + at * step));
    return to;
}

static char *copy_part(const Py_buffer *view, int depth, const char *part, char from, char letter, char *to) {
    if (depth == view->ndim - 1) return copy_row(part, view->shape[depth], view->strides[depth], from, letter, to);
    for (Py_ssize_t at = 0; at < view->shape[depth]; at++)
        to = copy_part(view, depth + 1, part + at * view->strides[depth], from, letter, to);
    return to;
}

void la_copy_buffer(const Py_buffer *view, char from, char letter, char *to) {
    if (PyBuffer_IsContiguous(view, 'C'))
        copy_row(view->buf, view->len / view->itemsize, view->itemsize, from, letter, to);
    else copy_part(view, 0, view->buf, from, letter, to);
}

static bool is_tuple(PyObject *sequence) {
    return PyTuple_CheckExact(sequence) || (!PyList_CheckExact(sequence) && PyTuple_Check(sequence));
}

static bool is_number(PyObject *value) { return PyFloat_CheckExact(value) || PyLong_CheckExact(value); }

bool la_measure_sequence(PyObject *value, la_shape *shape) {
    for (shape->count = 0; !is_number(value) && la_is_sequence(value);) {
        if (shape->count == LA_MOST_DIMENSIONS) return false;
        if (!(shape->lengths[shape->count++] = Py_SIZE(value))) return true;
        value = is_tuple(value) ? PyTuple_GetItem(value, 0) : PyList_GetItem(value, 0);
    }
    if (is_number(value) || !la_is_instance(value, la_python.ndarray)) return true;
    Py_buffer view;
    if (PyObject_GetBuffer(value, &view, PyBUF_STRIDED_RO)) return PyErr_Clear(), false;
    bool fits = shape->count + view.ndim <= LA_MOST_DIMENSIONS;
    for (int at = 0; fits && at < view.ndim; at++) shape->lengths[shape->count++] = view.shape[at];
    PyBuffer_Release(&view);
    return fits;
}

static char *copy_array(PyObject *array, const Py_ssize_t *lengths, int dimensions, char letter, char *to) {
    Py_buffer view;
    if (!la_is_instance(array, la_python.ndarray)) return NULL;
    if (PyObject_GetBuffer(array, &view, PyBUF_RECORDS_RO)) return PyErr_Clear(), NULL;
    char from = la_letter_of_buffer(&view);
    bool fits = from && view.ndim == dimensions && !memcmp(view.shape, lengths, (size_t)dimensions * sizeof *lengths);
    if (fits) la_copy_buffer(&view, from, letter, to);
    to = fits ? to + (size_t)(view.len / view.itemsize) * la_letter_size(letter) : NULL;
    PyBuffer_Release(&view);
    return to;
}

static char *copy_number(PyObject *number, char letter, char *to) {
    la_scalar scalar;
    if (!la_read_scalar(number, false, &scalar)) return NULL;
    la_store_scalar(letter, to, scalar);
    return to + la_letter_size(letter);
}

static char *copy_items(PyObject *sequence, const Py_ssize_t *lengths, int dimensions, char letter, char *to) {
    if (!la_is_sequence(sequence)) return copy_array(sequence, lengths, dimensions, letter, to);
    if (Py_SIZE(sequence) != *lengths) return NULL;
    bool of_tuple = is_tuple(sequence);
    for (Py_ssize_t at = 0; to && at < *lengths; at++) {
        PyObject *item = of_tuple ? PyTuple_GetItem(sequence, at) : PyList_GetItem(sequence, at);
        if (!item) return PyErr_Clear(), NULL;
        if (dimensions == 1 && letter == 'f' && PyFloat_CheckExact(item)) {
            *(float *)to = (float)la_float_value(item);
            to += sizeof(float);
            continue;
        }
        /* Hold the item: getting its buffer may run Python, which may remove it from the list. */
        Py_INCREF(item);
        to = dimensions > 1 ? copy_items(item, lengths + 1, dimensions - 1, letter, to) : copy_number(item, letter, to);
        Py_DECREF(item);
    }
    return to;
}

bool la_copy_sequence(PyObject *sequence, const la_shape *shape, char letter, char *to) {
    return copy_items(sequence, shape->lengths, shape->count, letter, to) != NULL;
}
