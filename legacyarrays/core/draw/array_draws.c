#include "draw/array_draws.h"

#include "draw/blocks.h"
#include "draw/gathering.h"
#include "draw/geometry.h"
#include "draw/keys.h"
#include "draw/prepare.h"
#include "draw/primitives.h"
#include "draw/sources.h"
#include "draw/static_arrays.h"
#include "draw/stipple.h"
#include "state/errors.h"
#include "submit/batch.h"
#include "submit/cache.h"
#include "submit/driver_objects.h"

/* Spare buffer numbers, two for each source: one for large data, which is uploaded at once, and one that joins static
 * and dynamic elements, which queued calls fill. */
#define LARGE_SPARE(source) (source)
#define JOINED_SPARE(source) (LA_SLOT_MATERIAL + (source))

/* The most elements in one part of a long streamed draw. A multiple of 12 makes whole primitives in any mode, and an
 * even number of them in a strip, which keeps the winding. */
#define LONGEST_PART (12 * 100000)

static bool stream_rows(la_context *ctx, const la_packing *packing, int64_t start, int64_t stop, uint32_t *offset) {
    size_t size = (size_t)(stop - start) * packing->stride;
    char *rows = la_stream_add(ctx, LA_VERTICES, size, packing->stride);
    if (!rows) return false;
    la_pack(packing, start, stop, rows);
    ctx->common.stats.bytes_streamed += (int64_t)size;
    *offset = (uint32_t)la_stream_offset(ctx, LA_VERTICES, rows);
    return true;
}

static void copy_on_gpu(la_context *ctx, uint32_t from, size_t from_offset, size_t to_offset, size_t size) {
    LA_ENQUEUE(ctx, glBindBuffer, LA_INT(GL_COPY_READ_BUFFER), LA_INT(from));
    LA_ENQUEUE(ctx, glCopyBufferSubData, LA_INT(GL_COPY_READ_BUFFER), LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(from_offset),
               LA_INT(to_offset), LA_INT(size));
}

/* Binds the sources from the cache. Returns 1 on success, 0 if they must be streamed, or -1 after an error. */
static int bind_static(la_context *ctx, const la_range *range, uint32_t sources, la_layout *layout) {
    la_packing packing;
    la_arrange(&packing, &ctx->plan, sources);
    int64_t stop = LA_MIN(range->stop, packing.members[0]->static_stop);
    const la_cached *entry = la_static_entry(ctx, &packing, range->start, stop);
    if (!entry) return 0;
    uint32_t buffer = entry->buffer, offset = entry->offset + (uint32_t)(range->start - entry->first) * packing.stride,
             tail_offset;
    if (stop < range->stop) {
        /* The range has both static and dynamic elements, but an attribute can have only one buffer. So the GPU copies
         * both parts into a spare buffer. */
        size_t head = (size_t)(stop - range->start) * packing.stride,
               tail = (size_t)(range->stop - stop) * packing.stride;
        if (!stream_rows(ctx, &packing, stop, range->stop, &tail_offset)) return -1;
        buffer = la_spare_buffer(ctx, JOINED_SPARE(la_lowest_bit(sources)));
        LA_ENQUEUE(ctx, glBindBuffer, LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(buffer));
        LA_ENQUEUE(ctx, glBufferData, LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(head + tail), LA_INT(-1),
                   LA_INT(GL_STREAM_COPY));
        copy_on_gpu(ctx, entry->buffer, offset, 0, head);
        copy_on_gpu(ctx, ctx->queue.stream_names[LA_VERTICES], tail_offset, head, tail);
        offset = 0;
    }
    la_bind_packing(&packing, layout, buffer, offset);
    return 1;
}

/* Binds the sources that are in buffer objects or in the cache, so that vertex 0 is range->start. Returns a mask of the
 * sources that must be streamed, or -1 after an error. */
