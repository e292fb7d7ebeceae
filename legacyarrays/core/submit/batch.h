/* The one rule by which draws merge, and the driver calls that a batch of them becomes. */
#pragma once
#include "submit/queue.h"

/* A batch with fewer placements than this draws them one by one, and so needs no other variant. */
#define LA_WORTH_PLACING 4
/* A material in the stream of rows: twelve rows, padded so that each can be a uniform block too. */
#define LA_MATERIAL_BYTES 256
#define LA_ROW_BYTES 16

/* What a draw has besides its vertices and indices. */
typedef struct {
    la_variant *variant;
    int mode;
    const la_layout *layout;
    const float (*values)[4]; /* of the inputs that the layout lacks. The colour is the placement's. */
    uint32_t placement;
    uint32_t first_number; /* the gl_VertexID of index 0 or, with no indices, of the first vertex */
} la_draw;

/* As shaders/builtins.glsl reads it. A float holds half of a number exactly. */
static inline void la_write_vertex_number(float place[3], uint32_t number, bool replaces_drivers) {
    place[0] = (float)(number >> 16), place[1] = (float)(number & 0xFFFF), place[2] = replaces_drivers;
}

typedef struct {
    uint32_t buffer, offset; /* the buffer is 0 if there are no indices */
    int type;
} la_index_place;

/* Draws vertices that lie where the layout says. `first` is the first vertex or, with indices, is added to each. */
void la_submit(la_context *ctx, const la_draw *draw, const la_index_place *indices, uint32_t count, int32_t first);

typedef struct {
    char *vertices;
    uint32_t *indices;
    uint32_t first; /* what to add to each index */
    uint32_t vertex_count, index_count;
} la_room;

/* For vertices and indices that go through the streams. The layout's offsets count from the start of a vertex.
 * The caller fills the room, and then submits it before it does anything else. */
bool la_make_room(la_context *ctx, const la_draw *draw, uint32_t vertex_count, uint32_t index_count, la_room *room);
void la_submit_room(la_context *ctx, const la_draw *draw, const la_room *room);

/* Whether one more draw with this variant may make the open batch worth the variant's placed form. */
bool la_wants_placed_form(const la_context *ctx, const la_variant *variant);

void la_close_batch(la_context *ctx);

static inline la_placement *la_placement_at(const la_context *ctx, uint32_t number) {
    return (la_placement *)ctx->queue.streams[LA_PLACEMENTS].data + number;
}
