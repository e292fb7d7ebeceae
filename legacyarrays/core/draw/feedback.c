#include "draw/feedback.h"

#include "base/numbers.h"
#include "draw/clipping.h"
#include "draw/primitives.h"
#include "draw/shading.h"
#include "state/values.h"

static void add_word(la_output *output, const void *word) {
    if (output->used < output->size) memcpy((char *)output->data + 4 * output->used, word, 4);
    output->used++;
}

void la_feed_number(la_context *ctx, double value) { add_word(&ctx->common.feedback, &(float){(float)value}); }

void la_note_hit(la_context *ctx, double depth) {
    la_selection *selection = &ctx->selection;
    uint32_t scaled = (uint32_t)(la_clamp(depth, 0, 1) * UINT32_MAX + 0.5);
    selection->nearest = selection->is_hit ? LA_MIN(selection->nearest, scaled) : scaled;
    selection->farthest = selection->is_hit ? LA_MAX(selection->farthest, scaled) : scaled;
    selection->is_hit = true;
}

void la_write_hit(la_context *ctx) {
    la_selection *selection = &ctx->selection;
    la_output *output = &ctx->common.selection;
    if (!selection->is_hit) return;
    add_word(output, &selection->depth);
    add_word(output, &selection->nearest);
    add_word(output, &selection->farthest);
    for (uint32_t at = 0; at < selection->depth; at++) add_word(output, &selection->names[at]);
    selection->is_hit = false;
    selection->records++;
}

static void feed_vertex(la_context *ctx, const double window[4], const la_corner *corner) {
    int type = ctx->common.feedback.type, axes = type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3;
    int channels = type < GL_3D_COLOR ? 0 : ctx->common.target.color_index ? 1 : 4;
    for (int at = 0; at < axes; at++) la_feed_number(ctx, window[at]);
    for (int at = 0; at < channels; at++) la_feed_number(ctx, corner->color[at]);
    for (int at = 0; type >= GL_3D_COLOR_TEXTURE && at < 4; at++) la_feed_number(ctx, corner->coordinates[at]);
}

void la_feed_raster_position(la_context *ctx, int token) {
    const la_state *state = &ctx->state;
    la_corner corner;
    for (int at = 0; at < 4; at++) {
        corner.color[at] =
            ctx->common.target.color_index ? state->current_raster_index : state->current_raster_color[at];
        corner.coordinates[at] = state->current_raster_texture_coords[0][at];
    }
    la_feed_number(ctx, token);
    feed_vertex(ctx, state->current_raster_position, &corner);
}

/* Records a clipped primitive, as feedback or as a selection hit. */
static void take(la_context *ctx, int token, const la_corner *corners, int count) {
    bool is_fed = ctx->common.render_mode == GL_FEEDBACK;
    if (is_fed && count) la_feed_number(ctx, token);
    if (is_fed && count > 2) la_feed_number(ctx, count);
    for (int at = 0; at < count; at++) {
        double window[4];
        la_to_window(&ctx->state, corners[at].clip, window);
        is_fed ? feed_vertex(ctx, window, &corners[at]) : la_note_hit(ctx, window[2]);
    }
}

typedef struct {
    la_primitive shape;
    int count;
    const float *vertices[3];
    unsigned outside[3];
    la_corner corners[LA_MOST_CORNERS];
} primitive;

/* Clips an edge in place, and records it as a line or, in GL_POINT mode, as its first point. */
static void take_edge(la_context *ctx, int mode, la_corner ends[2], bool restarts) {
    if (!la_clip_line(ends)) return;
    if (mode == GL_POINT) take(ctx, GL_POINT_TOKEN, ends, 1);
    else take(ctx, restarts ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN, ends, 2);
}

