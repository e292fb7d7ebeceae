/* The one rule by which draws merge, and the driver calls that a batch of them becomes. */
#pragma once
#include "submit/queue.h"

/* A batch with fewer placements than this draws them one by one, and so needs no other variant. */
#define LA_WORTH_PLACING 4
/* A material takes twelve rows of the LA_ROWS stream, padded so that it can also be bound as a uniform block. */
#define LA_MATERIAL_BYTES 256
#define LA_ROW_BYTES 16

/* What a draw has besides its vertices and indices. */
typedef struct {
    la_variant *variant;
    int mode;
    const la_layout *layout;
    const float (*values)[4]; /* constants for inputs not in the layout; the colour is the placement's */
    uint32_t placement;
    uint32_t first_number; /* the gl_VertexID of index 0 or, with no indices, of the first vertex */
} la_draw;

/* Encodes a vertex number for shaders/builtins.glsl, as two 16-bit halves that floats hold exactly. */
static inline void la_write_vertex_number(float place[3], uint32_t number, bool replaces_drivers) {
    place[0] = (float)(number >> 16), place[1] = (float)(number & 0xFFFF), place[2] = replaces_drivers;
}

typedef struct {
    uint32_t buffer, offset; /* the buffer is 0 if there are no indices */
    int type;
} la_index_place;

/* Draws vertices that are already in buffers. `first` is the first vertex or, with indices, the base vertex. */
void la_submit(la_context *ctx, const la_draw *draw, const la_index_place *indices, uint32_t count, int32_t first);

typedef struct {
    char *vertices;
    uint32_t *indices;
    uint32_t first; /* what to add to each index */
    uint32_t vertex_count, index_count;
} la_room;

/* Reserves stream space for a draw's vertices and indices. The layout's offsets are relative to the start of a vertex.
 * The caller must fill the room and call la_submit_room before anything else. */
bool la_make_room(la_context *ctx, const la_draw *draw, uint32_t vertex_count, uint32_t index_count, la_room *room);
void la_submit_room(la_context *ctx, const la_draw *draw, const la_room *room);

/* Whether the open batch is about to be large enough to use the variant's multi-placement ("placed") form. */
bool la_wants_placed_form(const la_context *ctx, const la_variant *variant);

void la_close_batch(la_context *ctx);

static inline la_placement *la_placement_at(const la_context *ctx, uint32_t number) {
    return (la_placement *)ctx->queue.streams[LA_PLACEMENTS].data + number;
}
