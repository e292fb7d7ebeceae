#include "draw/sources.h"

#include <stdio.h>

#include "base/numbers.h"
#include "draw/recorder.h"
#include "state/arrays.h"
#include "state/errors.h"
#include "state/memory.h"

#define LARGEST_STRIDE 2048 /* that every driver takes */
#define MOST_ELEMENTS ((int64_t)1 << 31)
#define SMALLEST_PAGE 4096

static la_memory memory_of(const la_source *source) {
    return source->storage ? la_memory_in(source->storage, (uintptr_t)source->pointer->memory.data)
                           : source->pointer->memory;
}

static void describe(la_context *ctx, la_source *source, la_pointer *pointer, int slot) {
    char letter = la_letter_of(pointer->type);
    uint32_t unit = (uint32_t)la_letter_size(letter), size = (uint32_t)pointer->size * unit;
    *source = (la_source){pointer,
                          pointer->buffer ? la_storage_of(ctx, pointer->buffer) : NULL,
                          .step = pointer->stride ? (uint32_t)pointer->stride : size,
                          .element_bytes = size,
                          .slot = (uint8_t)slot,
                          .size = (uint8_t)pointer->size,
                          .letter = letter};
    la_memory memory = memory_of(source);
    uint64_t extent = la_extent(&memory);
    source->data = memory.data;
    /* The last element needs no whole stride. */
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

static void make_plan(la_context *ctx) {
    la_plan *plan = &ctx->plan;
    la_release_plan(plan);
    uint64_t enabled = ctx->arrays->enabled & ~LA_BIT(LA_SLOT_ELEMENT);
    /* Generic attribute 0 takes the place of the vertex array. */
    bool is_generic = enabled >> LA_SLOT_GENERIC & 1;
    enabled = (enabled & ~LA_BIT(LA_SLOT_GENERIC)) | is_generic;
    plan->is_valid = true;
    plan->has_position = enabled & 1;
    plan->in_client_memory = plan->is_unsure = plan->scales_signed = false;
    plan->resident_start = 0;
    plan->length = plan->resident_stop = MOST_ELEMENTS;
    LA_EACH_BIT (slot, enabled) {
        la_pointer *pointer = &ctx->arrays->pointers[!slot && is_generic ? LA_SLOT_GENERIC : slot];
        la_source *source = &plan->sources[plan->count++];
        describe(ctx, source, pointer, (int)slot);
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
    int64_t lead = (int64_t)((uintptr_t)source->data % SMALLEST_PAGE);
    from -= (lead + from) % SMALLEST_PAGE;
    end += SMALLEST_PAGE - 1 - (lead + end - 1) % SMALLEST_PAGE;
    bool touches = from <= pointer->mapped_end && end >= pointer->mapped_from;
    pointer->mapped_from = touches ? LA_MIN(from, pointer->mapped_from) : from;
    pointer->mapped_end = touches ? LA_MAX(end, pointer->mapped_end) : end;
    return true;
}

static const char *name_of(const la_context *ctx, const la_source *source) {
    return la_array_names[source->pointer - ctx->arrays->pointers];
}

static void report_overrun(la_context *ctx, const la_source *source, long long start, long long stop) {
    char wanted[64];
    snprintf(wanted, sizeof wanted, stop == start + 1 ? "element %lld" : "elements %lld to %lld", start, stop - 1);
    la_memory memory = memory_of(source);
    if (!la_has_length(&memory) && source->length)
        la_fail_bounds(ctx, "the call reads %s, but the %s array at %#zx does not reach there", wanted,
                       name_of(ctx, source), (size_t)(uintptr_t)memory.data);
    else
        la_fail_bounds(ctx, "the call reads %s, but the %s array has %lld elements (it %s)", wanted,
                       name_of(ctx, source), (long long)source->length, la_describe_size(&memory).text);
}

static LA_NOINLINE bool check_elements(la_context *ctx, int64_t start, int64_t stop) {
    const la_source *sources = ctx->plan.sources, *end = sources + ctx->plan.count;
    for (const la_source *source = sources; !ctx->common.settings.client_arrays && source < end; source++)
        if (!source->storage)
            return la_fail(ctx, GL_INVALID_OPERATION, "the enabled %s array is in no buffer, and client arrays are off",
                           name_of(ctx, source));
    for (const la_source *source = sources; source < end; source++)
        if (!la_source_holds(source, start, stop)) return report_overrun(ctx, source, start, stop), false;
    return (start >= 0 && stop <= MOST_ELEMENTS) ||
           la_fail(ctx, GL_INVALID_VALUE, "there is no element %lld", (long long)(start < 0 ? start : stop - 1));
}

/* A buffer may be mapped or get new storage with no change of the arrays, and by another context. */
static bool check_buffers(la_context *ctx) {
    for (int at = 0; at < ctx->plan.count; at++) {
        const la_buffer *buffer = ctx->plan.sources[at].pointer->buffer;
        if (buffer && buffer->facts.mapped)
            return la_fail(ctx, GL_INVALID_OPERATION, "an enabled array lies in a buffer that is mapped");
        if (buffer && buffer->storage != ctx->plan.sources[at].storage) make_plan(ctx);
    }
    return true;
}

const la_plan *la_checked_plan(la_context *ctx, int64_t start, int64_t stop) {
    const la_plan *plan = &ctx->plan;
    if (!plan->is_valid) make_plan(ctx);
    if (plan->in_buffers && !check_buffers(ctx)) return NULL;
    bool is_plain = start >= 0 && stop <= plan->length && !plan->is_unsure && ctx->common.settings.client_arrays;
    return is_plain || start >= stop || check_elements(ctx, start, stop) ? plan : NULL;
}

bool la_gather(la_context *ctx, const la_range *range, la_geometry *geometry, la_block *block) {
    const la_plan *plan = &ctx->plan;
    *block = (la_block){range->mode, 0, (int32_t)range->count};
    /* A vertex shader may draw with no array of positions. */
    *geometry = (la_geometry){.format = {.slots = 1, .sizes = {2}}, .block_count = 1, .blocks = block};
    la_format *format = &geometry->format;
    for (int at = 0; at < plan->count; at++) {
        format->slots |= LA_BIT(plan->sources[at].slot);
        format->sizes[plan->sources[at].slot] = plan->sources[at].size;
    }
    la_lay_out_format(format);
    /* Either each index gets a vertex of its own, or the indices stay and choose from all between them. */
    bool picks = range->indices && range->stop - range->start > range->count;
    size_t count = picks ? range->count : (size_t)(range->stop - range->start), stride = (size_t)format->stride;
    /* Each value is read as four floats, so the last reaches past its vertex. */
    uint64_t size = ((uint64_t)count * stride + 4) * sizeof(float);
    float *vertices = la_bytes_reuse(&ctx->gathered, (size_t)LA_MIN(size, SIZE_MAX));
    uint32_t *indices = la_bytes_reuse(&ctx->indices, range->indices ? range->count * sizeof *indices : 0);
    if (!vertices || !indices) return la_out_of_memory(ctx);
    if (range->indices) {
        la_convert_indices(indices, range, GL_POINTS, false, 0 - (uint32_t)range->start);
        /* Another thread may have changed the indices since they were checked. */
        for (uint32_t at = 0; at < range->count; at++)
            indices[at] = LA_MIN(indices[at], (uint32_t)(range->stop - range->start - 1));
    }
    for (size_t vertex = 0; vertex < count; vertex++) {
        float *place = vertices + vertex * stride;
        place[0] = place[1] = 0;
        for (const la_source *source = plan->sources; source < plan->sources + plan->count; source++)
            la_read_element(source, range->start + (int64_t)(picks ? indices[vertex] : vertex),
                            place + format->offsets[source->slot]);
    }
    geometry->vertices = vertices;
    geometry->vertex_count = (int32_t)count;
    if (range->indices && !picks) {
        geometry->elements = indices;
        geometry->element_count = (int32_t)range->count;
    }
    return true;
}
