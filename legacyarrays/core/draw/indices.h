/* Index buffers for array draws: cached patterns for glDrawArrays, and converted indices for glDrawElements. */
#pragma once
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
} la_range;

/* Sets `start` and `stop` from the indices. */
void la_measure_indices(la_context *ctx, la_range *range);
/* Writes the indices of the range's primitives, each with `shift` added. */
void la_convert_indices(uint32_t *indices, const la_range *range, int topology, bool is_outlined, uint32_t shift);

/* Puts them on the GPU. Without indices of its own, the range's first vertex is 0. False after an error. */
bool la_place_indices(la_context *ctx, const la_range *range, int topology, bool is_outlined, la_index_place *place);
