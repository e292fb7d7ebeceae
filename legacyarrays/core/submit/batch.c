/* A draw joins the open batch if it has the same variant, mode, bindings and constant attributes. Its matrices, colour
 * and material may differ, since they are in its placement. Any other change of state queues a call on the driver,
 * which closes the batch; and a change that the driver need not hear of queues nothing. */
#include "submit/batch.h"

#include <string.h>

#include "submit/capturing.h"
#include "submit/shadow.h"

/* Past this many indices, choosing a placement for each vertex costs more than a draw call does. */
#define MOST_PLACED_INDICES 768
/* A multiple of this many indices makes whole primitives in any mode. */
#define WHOLE_PRIMITIVES 12

static uint64_t constant_slots(const la_draw *draw) {
    return draw->variant->input_slots & ~draw->layout->slots & ~LA_BIT(LA_SLOT_COLOR);
}

static bool has_one_placement(const la_batch *batch) {
    return batch->items[0].placement == batch->items[batch->count - 1].placement;
}

static bool may_join(const la_batch *batch, const la_draw *draw, uint32_t count) {
    const la_layout *layout = draw->layout;
    if (!batch->is_open || batch->variant != draw->variant || batch->mode != draw->mode) return false;
    if (batch->layout.slots != layout->slots || batch->count == LA_MOST_ITEMS) return false;
    if (draw->variant->reads_numbers || batch->instances > 1) return false;
    for (int at = 0; at < layout->count; at++)
        if (memcmp(&batch->layout.bindings[at], &layout->bindings[at], sizeof(la_binding)) != 0) return false;
    LA_EACH_BIT (slot, constant_slots(draw))
        if (memcmp(batch->constants[slot], draw->values[slot], sizeof *batch->constants) != 0) return false;
    if (draw->placement == batch->items[0].placement) return true;
    return count <= MOST_PLACED_INDICES && batch->items[batch->count - 1].count <= MOST_PLACED_INDICES;
}

static void start(la_context *ctx, const la_draw *draw, uint32_t index_buffer, int index_type, bool is_streamed) {
    la_batch *batch = &ctx->batch;
    batch->variant = draw->variant;
    batch->mode = draw->mode;
    batch->index_buffer = index_buffer;
    batch->index_type = index_type;
    batch->is_streamed = is_streamed;
    batch->first_number = draw->first_number;
    batch->count = 0;
    batch->layout.slots = draw->layout->slots;
    batch->layout.count = draw->layout->count;
    for (int at = 0; at < draw->layout->count; at++) batch->layout.bindings[at] = draw->layout->bindings[at];
    LA_EACH_BIT (slot, constant_slots(draw))
        memcpy(batch->constants[slot], draw->values[slot], sizeof *batch->constants);
}

static bool is_same_geometry(const la_item *a, const la_item *b) {
    return a->count == b->count && a->first == b->first && a->index_offset == b->index_offset;
}

static uint32_t index_size(const la_batch *batch) { return batch->index_type == GL_UNSIGNED_INT ? 4 : 2; }

/* Whether the item continues the last one. All modes here are separate primitives, so adjacent ranges can be joined. */
static bool goes_on(const la_batch *batch, const la_item *last, const la_item *item) {
    if (last->placement != item->placement) return false;
    if (!batch->index_buffer) return (int64_t)last->first + last->count == item->first;
    return last->first == item->first && last->index_offset + last->count * index_size(batch) == item->index_offset;
}

static inline void add_item(la_batch *batch, la_item item) {
    la_item *last = &batch->items[LA_MAX(batch->count - 1, 0)];
    batch->is_open = true;
    if (batch->count && goes_on(batch, last, &item)) {
        last->count += item.count;
        last->vertex_end = item.vertex_end;
        batch->repeats = batch->count == 1;
    } else {
        batch->repeats = !batch->count || (batch->repeats && is_same_geometry(last, &item));
        batch->items[batch->count++] = item;
    }
}

static bool draws_alone(const la_context *ctx) { return ctx->capture.is_active || !ctx->common.settings.uses.merging; }

