#include "draw/stipple.h"

#include <math.h>
#include <string.h>

#include "draw/clipping.h"
#include "draw/primitives.h"
#include "submit/batch.h"

/* Counts a line's fragments, by the diamond-exit rule. */
static double fragments_of(const la_context *ctx, const la_corner *from, const la_corner *to) {
    la_corner line[2] = {*from, *to};
    double ends[2][4], boundaries[2];
    if (!la_clip_line(line)) return 0;
    for (int end = 0; end < 2; end++) {
        if (!(line[end].clip[3] > 0)) return 0;
        la_to_window(&ctx->state, line[end].clip, ends[end]);
        for (int axis = 0; axis < 2; axis++) ends[end][axis] = floor(ends[end][axis] * 256 + 0.5) / 256;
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
            la_corner found[3];
            const float *vertices[3] = {0};
            for (int at = 0; at < corners; at++) {
                vertices[at] = la_vertex_at(geometry, (uint32_t)block->first + each.corners[at]);
                la_place_corner(ctx, geometry, vertices[at], &found[at]);
            }
            if (each.restarts) counter = 0;
            for (int turn = 0; turn < (corners == 3 ? 3 : corners - 1); turn++) {
                int edge = corners == 3 ? la_edge_drawn(turn) : 0;
                phases[number][edge] = (float)counter;
                if (corners == 2 || la_shows_edge(ctx, geometry, vertices[edge], each.edges[edge]))
                    counter = fmod(counter + fragments_of(ctx, &found[edge], &found[(edge + 1) % corners]), period);
            }
        }
    }
    return true;
}