static int64_t bind_resident(la_context *ctx, const la_range *range, la_layout *layout) {
    const la_plan *plan = &ctx->plan;
    uint32_t statics = 0, dynamics = 0;
    for (int at = 0; at < plan->count; at++) {
        const la_source *each = &plan->sources[at];
        if (!(ctx->pipeline.variant->input_slots >> each->slot & 1) && la_may_be_stale(plan, each)) continue;
        if (each->is_direct) {
            uint32_t offset = (uint32_t)((uintptr_t)each->pointer->memory.data + (uintptr_t)range->start * each->step);
            la_bind_source(each, layout, la_name_buffer(ctx, each->pointer->buffer), offset, each->step,
                           each->pointer->type);
        } else {
            *(range->start >= each->static_start && range->start < each->static_stop ? &statics : &dynamics) |= 1u
                                                                                                                << at;
        }
    }
    while (statics) {
        uint32_t group = la_interleaved(plan, statics);
        int is_bound = bind_static(ctx, range, group, layout);
        if (is_bound < 0) return -1;
        dynamics |= is_bound ? 0 : group;
        statics &= ~group;
    }
    return dynamics;
}

static bool bind_large(la_context *ctx, const la_range *range, uint32_t sources, la_layout *layout) {
    while (sources) {
        la_packing packing;
        uint32_t group = la_interleaved(&ctx->plan, sources);
        la_arrange(&packing, &ctx->plan, group);
        if ((uint64_t)(range->stop - range->start) * packing.stride > INT32_MAX) return la_out_of_memory(ctx);
        size_t size = la_given_size(&packing, range->stop - range->start);
        const char *rows =
            packing.is_as_given ? packing.base + range->start * packing.stride : la_bytes_reuse(&ctx->packed, size);
        if (!rows) return la_out_of_memory(ctx);
        if (!packing.is_as_given) la_pack(&packing, range->start, range->stop, ctx->packed.data);
        la_bind_packing(&packing, layout, la_send_large(ctx, LARGE_SPARE(la_lowest_bit(group)), rows, size), 0);
        la_bytes_reset(&ctx->packed);
        sources &= ~group;
    }
    return true;
}

static void draw_prepared(la_context *ctx, const la_range *range) {
    const la_pipeline *pipeline = &ctx->pipeline;
    const float(*values)[4] = (const float(*)[4])ctx->immediate.values;
    int64_t placement =
        la_place(ctx, (la_placing){.color = ctx->arrays->enabled >> LA_SLOT_COLOR & 1 ? NULL : values[LA_SLOT_COLOR]});
    la_layout layout;
    layout.slots = 0;
    layout.count = 0;
    int64_t dynamics = placement < 0 ? -1 : bind_resident(ctx, range, &layout);
    if (dynamics < 0) return;
    /* These elements were not cached, so go back to gathering sparse draws (see la_needs_gathering). */
    if (dynamics) ctx->plan.picked = 0;
    la_packing packing;
    la_arrange(&packing, &ctx->plan, (uint32_t)dynamics);
    int topology = la_topology(ctx, range->mode);
    uint32_t index_count = la_range_index_count(range, topology, pipeline->is_outlined), offset;
    uint32_t stream = ctx->queue.stream_names[LA_VERTICES];
    bool is_large = (uint64_t)(range->stop - range->start) * packing.stride >= LA_LARGE;
    la_draw draw = {
        pipeline->variant,     la_core_mode(topology, pipeline->is_outlined), &layout, values, (uint32_t)placement,
        (uint32_t)range->start};
    if (dynamics && !layout.count && !is_large) {
        la_room room;
        la_bind_packing(&packing, &layout, stream, 0);
        if (!la_make_room(ctx, &draw, (uint32_t)(range->stop - range->start), index_count, &room)) return;
        la_pack(&packing, range->start, range->stop, room.vertices);
        la_convert_indices(room.indices, range, topology, pipeline->is_outlined, room.first - (uint32_t)range->start);
        la_submit_room(ctx, &draw, &room);
        return;
    }
    la_index_place indices;
    if (!la_place_indices(ctx, range, topology, pipeline->is_outlined, &indices)) return;
    if (dynamics && is_large) {
        if (!bind_large(ctx, range, (uint32_t)dynamics, &layout)) return;
    } else if (dynamics) {
        if (!stream_rows(ctx, &packing, range->start, range->stop, &offset)) return;
        la_bind_packing(&packing, &layout, stream, offset);
    }
    int32_t first = la_rebase(&layout, UINT32_MAX);
    if (range->indices) draw.first_number = (uint32_t)range->base;
    la_submit(ctx, &draw, &indices, index_count,
              range->indices ? (int32_t)(first - range->start + range->base) : first);
}

