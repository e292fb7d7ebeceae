/* Clipping on the CPU, for selection, feedback and the line stipple. */
#pragma once
#include "state/context.h"

#define LA_VIEW_PLANES 6

/* A vertex to be clipped. Clipping interpolates every member. */
typedef struct {
    double clip[4];
    double distances[LA_VIEW_PLANES + LA_MAX_CLIP_PLANES]; /* signed, and positive inside each enabled plane */
    double color[4], coordinates[4];                       /* only feedback fills these */
} la_corner;

/* With depth clamping, nothing is clipped at near and far. */
static inline int la_clipped_axes(const la_state *state) { return state->depth_clamp ? 2 : 3; }

/* `place` is in the blocks' numbering: an index into `elements` if there are any, or else a vertex number. */
const float *la_vertex_at(const la_geometry *geometry, uint32_t place);
/* Transforms the vertex into `corner`, and returns a mask of the planes that it is outside. */
unsigned la_place_corner(const la_context *ctx, const la_geometry *geometry, const float *vertex, la_corner *corner);
/* Whether an unfilled polygon draws the edge that starts at the vertex. `edge` is an la_edge. */
bool la_shows_edge(const la_context *ctx, const la_geometry *geometry, const float *vertex, uint32_t edge);

/* Clips the line in place. Returns false if nothing is left. */
bool la_clip_line(la_corner ends[2]);
/* Finds the edge that clipping by `plane` adds to a triangle, in winding order. Returns false if the plane misses
 * it. */
bool la_cut_triangle(const la_corner corners[3], int plane, la_corner ends[2]);
/* A plane adds at most one corner to a convex polygon. */
#define LA_MOST_CORNERS (3 + LA_VIEW_PLANES + LA_MAX_CLIP_PLANES)
/* Clips the triangle in corners[0..2] against the planes in the mask, and returns the resulting number of corners. */
int la_clip_triangle(la_corner corners[LA_MOST_CORNERS], unsigned planes);

/* window[3] gets the clip-space w. */
void la_to_window(const la_state *state, const double clip[4], double window[4]);