void la_submit(la_context *ctx, const la_draw *draw, const la_index_place *indices, uint32_t count, int32_t first) {
    la_batch *batch = &ctx->batch;
    if (!may_join(batch, draw, count) || batch->is_streamed || batch->index_buffer != indices->buffer ||
        batch->index_type != indices->type) {
        la_close_batch(ctx);
        start(ctx, draw, indices->buffer, indices->type, false);
    }
    add_item(batch, (la_item){count, draw->placement, first, indices->offset, 0});
    if (draws_alone(ctx)) la_close_batch(ctx);
}

static bool ends_the_streams(const la_context *ctx) {
    const la_batch *batch = &ctx->batch;
    const la_item *last = &batch->items[batch->count - 1];
    return batch->vertex_start + (size_t)batch->vertex_count * batch->stride == ctx->queue.streams[LA_VERTICES].size &&
           last->index_offset + (size_t)last->count * 4 == ctx->queue.streams[LA_INDICES].size;
}

bool la_make_room(la_context *ctx, const la_draw *draw, uint32_t vertex_count, uint32_t index_count, la_room *room) {
    la_batch *batch = &ctx->batch;
    uint32_t stride = draw->layout->count ? draw->layout->bindings[0].stride : 4;
    bool joins = may_join(batch, draw, index_count) && batch->is_streamed && ends_the_streams(ctx);
    if (!joins) la_close_batch(ctx);
    /* Align the vertices to their stride, so that all batches of one format can share the same bindings. */
    room->vertices = la_stream_add(ctx, LA_VERTICES, (size_t)vertex_count * stride, joins ? 1 : stride);
    room->indices = la_stream_add(ctx, LA_INDICES, (size_t)index_count * 4, 1);
    if (!room->vertices || !room->indices) return false;
    if (!joins) {
        start(ctx, draw, ctx->queue.stream_names[LA_INDICES], GL_UNSIGNED_INT, true);
        batch->vertex_start = la_stream_offset(ctx, LA_VERTICES, room->vertices);
        batch->stride = stride;
        batch->vertex_count = 0;
    }
    room->first = batch->vertex_count;
    room->vertex_count = vertex_count;
    room->index_count = index_count;
    return true;
}

static bool repeats_batch(const la_context *ctx, const la_room *room) {
    const la_batch *batch = &ctx->batch;
    if (room->index_count != batch->items[0].count || room->vertex_count != batch->vertex_count) return false;
    size_t size = (size_t)room->vertex_count * batch->stride;
    if (memcmp(room->vertices - size, room->vertices, size) != 0) return false;
    const uint32_t *earlier = room->indices - room->index_count;
    for (uint32_t at = 0; at < room->index_count; at++)
        if (room->indices[at] != earlier[at] + room->first) return false;
    return true;
}

void la_submit_room(la_context *ctx, const la_draw *draw, const la_room *room) {
    la_batch *batch = &ctx->batch;
    size_t vertex_bytes = (size_t)room->vertex_count * batch->stride, index_bytes = (size_t)room->index_count * 4;
    bool is_placed_anew = batch->count && batch->items[batch->count - 1].placement != draw->placement;
    la_item item = {room->index_count, draw->placement, 0, (uint32_t)la_stream_offset(ctx, LA_INDICES, room->indices),
                    room->first + room->vertex_count};
    if (is_placed_anew && batch->repeats && ctx->common.settings.uses.instancing && repeats_batch(ctx, room)) {
        /* The same vertices with another placement: drop this copy, and draw one more instance of the earlier one. */
        ctx->queue.streams[LA_VERTICES].size -= vertex_bytes;
        ctx->queue.streams[LA_INDICES].size -= index_bytes;
        item = batch->items[0];
        item.placement = draw->placement;
    } else {
        if (batch->repeats && batch->count > 1) {
            la_close_batch(ctx);
            batch->count = 0;
        }
        batch->vertex_count = item.vertex_end;
        ctx->common.stats.bytes_streamed += (int64_t)(vertex_bytes + index_bytes);
    }
    add_item(batch, item);
    if (draws_alone(ctx)) la_close_batch(ctx);
}

