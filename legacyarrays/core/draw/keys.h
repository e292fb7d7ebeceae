/* Shader keys: the state that decides a variant's code, with everything that cannot matter left at zero. */
#pragma once
#include "state/context.h"

/* A kind of draw is its primitives' number of corners, with these flags. For a rectangle it is GL_BITMAP, GL_COLOR,
 * GL_DEPTH or GL_STENCIL. */
enum { LA_CORNERS = 3, LA_VERTEX_MATERIALS = 4, LA_STIPPLE_PHASES = 8, LA_FIRST_RECTANGLE_KIND = 0x100 };

/* Each of these makes one part of the key, in the pipeline. */
void la_update_lighting_key(la_context *ctx);
void la_update_texturing_key(la_context *ctx);
void la_update_raster_key(la_context *ctx);

/* Joins the parts, for the fixed function or for the executable in use. */
void la_make_key(const la_context *ctx, la_program_key *key);
/* The bytes of it that count. */
static inline size_t la_key_size(const la_program_key *key) {
    return offsetof(la_program_key, units) + key->unit_count * sizeof *key->units;
}
