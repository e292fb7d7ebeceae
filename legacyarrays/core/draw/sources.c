#include "draw/sources.h"

#include <stdio.h>

#include "base/numbers.h"
#include "draw/used_slots.h"
#include "state/arrays.h"
#include "state/errors.h"
#include "state/memory.h"
#include "submit/driver_objects.h"

#define LARGEST_STRIDE 2048 /* the largest that every driver accepts */
#define MOST_ELEMENTS ((int64_t)1 << 31)

static la_memory memory_of(const la_source *source) {
    return source->storage ? la_memory_in(source->storage, (uintptr_t)source->pointer->memory.data)
                           : source->pointer->memory;
}

float la_unusual_value(const la_source *source, const char *element, size_t at) {
    const la_pointer *pointer = source->pointer;
    if (at >= source->size) return pointer->is_integer ? la_with_bits(at == 3) : (float)(at == 3);
    if (pointer->is_bgra && at < 3) at = 2 - at;
    if (la_is_packed(source->letter))
        return la_unpack(source->letter, (uint32_t)la_load_number('I', element), at, pointer->normalized);
    element += at * la_letter_size(source->letter);
    if (source->letter == 'e') return la_load_half(element);
    double number = la_load_number(source->letter, element);
    return pointer->is_integer ? la_with_bits((uint32_t)(int64_t)number) : (float)la_normalized(source->letter, number);
}

void la_describe_source(la_context *ctx, la_source *source, la_pointer *pointer, int slot) {
    char letter = la_array_letter(pointer->type);
    bool is_packed = la_is_packed(letter);
    uint32_t unit = (uint32_t)la_letter_size(letter), size = is_packed ? unit : (uint32_t)pointer->size * unit;
    *source = (la_source){pointer,
                          pointer->buffer ? la_storage_of(ctx, pointer->buffer) : NULL,
                          .step = pointer->stride ? (uint32_t)pointer->stride : size,
                          .element_bytes = size,
                          .slot = (uint8_t)slot,
                          .size = is_packed ? 4 : (uint8_t)pointer->size,
                          .letter = letter,
                          .is_unusual = is_packed || letter == 'e' || pointer->is_bgra || pointer->is_integer};
    la_memory memory = memory_of(source);
    uint64_t extent = la_extent(&memory);
    source->data = memory.data;
    /* The last element needs only its own size, not a whole stride. */
    bool is_endless = extent >= (uint64_t)MOST_ELEMENTS * source->step + size;
    source->length = is_endless ? MOST_ELEMENTS : extent < size ? 0 : (int64_t)((extent - size) / source->step) + 1;
    if (pointer->buffer) {
        /* A buffer's elements may change with no new pointer call, so none of them is static. */
        source->is_direct =
            source->step <= LARGEST_STRIDE && !((source->step | (uintptr_t)pointer->memory.data) & (unit - 1));
    } else if (ctx->common.settings.cache_budget) {
        int64_t lock_stop = (int64_t)pointer->lock_first + pointer->lock_count;
        bool is_locked = lock_stop > pointer->static_count;
        source->static_start = is_locked ? pointer->lock_first : 0;
        source->static_stop = LA_MIN(is_locked ? lock_stop : pointer->static_count, source->length);
    }
}

void la_release_plan(la_plan *plan) {
    for (int at = 0; plan->in_buffers && at < plan->count; at++) la_drop(plan->sources[at].storage);
    plan->count = 0;
    plan->is_valid = plan->in_buffers = false;
}

static void make_plan(la_context *ctx, uint64_t left_out) {
    la_plan *plan = &ctx->plan;
    la_release_plan(plan);
    uint64_t enabled = ctx->arrays->enabled & ~LA_BIT(LA_SLOT_ELEMENT);
    /* Generic attribute 0 takes the place of the vertex array. */
    bool is_generic = enabled >> LA_SLOT_GENERIC & 1;
    enabled = (enabled & ~LA_BIT(LA_SLOT_GENERIC)) | is_generic;
    /* draw/instances.c handles the arrays that have a divisor. */
    enabled &= ~(ctx->arrays->instanced | (is_generic && ctx->arrays->instanced >> LA_SLOT_GENERIC & 1));
    plan->is_valid = true;
    plan->has_position = enabled & 1;
    plan->in_client_memory = plan->is_unsure = plan->scales_signed = false;
    plan->resident_start = 0;
    plan->length = plan->resident_stop = MOST_ELEMENTS;
    plan->left_out = left_out;
    plan->picked = 0;
    LA_EACH_BIT (slot, enabled & ~left_out) {
        la_pointer *pointer = &ctx->arrays->pointers[!slot && is_generic ? LA_SLOT_GENERIC : slot];
        la_source *source = &plan->sources[plan->count++];
        la_describe_source(ctx, source, pointer, (int)slot);
        plan->in_buffers |= pointer->buffer != NULL;
        plan->in_client_memory |= !pointer->buffer;
        plan->is_unsure |= !pointer->buffer && pointer->memory.kind == LA_UNSURE;
        plan->scales_signed |= pointer->normalized && (source->letter == 'b' || source->letter == 'h');
        plan->length = LA_MIN(plan->length, source->length);
        plan->resident_start = LA_MAX(plan->resident_start, source->static_start);
        plan->resident_stop = LA_MIN(plan->resident_stop, source->is_direct ? source->length : source->static_stop);
    }
}

