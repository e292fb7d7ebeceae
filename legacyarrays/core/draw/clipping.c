#include "draw/clipping.h"

#include <math.h>

#include "base/matrix.h"
#include "base/numbers.h"
#include "draw/primitives.h"
#include "draw/recorder.h"

const float *la_vertex_at(const la_geometry *geometry, uint32_t place) {
    size_t number = geometry->elements ? ((const uint32_t *)geometry->elements)[place] : place;
    return (const float *)geometry->vertices + number * (size_t)geometry->format.stride;
}

unsigned la_place_corner(const la_context *ctx, const la_geometry *geometry, const float *vertex, la_corner *corner) {
    float given[4];
    double eye[4], *distances = corner->distances;
    unsigned outside = 0;
    *corner = (la_corner){0};
    la_read_attribute(&geometry->format, vertex, LA_SLOT_POSITION, given);
    la_transform(eye, ctx->common.matrices[LA_MODELVIEW], (const double[]){given[0], given[1], given[2], given[3]});
    la_transform(corner->clip, ctx->common.matrices[LA_PROJECTION], eye);
    for (int axis = 0; axis < la_clipped_axes(&ctx->state); axis++) {
        distances[axis] = corner->clip[3] - corner->clip[axis];
        distances[3 + axis] = corner->clip[3] + corner->clip[axis];
    }
    for (int plane = 0; plane < LA_MAX_CLIP_PLANES; plane++)
        for (int at = 0; ctx->state.clipping[plane] && at < 4; at++)
            distances[LA_VIEW_PLANES + plane] += ctx->state.clip_planes[plane][at] * eye[at];
    for (int plane = 0; plane < LA_COUNT(corner->distances); plane++)
        outside |= (unsigned)!(distances[plane] >= 0) << plane;
    return outside;
}

bool la_shows_edge(const la_context *ctx, const la_geometry *geometry, const float *vertex, uint32_t edge) {
    const la_format *format = &geometry->format;
    const float *flag = format->sizes[LA_SLOT_EDGE_FLAG] ? vertex + format->offsets[LA_SLOT_EDGE_FLAG]
                                                         : ctx->immediate.values[LA_SLOT_EDGE_FLAG];
    return edge == LA_SHOWN || (edge == LA_FLAGGED && *flag != 0);
}

static la_corner between(const la_corner *from, const la_corner *to, double share) {
    la_corner made;
#define MIX(member)                                                                                                    \
    for (int at = 0; at < LA_COUNT(made.member); at++)                                                                 \
    made.member[at] = from->member[at] + (to->member[at] - from->member[at]) * share
    MIX(clip);
    MIX(distances);
    MIX(color);
    MIX(coordinates);
    return made;
}

bool la_clip_line(la_corner ends[2]) {
    double enter = 0, leave = 1;
    for (int plane = 0; plane < LA_COUNT(ends->distances); plane++) {
        double start = ends[0].distances[plane], end = ends[1].distances[plane];
        if (start >= 0 && end >= 0) continue;
        double share = start / (start - end);
        if ((start < 0 && end < 0) || isnan(share)) return false;
        if (start < 0) enter = LA_MAX(enter, share);
        else leave = LA_MIN(leave, share);
    }
    if (enter > leave) return false;
    la_corner first = enter > 0 ? between(&ends[0], &ends[1], enter) : ends[0];
    if (leave < 1) ends[1] = between(&ends[0], &ends[1], leave);
    ends[0] = first;
    return true;
}

bool la_cut_triangle(const la_corner corners[3], int plane, la_corner ends[2]) {
    int found = 0;
    for (int at = 0; at < 3; at++) {
        const la_corner *from = &corners[at], *to = &corners[(at + 1) % 3];
        double start = from->distances[plane], end = to->distances[plane];
        if ((start < 0) == (end < 0)) continue;
        ends[start < 0] = between(from, to, start / (start - end));
        /* Make the distance exactly 0, so that rounding cannot put the new edge outside the plane that made it. */
        ends[start < 0].distances[plane] = 0;
        found++;
    }
    return found == 2;
}

int la_clip_triangle(la_corner corners[LA_MOST_CORNERS], unsigned planes) {
    int count = 3;
    LA_EACH_BIT (plane, planes) {
        la_corner kept[2 * LA_MOST_CORNERS];
        int kept_count = 0;
        for (int at = 0; at < count; at++) {
            const la_corner *from = &corners[at], *to = &corners[(at + 1) % count];
            double start = from->distances[plane], end = to->distances[plane];
            if (start >= 0) kept[kept_count++] = *from;
            if ((start >= 0) != (end >= 0) && !isnan(start / (start - end)))
                kept[kept_count++] = between(from, to, start / (start - end));
        }
        if (kept_count < 3) return 0;
        /* Rounding can leave a sliver that is not convex, and that has more corners. */
        count = LA_MIN(kept_count, LA_MOST_CORNERS);
        memcpy(corners, kept, (size_t)count * sizeof *kept);
    }
    return count;
}

void la_to_window(const la_state *state, const double clip[4], double window[4]) {
    for (int axis = 0; axis < 2; axis++)
        window[axis] = (clip[axis] / clip[3] + 1) / 2 * state->viewport[2 + axis] + state->viewport[axis];
    window[2] = la_clamp((clip[2] / clip[3] + 1) / 2, 0, 1) * (state->depth_range[1] - state->depth_range[0]) +
                state->depth_range[0];
    window[3] = clip[3];
}
