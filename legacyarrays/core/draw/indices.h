/* Index buffers for array draws: cached patterns for glDrawArrays, and converted indices for glDrawElements. */
#pragma once
#include "draw/primitives.h"
#include "submit/batch.h"

/* One draw from the enabled arrays. */
typedef struct {
    int mode;
    uint32_t count;
    int64_t start, stop; /* the elements that it uses */
    const char *indices; /* null for consecutive elements */
    char letter;         /* the indices' type */
    la_buffer *buffer;   /* the buffer that holds the indices, if any */
    la_object *storage;
    int32_t base;  /* the base vertex, which is added to each index */
    bool restarts; /* primitive restart applies, at `restart_index` */
    uint32_t restart_index;
    uint32_t primitives; /* the total of all its runs, if `restarts` */
} la_range;

/* Sets `start` and `stop` from the indices, and clears `restarts` if the restart index does not occur. */
void la_measure_indices(la_context *ctx, la_range *range);
/* Sets `run` to the indices from `*place` up to the next restart, and advances `*place`. The run's start and stop are
 * left unset. Returns false at the end. */
bool la_next_run(const la_range *range, uint32_t *place, la_range *run);

static inline uint32_t la_range_index_count(const la_range *range, int topology, bool is_outlined) {
    return range->restarts ? range->primitives * (uint32_t)la_indices_in_primitive(topology, is_outlined)
                           : la_index_count(topology, range->count, is_outlined);
}
/* Writes the indices of the range as separate primitives, adding `shift` to each. */
void la_convert_indices(uint32_t *indices, const la_range *range, int topology, bool is_outlined, uint32_t shift);

/* Puts the range's indices on the GPU. For a non-indexed range they start at 0. For an indexed range, the base vertex
 * is left for the driver to add. Returns false after an error. */
bool la_place_indices(la_context *ctx, const la_range *range, int topology, bool is_outlined, la_index_place *place);
