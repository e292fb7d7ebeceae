#include "draw/indices.h"

#include <string.h>

#include "base/numbers.h"
#include "state/errors.h"
#include "submit/cache.h"
#include "submit/driver_objects.h"

/* Below this many indices, scanning them again is as quick as caching their range. */
#define WORTH_REMEMBERING 64

enum { PATTERN_KEY = 1, ELEMENTS_KEY };

/* Runs the statement with INDEX_AT defined for the range's type. The indices need no alignment. */
#define FOR_INDEX_TYPE(range, statement)                                                                               \
    do {                                                                                                               \
        const char *given = (range)->indices;                                                                          \
        if ((range)->letter == 'B') {                                                                                  \
            uint8_t index;                                                                                             \
            statement                                                                                                  \
        } else if ((range)->letter == 'H') {                                                                           \
            uint16_t index;                                                                                            \
            statement                                                                                                  \
        } else {                                                                                                       \
            uint32_t index;                                                                                            \
            statement                                                                                                  \
        }                                                                                                              \
    } while (0)
#define INDEX_AT(place) (memcpy(&index, given + (size_t)(place) * sizeof index, sizeof index), index)

static uint64_t key_of(const la_range *range) {
    uint64_t offset = (uint64_t)(range->indices - (const char *)range->storage->shown);
    uint64_t key = la_mix(la_mix(ELEMENTS_KEY, (uintptr_t)range->buffer),
                          offset << 32 ^ (uint64_t)range->letter << 27 ^ range->count);
    return range->restarts ? la_mix(key, (uint64_t)range->restart_index << 8 | (uint64_t)range->mode) : key;
}

bool la_next_run(const la_range *range, uint32_t *place, la_range *run) {
    uint32_t first = *place, end = first;
    if (first >= range->count) return false;
    FOR_INDEX_TYPE(range, while (end < range->count && INDEX_AT(end) != range->restart_index) end++;);
    *run = (la_range){range->mode, end - first, .indices = range->indices + first * la_letter_size(range->letter),
                      .letter = range->letter, .base = range->base};
    *place = end + 1;
    return true;
}

static void find_bounds(const la_range *range, la_index_range *found) {
    uint32_t lowest = found->lowest, highest = found->highest;
    FOR_INDEX_TYPE(
        range, for (uint32_t at = 0; at < range->count; at++) {
            uint32_t value = INDEX_AT(at);
            lowest = LA_MIN(lowest, value);
            highest = LA_MAX(highest, value);
        });
    found->lowest = lowest;
    found->highest = highest;
}

static void measure_runs(const la_range *range, la_index_range *found) {
    la_range run;
    for (uint32_t place = 0; la_next_run(range, &place, &run);) {
        find_bounds(&run, found);
        found->primitives += la_primitive_count(run.mode, run.count);
        found->restarts |= run.count != range->count;
    }
}

void la_measure_indices(la_context *ctx, la_range *range) {
    bool is_remembered = range->buffer && range->count >= WORTH_REMEMBERING;
    uint64_t key = is_remembered ? la_mix(key_of(range), (uint64_t)range->buffer->version) : 0;
    la_index_range found = {key, UINT32_MAX, 0}, *known = &ctx->index_ranges[key % LA_COUNT(ctx->index_ranges)];
    if (is_remembered && known->key == key) {
        found = *known;
    } else {
        range->restarts ? measure_runs(range, &found) : find_bounds(range, &found);
        if (is_remembered) *known = found;
    }
    range->restarts = found.restarts;
    range->primitives = found.primitives;
    range->start = (int64_t)found.lowest + range->base;
    range->stop = LA_MAX((int64_t)found.highest + 1 + range->base, range->start);
}

/* Another thread may have changed the indices since they were measured, so this writes just as many as were counted. */
static void convert_runs(uint32_t *indices, const la_range *range, int topology, bool is_outlined, uint32_t shift) {
    uint32_t left = la_range_index_count(range, topology, is_outlined);
    la_range run;
    for (uint32_t place = 0; la_next_run(range, &place, &run);) {
        uint32_t count = la_index_count(topology, run.count, is_outlined);
        if (count > left) break;
        la_convert_indices(indices, &run, topology, is_outlined, shift);
        indices += count, left -= count;
    }
    while (left--) *indices++ = (uint32_t)range->start + shift;
}

