/* glBegin, glEnd, glRect and glArrayElement. */
#include "commands/commands.h"
#include "draw/array_draws.h"
#include "draw/geometry.h"
#include "draw/instances.h"
#include "draw/recorder.h"
#include "draw/shaders.h"
#include "draw/sources.h"
#include "lists/compiler.h"

/* Fewer elements than this are quicker to copy than to draw from the cache. */
#define WORTH_INDEXING 32

LA_HANDLER(begin) {
    la_recorder *recorder = &ctx->immediate;
    if (!la_check_mode(ctx, args[0].i) || !la_can_draw(ctx, (int)args[0].i)) return 0;
    /* Reset the vertex format after each flush, so that vertices stop carrying attributes that are no longer set. */
    if (recorder->format_flush != ctx->common.stats.flushes) {
        recorder->format_flush = ctx->common.stats.flushes;
        la_keep_slots(recorder, 0);
    }
    la_open_block(recorder, (int)args[0].i);
    la_choose_table(ctx);
    return 0;
}

LA_HANDLER(end) {
    la_recorder *recorder = &ctx->immediate;
    if (recorder->mode == LA_NO_BLOCK) return la_fail(ctx, GL_INVALID_OPERATION, "there is no glBegin to end");
    la_block block = {recorder->mode, 0, la_recorded_vertices(recorder)};
    la_geometry geometry = {recorder->format, block.count, 1, 0, recorder->vertices.data, &block, NULL, NULL};
    la_close_block(recorder);
    la_choose_table(ctx);
    if (block.count) la_draw_geometry(ctx, &geometry, NULL);
    la_take_vertices(recorder, la_recorded_vertices(recorder));
    if (recorder->format.slots >> LA_SLOT_MATERIAL) la_keep_slots(recorder, LA_BIT(LA_SLOT_MATERIAL) - 1);
    return 0;
}

LA_HANDLER(compile_begin) { return la_compile_begin(ctx, args[0].i) ? 0 : la_do_compile_step(ctx, entry, args); }
LA_HANDLER(compile_end) { return la_compile_end(ctx) ? 0 : la_do_compile_step(ctx, entry, args); }

static int restart(la_context *ctx) {
    la_value mode = {.i = ctx->recorder->mode};
    la_call(ctx, LA_CALL_glEnd, NULL);
    la_call(ctx, LA_CALL_glBegin, &mode);
    return 0;
}

LA_HANDLER(restart) {
    if (ctx->recorder->mode != LA_NO_BLOCK) return restart(ctx);
    return la_is_compiling(ctx) ? la_do_compile_step(ctx, entry, args)
                                : la_fail(ctx, GL_INVALID_OPERATION, "there is no glBegin to restart");
}

LA_HANDLER(rect) {
    double bounds[4];
    if (!la_read_numbers(ctx, entry, args, 0, bounds)) return 0;
    if (ctx->recorder->mode != LA_NO_BLOCK) return la_do_compile_step(ctx, entry, args);
    la_call(ctx, LA_CALL_glBegin, &(la_value){.i = GL_POLYGON});
    for (int corner = 0; corner < 4; corner++)
        la_record_vertex(ctx, 2, (float)bounds[corner % 3 ? 2 : 0], (float)bounds[corner < 2 ? 1 : 3], 0, 1);
    return la_call(ctx, LA_CALL_glEnd, NULL);
}

/* Records the attributes in reverse order, since the position emits the vertex and so must come last. */
static void record_element(la_context *ctx, int64_t index) {
    for (int at = ctx->plan.count - 1; at >= 0; at--) {
        const la_source *source = &ctx->plan.sources[at];
        float value[4];
        la_read_element(source, index, value);
        la_record(ctx, source->slot, la_recorded_size(source), value);
    }
    if (ctx->plan.left_out >> LA_SLOT_POSITION & 1) la_record_vertex(ctx, 2, 0, 0, 0, 1);
}

static bool is_restart(const la_context *ctx, int64_t index) {
    return ctx->state.primitive_restart && (uint32_t)index == ctx->state.primitive_restart_index;
}