bool la_wants_placed_form(const la_context *ctx, const la_variant *variant) {
    const la_batch *batch = &ctx->batch;
    return batch->is_open && batch->variant == variant && batch->count >= LA_WORTH_PLACING - 1 &&
           !has_one_placement(batch);
}

/* The stream is attached again after each flush has refilled it, since softpipe would go on reading the old texels. */
static void bind_as_texture(la_context *ctx, enum la_stream stream, int unit) {
    uint32_t *texture = &ctx->queue.stream_textures[stream], *attached = &ctx->shadow.draw.attached_streams[stream];
    if (!*texture) *texture = la_create(ctx, LA_glGenTextures);
    if (*attached == ctx->queue.stream_names[stream]) {
        la_queue_texture(ctx, unit, GL_TEXTURE_BUFFER, *texture);
        return;
    }
    *attached = ctx->queue.stream_names[stream];
    la_edit_texture(ctx, unit, GL_TEXTURE_BUFFER, *texture);
    LA_ENQUEUE(ctx, glTexBuffer, LA_INT(GL_TEXTURE_BUFFER), LA_INT(GL_RGBA32F), LA_INT(*attached));
}

/* Binds all state for a draw with placement `number`. A placed variant can read every placement, and adds its instance
 * or draw index to `number`. */
static void bind_all(la_context *ctx, const la_variant *variant, uint32_t number) {
    la_batch *batch = &ctx->batch;
    const la_placement *placement = la_placement_at(ctx, number);
    const la_raster_key *raster = &variant->key.raster;
    memcpy(batch->constants[LA_SLOT_COLOR], raster->placed ? (const float[]){1, 1, 1, 1} : placement->color,
           sizeof *batch->constants);
    la_queue_program(ctx, variant->facts.driver_name);
    if (raster->placed) {
        batch->constants[LA_SLOT_PLACEMENT_NUMBER][0] = (float)number;
        bind_as_texture(ctx, LA_PLACEMENTS, LA_PLACEMENTS_UNIT);
    } else {
        la_queue_block(ctx, LA_PLACEMENT_BLOCK, LA_PLACEMENTS, number * sizeof *placement, sizeof *placement);
        la_queue_block(ctx, LA_MATERIAL_BLOCK, LA_ROWS, (size_t)placement->normals[0][3] * LA_ROW_BYTES,
                       LA_MATERIAL_BYTES);
    }
    if (raster->stipple_phases || raster->vertex_materials) bind_as_texture(ctx, LA_ROWS, LA_ROWS_UNIT);
    la_queue_inputs(ctx, &variant->facts, &batch->layout, (const float(*)[4])batch->constants);
    if (batch->index_buffer) la_queue_index_buffer(ctx, batch->index_buffer);
}

static void queue_draw(la_context *ctx, const la_item *item, int32_t base, int instances) {
    const la_batch *batch = &ctx->batch;
    la_value mode = LA_INT(batch->mode), count = LA_INT(item->count), first = LA_INT(item->first + base);
    la_value type = LA_INT(batch->index_type), offset = LA_INT(item->index_offset);
    if (instances == 1 && batch->index_buffer)
        LA_ENQUEUE(ctx, glDrawElementsBaseVertex, mode, count, type, offset, first);
    else if (instances == 1) LA_ENQUEUE(ctx, glDrawArrays, mode, first, count);
    else if (batch->index_buffer)
        LA_ENQUEUE(ctx, glDrawElementsInstancedBaseVertex, mode, count, type, offset, LA_INT(instances), first);
    else LA_ENQUEUE(ctx, glDrawArraysInstanced, mode, first, count, LA_INT(instances));
    la_pace_driver(ctx, (int64_t)item->count * instances);
}

/* When the driver is paced (see la_pace_driver), a long draw is split, unless a shader may read gl_PrimitiveID. */
static void draw_item(la_context *ctx, const la_item *item, int32_t base, int instances) {
    const la_batch *batch = &ctx->batch;
    const la_program_key *key = &batch->variant->key;
    uint32_t most = (uint32_t)ctx->common.settings.load_per_flush / WHOLE_PRIMITIVES * WHOLE_PRIMITIVES;
    ctx->common.stats.draw_calls++;
    if (!most || item->count <= most || instances > 1 || key->executable || key->raster.stipple_phases) {
        queue_draw(ctx, item, base, instances);
        return;
    }
    la_item part = *item;
    for (uint32_t left = item->count; left; left -= part.count) {
        part.count = LA_MIN(left, most);
        queue_draw(ctx, &part, base, 1);
        if (batch->index_buffer) part.index_offset += part.count * index_size(batch);
        else part.first += (int32_t)part.count;
    }
}

