#include "draw/recorder.h"

#include "state/errors.h"
#include "state/values.h"

/* Spare bytes past `limit`: enough for the largest vertex, and for copies of four floats that overrun its end. */
#define SLACK_BYTES ((LA_SLOT_COUNT + 1) * sizeof(float[4]))

static const float defaults[4] = {0, 0, 0, 1};

void la_lay_out_format(la_format *format) {
    format->stride = 0;
    LA_EACH_BIT (slot, format->slots) {
        format->offsets[slot] = (uint8_t)format->stride;
        format->stride += format->sizes[slot];
    }
}

void la_read_attribute(const la_format *format, const float *vertex, int slot, float value[4]) {
    for (int at = 0; at < 4; at++)
        value[at] = at < format->sizes[slot] ? vertex[format->offsets[slot] + at] : defaults[at];
}

int la_needed_size(const float value[4]) {
    int size = 4;
    while (size > 1 && value[size - 1] == defaults[size - 1]) size--;
    return size;
}

static void follow_format(la_recorder *recorder) {
    la_lay_out_format(&recorder->format);
    recorder->carried_count = 0;
    LA_EACH_BIT (slot, recorder->format.slots) {
        recorder->carried[recorder->carried_count].slot = (uint8_t)slot;
        recorder->carried[recorder->carried_count++].offset = recorder->format.offsets[slot];
    }
}

/* Recomputes `next` and `limit`. Call after the buffer has moved, or a block has opened or closed. */
static void go_on_from(la_recorder *recorder, size_t floats) {
    la_bytes *vertices = &recorder->vertices;
    size_t room = (vertices->capacity - SLACK_BYTES) / sizeof(float);
    size_t most = (size_t)LA_MAX_VERTICES_PER_DRAW * (size_t)recorder->format.stride;
    recorder->next = (float *)vertices->data + floats;
    recorder->limit = recorder->mode == LA_NO_BLOCK ? recorder->next : (float *)vertices->data + LA_MIN(room, most);
}

static size_t floats_used(const la_recorder *recorder) {
    return (size_t)(recorder->next - (float *)recorder->vertices.data);
}

/* Makes room for that many floats in all, and one vertex more. */
static bool reserve(la_recorder *recorder, size_t floats) {
    recorder->vertices.size = 0;
    return floats < INT32_MAX && la_bytes_room(&recorder->vertices, floats * sizeof(float) + 2 * SLACK_BYTES);
}

bool la_init_recorder(la_recorder *recorder) {
    for (int slot = 0; slot < LA_SLOT_COUNT; slot++) memcpy(recorder->values[slot], defaults, sizeof defaults);
    recorder->values[LA_SLOT_EDGE_FLAG][0] = recorder->values[LA_SLOT_INDEX][0] = recorder->values[LA_SLOT_NORMAL][2] =
        1;
    for (int channel = 0; channel < 3; channel++) recorder->values[LA_SLOT_COLOR][channel] = 1;
    recorder->mode = LA_NO_BLOCK;
    if (!reserve(recorder, 1024)) return false;
    la_keep_slots(recorder, 0);
    go_on_from(recorder, 0);
    return true;
}

void la_keep_slots(la_recorder *recorder, uint64_t slots) {
    la_format *format = &recorder->format;
    LA_EACH_BIT (slot, format->slots & ~slots) format->sizes[slot] = 0;
    format->slots = (format->slots & slots) | LA_BIT(LA_SLOT_POSITION);
    format->sizes[LA_SLOT_POSITION] = LA_MAX(format->sizes[LA_SLOT_POSITION], 2);
    follow_format(recorder);
}

void la_open_block(la_recorder *recorder, int mode) {
    recorder->mode = mode;
    go_on_from(recorder, floats_used(recorder));
}

void la_close_block(la_recorder *recorder) {
    recorder->mode = LA_NO_BLOCK;
    recorder->limit = recorder->next;
}

