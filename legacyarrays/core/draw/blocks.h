/* Packs state into the uniform blocks of shaders/state.glsl, by the std140 rules. */
#pragma once
#include "state/context.h"

/* Call when the variant changes. Trims each uniform block to the last entry that the variant reads. */
void la_fit_blocks(la_context *ctx, const la_program_key *key);

/* Streams and binds the uniform blocks that the variant reads, if they changed or were not sent since the last
 * flush. */
bool la_send_blocks(la_context *ctx);

/* Adds a material to the LA_ROWS stream, and returns its first row, or -1 after an error. */
int64_t la_add_material(la_context *ctx, const float material[12][4]);

typedef struct {
    const float *color; /* null if the vertices have their own */
    bool has_vertex_materials;
    uint32_t material_row, phase_row; /* where those materials and the stipple phases start in LA_ROWS */
} la_placing;

/* Returns the index of a placement with the current matrices and material, adding one if needed; -1 after an error. */
int64_t la_place(la_context *ctx, la_placing placing);
