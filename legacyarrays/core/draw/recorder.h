/* Makes vertices of the per-vertex calls. A vertex carries the attributes that have been set, each at the most values
 * that it has been given, so the calls of a steady frame only store and copy. */
#pragma once
#include <string.h>

#include "state/context.h"

bool la_init_recorder(la_recorder *recorder);
/* Call while it has no vertices. */
void la_keep_slots(la_recorder *recorder, uint64_t slots);
void la_open_block(la_recorder *recorder, int mode);
void la_close_block(la_recorder *recorder);
/* Removes that many of the first vertices. */
void la_take_vertices(la_recorder *recorder, int32_t count);

static inline int32_t la_recorded_vertices(const la_recorder *recorder) {
    return (int32_t)((uint32_t)(recorder->next - (const float *)recorder->vertices.data) /
                     (uint32_t)recorder->format.stride);
}

/* These two are the rare parts of the two below. They give false if the call is to go no further. */
bool la_widen(la_context *ctx, int slot, int size);
bool la_ready_for_vertex(la_context *ctx, int size, float x, float y, float z, float w);

/* One by one: a copy of an array that was just filled would make the processor wait for those stores. */
static inline void la_store_four(float *to, float x, float y, float z, float w) {
    to[0] = x, to[1] = y, to[2] = z, to[3] = w;
}

/* The values past `size` are those of (0, 0, 0, 1). */
static inline void la_record_attribute(la_context *ctx, int slot, int size, float x, float y, float z, float w) {
    la_recorder *recorder = ctx->recorder;
    if (size > recorder->format.sizes[slot] && !la_widen(ctx, slot, size)) return;
    la_store_four(recorder->values[slot], x, y, z, w);
}

/* Each attribute is copied whole, and the next one overwrites what it has too much of. */
static inline void la_record_vertex(la_context *ctx, int size, float x, float y, float z, float w) {
    la_recorder *recorder = ctx->recorder;
    if ((recorder->next >= recorder->limit || size > recorder->format.sizes[LA_SLOT_POSITION]) &&
        !la_ready_for_vertex(ctx, size, x, y, z, w))
        return;
    float *vertex = recorder->next;
    int count = recorder->carried_count;
    recorder->next += recorder->format.stride;
    la_store_four(vertex, x, y, z, w);
    for (int at = 1; at < count; at++)
        memcpy(vertex + recorder->carried[at].offset, recorder->values[recorder->carried[at].slot],
               sizeof *recorder->values);
}

static inline void la_record(la_context *ctx, int slot, int size, const float value[4]) {
    if (slot == LA_SLOT_POSITION) la_record_vertex(ctx, size, value[0], value[1], value[2], value[3]);
    else la_record_attribute(ctx, slot, size, value[0], value[1], value[2], value[3]);
}

/* How many of the values a vertex must carry. */
int la_needed_size(const float value[4]);
/* Changes a current value that no per-vertex call has given, and so adds nothing to the format outside a block. */
void la_set_current(la_context *ctx, int slot, const float value[4]);
/* `places` is as la_material_places gives it. In a block that has vertices, each then gets a material of its own. */
void la_apply_material(la_context *ctx, unsigned places, const float value[4]);

/* Gives the offsets and the stride that follow from the sizes. */
void la_lay_out_format(la_format *format);
/* An attribute of a vertex, filled up to four values. */
void la_read_attribute(const la_format *format, const float *vertex, int slot, float value[4]);
