/* The enabled arrays: what they hold, and reading them. */
#pragma once
#include "base/numbers.h"
#include "draw/indices.h"

/* Validates the arrays for a draw, and returns the plan, or null after an error. If slips are tolerated, the plan omits
 * unused arrays that are too short, and a range that overruns a buffer is either trimmed or left longer than
 * plan->length. */
const la_plan *la_checked_plan(la_context *ctx, la_range *range);
/* Whether every enabled array has those elements. No slips are tolerated. */
bool la_check_arrays(la_context *ctx, int64_t start, int64_t stop);
void la_release_plan(la_plan *plan);
/* The caller must drop source->storage. */
void la_describe_source(la_context *ctx, la_source *source, la_pointer *pointer, int slot);
/* Reads back the plan's buffers that transform feedback has written: all of them, or only those that the GPU cannot use
 * directly. Returns false if that has invalidated the plan. */
bool la_fetch_sources(la_context *ctx, bool all);

/* The fast check: whether plan->length alone shows that every array has those elements. */
static inline bool la_is_plain(const la_context *ctx, int64_t start, int64_t stop) {
    return start >= 0 && stop <= ctx->plan.length && !ctx->plan.is_unsure && ctx->common.settings.client_arrays;
}

/* Whether the array has those elements. For an LA_UNSURE address this makes a system call, and caches the pages. */
bool la_source_holds(const la_source *source, int64_t start, int64_t stop);

/* Whether the array may be a dangling C pointer, whose length cannot be checked. Drivers do not read arrays that a draw
 * does not use, so C programs leave stale ones enabled. An array that is interleaved with the first one is as valid as
 * that is. */
static inline bool la_may_be_stale(const la_plan *plan, const la_source *source) {
    const la_source *first = plan->sources;
    if (source->storage || source->pointer->memory.kind != LA_TRUSTED) return false;
    uintptr_t distance = (uintptr_t)source->data - (uintptr_t)first->data;
    return source->step != first->step || LA_MIN(distance, 0 - distance) >= first->step;
}

float la_unusual_value(const la_source *source, const char *element, size_t at);

static inline float la_element_value(const la_source *source, const char *element, size_t at) {
    if (source->is_unusual) return la_unusual_value(source, element, at);
    if (at >= source->size) return at == 3;
    if (source->letter == 'f') return la_load_float(element + at * sizeof(float));
    double number = la_load_number(source->letter, element + at * la_letter_size(source->letter));
    return (float)(source->pointer->normalized ? la_normalized(source->letter, number) : number);
}

/* Reads an element, padded to four components. An element past the end reads as zero. */
static inline void la_read_element(const la_source *source, int64_t index, float value[4]) {
    if (index >= source->length) value[0] = value[1] = value[2] = 0, value[3] = source->size < 4;
    else
        for (size_t at = 0; at < 4; at++) value[at] = la_element_value(source, source->data + index * source->step, at);
}

/* The number of components to record. Integer attributes need all four, since their default w is 1 and not 1.0. */
static inline int la_recorded_size(const la_source *source) { return source->pointer->is_integer ? 4 : source->size; }

/* Gathering one element costs about as much as streaming this many. */
#define LA_COST_OF_PICKING 8

/* Whether streaming the range's whole span would cost more than gathering the indexed elements. */
static inline bool la_is_sparse(const la_range *range) {
    return range->stop - range->start > LA_COST_OF_PICKING * (int64_t)range->count + 32;
}