bool la_source_holds(const la_source *source, int64_t start, int64_t stop) {
    la_pointer *pointer = source->pointer;
    if (start < 0 || stop > source->length) return false;
    if (pointer->buffer || pointer->memory.kind != LA_UNSURE) return true;
    int64_t from = start * source->step, end = (stop - 1) * source->step + source->element_bytes;
    if (from >= pointer->mapped_from && end <= pointer->mapped_end) return true;
    if (!la_is_mapped(source->data + from, (size_t)(end - from))) return false;
    int64_t lead = (int64_t)((uintptr_t)source->data % LA_SMALLEST_PAGE);
    from -= (lead + from) % LA_SMALLEST_PAGE;
    end += LA_SMALLEST_PAGE - 1 - (lead + end - 1) % LA_SMALLEST_PAGE;
    bool touches = from <= pointer->mapped_end && end >= pointer->mapped_from;
    pointer->mapped_from = touches ? LA_MIN(from, pointer->mapped_from) : from;
    pointer->mapped_end = touches ? LA_MAX(end, pointer->mapped_end) : end;
    return true;
}

static const char *name_of(const la_context *ctx, const la_source *source) {
    return la_array_names[source->pointer - ctx->arrays->pointers];
}

typedef struct {
    char text[256];
} overrun;

static overrun describe_overrun(const la_context *ctx, const la_source *source, long long start, long long stop) {
    overrun made;
    char wanted[64];
    snprintf(wanted, sizeof wanted, stop == start + 1 ? "element %lld" : "elements %lld to %lld", start, stop - 1);
    la_memory memory = memory_of(source);
    if (!la_has_length(&memory) && source->length)
        snprintf(made.text, sizeof made.text, "the call reads %s, but the %s array at %#zx does not reach there",
                 wanted, name_of(ctx, source), (size_t)(uintptr_t)memory.data);
    else
        snprintf(made.text, sizeof made.text, "the call reads %s, but the %s array has %lld elements (it %s)", wanted,
                 name_of(ctx, source), (long long)source->length, la_describe_size(&memory).text);
    return made;
}

bool la_fetch_sources(la_context *ctx, bool all) {
    const la_plan *plan = &ctx->plan;
    for (int at = 0; plan->is_valid && plan->in_buffers && at < plan->count; at++) {
        la_buffer *buffer = plan->sources[at].pointer->buffer;
        if (buffer && buffer->is_behind && (all || !plan->sources[at].is_direct)) la_fetch_buffer(ctx, buffer);
    }
    return plan->is_valid;
}

/* Checked at each draw, since any context may map a buffer or replace its storage without invalidating the plan. */
static bool check_buffers(la_context *ctx) {
    bool is_behind = false;
    for (int at = 0; at < ctx->plan.count; at++) {
        const la_buffer *buffer = ctx->plan.sources[at].pointer->buffer;
        if (buffer && buffer->facts.mapped)
            return la_fail(ctx, GL_INVALID_OPERATION, "an enabled array lies in a buffer that is mapped");
        if (buffer && buffer->storage != ctx->plan.sources[at].storage) make_plan(ctx, ctx->plan.left_out);
        is_behind |= buffer && buffer->is_behind;
    }
    return !is_behind || la_fetch_sources(ctx, false);
}

/* Returns a mask of the sources that lack some of those elements, or -1 after an error. */
static int64_t find_short_sources(la_context *ctx, int64_t start, int64_t stop) {
    int64_t found = 0;
    for (int at = 0; at < ctx->plan.count; at++) {
        const la_source *source = &ctx->plan.sources[at];
        if (!ctx->common.settings.client_arrays && !source->storage)
            return la_fail(ctx, GL_INVALID_OPERATION, "the enabled %s array is in no buffer, and client arrays are off",
                           name_of(ctx, source)) -
                   1;
        found |= (int64_t)!la_source_holds(source, start, stop) << at;
    }
    if (found || (start >= 0 && stop <= MOST_ELEMENTS)) return found;
    return la_fail(ctx, GL_INVALID_VALUE, "there is no element %lld", (long long)(start < 0 ? start : stop - 1)) - 1;
}

