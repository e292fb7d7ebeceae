/* Vertices and indices that stay on the GPU, within a budget. The superseded go first, then the least recently used. */
#pragma once
#include "submit/queue.h"

struct la_cached {
    uint64_t key;
    uint32_t buffer, offset;

    /* Whoever stores the entry may use these. */
    la_mesh *mesh;   /* the entry goes when nothing else holds this */
    char *copy;      /* of bytes to compare with; freed with the entry */
    int64_t version; /* of what it was made from */
    uint32_t stride, first, filled, capacity;
    uint32_t index_offset, index_count, material_count;

    la_cached *older, *newer;
    la_page *page;
    size_t cost;
    bool is_superseded;
};

bool la_fits_cache(const la_context *ctx, uint64_t size);
la_cached *la_peek_cache(const la_context *ctx, uint64_t key);
/* Counts as a hit, and as a use. */
void la_use_cached(la_context *ctx, la_cached *entry);
la_cached *la_find_cached(la_context *ctx, uint64_t key);

/* Takes room for `capacity` bytes, which fit, at a multiple of `alignment`, and sends the first `size` at once.
 * The entry replaces any other with its key. Null, with an error, if memory is short. */
la_cached *la_store_cached(la_context *ctx, uint64_t key, const void *data, size_t size, size_t capacity,
                           size_t alignment);
/* For a part of its room that no draw has used yet. */
void la_extend_cached(la_context *ctx, const la_cached *entry, size_t offset, const void *data, size_t size);
void la_tie_to_mesh(la_cached *entry, la_mesh *mesh);
/* Other data has taken its place in client memory. It stays a while, since meshes may take turns there. */
void la_supersede(la_context *ctx, la_cached *entry);

/* Call these between draws, so that no draw loses a buffer that it has just been given. */
void la_trim_cache(la_context *ctx);
void la_sweep_cache(la_context *ctx);
void la_empty_cache(la_context *ctx);
