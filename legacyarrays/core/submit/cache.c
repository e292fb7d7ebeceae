#include "submit/cache.h"

#include <stdlib.h>

#include "state/errors.h"

/* Small entries lie side by side in pages, so that their draws have the same bindings and can merge. */
#define PAGE_BYTES ((size_t)256 << 10)
#define MOST_PAGED_BYTES (PAGE_BYTES / 8)
#define LEAST_PAGES_IN_BUDGET 32
/* An entry with a buffer of its own counts as no less than this, which bounds how many there can be. */
#define SMALLEST_COST ((size_t)4096)
/* A program that changes its static data in every frame leaves a trail of superseded entries, which these bound. */
#define SUPERSEDED_SHARE 4
#define MOST_SUPERSEDED 1024

struct la_page {
    uint32_t buffer;
    size_t used;
    int holders; /* its entries, plus 1 while the cache is still filling it */
};

static size_t budget_of(const la_context *ctx) {
    return (size_t)LA_MIN(ctx->common.settings.cache_budget, INT64_MAX / 2);
}

bool la_fits_cache(const la_context *ctx, uint64_t size) {
    return LA_MAX(size, SMALLEST_COST) <= budget_of(ctx) && size < INT32_MAX;
}

static la_cache_list *list_of(la_cache *cache, const la_cached *entry) {
    return entry->is_superseded ? &cache->superseded : &cache->in_use;
}

static void take_out(la_cache *cache, la_cached *entry) {
    la_cache_list *list = list_of(cache, entry);
    *(entry->older ? &entry->older->newer : &list->oldest) = entry->newer;
    *(entry->newer ? &entry->newer->older : &list->newest) = entry->older;
    list->count--;
    list->cost -= entry->cost;
}

static void put_last(la_cache *cache, la_cached *entry, bool is_superseded) {
    entry->is_superseded = is_superseded;
    la_cache_list *list = list_of(cache, entry);
    entry->older = list->newest;
    entry->newer = NULL;
    *(list->newest ? &list->newest->newer : &list->oldest) = entry;
    list->newest = entry;
    list->count++;
    list->cost += entry->cost;
}

la_cached *la_peek_cache(const la_context *ctx, uint64_t key) { return la_map_get(&ctx->cache.entries, key); }

void la_use_cached(la_context *ctx, la_cached *entry) {
    ctx->common.stats.cache_hits++;
    if (ctx->cache.in_use.newest == entry) return;
    take_out(&ctx->cache, entry);
    put_last(&ctx->cache, entry, false);
}

la_cached *la_find_cached(la_context *ctx, uint64_t key) {
    la_cached *entry = la_peek_cache(ctx, key);
    if (entry) la_use_cached(ctx, entry);
    return entry;
}

void la_supersede(la_context *ctx, la_cached *entry) {
    if (entry->is_superseded) return;
    take_out(&ctx->cache, entry);
    put_last(&ctx->cache, entry, true);
}

static void leave_page(la_context *ctx, la_page *page) {
    if (!page || --page->holders) return;
    la_queue_deletion(ctx, LA_glDeleteBuffers, page->buffer);
    ctx->common.cache_used -= (int64_t)PAGE_BYTES;
    free(page);
}

static void drop(la_context *ctx, la_cached *entry) {
    la_map_remove(&ctx->cache.entries, entry->key);
    take_out(&ctx->cache, entry);
    if (entry->page) {
        leave_page(ctx, entry->page);
    } else {
        la_queue_deletion(ctx, LA_glDeleteBuffers, entry->buffer);
        ctx->common.cache_used -= (int64_t)entry->cost;
    }
    if (entry->mesh) la_atomic_add(&entry->mesh->cache_holders, -1);
    la_drop(entry->mesh);
    free(entry->copy);
    free(entry);
}

