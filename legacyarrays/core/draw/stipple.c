#include "draw/stipple.h"

#include <math.h>

#include "base/matrix.h"
#include "draw/primitives.h"
#include "draw/recorder.h"
#include "submit/batch.h"

typedef struct {
    double clip[4];
    double distances[6 + LA_MAX_CLIP_PLANES]; /* inside each plane that clips */
    bool edge_flag;
} corner;

static corner corner_at(const la_context *ctx, const la_geometry *geometry, uint32_t place) {
    const la_format *format = &geometry->format;
    size_t number = geometry->elements ? ((const uint32_t *)geometry->elements)[place] : place;
    const float *vertex = (const float *)geometry->vertices + number * (size_t)format->stride;
    const float *flag = format->sizes[LA_SLOT_EDGE_FLAG] ? vertex + format->offsets[LA_SLOT_EDGE_FLAG]
                                                         : ctx->immediate.values[LA_SLOT_EDGE_FLAG];
    corner made = {.edge_flag = *flag != 0};
    float given[4];
    double eye[4];
    la_read_attribute(format, vertex, LA_SLOT_POSITION, given);
    la_transform(eye, ctx->common.matrices[LA_MODELVIEW], (const double[]){given[0], given[1], given[2], given[3]});
    la_transform(made.clip, ctx->common.matrices[LA_PROJECTION], eye);
    for (int side = 0; side < 6; side++)
        made.distances[side] = made.clip[3] + (side < 3 ? 1 : -1) * made.clip[side % 3];
    for (int plane = 0; plane < LA_MAX_CLIP_PLANES; plane++)
        for (int at = 0; ctx->state.clipping[plane] && at < 4; at++)
            made.distances[6 + plane] += ctx->state.clip_planes[plane][at] * eye[at];
    return made;
}

/* The shares of the line at which it enters and leaves what is seen. False if none of it is. */
static bool clip_line(const corner *from, const corner *to, double shares[2]) {
    shares[0] = 0, shares[1] = 1;
    for (int plane = 0; plane < LA_COUNT(from->distances); plane++) {
        double start = from->distances[plane], end = to->distances[plane];
        if (start < 0 && end < 0) return false;
        if (start < 0) shares[0] = fmax(shares[0], start / (start - end));
        if (end < 0) shares[1] = fmin(shares[1], start / (start - end));
    }
    return shares[0] <= shares[1];
}

/* By the diamond-exit rule. */
static double fragments_of(const la_context *ctx, const corner *from, const corner *to) {
    double shares[2], ends[2][2], boundaries[2];
    if (!clip_line(from, to, shares)) return 0;
    for (int end = 0; end < 2; end++) {
        double w = from->clip[3] * (1 - shares[end]) + to->clip[3] * shares[end];
        if (!(w > 0)) return 0;
        for (int axis = 0; axis < 2; axis++) {
            double clip = from->clip[axis] * (1 - shares[end]) + to->clip[axis] * shares[end];
            double window = (clip / w + 1) / 2 * ctx->state.viewport[2 + axis] + ctx->state.viewport[axis];
            ends[end][axis] = floor(window * 256 + 0.5) / 256;
        }
    }
    int major = fabs(ends[1][1] - ends[0][1]) > fabs(ends[1][0] - ends[0][0]);
    int direction = (ends[1][major] > ends[0][major]) - (ends[1][major] < ends[0][major]);
    for (int end = 0; end < 2; end++) {
        double from_centre[2] = {ends[end][0] - floor(ends[end][0]) - 0.5, ends[end][1] - floor(ends[end][1]) - 0.5};
        bool has_left_diamond =
            direction * from_centre[major] > 0 && fabs(from_centre[0]) + fabs(from_centre[1]) >= 0.5;
        boundaries[end] = floor(ends[end][major]) + direction * has_left_diamond;
    }
    double count = fabs(boundaries[1] - boundaries[0]);
    return isfinite(count) ? count : 0;
}

bool la_add_phases(la_context *ctx, const la_geometry *geometry, const la_block *first, const la_block *end,
                   uint32_t *row) {
    /* The order in which shaders/primitives.geom draws a triangle's edges. */
    static const int edge_order[] = {2, 0, 1};
    *row = (uint32_t)(ctx->queue.streams[LA_ROWS].size / LA_ROW_BYTES);
    double counter = 0, period = 16.0 * ctx->state.line_stipple_repeat;
    for (const la_block *block = first; block < end; block++) {
        int topology = la_topology(ctx, block->mode), corners = la_corners(topology);
        uint32_t count = la_primitive_count(topology, (uint32_t)block->count);
        float(*phases)[4] = la_stream_add(ctx, LA_ROWS, (size_t)count * LA_ROW_BYTES, 1);
        if (!phases) return false;
        memset(phases, 0, (size_t)count * LA_ROW_BYTES);
        for (uint32_t number = 0; number < count; number++) {
            la_primitive each = la_primitive_at(topology, number, count);
            corner found[3];
            for (int at = 0; at < corners; at++)
                found[at] = corner_at(ctx, geometry, (uint32_t)block->first + each.corners[at]);
            if (each.restarts) counter = 0;
            for (int turn = 0; turn < (corners == 3 ? 3 : corners - 1); turn++) {
                int edge = corners == 3 ? edge_order[turn] : 0;
                phases[number][edge] = (float)counter;
                if (corners == 2 || each.edges[edge] == LA_SHOWN ||
                    (each.edges[edge] == LA_FLAGGED && found[edge].edge_flag))
                    counter = fmod(counter + fragments_of(ctx, &found[edge], &found[(edge + 1) % corners]), period);
            }
        }
    }
    return true;
}
