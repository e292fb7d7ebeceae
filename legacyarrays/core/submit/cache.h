/* A cache of vertices and indices on the GPU, within a budget. Superseded entries are evicted first, then by LRU. */
#pragma once
#include "submit/queue.h"

struct la_cached {
    uint64_t key;
    uint32_t buffer, offset;

    /* The cache's caller owns the meaning of these members. */
    la_mesh *mesh;   /* the entry is evicted once only caches hold this */
    char *copy;      /* a CPU copy to compare with; freed with the entry */
    int64_t version; /* the version of the source data */
    uint32_t stride, first, filled, capacity;
    uint32_t index_offset, index_count, material_count;

    la_cached *older, *newer;
    la_page *page;
    size_t cost;
    bool is_superseded;
};

bool la_fits_cache(const la_context *ctx, uint64_t size);
la_cached *la_peek_cache(const la_context *ctx, uint64_t key);
/* Counts a hit, and makes the entry the most recently used. */
void la_use_cached(la_context *ctx, la_cached *entry);
la_cached *la_find_cached(la_context *ctx, uint64_t key);

/* Allocates `capacity` bytes at a multiple of `alignment`, and uploads the first `size` at once. la_fits_cache must
 * allow the capacity. Replaces any entry with the same key. Returns null, with an error, if out of memory. */
la_cached *la_store_cached(la_context *ctx, uint64_t key, const void *data, size_t size, size_t capacity,
                           size_t alignment);
/* Uploads at once to a part of the entry that no draw has used yet. */
void la_extend_cached(la_context *ctx, const la_cached *entry, size_t offset, const void *data, size_t size);
void la_tie_to_mesh(la_cached *entry, la_mesh *mesh);
/* Marks an entry whose client memory now holds other data. It is kept a while, since the old data may come back. */
void la_supersede(la_context *ctx, la_cached *entry);

/* Call these only between draws, since they may delete a buffer that a draw has just bound. */
void la_trim_cache(la_context *ctx);
void la_sweep_cache(la_context *ctx);
void la_empty_cache(la_context *ctx);
