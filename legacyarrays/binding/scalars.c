#include "scalars.h"

#include <string.h>

#include "base/numbers.h"

#define TWO_TO_63 9223372036854775808.0

char la_letter_of_buffer(const Py_buffer *view) {
    static const uint16_t probe = 1;
    const char *format = view->format ? view->format : "B";
    if (*format == '@' || *format == '=' || *format == (*(const char *)&probe ? '<' : '>')) format++;
    if (!*format || format[1] || view->itemsize > 8) return 0;
    if (*format == 'f' || *format == 'd' || *format == '?') return *format;
    /* The width of some letters depends on the system, so the item's size chooses the letter. */
    if (strchr("bhilqn", *format)) return "\0bh\0i\0\0\0q"[view->itemsize];
    return strchr("BHILQN", *format) ? "\0BH\0I\0\0\0Q"[view->itemsize] : '\0';
}

la_scalar la_load_scalar(char letter, const char *bytes) {
    la_scalar scalar = {.is_real = la_is_real(letter)};
    if (letter == 'q' || letter == 'Q') {
        memcpy(&scalar.whole, bytes, sizeof scalar.whole);
        scalar.real = letter == 'q' ? (double)scalar.whole : (double)(uint64_t)scalar.whole;
    } else {
        scalar.real = letter == '?' ? *bytes != 0 : la_load_number(letter, bytes);
        if (!scalar.is_real) scalar.whole = (int64_t)scalar.real;
    }
    return scalar;
}

static bool fits_integer(double real) { return real >= -TWO_TO_63 && real < TWO_TO_63; }

void la_store_scalar(char letter, char *bytes, la_scalar scalar) {
    if (letter == 'f') {
        float narrow = (float)scalar.real;
        memcpy(bytes, &narrow, sizeof narrow);
    } else if (letter == 'd') {
        memcpy(bytes, &scalar.real, sizeof scalar.real);
    } else {
        la_store_integer(letter, bytes,
                         !scalar.is_real             ? scalar.whole
                         : fits_integer(scalar.real) ? (int64_t)scalar.real
                                                     : 0);
    }
}

static bool read_buffer(PyObject *value, bool takes_arrays, la_scalar *scalar) {
    Py_buffer view;
    if (!PyObject_CheckBuffer(value)) return false;
    if (PyObject_GetBuffer(value, &view, PyBUF_RECORDS_RO)) return PyErr_Clear(), false;
    char letter = la_letter_of_buffer(&view);
    bool is_one = !view.ndim || (takes_arrays && view.len == view.itemsize && la_is_instance(value, la_python.ndarray));
    if (letter && is_one) *scalar = la_load_scalar(letter, view.buf);
    PyBuffer_Release(&view);
    return letter && is_one;
}

bool la_read_scalar(PyObject *value, bool takes_arrays, la_scalar *scalar) {
    if ((PyObject *)Py_TYPE(value) == la_python.numpy_float32) {
        *scalar = (la_scalar){true, ((const la_numpy_float32 *)value)->value, 0};
        return true;
    }
    if (!PyFloat_CheckExact(value) && la_is_int(value)) {
        int overflow;
        int64_t whole = PyLong_AsLongLongAndOverflow(value, &overflow);
        *scalar = (la_scalar){false, (double)whole, whole};
        return !overflow;
    }
    if (!PyFloat_Check(value)) return read_buffer(value, takes_arrays, scalar);
    *scalar = (la_scalar){true, la_float_value(value), 0};
    return true;
}

bool la_read_value_slowly(const la_parameter *parameter, PyObject *given, la_value *value) {
    la_scalar scalar;
    if (!la_read_scalar(given, true, &scalar)) return false;
    if (parameter->role == LA_REAL) {
        value->d = parameter->letter == 'f' ? (float)scalar.real : scalar.real;
        return true;
    }
    if (scalar.is_real && !(fits_integer(scalar.real) && (double)(int64_t)scalar.real == scalar.real)) return false;
    int64_t whole = scalar.is_real ? (int64_t)scalar.real : scalar.whole;
    value->i = parameter->role == LA_BOOLEAN ? whole != 0 : la_wrapped(parameter->letter, whole);
    return true;
}
