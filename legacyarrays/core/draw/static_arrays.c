/* After an array has been specified again, only the elements that are drawn are compared with the cache, and each at
 * most about twice. Equal bytes share one entry, wherever they lie in memory. */
#include "draw/static_arrays.h"

#include <stdlib.h>

#include "draw/sources.h"
#include "state/memory.h"
#include "submit/cache.h"

#define MOST_PLACES 16384
/* Up to this many meshes may take turns in one client array. After as many misses in a row, its data is streamed. */
#define MOST_MISSES 32
#define SAMPLED_ROWS 64
/* The entry for an array of unknown length has room for this many times the elements that draws have used. */
#define ROOM_TO_GROW 4

typedef struct {
    int64_t start, stop;
} interval;

/* What is known about the array at one client address: its cache entry, and how much of it has been verified. */
typedef struct {
    uint64_t entry_key, last_sample;
    int64_t entry_version;
    int64_t serial;   /* the pointer call that the next three members apply to */
    interval equal;   /* the elements known to match the entry */
    interval reached; /* the elements that any draw has used */
    int64_t compared;
    int misses;
} place;

static uint64_t shape_of(const la_packing *packing) {
    return la_mix((uint64_t)packing->stride << 16 | packing->span, (uint64_t)packing->members[0]->static_start);
}

static place *place_of(la_context *ctx, const la_packing *packing) {
    uint64_t key = la_mix(shape_of(packing), (uintptr_t)packing->base);
    /* Attributes are specified separately, so each combination of them gets its own record. */
    for (int at = 0; at < packing->count; at++) key = key * 67 + packing->members[at]->slot;
    place *found = la_map_get(&ctx->static_places, key);
    if (found) return found;
    if (ctx->static_places.count >= MOST_PLACES) la_map_free(&ctx->static_places, free);
    found = calloc(1, sizeof *found);
    if (found && la_map_put(&ctx->static_places, key, found)) return found;
    free(found);
    return NULL;
}

static char *rows_of(const la_cached *entry, int64_t element) {
    return entry->copy + (element - entry->first) * entry->stride;
}

static bool is_readable(const la_packing *packing, int64_t start, int64_t stop) {
    for (int at = 0; at < packing->count; at++)
        if (!la_source_holds(packing->members[at], start, stop)) return false;
    return true;
}

/* Whether the entry matches those elements' current contents. Appends any that it lacks, if it has room. */
static bool matches(la_context *ctx, la_cached *entry, const la_packing *packing, interval wanted) {
    if (!entry->copy || entry->stride != packing->stride || entry->first != packing->members[0]->static_start)
        return false;
    if (wanted.stop > entry->capacity) return false;
    int64_t filled = entry->filled, held = LA_MIN(wanted.stop, filled);
    if (wanted.start < held && !la_equals_packed(packing, wanted.start, held, rows_of(entry, wanted.start)))
        return false;
    if (wanted.stop <= filled) return true;
    if (!is_readable(packing, filled, wanted.stop)) return false;
    char *rows = rows_of(entry, filled);
    la_pack(packing, filled, wanted.stop, rows);
    la_extend_cached(ctx, entry, (size_t)(rows - entry->copy), rows, (size_t)(wanted.stop - filled) * entry->stride);
    entry->filled = (uint32_t)wanted.stop;
    return true;
}

static interval hull(interval a, interval b) { return (interval){LA_MIN(a.start, b.start), LA_MAX(a.stop, b.stop)}; }

static bool is_still_right(la_context *ctx, place *known, la_cached *entry, const la_packing *packing, interval drawn) {
    if (drawn.start >= known->equal.start && drawn.stop <= known->equal.stop) return true;
    /* Scattered draws would be compared again and again. Once that has cost as much as comparing the whole range that
     * they span, compare all of it. */
    bool has_paid = known->compared >= known->reached.stop - known->reached.start;
    interval wanted =
        has_paid && is_readable(packing, known->reached.start, known->reached.stop) ? known->reached : drawn;
    if (!matches(ctx, entry, packing, wanted)) return false;
    bool touches = wanted.start <= known->equal.stop && wanted.stop >= known->equal.start;
    known->equal = touches && known->compared ? hull(wanted, known->equal) : wanted;
    known->compared += wanted.stop - wanted.start;
    return true;
}

