/* The enabled arrays: what they hold, and reading them. */
#pragma once
#include "base/numbers.h"
#include "draw/indices.h"

/* The plan for that draw, or null after an error. Where slips are forgiven, it lacks the unused arrays that are too
 * short; and a range that runs past the end of a buffer is either cut, or reaches past the plan's length. */
const la_plan *la_checked_plan(la_context *ctx, la_range *range);
/* Whether every enabled array holds those elements. This forgives nothing. */
bool la_check_arrays(la_context *ctx, int64_t start, int64_t stop);
void la_release_plan(la_plan *plan);
/* The caller drops its storage. */
void la_describe_source(la_context *ctx, la_source *source, la_pointer *pointer, int slot);
/* Reads back what transform feedback has written to the buffers of the plan: to all, or to those that the GPU cannot
 * read as they are. False if the plan no longer holds then. */
bool la_fetch_sources(la_context *ctx, bool all);

/* Whether the plan's lengths alone show that its arrays hold those elements. */
static inline bool la_is_plain(const la_context *ctx, int64_t start, int64_t stop) {
    return start >= 0 && stop <= ctx->plan.length && !ctx->plan.is_unsure && ctx->common.settings.client_arrays;
}

/* Whether an array has those elements. Behind an unsure address this asks the system, once for each page. */
bool la_source_holds(const la_source *source, int64_t start, int64_t stop);

/* Whether it may be too short with no sign of it. Drivers do not read an array that a draw has no use for, so C
 * programs leave stale ones enabled. One that is interleaved with the first is as long as that. */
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

/* Filled up to four values. One that is missing reads as zero. */
static inline void la_read_element(const la_source *source, int64_t index, float value[4]) {
    if (index >= source->length) value[0] = value[1] = value[2] = 0, value[3] = source->size < 4;
    else
        for (size_t at = 0; at < 4; at++) value[at] = la_element_value(source, source->data + index * source->step, at);
}

/* How many of its values a vertex must carry. The last of an integer attribute is not the 1.0 that others end with. */
static inline int la_recorded_size(const la_source *source) { return source->pointer->is_integer ? 4 : source->size; }

/* Picking an element out costs about as much as streaming this many. */
#define LA_COST_OF_PICKING 8

/* Whether streaming all that lies between the range's indices would cost more than picking them out. */
static inline bool la_is_sparse(const la_range *range) {
    return range->stop - range->start > LA_COST_OF_PICKING * (int64_t)range->count + 32;
}
