/* Python's numbers as C values. A reader that returns false has raised nothing, and leaves the value to Python. */
#pragma once
#include "module.h"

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

/* For a parameter that is no pointer. */
static inline bool la_read_value(const la_parameter *parameter, PyObject *given, la_value *value) {
    if (parameter->role == LA_REAL && PyFloat_CheckExact(given)) {
        double real = PyFloat_AsDouble(given);
        value->d = parameter->letter == 'f' ? (float)real : real;
        return true;
    }
    if (PyLong_CheckExact(given) && parameter->role == LA_INTEGER &&
        (parameter->letter == 'I' || parameter->letter == 'i')) {
        uint32_t bits = (uint32_t)PyLong_AsUnsignedLongMask(given);
        value->i = parameter->letter == 'I' ? (int64_t)bits : (int32_t)bits;
        return true;
    }
    return la_read_value_slowly(parameter, given, value);
}