/* An unfilled polygon has the same edges as shaders/primitives.geom draws. */
static void take_triangle(la_context *ctx, const la_geometry *geometry, primitive *each, int mode) {
    unsigned planes = each->outside[0] | each->outside[1] | each->outside[2];
    if (mode == GL_FILL) {
        take(ctx, GL_POLYGON_TOKEN, each->corners, la_clip_triangle(each->corners, planes));
        return;
    }
    bool restarts = each->shape.restarts;
    for (int turn = 0; turn < 3; turn++) {
        int edge = mode == GL_LINE ? la_edge_drawn(turn) : turn;
        if (!la_shows_edge(ctx, geometry, each->vertices[edge], each->shape.edges[edge])) continue;
        take_edge(ctx, mode, (la_corner[]){each->corners[edge], each->corners[(edge + 1) % 3]}, restarts);
        restarts = false;
    }
    LA_EACH_BIT (plane, planes >> LA_VIEW_PLANES) {
        la_corner ends[2];
        if (la_cut_triangle(each->corners, LA_VIEW_PLANES + (int)plane, ends)) take_edge(ctx, mode, ends, false);
    }
}

/* Uses homogeneous coordinates, so that the winding is right even for corners behind the eye. */
static bool faces_away(const la_state *state, const la_corner *corners) {
    const double *a = corners[0].clip, *b = corners[1].clip, *c = corners[2].clip;
    double winding =
        a[0] * (b[1] * c[3] - b[3] * c[1]) - a[1] * (b[0] * c[3] - b[3] * c[0]) + a[3] * (b[0] * c[1] - b[1] * c[0]);
    return state->front_face == GL_CW ? winding >= 0 : winding <= 0;
}

static void shade(const la_context *ctx, const la_geometry *geometry, la_shaded_vertex *vertex, primitive *each,
                  bool is_back) {
    int side = is_back && ctx->state.light_model_two_side;
    for (int at = 0; at < each->count; at++) {
        la_corner *corner = &each->corners[at];
        double secondary[4];
        la_load_vertex(ctx, vertex, &geometry->format, each->vertices[at]);
        if (ctx->common.target.color_index) corner->color[0] = la_shade_index(ctx, vertex, side);
        else la_shade_colors(ctx, vertex, side, corner->color, secondary);
        la_shade_coordinates(ctx, vertex, 0, corner->coordinates);
    }
    int provoking = ctx->state.provoking_vertex == GL_FIRST_VERTEX_CONVENTION ? 0 : each->count - 1;
    for (int at = 0; ctx->state.shade_model == GL_FLAT && at < each->count; at++)
        memmove(each->corners[at].color, each->corners[provoking].color, sizeof each->corners->color);
}

/* `shaded` is null if only positions are wanted. */
static void feed_block(la_context *ctx, const la_geometry *geometry, const la_block *block, la_shaded_vertex *shaded) {
    int topology = la_topology(ctx, block->mode), modes[2];
    uint32_t count = la_primitive_count(topology, (uint32_t)block->count);
    la_drawn_polygon_modes(&ctx->state, modes);
    /* The specification ignores the polygon mode in selection. Mesa's software drivers test only the outline. */
    for (int side = 0; ctx->common.render_mode == GL_SELECT && side < 2; side++)
        modes[side] = modes[side] ? GL_FILL : 0;
    for (uint32_t number = 0; number < count; number++) {
        primitive each;
        unsigned all_outside = ~0u;
        each.shape = la_primitive_at(topology, number, count);
        each.count = la_corners(topology);
        for (int at = 0; at < each.count; at++) {
            each.vertices[at] = la_vertex_at(geometry, (uint32_t)block->first + each.shape.corners[at]);
            all_outside &= each.outside[at] = la_place_corner(ctx, geometry, each.vertices[at], &each.corners[at]);
        }
        bool is_back = each.count == 3 && faces_away(&ctx->state, each.corners);
        if (all_outside || (each.count == 3 && !modes[is_back])) continue;
        if (shaded) shade(ctx, geometry, shaded, &each, is_back);
        if (each.count == 3) take_triangle(ctx, geometry, &each, modes[is_back]);
        else if (each.count == 2) take_edge(ctx, GL_LINE, each.corners, each.shape.restarts);
        else take(ctx, GL_POINT_TOKEN, each.corners, 1);
    }
}

void la_feed_geometry(la_context *ctx, const la_geometry *geometry) {
    la_shaded_vertex shaded;
    bool is_shaded = ctx->common.render_mode == GL_FEEDBACK && ctx->common.feedback.type >= GL_3D_COLOR;
    if (is_shaded) la_start_shading(ctx, &shaded);
    for (int32_t at = 0; at < geometry->block_count; at++)
        feed_block(ctx, geometry, (const la_block *)geometry->blocks + at, is_shaded ? &shaded : NULL);
}
