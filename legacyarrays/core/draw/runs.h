/* A run is a sequence of a geometry's blocks that all produce points, all lines or all triangles. */
#pragma once
#include "state/context.h"

#define LA_MATERIAL_SLOTS (~(LA_BIT(LA_SLOT_MATERIAL) - 1))

typedef struct {
    const la_geometry *geometry;
    const la_block *first, *end;
    int kind;
    bool is_outlined;
    const float *vertices; /* the first vertex that the run uses */
    uint32_t first_vertex, vertex_count;
    size_t stride; /* on the GPU, in bytes */
    /* With LA_VERTEX_MATERIALS, a vertex on the GPU ends with its material's row number, instead of the material. */
    const uint32_t *material_starts; /* the vertices at which the material changes */
    uint32_t material_count;
} la_run;

/* Returns the run that starts at `first`. Call la_find_vertices to fill in its vertex range. */
la_run la_run_from(const la_context *ctx, const la_geometry *geometry, const la_block *first);
void la_find_vertices(la_run *run);
/* Sets run->material_starts, which points into scratch memory. Returns false after an error. */
bool la_find_materials(la_context *ctx, la_run *run);
/* Adds the run's materials to the LA_ROWS stream, and returns the first row, or -1 after an error. */
int64_t la_add_materials(la_context *ctx, const la_run *run);

/* If a list first sets an attribute partway through a block, the earlier vertices "inherit" the value that is current
 * when the list is called. Returns how many vertices inherit any of `slots`. */
uint32_t la_inheriting_vertices(const la_geometry *geometry, uint64_t slots);
/* Writes the inherited values into a copy of the first `count` vertices. `stride` is in floats. */
void la_inherit(const la_context *ctx, const la_geometry *geometry, uint64_t slots, float *vertices, size_t count,
                size_t stride);
/* Writes the run's first `count` vertices in their GPU format. */
void la_copy_vertices(const la_context *ctx, const la_run *run, uint32_t count, float *to);
void la_bind_run(const la_run *run, la_layout *layout, uint32_t buffer);

size_t la_count_indices(const la_context *ctx, const la_run *run);
/* `first` is the index of the first vertex that the run uses. */
void la_write_indices(const la_context *ctx, const la_run *run, uint32_t *indices, uint32_t first);