static void send_unsent(la_context *ctx, const la_range *range) {
    const la_plan *plan = &ctx->plan;
    if (range->buffer && range->buffer->is_unsent)
        la_send_part(ctx, range->buffer, range->storage, (size_t)(range->indices - (const char *)range->storage->shown),
                     range->count * la_letter_size(range->letter));
    for (const la_source *each = plan->sources; plan->is_valid && each < plan->sources + plan->count; each++)
        if (each->is_direct && each->pointer->buffer->is_unsent)
            la_send_part(ctx, each->pointer->buffer, each->storage,
                         (uintptr_t)each->pointer->memory.data + (size_t)range->start * each->step,
                         (size_t)(range->stop - range->start - 1) * each->step + each->element_bytes);
}

static bool still_holds(la_context *ctx, la_range range) {
    int64_t stop = range.stop;
    return la_checked_plan(ctx, &range) && stop <= ctx->plan.length;
}

static bool draw_whole(la_context *ctx, const la_range *range) {
    if (ctx->plan.in_buffers || range->buffer) send_unsent(ctx, range);
    if (!la_prepare(ctx, la_kind_of_draw(ctx, range->mode))) return false;
    /* Compiling a missing shader runs Python, which may have changed the arrays. */
    if (!ctx->plan.is_valid && !still_holds(ctx, *range)) return false;
    draw_prepared(ctx, range);
    return true;
}

/* How many elements one part of a draw shares with the next, or -1 if the draw must stay whole. */
static int overlap_of(int mode) {
    if (mode == GL_LINE_LOOP || mode == GL_TRIANGLE_FAN || mode >= GL_POLYGON) return -1;
    return mode == GL_LINE_STRIP ? 1 : mode == GL_TRIANGLE_STRIP || mode == GL_QUAD_STRIP ? 2 : 0;
}

/* Splits a long draw, so that the driver holds the vertices and indices of only one part at a time. */
static void draw_in_parts(la_context *ctx, const la_range *range) {
    int overlap = overlap_of(range->mode);
    la_range part = *range;
    for (; part.start + overlap < range->stop && !ctx->interrupted; part.start += LONGEST_PART) {
        part.stop = LA_MIN(part.start + LONGEST_PART + overlap, range->stop);
        part.count = (uint32_t)(part.stop - part.start);
        if (!la_primitive_count(part.mode, part.count) || !still_holds(ctx, part) || !draw_whole(ctx, &part)) return;
    }
}

static bool is_resident(const la_plan *plan, const la_range *range) {
    return range->start >= plan->resident_start && range->stop <= plan->resident_stop;
}

bool la_needs_gathering(la_context *ctx, const la_range *range) {
    la_plan *plan = &ctx->plan;
    if (la_is_diverted(ctx) || la_stipple_runs_on(ctx, range->mode) || range->stop > plan->length) return true;
    if (!la_is_sparse(range)) return false;
    /* Gathering may split a draw at its restarts, which would change the order of instances and gl_PrimitiveID. */
    if (range->restarts && (ctx->batch.instances > 1 || ctx->shaders.reads_primitive_id)) return false;
    if (!is_resident(plan, range)) return true;
    /* Using the cache means comparing the whole range with it first. Put that off until gathering has cost as much, so
     * that a program that respecifies its arrays for each draw never pays for it. Tracing skips this, since a report
     * must see each draw. */
    if (!plan->in_client_memory || ctx->is_tracing) return false;
    if (LA_COST_OF_PICKING * plan->picked >= range->stop - range->start) return false;
    plan->picked += range->count;
    return true;
}

static void draw_gathered(la_context *ctx, const la_geometry *geometry) { la_draw_geometry(ctx, geometry, NULL); }

void la_draw_range(la_context *ctx, const la_range *range) {
    if (la_needs_gathering(ctx, range)) {
        la_gather_whole(ctx, range, draw_gathered);
        return;
    }
    if (!la_range_index_count(range, range->mode, false)) return;
    /* Do not split a draw with the program's own shaders, which may read gl_VertexID or gl_PrimitiveID. */
    bool is_long = range->count > LONGEST_PART && !range->indices && !is_resident(&ctx->plan, range) &&
                   !ctx->stages.serial && ctx->batch.instances <= 1;
    if (is_long && overlap_of(range->mode) >= 0) draw_in_parts(ctx, range);
    else if (!draw_whole(ctx, range)) return;
    if (ctx->is_tracing) la_ask(ctx, LA_ASK_DRAWN, (const la_value[]){LA_INT(range->start), LA_INT(range->stop)});
    la_flush_if_due(ctx);
}