/* Hashes every `step`th row, counting back from the last. */
static uint64_t hash_rows(const la_packing *packing, interval rows, int64_t step) {
    uint64_t hash = la_mix(la_mix(shape_of(packing), (uint64_t)rows.start << 32 | (uint64_t)rows.stop), (uint64_t)step);
    for (int at = 0; at < packing->count; at++) {
        const la_source *each = packing->members[at];
        for (int64_t row = rows.stop - 1; row >= rows.start; row -= step)
            hash = la_hash(hash, each->data + row * each->step, each->element_bytes);
    }
    return hash;
}

/* An array of known length is uploaded whole. Any other is read only as far as draws have reached, so a static count
 * that is too large does no harm. */
static la_cached *store(la_context *ctx, uint64_t key, const la_packing *packing, int64_t reached) {
    int64_t first = packing->members[0]->static_start, capacity = packing->members[0]->static_stop, filled = capacity;
    for (int at = 0; at < packing->count; at++)
        if (!la_has_length(&packing->members[at]->pointer->memory)) filled = reached;
    capacity = LA_MIN(capacity, first + ROOM_TO_GROW * (filled - first));
    if (!la_fits_cache(ctx, (uint64_t)(capacity - first) * packing->stride)) capacity = filled;
    uint64_t size = (uint64_t)(capacity - first) * packing->stride;
    char *copy = la_fits_cache(ctx, size) && is_readable(packing, first, filled) ? malloc((size_t)size) : NULL;
    if (!copy) return NULL;
    la_pack(packing, first, filled, copy);
    la_cached *entry =
        la_store_cached(ctx, key, copy, (size_t)(filled - first) * packing->stride, (size_t)size, packing->stride);
    if (!entry) return free(copy), NULL;
    entry->copy = copy;
    entry->version = la_next_serial();
    entry->stride = packing->stride;
    entry->first = (uint32_t)first;
    entry->filled = (uint32_t)filled;
    entry->capacity = (uint32_t)capacity;
    return entry;
}

static la_cached *find_by_contents(la_context *ctx, place *known, const la_packing *packing, interval drawn) {
    int64_t step = (drawn.stop - drawn.start) / SAMPLED_ROWS + 1;
    uint64_t sample = hash_rows(packing, drawn, step), key = sample;
    bool keeps_changing = known->misses >= MOST_MISSES && sample != known->last_sample;
    known->last_sample = sample;
    known->equal = drawn;
    known->compared = drawn.stop - drawn.start;
    la_cached *entry = la_peek_cache(ctx, key);
    bool is_found = entry && matches(ctx, entry, packing, drawn);
    if (entry && !is_found) {
        entry = la_peek_cache(ctx, key = hash_rows(packing, drawn, 1) + 1);
        is_found = entry && matches(ctx, entry, packing, drawn);
    }
    known->misses = is_found ? 0 : LA_MIN(known->misses + 1, MOST_MISSES);
    if (is_found) return la_use_cached(ctx, entry), entry;
    entry = keeps_changing || entry ? NULL : store(ctx, key, packing, known->reached.stop);
    if (entry) known->equal = (interval){entry->first, entry->filled};
    return entry;
}

la_cached *la_static_entry(la_context *ctx, const la_packing *packing, int64_t start, int64_t stop) {
    place *known = place_of(ctx, packing);
    if (!known) return NULL;
    interval drawn = {start, stop};
    int64_t serial = 0;
    for (int at = 0; at < packing->count; at++) serial = LA_MAX(serial, packing->members[at]->pointer->serial);
    if (known->serial != serial) {
        known->serial = serial;
        known->equal = (interval){0, 0};
        known->reached = drawn;
        known->compared = 0;
    }
    known->reached = hull(known->reached, drawn);
    la_cached *entry = la_peek_cache(ctx, known->entry_key);
    if (entry && entry->version != known->entry_version) entry = NULL;
    if (entry && is_still_right(ctx, known, entry, packing, drawn)) {
        known->misses = 0;
        la_use_cached(ctx, entry);
        return entry;
    }
    if (entry && entry->copy) la_supersede(ctx, entry);
    entry = find_by_contents(ctx, known, packing, drawn);
    known->entry_key = entry ? entry->key : 0;
    known->entry_version = entry ? entry->version : 0;
    return entry;
}
