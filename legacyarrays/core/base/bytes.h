/* A growable byte array. */
#pragma once
#include "base/platform.h"

typedef struct {
    char *data;
    size_t size, capacity;
} la_bytes;

/* A byte array that has grown past this is freed after use, so that one large draw does not hold memory for good. */
#define LA_MOST_KEPT_BYTES ((size_t)16 << 20)

bool la_bytes_grow(la_bytes *bytes, size_t more);

/* Reserves room for `more` bytes, without changing `size`. Returns its address, or null if out of memory. */
static inline void *la_bytes_room(la_bytes *bytes, size_t more) {
    if (bytes->capacity - bytes->size <= more && !la_bytes_grow(bytes, more)) return NULL;
    return bytes->data + bytes->size;
}

/* Appends `more` uninitialized bytes. Returns their address, or null if out of memory. */
static inline void *la_bytes_add(la_bytes *bytes, size_t more) {
    void *place = la_bytes_room(bytes, more);
    if (place) bytes->size += more;
    return place;
}

/* Discards the contents, and resizes the array to `size` uninitialized bytes. */
static inline void *la_bytes_reuse(la_bytes *bytes, size_t size) {
    bytes->size = 0;
    return la_bytes_add(bytes, size);
}

/* Adds zeros up to a multiple of `unit`. */
bool la_bytes_align(la_bytes *bytes, size_t unit);
/* Empties the array, and frees its memory if that exceeds LA_MOST_KEPT_BYTES. */
void la_bytes_reset(la_bytes *bytes);
void la_bytes_free(la_bytes *bytes);
