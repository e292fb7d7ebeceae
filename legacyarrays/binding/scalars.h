/* Converts Python numbers to C values. Readers return false, with no exception, for a value that Python must
 * convert. */
#pragma once
#include "layouts.h"

typedef struct {
    bool is_real;
    double real;
    int64_t whole;
} la_scalar;

/* The type letter of a buffer's items, or '?' for booleans. Returns 0 unless they are numbers in native byte order. */
char la_letter_of_buffer(const Py_buffer *view);
la_scalar la_load_scalar(char letter, const char *bytes);
/* Fractions are cut off, and integers wrap around. */
void la_store_scalar(char letter, char *bytes, la_scalar scalar);

/* Takes ints, floats, and the scalars of numpy and ctypes. With `takes_arrays`, also numpy arrays of one value. */
bool la_read_scalar(PyObject *value, bool takes_arrays, la_scalar *scalar);
bool la_read_value_slowly(const la_parameter *parameter, PyObject *given, la_value *value);

/* The exact check comes first, since it is inline and PyLong_Check is a function call in the stable ABI. */
static inline bool la_is_int(PyObject *value) { return PyLong_CheckExact(value) || PyLong_Check(value); }

static inline int64_t la_wrapped(char letter, int64_t whole) {
    switch (letter) {
    case 'I': return (uint32_t)whole;
    case 'i': return (int32_t)whole;
    case 'B': return (uint8_t)whole;
    case 'b': return (int8_t)whole;
    case 'H': return (uint16_t)whole;
    case 'h': return (int16_t)whole;
    default: return whole;
    }
}

/* Accepts only an exact float, or an exact int that fits a long. */
static inline bool la_read_plain_real(PyObject *given, double *real) {
    if (PyFloat_CheckExact(given)) return *real = la_float_value(given), true;
    if (!PyLong_CheckExact(given)) return false;
    int overflow;
    *real = (double)PyLong_AsLongAndOverflow(given, &overflow);
    return !overflow;
}

/* Converts a scalar argument. */
static inline bool la_read_value(const la_parameter *parameter, PyObject *given, la_value *value) {
    double real;
    if (parameter->role == LA_REAL && la_read_plain_real(given, &real)) {
        value->d = parameter->letter == 'f' ? (float)real : real;
        return true;
    }
    if (parameter->role == LA_INTEGER && la_is_int(given)) {
        value->i = la_wrapped(parameter->letter, (int64_t)PyLong_AsUnsignedLongLongMask(given));
        return true;
    }
    return la_read_value_slowly(parameter, given, value);
}