static bool take_room_in_page(la_context *ctx, la_cached *entry, size_t capacity, size_t alignment) {
    if (capacity > MOST_PAGED_BYTES || budget_of(ctx) < LEAST_PAGES_IN_BUDGET * PAGE_BYTES) return false;
    la_page *page = ctx->cache.page;
    size_t offset = page ? (page->used + alignment - 1) / alignment * alignment : 0;
    if (!page || offset + capacity > PAGE_BYTES) {
        la_page *fresh = malloc(sizeof *fresh);
        if (!fresh) return false;
        leave_page(ctx, page);
        page = ctx->cache.page = fresh;
        *page = (la_page){.buffer = la_create(ctx, LA_glGenBuffers), .holders = 1};
        la_fill_buffer(ctx, page->buffer, NULL, PAGE_BYTES, GL_STATIC_DRAW);
        ctx->common.cache_used += (int64_t)PAGE_BYTES;
        offset = 0;
    }
    page->used = offset + capacity;
    page->holders++;
    entry->page = page;
    entry->buffer = page->buffer;
    entry->offset = (uint32_t)offset;
    entry->cost = capacity;
    return true;
}

la_cached *la_store_cached(la_context *ctx, uint64_t key, const void *data, size_t size, size_t capacity,
                           size_t alignment) {
    la_cached *entry = la_peek_cache(ctx, key);
    if (entry) drop(ctx, entry);
    entry = calloc(1, sizeof *entry);
    if (!entry || !la_map_put(&ctx->cache.entries, key, entry)) {
        free(entry);
        la_out_of_memory(ctx);
        return NULL;
    }
    entry->key = key;
    bool is_sent = false;
    if (!take_room_in_page(ctx, entry, capacity, alignment)) {
        entry->buffer = la_create(ctx, LA_glGenBuffers);
        entry->cost = LA_MAX(capacity, SMALLEST_COST);
        ctx->common.cache_used += (int64_t)entry->cost;
        is_sent = size == capacity;
        la_fill_buffer(ctx, entry->buffer, is_sent ? data : NULL, capacity, GL_STATIC_DRAW);
    }
    if (!is_sent) la_write_buffer(ctx, entry->buffer, entry->offset, data, size);
    put_last(&ctx->cache, entry, false);
    ctx->cache.stored_since_sweep++;
    ctx->common.stats.cache_misses++;
    ctx->common.stats.bytes_cached += (int64_t)size;
    return entry;
}

void la_extend_cached(la_context *ctx, const la_cached *entry, size_t offset, const void *data, size_t size) {
    la_write_buffer(ctx, entry->buffer, entry->offset + offset, data, size);
    ctx->common.stats.bytes_cached += (int64_t)size;
}

void la_tie_to_mesh(la_cached *entry, la_mesh *mesh) {
    entry->mesh = la_hold(mesh);
    la_atomic_add(&mesh->cache_holders, 1);
}

static bool is_over_budget(const la_context *ctx) {
    const la_cache_list *superseded = &ctx->cache.superseded;
    return (size_t)ctx->common.cache_used > budget_of(ctx) || superseded->count > MOST_SUPERSEDED ||
           (superseded->count > 1 && superseded->cost > budget_of(ctx) / SUPERSEDED_SHARE);
}

static la_cached *first_to_go(const la_cache *cache) {
    return cache->superseded.oldest ? cache->superseded.oldest : cache->in_use.oldest;
}

void la_trim_cache(la_context *ctx) {
    while (is_over_budget(ctx) && first_to_go(&ctx->cache)) {
        drop(ctx, first_to_go(&ctx->cache));
        ctx->common.stats.cache_evictions++;
    }
}

/* Evicts the entries of dead meshes. Any thread may delete a list, so each context must scan for them itself. Each call
 * scans a part of the table, more than enough to keep up with new entries. */
void la_sweep_cache(la_context *ctx) {
    la_cache *cache = &ctx->cache;
    size_t looks = LA_MIN(64 + 16 * cache->stored_since_sweep, cache->entries.capacity);
    cache->stored_since_sweep = 0;
    while (looks) {
        cache->sweep_at &= cache->entries.capacity - 1;
        la_cached *entry = cache->entries.cells[cache->sweep_at].value;
        la_mesh *mesh = entry ? entry->mesh : NULL;
        if (mesh && la_atomic_get(&mesh->base.holders) == la_atomic_get(&mesh->cache_holders)) drop(ctx, entry);
        else cache->sweep_at++, looks--;
    }
}

void la_empty_cache(la_context *ctx) {
    while (first_to_go(&ctx->cache)) drop(ctx, first_to_go(&ctx->cache));
    leave_page(ctx, ctx->cache.page);
    ctx->cache.page = NULL;
    la_map_free(&ctx->cache.entries, NULL);
}
