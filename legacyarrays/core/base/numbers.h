/* OpenGL's data types, and the conversions between them. */
#pragma once
#include <string.h>

#include "base/platform.h"

/* The "letter" of a GL type is its format character in Python's struct module. Returns 0 for an invalid token. */
char la_letter_of(int64_t type);
/* As la_letter_of, plus the types that only vertex arrays have: half floats ('e'), and the packed 2_10_10_10 types ('x'
 * if signed, 'X' if unsigned). */
char la_array_letter(int64_t type);
static inline bool la_is_packed(char letter) { return letter == 'x' || letter == 'X'; }
/* Extracts component `place` of a packed word. */
float la_unpack(char letter, uint32_t word, size_t place, bool normalizes);
float la_load_half(const char *bytes);
size_t la_letter_size(char letter);
static inline bool la_is_real(char letter) { return letter == 'f' || letter == 'd'; }

/* The bytes need no alignment. */
double la_load_number(char letter, const char *bytes);
static inline float la_load_float(const char *bytes) {
    float value;
    memcpy(&value, bytes, sizeof value);
    return value;
}
/* The layer stores all attributes as floats. An integer attribute is stored as its bit pattern. */
static inline float la_with_bits(uint32_t bits) { return la_load_float((const char *)&bits); }
static inline uint32_t la_bits_of(const float *value) {
    uint32_t bits;
    memcpy(&bits, value, sizeof bits);
    return bits;
}
/* Takes an integer colour or normal to [0, 1] or [-1, 1], by table 2.9 of OpenGL 1.5. Real numbers stay as they are. */
double la_normalized(char letter, double value);
/* Integers wrap around. */
void la_store_integer(char letter, char *bytes, int64_t value);

/* NaN becomes `low`. */
static inline double la_clamp(double value, double low, double high) {
    return value > low ? (value < high ? value : high) : low;
}
/* Halves round away from zero, and the result fits a GLint. */
int32_t la_nearest(double value);
/* Converts a parameter's value to a token, or to -1 if it is not a non-negative integer. */
int64_t la_as_token(double value);
