/* The attribute stacks. A popped entry stays allocated, for the next push to the same depth. */
#include <stdlib.h>

#include "commands/commands.h"
#include "draw/recorder.h"
#include "state/arrays.h"
#include "state/names.h"
#include "state/stages.h"
#include "state/textures.h"

/* A run is adjacent spans of la_state that are copied and compared at once. Runs are kept short, since a difference
 * anywhere in one makes glPopAttrib compare each of its spans. */
#define LONGEST_RUN 8
typedef struct {
    const la_span *first, *end;
    size_t size;
} run;

struct la_saved_attributes {
    uint32_t mask;
    int run_count;  /* the length of `runs`, which cover the spans in `mask` */
    la_state state; /* only the spans of the mask are filled */
    float current[LA_SLOT_MATERIAL][4];
    int units, targets; /* how much of `bound` is filled; the rest had the default textures */
    struct {
        la_texture *texture;
        la_texture_parameters parameters;
    } bound[LA_MAX_TEXTURE_IMAGE_UNITS][LA_TARGETS];
    run runs[];
};

struct la_saved_client {
    uint32_t mask;
    int32_t flags[LA_COUNT(la_initial_state.pixel_store_flags)], sizes[LA_COUNT(la_initial_state.pixel_store_sizes)];
    int unit, restarts;
    uint32_t restart_index;
    la_arrays *bound, *arrays; /* the bound vertex array object, and a copy of its contents */
    la_buffer *buffers[LA_SAVED_BINDINGS];
};

static bool check_room(la_context *ctx, int depth) {
    return depth < LA_MAX_ATTRIB_STACK ||
           la_fail(ctx, GL_STACK_OVERFLOW, "the stack holds %d entries, and is full", LA_MAX_ATTRIB_STACK);
}

static int underflow(la_context *ctx) { return la_fail(ctx, GL_STACK_UNDERFLOW, "the stack is empty"); }

static void find_runs(la_saved_attributes *saved, uint32_t mask) {
    run *last = NULL;
    saved->mask = mask;
    saved->run_count = 0;
    for (const la_span *span = la_spans; span < la_spans + la_span_count; span++) {
        if (!(span->groups & mask)) continue;
        if (!last || last->end != span || last->end - last->first == LONGEST_RUN) {
            last = &saved->runs[saved->run_count++];
            last->first = span;
        }
        last->end = span + 1;
        last->size = (size_t)span->offset + span->size - last->first->offset;
    }
}

LA_HANDLER(push_attrib) {
    if (!check_room(ctx, ctx->attribute_depth)) return 0;
    la_saved_attributes **place = &ctx->saved_attributes[ctx->attribute_depth];
    if (!*place && !(*place = calloc(1, sizeof **place + (size_t)la_span_count * sizeof(run))))
        return la_out_of_memory(ctx);
    la_saved_attributes *saved = *place;
    ctx->attribute_depth++;
    la_settle_materials(ctx);
    if (saved->mask != (uint32_t)args[0].i) find_runs(saved, (uint32_t)args[0].i);
    for (const run *each = saved->runs; each < saved->runs + saved->run_count; each++)
        memcpy((char *)&saved->state + each->first->offset, (char *)&ctx->state + each->first->offset, each->size);
    if (saved->mask & GL_CURRENT_BIT) memcpy(saved->current, ctx->immediate.values, sizeof saved->current);
    saved->units = saved->mask & GL_TEXTURE_BIT ? LA_MIN(ctx->units_touched + 1, LA_MAX_TEXTURE_IMAGE_UNITS) : 0;
    saved->targets = LA_MAX(ctx->targets_touched, LA_FIXED_TARGETS);
    for (int unit = 0; unit < saved->units; unit++) {
        for (int number = 0; number < saved->targets; number++) {
            saved->bound[unit][number].texture = la_hold(ctx->bound[unit][number]);
            saved->bound[unit][number].parameters = ctx->bound[unit][number]->facts.parameters;
        }
    }
    return 0;
}

static void drop_textures(la_saved_attributes *saved) {
    for (int unit = 0; unit < saved->units; unit++)
        for (int number = 0; number < saved->targets; number++) la_drop(saved->bound[unit][number].texture);
    saved->units = 0;
}

static void restore_textures(la_context *ctx, la_saved_attributes *saved) {
    for (int unit = 0; unit < LA_MAX(saved->units, ctx->units_touched); unit++) {
        for (int number = 0; number < LA_MAX(saved->targets, ctx->targets_touched); number++) {
            la_texture *texture =
                unit < saved->units && number < saved->targets ? saved->bound[unit][number].texture : NULL;
            const la_texture_parameters *parameters = &saved->bound[unit][number].parameters;
            if (!texture || texture->facts.deleted) {
                texture = ctx->default_textures[number];
            } else if (memcmp((const char *)&texture->facts.parameters, (const char *)parameters, sizeof *parameters) !=
                       0) {
                texture->facts.parameters = *parameters;
                la_texture_levels_changed(ctx, texture);
            }
            if (ctx->bound[unit][number] == texture) continue;
            LA_REPLACE(ctx->bound[unit][number], texture);
            ctx->common.dirty |= LA_DIRTY_TEXTURES;
        }
    }
    drop_textures(saved);
}

static void restore_run(la_context *ctx, const la_state *saved, const run *each) {
    char *now = (char *)&ctx->state;
    const char *before = (const char *)saved;
    if (!memcmp(now + each->first->offset, before + each->first->offset, each->size)) return;
    for (const la_span *span = each->first; span < each->end; span++) {
        if (!memcmp(now + span->offset, before + span->offset, span->size)) continue;
        memcpy(now + span->offset, before + span->offset, span->size);
        ctx->common.dirty |= span->dirty;
    }
}

