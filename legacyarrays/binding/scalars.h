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
    bool has_32_bits = parameter->role == LA_INTEGER && (parameter->letter == 'I' || parameter->letter == 'i');
    if (has_32_bits && (PyLong_CheckExact(given) || PyLong_Check(given))) {
        uint32_t bits = (uint32_t)PyLong_AsUnsignedLongMask(given);
        value->i = parameter->letter == 'I' ? (int64_t)bits : (int32_t)bits;
        return true;
    }
    return la_read_value_slowly(parameter, given, value);
}
