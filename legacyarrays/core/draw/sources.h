/* The enabled arrays: what they hold, and reading them. */
#pragma once
#include "base/numbers.h"
#include "draw/indices.h"

/* The plan for the enabled arrays, which all hold those elements. Null after an error. */
const la_plan *la_checked_plan(la_context *ctx, int64_t start, int64_t stop);
void la_release_plan(la_plan *plan);

/* Whether an array has those elements. Behind an unsure address this asks the system, once for each page. */
bool la_source_holds(const la_source *source, int64_t start, int64_t stop);

static inline float la_element_value(const la_source *source, const char *element, size_t at) {
    if (at >= source->size) return at == 3;
    if (source->letter == 'f') return la_load_float(element + at * sizeof(float));
    double number = la_load_number(source->letter, element + at * la_letter_size(source->letter));
    return (float)(source->pointer->normalized ? la_normalized(source->letter, number) : number);
}

/* Filled up to four values. */
static inline void la_read_element(const la_source *source, int64_t index, float value[4]) {
    for (size_t at = 0; at < 4; at++) value[at] = la_element_value(source, source->data + index * source->step, at);
}

/* Copies the range's elements as floats, into scratch memory. The geometry's one block is `block`. */
bool la_gather(la_context *ctx, const la_range *range, la_geometry *geometry, la_block *block);

/* Whether streaming all that lies between the range's indices would cost more than picking them out. */
static inline bool la_is_sparse(const la_range *range) {
    return range->stop - range->start > 8 * (int64_t)range->count + 256;
}