void la_take_vertices(la_recorder *recorder, int32_t count) {
    size_t taken = (size_t)count * (size_t)recorder->format.stride, left = floats_used(recorder) - taken;
    if (left) memmove(recorder->vertices.data, (float *)recorder->vertices.data + taken, left * sizeof(float));
    if (!left && recorder->vertices.capacity > LA_MOST_KEPT_BYTES) {
        la_bytes small = {0};
        if (la_bytes_room(&small, 4 * SLACK_BYTES)) {
            la_bytes_free(&recorder->vertices);
            recorder->vertices = small;
        }
    }
    go_on_from(recorder, left);
}

LA_NOINLINE bool la_widen(la_context *ctx, int slot, int size) {
    la_recorder *recorder = ctx->recorder;
    bool is_new = !recorder->format.sizes[slot];
    if (is_new && recorder->before_new_slot) recorder->before_new_slot(ctx, slot);
    size_t count = (size_t)la_recorded_vertices(recorder);
    /* Earlier vertices get the previous current value, which may have more components than the new one. While a list is
     * compiled that value is unknown, so it gets all four. */
    if (is_new && count) size = recorder->before_new_slot ? 4 : LA_MAX(size, la_needed_size(recorder->values[slot]));
    la_format old = recorder->format, *format = &recorder->format;
    if (!reserve(recorder, count * (size_t)(old.stride + size))) return la_out_of_memory(ctx);
    format->slots |= LA_BIT(slot);
    format->sizes[slot] = (uint8_t)size;
    follow_format(recorder);
    size_t before = format->offsets[slot], after = (size_t)format->stride - before - (size_t)size;
    for (size_t vertex = count; vertex--;) {
        float *from = (float *)recorder->vertices.data + vertex * (size_t)old.stride;
        float *to = (float *)recorder->vertices.data + vertex * (size_t)format->stride, value[4];
        is_new ? (void)memcpy(value, recorder->values[slot], sizeof value) : la_read_attribute(&old, from, slot, value);
        memmove(to + before + size, from + before + old.sizes[slot], after * sizeof(float));
        memcpy(to + before, value, (size_t)size * sizeof(float));
        memmove(to, from, before * sizeof(float));
    }
    go_on_from(recorder, count * (size_t)format->stride);
    return true;
}

LA_NOINLINE bool la_ready_for_vertex(la_context *ctx, int size, float x, float y, float z, float w) {
    la_recorder *recorder = ctx->recorder;
    if (recorder->mode == LA_NO_BLOCK) {
        if (recorder->take_stray_vertex) recorder->take_stray_vertex(ctx, (const float[]){x, y, z, w});
        /* A shader reads this as generic attribute 0, in a draw that has no array for it. */
        else la_store_four(recorder->values[LA_SLOT_POSITION], x, y, z, w);
        return false;
    }
    if (la_recorded_vertices(recorder) >= LA_MAX_VERTICES_PER_DRAW)
        return la_fail(ctx, GL_OUT_OF_MEMORY, "a block may have at most %d vertices", LA_MAX_VERTICES_PER_DRAW);
    if (size > recorder->format.sizes[LA_SLOT_POSITION]) return la_widen(ctx, LA_SLOT_POSITION, size);
    size_t used = floats_used(recorder);
    if (!reserve(recorder, used)) return la_out_of_memory(ctx);
    go_on_from(recorder, used);
    return true;
}

void la_set_current(la_context *ctx, int slot, const float value[4]) {
    la_recorder *recorder = ctx->recorder;
    if (recorder->mode != LA_NO_BLOCK || recorder->format.sizes[slot] || recorder != &ctx->immediate)
        la_record(ctx, slot, la_needed_size(value), value);
    else memcpy(recorder->values[slot], value, sizeof defaults);
}

void la_apply_material(la_context *ctx, unsigned places, const float value[4]) {
    la_recorder *recorder = &ctx->immediate;
    if (recorder->next != (float *)recorder->vertices.data && recorder->mode != LA_NO_BLOCK) {
        LA_EACH_BIT (place, places & ~la_tracked_materials(ctx)) {
            int slot = LA_SLOT_MATERIAL + (int)place;
            memcpy(recorder->values[slot], ctx->state.materials[place], sizeof defaults);
            la_record(ctx, slot, 4, value);
        }
    }
    la_set_materials(ctx, places, value);
}
