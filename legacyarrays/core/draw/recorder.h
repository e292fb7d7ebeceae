/* Builds vertices from the per-vertex calls. The vertex format has each attribute that has been set, at the largest
 * size seen. So once the format is stable, the calls only store and copy. */
#pragma once
#include <string.h>

#include "state/context.h"

bool la_init_recorder(la_recorder *recorder);
/* Drops all but `slots` and the position from the format. The recorder must hold no vertices. */
void la_keep_slots(la_recorder *recorder, uint64_t slots);
void la_open_block(la_recorder *recorder, int mode);
void la_close_block(la_recorder *recorder);
/* Removes the first `count` vertices. */
void la_take_vertices(la_recorder *recorder, int32_t count);

static inline int32_t la_recorded_vertices(const la_recorder *recorder) {
    return (int32_t)((uint32_t)(recorder->next - (const float *)recorder->vertices.data) /
                     (uint32_t)recorder->format.stride);
}

/* The slow paths of la_record_attribute and la_record_vertex. They return false if the caller should stop. */
bool la_widen(la_context *ctx, int slot, int size);
bool la_ready_for_vertex(la_context *ctx, int size, float x, float y, float z, float w);

/* Stores the values one by one. Filling an array and then copying it would cause a store-forwarding stall. */
static inline void la_store_four(float *to, float x, float y, float z, float w) {
    to[0] = x, to[1] = y, to[2] = z, to[3] = w;
}

/* The components past `size` must be the defaults, from (0, 0, 0, 1). */
static inline void la_record_attribute(la_context *ctx, int slot, int size, float x, float y, float z, float w) {
    la_recorder *recorder = ctx->recorder;
    if (size > recorder->format.sizes[slot] && !la_widen(ctx, slot, size)) return;
    la_store_four(recorder->values[slot], x, y, z, w);
}

/* Each attribute is copied as four floats, and the next attribute overwrites the excess. */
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

/* The number of components to store, leaving out trailing ones that have their default values. */
int la_needed_size(const float value[4]);
/* Sets a current value from outside the per-vertex calls. Outside a block, this does not add to the vertex format. */
void la_set_current(la_context *ctx, int slot, const float value[4]);
/* `places` is a mask from la_material_places. If the open block has vertices, the material becomes per-vertex. */
void la_apply_material(la_context *ctx, unsigned places, const float value[4]);

/* Computes the offsets and the stride from the sizes. */
void la_lay_out_format(la_format *format);
/* Reads one attribute of a vertex, padded to four components with the defaults. */
void la_read_attribute(const la_format *format, const float *vertex, int slot, float value[4]);