static LA_NOINLINE const la_plan *check_element(la_context *ctx, int64_t index) {
    la_range range = {ctx->recorder->mode, 1, index, index + 1};
    if (is_restart(ctx, index)) return ctx->recorder->mode == LA_NO_BLOCK ? NULL : (restart(ctx), NULL);
    if (la_has_instanced_arrays(ctx) && !la_take_first_instance(ctx)) return NULL;
    const la_plan *plan = la_checked_plan(ctx, &range);
    return plan && range.count && la_fetch_sources(ctx, true) ? plan : NULL;
}

/* Returns the plan to read the element with, or null after an error or if the element is to be skipped. */
static inline const la_plan *plan_for_element(la_context *ctx, int64_t index) {
    const la_plan *plan = &ctx->plan;
    bool is_ready = plan->is_valid && !plan->left_out && !plan->in_buffers && la_is_plain(ctx, index, index + 1) &&
                    !ctx->state.primitive_restart && !ctx->arrays->instanced;
    return is_ready ? plan : check_element(ctx, index);
}

LA_HANDLER(read_element) {
    if (plan_for_element(ctx, args[0].i)) record_element(ctx, args[0].i);
    return 0;
}

/* A dynamic element must be read at its glArrayElement call. A static one cannot change, so it is only "named": its
 * index is appended to ctx->named. A block that has only named elements is drawn as glDrawElements would draw it.
 * Returns false if the element cannot be named. */
static bool add_name(la_context *ctx, int64_t index) {
    const la_plan *plan = &ctx->plan;
    if (index < plan->resident_start || index >= plan->resident_stop) return false;
    uint32_t *place =
        ctx->named.size / sizeof *place < LA_MAX_VERTICES_PER_DRAW ? la_bytes_add(&ctx->named, sizeof *place) : NULL;
    if (place) *place = (uint32_t)index;
    return place;
}

LA_HANDLER(array_element) {
    const la_recorder *recorder = &ctx->immediate;
    const la_plan *plan = plan_for_element(ctx, args[0].i);
    if (!plan) return 0;
    bool is_first = recorder->next == (float *)recorder->vertices.data && recorder->mode != LA_NO_BLOCK;
    /* An indexed draw would change gl_VertexID, which counts from 0 within a glBegin/glEnd block. */
    bool may_name = is_first && !plan->scales_signed && !ctx->shaders.reads_vertex_id && !ctx->state.primitive_restart;
    if (may_name && plan->has_position && add_name(ctx, args[0].i)) la_choose_table(ctx);
    else record_element(ctx, args[0].i);
    return 0;
}

/* Turns ctx->named into an indexed range and leaves LA_NAMING_ELEMENTS mode. Returns false if the arrays no longer hold
 * those elements. */
static bool take_names(la_context *ctx, la_range *range) {
    *range = (la_range){ctx->immediate.mode, (uint32_t)(ctx->named.size / sizeof(uint32_t)), .indices = ctx->named.data,
                        .letter = 'I'};
    ctx->named.size = 0;
    la_choose_table(ctx);
    la_measure_indices(ctx, range);
    return la_checked_plan(ctx, range);
}

LA_HANDLER(stop_naming) {
    la_range range;
    if (take_names(ctx, &range))
        for (uint32_t at = 0; at < range.count; at++) record_element(ctx, ((const uint32_t *)range.indices)[at]);
    return la_call(ctx, (int)(entry - la_entries), args);
}

LA_HANDLER(name_element) {
    if (ctx->plan.is_unsure && !plan_for_element(ctx, args[0].i)) return 0;
    return add_name(ctx, args[0].i) ? 0 : la_do_stop_naming(ctx, entry, args);
}

LA_HANDLER(end_named) {
    if (ctx->named.size < WORTH_INDEXING * sizeof(uint32_t)) return la_do_stop_naming(ctx, entry, args);
    la_range range;
    bool are_held = take_names(ctx, &range);
    la_close_block(&ctx->immediate);
    la_choose_table(ctx);
    if (!are_held) return 0;
    /* Make the last element's attributes current. The block is closed, so this emits no vertex. */
    record_element(ctx, ((const uint32_t *)range.indices)[range.count - 1]);
    la_draw_range(ctx, &range);
    la_bytes_reset(&ctx->named);
    return 0;
}
