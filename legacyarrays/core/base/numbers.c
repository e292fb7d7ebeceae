#include "base/numbers.h"

#include <math.h>
#include <string.h>

#include "generated.h"

char la_letter_of(int64_t type) {
    return type >= GL_BYTE && type <= GL_DOUBLE ? "bBhHiIf\0\0\0d"[type - GL_BYTE] : '\0';
}

char la_array_letter(int64_t type) {
    switch (type) {
    case GL_HALF_FLOAT: return 'e';
    case GL_INT_2_10_10_10_REV: return 'x';
    case GL_UNSIGNED_INT_2_10_10_10_REV: return 'X';
    default: return la_letter_of(type);
    }
}

float la_unpack(char letter, uint32_t word, size_t place, bool normalizes) {
    int32_t steps = place < 3 ? 1023 : 3, value = (int32_t)(word >> 10 * place) & steps;
    if (letter == 'x' && value > steps / 2) value -= steps + 1;
    return !normalizes ? (float)value : (float)(letter == 'x' ? 2 * value + 1 : value) / (float)steps;
}

float la_load_half(const char *bytes) {
    uint16_t bits;
    memcpy(&bits, bytes, sizeof bits);
    int exponent = bits >> 10 & 31, fraction = bits & 1023;
    float size = exponent == 31 ? (fraction ? NAN : INFINITY)
                 : exponent     ? ldexpf((float)(fraction + 1024), exponent - 25)
                                : ldexpf((float)fraction, -24);
    return bits >> 15 ? -size : size;
}

/* clang-format off */
#define EACH_TYPE(DO) \
    DO('b', int8_t) DO('h', int16_t) DO('i', int32_t) DO('q', int64_t) DO('f', float) \
    DO('B', uint8_t) DO('H', uint16_t) DO('I', uint32_t) DO('Q', uint64_t) DO('d', double)
/* clang-format on */

size_t la_letter_size(char letter) {
    static const uint8_t sizes[128] = {
#define SIZE(name, type) [name] = sizeof(type),
        EACH_TYPE(SIZE) SIZE('P', void *) SIZE(0, char) SIZE('e', uint16_t) SIZE('x', uint32_t) SIZE('X', uint32_t)};
    return sizes[letter & 127];
}

double la_load_number(char letter, const char *bytes) {
    switch (letter) {
#define LOAD(name, type)                                                                                               \
    case name: {                                                                                                       \
        type value;                                                                                                    \
        memcpy(&value, bytes, sizeof value);                                                                           \
        return (double)value;                                                                                          \
    }
        EACH_TYPE(LOAD)
    default: return 0;
    }
}

void la_store_integer(char letter, char *bytes, int64_t value) {
    switch (letter) {
#define STORE(name, type)                                                                                              \
    case name: {                                                                                                       \
        type narrow = (type)value;                                                                                     \
        memcpy(bytes, &narrow, sizeof narrow);                                                                         \
        break;                                                                                                         \
    }
        EACH_TYPE(STORE)
    default: break;
    }
}

double la_normalized(char letter, double value) {
    switch (letter) {
    case 'B': return value * (1.0 / UINT8_MAX);
    case 'H': return value * (1.0 / UINT16_MAX);
    case 'I': return value * (1.0 / UINT32_MAX);
    case 'b': return (2 * value + 1) * (1.0 / UINT8_MAX);
    case 'h': return (2 * value + 1) * (1.0 / UINT16_MAX);
    case 'i': return (2 * value + 1) * (1.0 / UINT32_MAX);
    default: return value;
    }
}

int32_t la_nearest(double value) {
    return value != value ? 0 : (int32_t)la_clamp(value + (value >= 0 ? 0.5 : -0.5), INT32_MIN, INT32_MAX);
}

int64_t la_as_token(double value) {
    return value >= 0 && value <= UINT32_MAX && (double)(int64_t)value == value ? (int64_t)value : -1;
}
