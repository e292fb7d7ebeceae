/* Packs state into the uniform blocks of shaders/state.glsl, by the std140 rules. */
#pragma once
#include "state/context.h"

/* Call when the variant changes. Its blocks end with the last part that it uses. */
void la_fit_blocks(la_context *ctx, const la_program_key *key);

/* Sends and binds the blocks that the variant reads, if they have changed, and any that this flush still lacks. */
bool la_send_blocks(la_context *ctx);

/* Adds a material to the stream of rows, and returns its first row, or -1 after an error. */
int64_t la_add_material(la_context *ctx, const float material[12][4]);

typedef struct {
    const float *color; /* null if the vertices have their own */
    bool has_vertex_materials;
    uint32_t material_row, phase_row; /* the first of those materials, and of the draw's stipple phases */
} la_placing;

/* The number of a placement with the present matrices and material, or -1 after an error. */
int64_t la_place(la_context *ctx, la_placing placing);