bool la_check_arrays(la_context *ctx, int64_t start, int64_t stop) {
    make_plan(ctx, 0);
    int64_t found = !check_buffers(ctx) ? -1 : start < stop ? find_short_sources(ctx, start, stop) : 0;
    if (found <= 0) return !found;
    return la_fail_bounds(ctx, "%s",
                          describe_overrun(ctx, &ctx->plan.sources[la_lowest_bit((uint64_t)found)], start, stop).text);
}

/* A list may later be called in a state that does use a short array, so it keeps the elements that exist. */
static bool is_kept_for_list(const la_context *ctx, const la_source *source) {
    return la_is_compiling(ctx) && source->length && (source->storage || la_has_length(&source->pointer->memory));
}

static void leave_out_unused(la_context *ctx, uint64_t short_sources, uint64_t used) {
    la_plan *plan = &ctx->plan;
    uint64_t slots = plan->left_out;
    if (!slots) plan->left_out_length = 0;
    LA_EACH_BIT (at, short_sources) {
        const la_source *source = &plan->sources[at];
        if (used >> source->slot & 1 || is_kept_for_list(ctx, source)) continue;
        slots |= LA_BIT(source->slot);
        /* A buffer may grow without invalidating the plan. */
        plan->left_out_length = LA_MAX(plan->left_out_length, source->storage ? INT64_MAX : source->length);
    }
    if (slots != plan->left_out) make_plan(ctx, slots);
}

/* Trims the range to the vertices that have a position, so that the draw need not be gathered. */
static void drop_unplaced(const la_context *ctx, la_range *range) {
    uint64_t slots = la_placing_slots(ctx);
    int64_t length = -1;
    for (const la_source *source = ctx->plan.sources; source < ctx->plan.sources + ctx->plan.count; source++)
        if (slots >> source->slot & 1) length = LA_MAX(length, source->length);
    if (length < 0 || length >= range->stop) return;
    range->stop = LA_MAX(length, range->start);
    range->count = (uint32_t)(range->stop - range->start);
}

static LA_NOINLINE bool fit_range(la_context *ctx, la_range *range) {
    int64_t found = find_short_sources(ctx, range->start, range->stop);
    if (found <= 0) return !found;
    uint64_t used = la_used_slots(ctx, range->mode);
    LA_EACH_BIT (at, (uint64_t)found) {
        const la_source *source = &ctx->plan.sources[at];
        if (range->start < 0 || (used >> source->slot & 1 && !source->storage))
            return la_fail_bounds(ctx, "%s", describe_overrun(ctx, source, range->start, range->stop).text);
    }
    LA_EACH_BIT (at, (uint64_t)found) {
        const la_source *source = &ctx->plan.sources[at];
        enum la_slip slip = used >> source->slot & 1 ? LA_PAST_BUFFER : LA_UNUSED_ARRAY;
        /* Python may change the arrays, so restart the check after asking it. */
        if (!la_is_forgiven(ctx, slip))
            return la_ask_forgiveness(ctx, slip, describe_overrun(ctx, source, range->start, range->stop).text) &&
                   la_checked_plan(ctx, range);
    }
    leave_out_unused(ctx, (uint64_t)found, used);
    if (!range->indices) drop_unplaced(ctx, range);
    return true;
}

/* Whether this draw would omit the same arrays as the plan does. */
static LA_NOINLINE bool leaves_same_out(const la_context *ctx, const la_range *range) {
    const la_plan *plan = &ctx->plan;
    bool are_short = !plan->left_out_length || (range->stop > plan->left_out_length && !la_is_compiling(ctx));
    return are_short && !(plan->left_out & la_used_slots(ctx, range->mode));
}

const la_plan *la_checked_plan(la_context *ctx, la_range *range) {
    const la_plan *plan = &ctx->plan;
    if (!plan->is_valid || (plan->left_out && !leaves_same_out(ctx, range))) make_plan(ctx, 0);
    if (plan->in_buffers && !check_buffers(ctx)) return NULL;
    return la_is_plain(ctx, range->start, range->stop) || range->start >= range->stop || fit_range(ctx, range) ? plan
                                                                                                               : NULL;
}