void la_convert_indices(uint32_t *indices, const la_range *range, int topology, bool is_outlined, uint32_t shift) {
    uint32_t count = la_index_count(topology, range->count, is_outlined);
    if (range->restarts) {
        convert_runs(indices, range, topology, is_outlined, shift);
        return;
    }
    shift += (uint32_t)range->base;
    if (!range->indices) {
        la_assemble(indices, topology, range->count, is_outlined, (uint32_t)range->start + shift);
    } else if (la_is_in_order(topology, is_outlined)) {
        FOR_INDEX_TYPE(range, for (uint32_t at = 0; at < count; at++) indices[at] = INDEX_AT(at) + shift;);
    } else {
        la_assemble(indices, topology, range->count, is_outlined, 0);
        FOR_INDEX_TYPE(range, for (uint32_t at = 0; at < count; at++) indices[at] = INDEX_AT(indices[at]) + shift;);
    }
}

static uint32_t shift_of(const la_range *range) { return 0 - (uint32_t)(range->indices ? range->base : range->start); }

static bool stream(la_context *ctx, const la_range *range, int topology, bool is_outlined, la_index_place *place) {
    size_t size = la_range_index_count(range, topology, is_outlined) * sizeof(uint32_t);
    uint32_t *indices = la_stream_add(ctx, LA_INDICES, size, 1);
    if (!indices) return false;
    la_convert_indices(indices, range, topology, is_outlined, shift_of(range));
    ctx->common.stats.bytes_streamed += (int64_t)size;
    *place = (la_index_place){ctx->queue.stream_names[LA_INDICES], (uint32_t)la_stream_offset(ctx, LA_INDICES, indices),
                              GL_UNSIGNED_INT};
    return true;
}

static la_cached *store(la_context *ctx, uint64_t key, const la_range *range, int topology, bool is_outlined) {
    size_t size = la_range_index_count(range, topology, is_outlined) * sizeof(uint32_t);
    uint32_t *indices = la_bytes_reuse(&ctx->packed, size);
    if (!indices) return la_out_of_memory(ctx), NULL;
    la_convert_indices(indices, range, topology, is_outlined, shift_of(range));
    la_cached *entry = la_store_cached(ctx, key, indices, size, size, sizeof *indices);
    la_bytes_reset(&ctx->packed);
    return entry;
}

/* A prefix of a longer index pattern works too, so round lengths up to keep the number of cached patterns small. */
static uint32_t pattern_length(uint32_t count, int topology, bool is_outlined) {
    int mode = topology & LA_MODE_BITS;
    if (mode == GL_LINE_LOOP || mode == GL_TRIANGLE_STRIP_ADJACENCY || (mode == GL_POLYGON && is_outlined))
        return count;
    uint32_t step = 64;
    while (count >= 8 * step) step *= 2;
    return (count + step - 1) / step * step;
}

bool la_place_indices(la_context *ctx, const la_range *range, int topology, bool is_outlined, la_index_place *place) {
    *place = (la_index_place){0, 0, GL_UNSIGNED_INT};
    if (la_is_in_order(topology, is_outlined) && !range->indices) return true;
    if (range->indices && !range->buffer) return stream(ctx, range, topology, is_outlined, place);
    la_range whole = *range;
    uint64_t key, shape = (uint64_t)topology << 1 | is_outlined;
    int64_t version = 0;
    if (range->indices) {
        size_t offset = (size_t)(range->indices - (const char *)range->storage->shown),
               size = la_letter_size(range->letter);
        /* GPUs are slow with indices of one byte. */
        if (la_is_in_order(topology, is_outlined) && !range->restarts && size > 1 && offset % size == 0) {
            *place = (la_index_place){la_name_buffer(ctx, range->buffer), (uint32_t)offset,
                                      size == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT};
            return true;
        }
        key = la_mix(key_of(range), shape);
        version = range->buffer->version;
    } else {
        whole.count = pattern_length(range->count, topology, is_outlined);
        key = la_mix(PATTERN_KEY, (uint64_t)whole.count << 8 | shape);
    }
    la_cached *entry = la_find_cached(ctx, key);
    if (!entry || entry->version != version) {
        if (!la_fits_cache(ctx, (uint64_t)la_range_index_count(&whole, topology, is_outlined) * sizeof(uint32_t)))
            return stream(ctx, range, topology, is_outlined, place);
        entry = store(ctx, key, &whole, topology, is_outlined);
        if (!entry) return false;
        entry->version = version;
    }
    place->buffer = entry->buffer;
    place->offset = entry->offset;
    return true;
}
