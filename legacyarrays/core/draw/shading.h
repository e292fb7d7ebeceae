/* Lighting and texture generation on the CPU, for the raster position, feedback and capture. shaders/fixed.vert and
 * shaders/lighting.glsl do the same on the GPU. */
#pragma once
#include "state/context.h"

typedef struct {
    float values[LA_SLOT_COUNT][4]; /* the attributes, and then the materials */
    double position[4];
    double normal_matrix[9];
    double eye[4], normal[3]; /* in eye space */
} la_shaded_vertex;

/* Fills the vertex with the current values. The caller may change them, and must call la_place_vertex before
 * shading. */
void la_start_shading(const la_context *ctx, la_shaded_vertex *vertex);
void la_place_vertex(const la_context *ctx, la_shaded_vertex *vertex, const double position[4]);
/* Loads the attributes of a recorded vertex, and calls la_place_vertex. */
void la_load_vertex(const la_context *ctx, la_shaded_vertex *vertex, const la_format *format, const float *recorded);

/* `side` is 0 for the front and 1 for the back. */
void la_shade_colors(const la_context *ctx, const la_shaded_vertex *vertex, int side, double primary[4],
                     double secondary[4]);
double la_shade_index(const la_context *ctx, const la_shaded_vertex *vertex, int side);
void la_shade_coordinates(const la_context *ctx, const la_shaded_vertex *vertex, int unit, double coordinates[4]);
