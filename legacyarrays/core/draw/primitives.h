/* Turns the ten drawing modes into points, lines and triangles, with the provoking vertex last. */
#pragma once
#include "state/context.h"

static inline int la_corners(int mode) { return mode == GL_POINTS ? 1 : mode <= GL_LINE_STRIP ? 2 : 3; }

/* A topology is a mode, or this one: quads split along corners 0 and 2, which cannot serve flat shading. */
#define LA_SMOOTH_QUADS (GL_POLYGON + 1)

/* Drivers differ on the diagonal of a smooth quad, so the user may choose. */
static inline int la_topology(const la_context *ctx, int mode) {
    bool is_smooth = ctx->state.shade_model != GL_FLAT && !ctx->common.settings.splits_quads_as_flat;
    return mode == GL_QUADS && is_smooth ? LA_SMOOTH_QUADS : mode;
}

/* An outlined triangle has six indices: after each corner, one that says what becomes of the edge that leaves it. */
static inline int la_core_mode(int corners, bool is_outlined) {
    return is_outlined ? GL_TRIANGLES_ADJACENCY : corners == 3 ? GL_TRIANGLES : corners == 2 ? GL_LINES : GL_POINTS;
}

/* Whether its indices would be 0, 1, 2 and so on. */
static inline bool la_is_in_order(int topology, bool is_outlined) {
    return !is_outlined && (topology == GL_POINTS || topology == GL_LINES || topology == GL_TRIANGLES);
}

/* Incomplete primitives are dropped. */
uint32_t la_primitive_count(int topology, uint32_t vertices);

static inline uint32_t la_index_count(int topology, uint32_t vertices, bool is_outlined) {
    return la_primitive_count(topology, vertices) * (uint32_t)(is_outlined ? 6 : la_corners(topology));
}

/* Writes the indices for that many vertices, numbered from `first`, and returns the end of what it has written. */
uint32_t *la_assemble(uint32_t *indices, int topology, uint32_t vertices, bool is_outlined, uint32_t first);

/* Each value is the step from an edge's first corner to the corner that stands in the edge's adjacency slot, from
 * where shaders/primitives.geom reads it back. */
enum la_edge { LA_FLAGGED, LA_SHOWN, LA_HIDDEN };

/* The order in which shaders/primitives.geom draws a triangle's edges. */
static inline int la_edge_drawn(int turn) { return (turn + 2) % 3; }

typedef struct {
    uint32_t corners[3];
    uint32_t edges[3]; /* the one that leaves each corner of a triangle */
    uint32_t restarts; /* it begins a line or a polygon of the original, where the line stipple starts again */
} la_primitive;

/* The primitive with that number, out of `count`. */
la_primitive la_primitive_at(int topology, uint32_t number, uint32_t count);