static void draw_only_item(la_context *ctx, int32_t base) {
    const la_batch *batch = &ctx->batch;
    int instances = LA_MAX(batch->instances, 1);
    int64_t room = batch->variant->key.raster.captures ? la_start_capturing(ctx) : 0;
    draw_item(ctx, batch->items, base, instances);
    if (room) la_stop_capturing(ctx, room, (int64_t)batch->items[0].count * instances);
}

static void draw_all_items(la_context *ctx, int32_t base) {
    const la_batch *batch = &ctx->batch;
    int32_t counts[LA_MOST_ITEMS], firsts[LA_MOST_ITEMS];
    uintptr_t offsets[LA_MOST_ITEMS];
    size_t count = (size_t)batch->count;
    int64_t total = 0;
    for (size_t at = 0; at < count; at++) {
        total += batch->items[at].count;
        counts[at] = (int32_t)batch->items[at].count;
        firsts[at] = batch->items[at].first + base;
        offsets[at] = batch->items[at].index_offset;
    }
    la_value all_counts = la_queue_data(ctx, counts, count * 4), all_firsts = la_queue_data(ctx, firsts, count * 4);
    ctx->common.stats.draw_calls++;
    if (batch->index_buffer)
        LA_ENQUEUE(ctx, glMultiDrawElementsBaseVertex, LA_INT(batch->mode), all_counts, LA_INT(batch->index_type),
                   la_queue_data(ctx, offsets, count * sizeof *offsets), LA_INT(count), all_firsts);
    else LA_ENQUEUE(ctx, glMultiDrawArrays, LA_INT(batch->mode), all_firsts, all_counts, LA_INT(count));
    la_pace_driver(ctx, total);
}

/* As draw_all_items, for a shader that reads gl_DrawIDARB. The ranges go in a buffer, since Mesa's threaded drivers may
 * split a multi-draw that is given arrays, and then count from 0 again. */
static void draw_counted_items(la_context *ctx, int32_t base) {
    const la_batch *batch = &ctx->batch;
    /* This is the layout for elements. For arrays the driver reads only four fields, and the fourth must be 0. */
    struct {
        uint32_t count, instances, first;
        int32_t base_vertex, base_instance;
    } *draws = la_stream_add(ctx, LA_INDIRECT_DRAWS, (size_t)batch->count * sizeof *draws, 1);
    if (!draws) return;
    int64_t total = 0;
    for (int at = 0; at < batch->count; at++) {
        const la_item *item = &batch->items[at];
        total += draws[at].count = item->count;
        draws[at].instances = 1;
        draws[at].first = batch->index_buffer ? item->index_offset / index_size(batch) : (uint32_t)(item->first + base);
        draws[at].base_vertex = batch->index_buffer ? item->first + base : 0;
        draws[at].base_instance = 0;
    }
    la_value mode = LA_INT(batch->mode), offset = LA_INT(la_stream_offset(ctx, LA_INDIRECT_DRAWS, draws));
    la_value count = LA_INT(batch->count), stride = LA_INT(sizeof *draws);
    la_queue_indirect_buffer(ctx, ctx->queue.stream_names[LA_INDIRECT_DRAWS]);
    ctx->common.stats.draw_calls++;
    if (batch->index_buffer)
        LA_ENQUEUE(ctx, glMultiDrawElementsIndirect, mode, LA_INT(batch->index_type), offset, count, stride);
    else LA_ENQUEUE(ctx, glMultiDrawArraysIndirect, mode, offset, count, stride);
    la_pace_driver(ctx, total);
}

