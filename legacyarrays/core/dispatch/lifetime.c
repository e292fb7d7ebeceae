#include "dispatch/lifetime.h"

#include <stdlib.h>

#include "base/matrix.h"
#include "commands/commands.h"
#include "dispatch/tables.h"
#include "draw/recorder.h"
#include "draw/sources.h"
#include "lists/compiler.h"
#include "state/arrays.h"
#include "state/names.h"
#include "state/stages.h"
#include "state/textures.h"
#include "submit/cache.h"
#include "submit/shadow.h"

void la_start(const la_callbacks *callbacks) {
    la_upward = *callbacks;
    la_drop_peer = callbacks->drop_peer;
    la_index_rows();
    la_fill_tables();
}

/* Returns false if out of memory. */
static bool make_parts(la_context *ctx, const la_context *shared) {
    ctx->group = shared ? la_hold(shared->group) : la_new_group();
    ctx->default_arrays = la_new_arrays(0);
    ctx->arrays = la_hold(ctx->default_arrays);
    bool is_made = ctx->group && ctx->arrays && la_init_recorder(&ctx->immediate) && la_init_compiler(&ctx->compiler);
    is_made = is_made && la_bytes_room(&ctx->queue.operations, LA_QUEUE_RESERVE) &&
              la_bytes_room(&ctx->queue.data, LA_QUEUE_RESERVE);
    for (int stack = 0; stack < LA_STACKS; stack++) {
        memcpy(ctx->common.matrices[stack], la_identity, sizeof la_identity);
        ctx->stacks[stack] = malloc((size_t)la_stack_limit(stack) * sizeof la_identity);
        is_made = is_made && ctx->stacks[stack];
    }
    for (int number = 0; number < LA_TARGETS; number++) {
        ctx->default_textures[number] = la_new_texture(0, la_texture_targets[number]);
        for (int unit = 0; unit < LA_MAX_TEXTURE_IMAGE_UNITS; unit++)
            ctx->bound[unit][number] = la_hold(ctx->default_textures[number]);
        is_made = is_made && ctx->default_textures[number];
    }
    for (int number = 0; number < LA_COUNT(ctx->stages.defaults); number++) {
        ctx->stages.defaults[number] =
            la_new_assembly(0, number == LA_VERTEX_ASSEMBLY ? GL_VERTEX_PROGRAM_ARB : GL_FRAGMENT_PROGRAM_ARB);
        ctx->stages.bound[number] = la_hold(ctx->stages.defaults[number]);
        is_made = is_made && ctx->stages.defaults[number];
    }
    return is_made;
}

la_context *la_new_context(const la_function *driver, const la_context *shared) {
    la_context *ctx = calloc(1, sizeof *ctx);
    if (!ctx) return NULL;
    if (!make_parts(ctx, shared)) return la_free_context(ctx), NULL;
    la_atomic_add(&ctx->group->contexts, 1);
    la_atomic_add(&ctx->group->joins, 1);
    ctx->gate.entries = la_entries;
    ctx->gate.calling = &la_entries[LA_CALL_nothing];
    ctx->state = la_initial_state;
    ctx->common.render_mode = GL_RENDER;
    ctx->common.feedback.type = GL_2D;
    ctx->common.settings.texture_units = LA_MAX_FIRST_OWN_UNIT;
    memcpy((void *)ctx->driver, (const void *)driver, sizeof ctx->driver);
    for (int stream = 0; stream < LA_STREAMS; stream++)
        ctx->queue.stream_names[stream] = la_create(ctx, LA_glGenBuffers);
    ctx->vertex_array = la_create(ctx, LA_glGenVertexArrays);
    la_follow_selectors(ctx);
    la_choose_table(ctx);
    la_forget_driver_state(ctx);
    return ctx;
}

static void drop_objects(la_context *ctx) {
    la_release_plan(&ctx->plan);
    la_free_stacks(ctx);
    la_drop_all(&ctx->reports);
    for (int table = 0; table < LA_COUNT(ctx->own_names); table++) la_free_names(&ctx->own_names[table]);
    for (int at = 0; at < LA_COUNT(ctx->output_owners); at++) la_drop(ctx->output_owners[at]);
    for (int at = 0; at < LA_COUNT(ctx->maps); at++) la_drop(ctx->maps[at]);
    la_map_free(&ctx->variants, la_drop);
    for (int number = 0; number < LA_TARGETS; number++) {
        for (int unit = 0; unit < LA_MAX_TEXTURE_IMAGE_UNITS; unit++) la_drop(ctx->bound[unit][number]);
        la_drop(ctx->default_textures[number]);
    }
    for (int binding = 0; binding < LA_BUFFER_BINDINGS; binding++) la_drop(ctx->buffers[binding]);
    for (int at = 0; at < LA_RANGES; at++) la_drop(ctx->ranges[at].buffer);
    for (int unit = 0; unit < LA_MAX_TEXTURE_IMAGE_UNITS; unit++) la_drop(ctx->samplers[unit]);
    for (int supplier = 0; supplier < LA_SUPPLIERS; supplier++) la_drop(ctx->stages.executables[supplier]);
    for (int at = 0; at < LA_COUNT(ctx->stages.bound); at++)
        la_drop(ctx->stages.bound[at]), la_drop(ctx->stages.defaults[at]);
    void *held[] = {ctx->arrays, ctx->default_arrays, ctx->program, ctx->executable, ctx->compiler.list, ctx->group};
    for (int at = 0; at < LA_COUNT(held); at++) la_drop(held[at]);
}

void la_free_context(la_context *ctx) {
    /* Empty the cache first, since that queues deletions, which are then discarded with the queue. */
    ctx->batch.is_open = false;
    la_empty_cache(ctx);
    la_free_queue(&ctx->queue);
    drop_objects(ctx);
    la_map_free(&ctx->static_places, free);
    la_map_free(&ctx->driver_samplers, free);
    la_map_free(&ctx->atlas.places, NULL);
    la_map_free(&ctx->atlas.glyphs, la_drop);
    for (int stack = 0; stack < LA_STACKS; stack++) free(ctx->stacks[stack]);
    la_bytes *scratch[] = {&ctx->immediate.vertices,
                           &ctx->compiler.recorder.vertices,
                           &ctx->compiler.blocks,
                           &ctx->named,
                           &ctx->indices,
                           &ctx->joined,
                           &ctx->gathered,
                           &ctx->patched,
                           &ctx->material_starts,
                           &ctx->packed};
    for (int at = 0; at < LA_COUNT(scratch); at++) la_bytes_free(scratch[at]);
    free(ctx);
}
