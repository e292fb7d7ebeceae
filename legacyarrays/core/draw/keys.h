/* Shader keys: the state that decides a variant's code, with everything that cannot matter left at zero. */
#pragma once
#include "draw/primitives.h"

/* A draw's "kind" is the number of vertices per primitive, combined with these flags. For a pixel rectangle it is
 * GL_BITMAP, GL_COLOR, GL_DEPTH or GL_STENCIL. */
enum {
    LA_CORNERS = 3,
    LA_VERTEX_MATERIALS = 4,
    LA_STIPPLE_PHASES = 8,
    LA_HALVES = 16,      /* for gl_PrimitiveID: each two triangles are one quad */
    LA_ONE_POLYGON = 32, /* for gl_PrimitiveID: all the triangles are one polygon */
    LA_FIRST_RECTANGLE_KIND = 0x100
};

static inline int la_kind_of_draw(const la_context *ctx, int mode) {
    if (!ctx->shaders.reads_primitive_id) return la_corners(mode);
    return la_corners(mode) | (mode == GL_POLYGON                          ? LA_ONE_POLYGON
                               : mode == GL_QUADS || mode == GL_QUAD_STRIP ? LA_HALVES
                                                                           : 0);
}

/* Each of these updates one part of the key in ctx->pipeline. */
void la_update_lighting_key(la_context *ctx);
void la_update_texturing_key(la_context *ctx);
void la_update_raster_key(la_context *ctx);

/* Joins the parts, for the fixed function or for the shaders in use. */
void la_make_key(const la_context *ctx, la_program_key *key);
/* The number of bytes of the key that are in use. */
static inline size_t la_key_size(const la_program_key *key) {
    return offsetof(la_program_key, units) + key->unit_count * sizeof *key->units;
}