/* Instanced draws and multi-draws need consecutive placements, so copy them if necessary. Returns the first, or -1. */
static int64_t placements_in_order(la_context *ctx) {
    const la_batch *batch = &ctx->batch;
    uint32_t first = batch->items[0].placement;
    int in_order = 1;
    while (in_order < batch->count && batch->items[in_order].placement == first + (uint32_t)in_order) in_order++;
    if (in_order == batch->count) return first;
    la_placement *copies = la_stream_add(ctx, LA_PLACEMENTS, (size_t)batch->count * sizeof *copies, 1);
    if (!copies) return -1;
    for (int at = 0; at < batch->count; at++) copies[at] = *la_placement_at(ctx, batch->items[at].placement);
    return copies - la_placement_at(ctx, 0);
}

/* Streamed items are contiguous, so they become one draw once each vertex has its placement's index. */
static void draw_numbered(la_context *ctx, const la_variant *placed) {
    la_batch *batch = &ctx->batch;
    float *numbers = la_stream_add(ctx, LA_VERTICES, batch->vertex_count * sizeof *numbers, sizeof *numbers);
    if (!numbers) return;
    la_item whole = batch->items[0];
    whole.count = 0;
    for (uint32_t at = 0, vertex = 0; at < (uint32_t)batch->count; at++) {
        const la_item *item = &batch->items[at];
        for (; vertex < item->vertex_end; vertex++) numbers[vertex] = (float)item->placement;
        whole.count += item->count;
    }
    la_layout *layout = &batch->layout;
    for (int at = 0; at < layout->count; at++) layout->bindings[at].offset += (uint32_t)batch->vertex_start;
    layout->slots |= LA_BIT(LA_SLOT_PLACEMENT_NUMBER);
    layout->bindings[layout->count++] = (la_binding){
        .buffer = ctx->queue.stream_names[LA_VERTICES],
        .offset = (uint32_t)la_stream_offset(ctx, LA_VERTICES, numbers),
        .type = GL_FLOAT,
        .stride = sizeof *numbers,
        .size = 1,
        .slot = LA_SLOT_PLACEMENT_NUMBER,
    };
    bind_all(ctx, placed, whole.placement);
    draw_item(ctx, &whole, 0, 1);
}

/* The variant that can draw all of the batch's placements in one call, if there is one and it is worth using. */
static const la_variant *placed_form(const la_batch *batch) {
    const la_variant *variant = batch->variant;
    return batch->count >= LA_WORTH_PLACING && variant->placed && variant->placed->facts.driver_name ? variant->placed
                                                                                                     : NULL;
}

void la_close_batch(la_context *ctx) {
    la_batch *batch = &ctx->batch;
    if (!batch->is_open) return;
    batch->is_open = false;
    int32_t base = batch->is_streamed ? (int32_t)((uint32_t)batch->vertex_start / batch->stride) : 0;
    /* The driver's gl_VertexID depends on the position in the layer's buffer, so give the shader the offset to add. */
    if (batch->variant->reads_numbers)
        la_write_vertex_number(batch->constants[LA_SLOT_VERTEX_NUMBER],
                               batch->first_number - (uint32_t)(batch->items[0].first + base), false);
    const la_variant *placed = placed_form(batch);
    const la_switches *uses = &ctx->common.settings.uses;
    if (has_one_placement(batch) && (batch->count == 1 || uses->multi_draw)) {
        bind_all(ctx, batch->variant, batch->items[0].placement);
        batch->count == 1 ? draw_only_item(ctx, base) : draw_all_items(ctx, base);
    } else if (placed && batch->is_streamed && !batch->repeats && uses->vertex_numbers) {
        draw_numbered(ctx, placed);
    } else if (placed && (batch->repeats ? uses->instancing : uses->draw_numbers)) {
        int64_t first = placements_in_order(ctx);
        if (first < 0) return;
        bind_all(ctx, placed, (uint32_t)first);
        batch->repeats ? draw_item(ctx, batch->items, base, batch->count) : draw_counted_items(ctx, base);
    } else {
        for (int at = 0; at < batch->count; at++) {
            bind_all(ctx, batch->variant, batch->items[at].placement);
            draw_item(ctx, &batch->items[at], base, 1);
        }
    }
}
