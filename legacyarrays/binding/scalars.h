/* Python's numbers as C values. A reader that returns false has raised nothing, and leaves the value to Python. */
#pragma once
#include "layouts.h"

typedef struct {
    bool is_real;
    double real;
    int64_t whole;
} la_scalar;

/* The letter of a buffer's items in the machine's own order of bytes, or '?' for booleans. 0 if they are no numbers. */
char la_letter_of_buffer(const Py_buffer *view);
la_scalar la_load_scalar(char letter, const char *bytes);
/* Fractions are cut off, and integers wrap around. */
void la_store_scalar(char letter, char *bytes, la_scalar scalar);

/* Takes ints, floats, and the scalars of numpy and ctypes. With `takes_arrays`, also numpy arrays of one value. */
bool la_read_scalar(PyObject *value, bool takes_arrays, la_scalar *scalar);
bool la_read_value_slowly(const la_parameter *parameter, PyObject *given, la_value *value);

/* The first test needs no call into Python. */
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

/* Takes a plain float, or a plain int of ordinary size. */
static inline bool la_read_plain_real(PyObject *given, double *real) {
    if (PyFloat_CheckExact(given)) return *real = la_float_value(given), true;
    if (!PyLong_CheckExact(given)) return false;
    int overflow;
    *real = (double)PyLong_AsLongAndOverflow(given, &overflow);
    return !overflow;
}

/* For a parameter that is no pointer. */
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
