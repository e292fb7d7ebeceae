/* Clipping on the CPU, for selection, feedback and the line stipple. */
#pragma once
#include "state/context.h"

#define LA_VIEW_PLANES 6

/* Clipping interpolates all of its values. */
typedef struct {
    double clip[4];
    double distances[LA_VIEW_PLANES + LA_MAX_CLIP_PLANES]; /* inside each plane that clips */
    double color[4], coordinates[4];                       /* only feedback fills these */
} la_corner;

/* With depth clamping, nothing is clipped at near and far. */
static inline int la_clipped_axes(const la_state *state) { return state->depth_clamp ? 2 : 3; }

/* `place` counts as the geometry's blocks do. */
const float *la_vertex_at(const la_geometry *geometry, uint32_t place);
/* Gives a bit for each plane that the vertex lies outside of. */
unsigned la_place_corner(const la_context *ctx, const la_geometry *geometry, const float *vertex, la_corner *corner);
/* Whether an outline has an edge of that la_edge kind which leaves the vertex. */
bool la_shows_edge(const la_context *ctx, const la_geometry *geometry, const float *vertex, uint32_t edge);

/* False if nothing is left of it. */
bool la_clip_line(la_corner ends[2]);
/* Gives the edge that a plane adds to a triangle, in the order of the winding. False if the plane misses it. */
bool la_cut_triangle(const la_corner corners[3], int plane, la_corner ends[2]);
/* A plane adds at most one corner to a convex polygon. */
#define LA_MOST_CORNERS (3 + LA_VIEW_PLANES + LA_MAX_CLIP_PLANES)
/* Clips the first three corners by the planes whose bits are set, and returns how many there are then. */
int la_clip_triangle(la_corner corners[LA_MOST_CORNERS], unsigned planes);

/* The fourth value stays the clip w. */
void la_to_window(const la_state *state, const double clip[4], double window[4]);
