/* Bytes that grow at their end. */
#pragma once
#include "base/platform.h"

typedef struct {
    char *data;
    size_t size, capacity;
} la_bytes;

/* Past this, memory that one large draw has needed is given back afterwards. */
#define LA_MOST_KEPT_BYTES ((size_t)16 << 20)

bool la_bytes_grow(la_bytes *bytes, size_t more);

/* Room for that many more, which do not count yet. Null if memory is short. */
static inline void *la_bytes_room(la_bytes *bytes, size_t more) {
    if (bytes->capacity - bytes->size <= more && !la_bytes_grow(bytes, more)) return NULL;
    return bytes->data + bytes->size;
}

/* The same, and they count. */
static inline void *la_bytes_add(la_bytes *bytes, size_t more) {
    void *place = la_bytes_room(bytes, more);
    if (place) bytes->size += more;
    return place;
}

/* Empties it, and gives room for that many. */
static inline void *la_bytes_reuse(la_bytes *bytes, size_t size) {
    bytes->size = 0;
    return la_bytes_add(bytes, size);
}

/* Adds zeros up to a multiple of `unit`. */
bool la_bytes_align(la_bytes *bytes, size_t unit);
/* Empties it, and frees it if it is huge. */
void la_bytes_reset(la_bytes *bytes);
void la_bytes_free(la_bytes *bytes);
