/* A run is neighbouring blocks of a geometry that all give points, all lines or all triangles. */
#pragma once
#include "state/context.h"

#define LA_MATERIAL_SLOTS (~(LA_BIT(LA_SLOT_MATERIAL) - 1))

typedef struct {
    const la_geometry *geometry;
    const la_block *first, *end;
    int kind;
    bool is_outlined;
    const float *vertices; /* the first of those that it uses */
    uint32_t first_vertex, vertex_count;
    size_t stride; /* on the GPU, in bytes */
    /* With LA_VERTEX_MATERIALS, a vertex on the GPU ends with the row of its material in the place of that material. */
    const uint32_t *material_starts; /* the vertices at which the material changes */
    uint32_t material_count;
} la_run;

/* Gives the run that starts with that block, and has not found its vertices yet. */
la_run la_run_from(const la_context *ctx, const la_geometry *geometry, const la_block *first);
void la_find_vertices(la_run *run);
/* The starts lie in scratch memory. False after an error. */
bool la_find_materials(la_context *ctx, la_run *run);
/* Adds them to the stream of rows, and returns the first row, or -1 after an error. */
int64_t la_add_materials(la_context *ctx, const la_run *run);

/* A list that sets an attribute only after some of a block's vertices gives those the value that is current when the
 * list is called. This counts the vertices that take any of those slots so. */
uint32_t la_inheriting_vertices(const la_geometry *geometry, uint64_t slots);
/* Writes those values into that many copied vertices. `stride` is in floats. */
void la_inherit(const la_context *ctx, const la_geometry *geometry, uint64_t slots, float *vertices, size_t count,
                size_t stride);
/* Writes that many of the first vertices as the GPU reads them. */
void la_copy_vertices(const la_context *ctx, const la_run *run, uint32_t count, float *to);
void la_bind_run(const la_run *run, la_layout *layout, uint32_t buffer);

size_t la_count_indices(const la_context *ctx, const la_run *run);
/* `first` is the index of the first vertex that the run uses. */
void la_write_indices(const la_context *ctx, const la_run *run, uint32_t *indices, uint32_t first);
