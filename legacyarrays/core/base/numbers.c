#include "base/numbers.h"

#include <string.h>

#include "generated.h"

char la_letter_of(int64_t type) {
    return type >= GL_BYTE && type <= GL_DOUBLE ? "bBhHiIf\0\0\0d"[type - GL_BYTE] : '\0';
}

/* clang-format off */
#define EACH_TYPE(DO) \
    DO('b', int8_t) DO('h', int16_t) DO('i', int32_t) DO('q', int64_t) DO('f', float) \
    DO('B', uint8_t) DO('H', uint16_t) DO('I', uint32_t) DO('Q', uint64_t) DO('d', double)
/* clang-format on */

size_t la_letter_size(char letter) {
    static const uint8_t sizes[128] = {
#define SIZE(name, type) [name] = sizeof(type),
        EACH_TYPE(SIZE) SIZE('P', void *) SIZE(0, char)};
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