LA_HANDLER(pop_attrib) {
    if (!ctx->attribute_depth) return underflow(ctx);
    la_saved_attributes *saved = ctx->saved_attributes[--ctx->attribute_depth];
    int32_t draw_buffer[LA_COUNT(ctx->state.draw_buffer)], read_buffer = ctx->state.read_buffer;
    memcpy(draw_buffer, ctx->state.draw_buffer, sizeof draw_buffer);
    la_settle_materials(ctx);
    for (int at = 0; at < saved->run_count; at++) restore_run(ctx, &saved->state, &saved->runs[at]);
    for (int slot = LA_SLOT_POSITION + 1; saved->mask & GL_CURRENT_BIT && slot < LA_SLOT_MATERIAL; slot++)
        if (memcmp((const char *)saved->current[slot], (const char *)ctx->immediate.values[slot],
                   sizeof *saved->current) != 0)
            la_set_current(ctx, slot, saved->current[slot]);
    if (saved->units) restore_textures(ctx, saved);
    la_follow_selectors(ctx);
    if (ctx->common.dirty & LA_DIRTY_STAGES) la_choose_stages(ctx);
    if (read_buffer != ctx->state.read_buffer || memcmp(draw_buffer, ctx->state.draw_buffer, sizeof draw_buffer) != 0) {
        la_memory before = {(char *)draw_buffer, sizeof draw_buffer, LA_BYTES, NULL};
        la_ask(ctx, LA_ASK_CHECK_BUFFERS, (const la_value[]){{.memory = &before}, {.i = read_buffer}});
    }
    return 0;
}

LA_HANDLER(push_client_attrib) {
    if (!check_room(ctx, ctx->client_depth)) return 0;
    la_saved_client **place = &ctx->saved_clients[ctx->client_depth];
    if (!*place && !(*place = calloc(1, sizeof **place))) return la_out_of_memory(ctx);
    la_saved_client *saved = *place;
    saved->mask = (uint32_t)args[0].i;
    if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT) {
        if (!saved->arrays && !(saved->arrays = la_new_arrays(0))) return la_out_of_memory(ctx);
        la_copy_arrays(saved->arrays, ctx->arrays);
        saved->bound = la_hold(ctx->arrays);
    }
    ctx->client_depth++;
    saved->unit = ctx->client_unit;
    saved->restarts = ctx->state.primitive_restart;
    saved->restart_index = ctx->state.primitive_restart_index;
    memcpy(saved->flags, ctx->state.pixel_store_flags, sizeof saved->flags);
    memcpy(saved->sizes, ctx->state.pixel_store_sizes, sizeof saved->sizes);
    for (int binding = 0; binding < LA_SAVED_BINDINGS; binding++)
        saved->buffers[binding] = la_hold(ctx->buffers[binding]);
    return 0;
}

static bool is_deleted(la_context *ctx, const la_arrays *arrays) {
    la_arrays *named = la_find_name(ctx, LA_NAMES_VERTEX_ARRAYS, arrays->name);
    bool has_name = named == arrays;
    la_drop(named);
    return arrays->name && !has_name;
}

/* A vertex array object or buffer that was deleted since the push is not restored. */
static void restore_arrays(la_context *ctx, la_saved_client *saved) {
    ctx->client_unit = saved->unit;
    ctx->state.primitive_restart = saved->restarts;
    ctx->state.primitive_restart_index = saved->restart_index;
    if (!is_deleted(ctx, saved->bound)) {
        ctx->plan.is_valid = false;
        LA_REPLACE(ctx->arrays, saved->bound);
        la_copy_arrays(ctx->arrays, saved->arrays);
        la_detach_buffer(ctx, NULL);
        for (int slot = 0; slot < LA_SLOT_ARRAYS; slot++) ctx->arrays->pointers[slot].serial = ++ctx->pointer_serial;
    }
    for (la_pointer *pointer = saved->arrays->pointers; pointer < saved->arrays->pointers + LA_SLOT_ARRAYS; pointer++)
        if (pointer->memory.owner || pointer->buffer) la_copy_pointer(pointer, &(la_pointer){0});
    LA_REPLACE(saved->arrays->element_buffer, NULL);
    LA_REPLACE(saved->bound, NULL);
}

LA_HANDLER(pop_client_attrib) {
    if (!ctx->client_depth) return underflow(ctx);
    la_saved_client *saved = ctx->saved_clients[--ctx->client_depth];
    if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
        memcpy(ctx->state.pixel_store_flags, saved->flags, sizeof saved->flags);
        memcpy(ctx->state.pixel_store_sizes, saved->sizes, sizeof saved->sizes);
    }
    for (int binding = 0; binding < LA_SAVED_BINDINGS; binding++) {
        la_buffer *buffer = saved->buffers[binding];
        saved->buffers[binding] = NULL;
        if (saved->mask & (binding == LA_ARRAY_BUFFER ? GL_CLIENT_VERTEX_ARRAY_BIT : GL_CLIENT_PIXEL_STORE_BIT))
            LA_REPLACE(ctx->buffers[binding], buffer && !buffer->facts.deleted ? buffer : NULL);
        la_drop(buffer);
    }
    if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT) restore_arrays(ctx, saved);
    return 0;
}

void la_free_stacks(la_context *ctx) {
    for (int depth = 0; depth < LA_MAX_ATTRIB_STACK; depth++) {
        la_saved_client *client = ctx->saved_clients[depth];
        if (ctx->saved_attributes[depth]) drop_textures(ctx->saved_attributes[depth]);
        for (int binding = 0; client && binding < LA_SAVED_BINDINGS; binding++) la_drop(client->buffers[binding]);
        if (client) la_drop(client->arrays), la_drop(client->bound);
        free(ctx->saved_attributes[depth]);
        free(client);
    }
}
