#include "base/bytes.h"

#include <stdlib.h>
#include <string.h>

bool la_bytes_grow(la_bytes *bytes, size_t more) {
    if (more > SIZE_MAX / 4 - bytes->size) return false;
    size_t capacity = LA_MAX(bytes->size + more + 64, 2 * bytes->capacity);
    char *data = realloc(bytes->data, capacity);
    if (!data) return false;
    bytes->data = data;
    bytes->capacity = capacity;
    return true;
}

bool la_bytes_align(la_bytes *bytes, size_t unit) {
    size_t past = bytes->size % unit;
    if (!past) return true;
    void *padding = la_bytes_add(bytes, unit - past);
    if (padding) memset(padding, 0, unit - past);
    return padding;
}

void la_bytes_reset(la_bytes *bytes) {
    if (bytes->capacity > LA_MOST_KEPT_BYTES) la_bytes_free(bytes);
    bytes->size = 0;
}

void la_bytes_free(la_bytes *bytes) {
    free(bytes->data);
    *bytes = (la_bytes){0};
}
