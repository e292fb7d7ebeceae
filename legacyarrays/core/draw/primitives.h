/* Turns the drawing modes into separate points, lines and triangles, with the provoking vertex last. */
#pragma once
#include "state/context.h"

static inline bool la_is_mode(int64_t mode) { return mode >= GL_POINTS && mode <= GL_TRIANGLE_STRIP_ADJACENCY; }

/* A topology is a mode or LA_SMOOTH_QUADS, with the flags that follow. */
enum {
    LA_SMOOTH_QUADS =
        GL_TRIANGLE_STRIP_ADJACENCY + 1, /* split along corners 0 and 2, which is wrong for flat shading */
    LA_MODE_BITS = 15,
    LA_FIRST_PROVOKES = 16, /* the provoking vertex comes first */
    LA_WITH_NEIGHBOURS = 32 /* a geometry shader gets the adjacent vertices, which are otherwise dropped */
};

static inline int la_corners(int topology) {
    static const int8_t corners[LA_MODE_BITS + 1] = {1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 2, 2, 3, 3, 3, 3};
    return corners[topology & LA_MODE_BITS];
}

/* Colour-index mode, selection and feedback ignore a program's shaders. */
static inline bool la_runs_geometry_stage(const la_context *ctx) {
    return ctx->shaders.has_geometry_stage && !ctx->common.target.color_index && ctx->common.render_mode == GL_RENDER;
}

static inline int la_topology(const la_context *ctx, int mode) {
    if (mode >= GL_LINES_ADJACENCY && la_runs_geometry_stage(ctx)) return mode | LA_WITH_NEIGHBOURS;
    /* Drivers differ on the diagonal of a smooth quad, so the user may choose. */
    if (mode == GL_QUADS && ctx->state.shade_model != GL_FLAT && !ctx->shaders.has_flat_varyings &&
        !ctx->common.settings.splits_quads_as_flat)
        return LA_SMOOTH_QUADS;
    return ctx->state.provoking_vertex == GL_FIRST_VERTEX_CONVENTION ? mode | LA_FIRST_PROVOKES : mode;
}

/* An unfilled triangle has six indices: each corner is followed by one that encodes its edge's la_edge. */
static inline int la_indices_in_primitive(int topology, bool is_outlined) {
    return la_corners(topology) << (is_outlined || topology & LA_WITH_NEIGHBOURS);
}

static inline int la_core_mode(int topology, bool is_outlined) {
    static const int8_t modes[] = {
        [1] = GL_POINTS, [2] = GL_LINES, [3] = GL_TRIANGLES, [4] = GL_LINES_ADJACENCY, [6] = GL_TRIANGLES_ADJACENCY};
    return modes[la_indices_in_primitive(topology, is_outlined)];
}

/* Whether the converted indices would be 0, 1, 2 and so on. */
static inline bool la_is_in_order(int topology, bool is_outlined) {
    return !is_outlined && (topology & LA_MODE_BITS) == la_core_mode(topology, false);
}

/* Incomplete primitives are dropped. */
uint32_t la_primitive_count(int topology, uint32_t vertices);

static inline uint32_t la_index_count(int topology, uint32_t vertices, bool is_outlined) {
    return la_primitive_count(topology, vertices) * (uint32_t)la_indices_in_primitive(topology, is_outlined);
}

/* Writes the indices for that many vertices, numbered from `first`, and returns the end of what it has written. */
uint32_t *la_assemble(uint32_t *indices, int topology, uint32_t vertices, bool is_outlined, uint32_t first);

/* Whether an edge is drawn: by its edge flag, always, or never. The value is encoded in the edge's adjacency slot as
 * the index of the corner that many steps on, and shaders/primitives.geom decodes it. */
enum la_edge { LA_FLAGGED, LA_SHOWN, LA_HIDDEN };

/* The order in which shaders/primitives.geom draws a triangle's edges. */
static inline int la_edge_drawn(int turn) { return (turn + 2) % 3; }

typedef struct {
    uint32_t corners[3];
    uint32_t edges[3]; /* the la_edge of the edge that starts at each corner */
    uint32_t restarts; /* it begins one of the program's lines or polygons, so the line stipple resets */
} la_primitive;

/* Returns primitive `number` out of `count`, without adjacency. */
la_primitive la_primitive_at(int topology, uint32_t number, uint32_t count);
