/* Index buffers for array draws: cached patterns for glDrawArrays, and converted indices for glDrawElements. */
#pragma once
#include "draw/primitives.h"
#include "submit/batch.h"

/* One draw from the enabled arrays. */
typedef struct {
    int mode;
    uint32_t count;
    int64_t start, stop; /* the elements that it uses */
    const char *indices; /* null for all of those in order */
    char letter;         /* of the indices */
    la_buffer *buffer;   /* that they lie in, if any */
    la_object *storage;
    int32_t base;  /* is added to each index */
    bool restarts; /* an index that equals the next member ends one primitive, and starts another */
    uint32_t restart_index;
    uint32_t primitives; /* of all its runs, if it restarts */
} la_range;

/* Sets `start` and `stop` from the indices, and clears `restarts` if none of them does. */
void la_measure_indices(la_context *ctx, la_range *range);
/* Gives the indices from `*place` up to the next restart, and moves past them. They are not measured. False at the end.
 */
bool la_next_run(const la_range *range, uint32_t *place, la_range *run);

static inline uint32_t la_range_index_count(const la_range *range, int topology, bool is_outlined) {
    return range->restarts ? range->primitives * (uint32_t)la_indices_in_primitive(topology, is_outlined)
                           : la_index_count(topology, range->count, is_outlined);
}
/* Writes the elements of the range's primitives, each with `shift` added. */
void la_convert_indices(uint32_t *indices, const la_range *range, int topology, bool is_outlined, uint32_t shift);

/* Puts them on the GPU. Without indices of its own, the range's first vertex is 0. With them, its base is left
 * for the driver to add. False after an error. */
bool la_place_indices(la_context *ctx, const la_range *range, int topology, bool is_outlined, la_index_place *place);
