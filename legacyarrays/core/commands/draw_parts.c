#include "commands/draw_parts.h"

#include "draw/array_draws.h"
#include "draw/geometry.h"
#include "draw/primitives.h"
#include "draw/sources.h"
#include "draw/stipple.h"
#include "lists/compiler.h"
#include "state/errors.h"

#define SMALL_PART 32 /* vertices */
#define MOST_JOINED_INDICES 8192

static bool is_filled(const la_context *ctx) {
    return ctx->state.polygon_mode[0] == GL_FILL && ctx->state.polygon_mode[1] == GL_FILL;
}

void la_start_parts(const la_context *ctx, la_parts *parts, int mode) {
    bool is_watched = la_is_diverted(ctx) || ctx->is_tracing || la_is_compiling(ctx) || ctx->shaders.reads_primitive_id;
    parts->only_checks = true;
    parts->may_join = ctx->common.settings.uses.merging && !is_watched && (la_corners(mode) < 3 || is_filled(ctx)) &&
                      !la_stipple_runs_on(ctx, mode);
    parts->joined.count = 0;
    parts->gathering.geometry.block_count = 0;
}

bool la_send_parts(la_context *ctx, la_parts *parts) {
    const la_geometry *geometry = &parts->gathering.geometry;
    if (parts->joined.count) {
        la_range range = parts->joined;
        range.indices = ctx->joined.data;
        parts->joined.count = 0;
        if (!la_checked_plan(ctx, &range)) return false;
        la_draw_range(ctx, &range);
    } else if (geometry->block_count) {
        if (la_is_compiling(ctx)) la_compile_geometry(ctx, geometry);
        else la_draw_geometry(ctx, geometry, NULL);
        la_empty_gathering(ctx, &parts->gathering);
    }
    return !ctx->interrupted;
}

static bool join(la_context *ctx, la_parts *parts, const la_range *range) {
    la_range *joined = &parts->joined;
    int topology = la_topology(ctx, range->mode);
    uint32_t count = la_range_index_count(range, topology, false);
    if (!joined->count) {
        *joined = (la_range){la_core_mode(topology, false), 0, range->start, range->stop, .letter = 'I'};
        ctx->joined.size = 0;
    }
    uint32_t *indices = la_bytes_add(&ctx->joined, count * sizeof *indices);
    if (!indices) return la_out_of_memory(ctx);
    la_convert_indices(indices, range, topology, false, 0);
    joined->count += count;
    joined->start = LA_MIN(joined->start, range->start);
    joined->stop = LA_MAX(joined->stop, range->stop);
    return joined->count < MOST_JOINED_INDICES || la_send_parts(ctx, parts);
}

bool la_take_part(la_context *ctx, la_parts *parts, la_range *range) {
    if (parts->only_checks) return true;
    bool is_small = range->count <= SMALL_PART && !ctx->is_tracing;
    bool joins = is_small && parts->may_join && range->stop <= ctx->plan.length;
    bool gathers = !joins && !range->restarts &&
                   (la_is_compiling(ctx) || (is_small && !is_filled(ctx)) || la_needs_gathering(ctx, range));
    bool is_in_the_way = parts->gathering.geometry.block_count ? !gathers || !la_has_room(ctx, range, &parts->gathering)
                                                               : parts->joined.count && !joins;
    /* Sending the parts may run Python, which may change the arrays, so check the plan again. */
    if (is_in_the_way && !(la_send_parts(ctx, parts) && la_checked_plan(ctx, range))) return false;
    if (range->start == range->stop) return true;
    if (joins) return join(ctx, parts, range);
    if (gathers) return la_gather(ctx, range, &parts->gathering);
    la_is_compiling(ctx) ? la_gather_whole(ctx, range, la_compile_geometry) : la_draw_range(ctx, range);
    return !ctx->interrupted;
}
