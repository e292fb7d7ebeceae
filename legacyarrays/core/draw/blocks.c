#include "draw/blocks.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "base/matrix.h"
#include "base/numbers.h"
#include "draw/driver_state.h"
#include "state/values.h"
#include "submit/batch.h"
#include "submit/shadow.h"

/* The largest GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT that a driver may have. */
#define BLOCK_ALIGNMENT 256
#define SMALLEST_W 1e-9
#define COPY(to, from) memcpy(to, from, sizeof(from))

typedef struct {
    float ambient[4], origins[LA_MAX_LIGHTS][4];
    struct light {
        float ambient[4], diffuse[4], specular[4], position[4], halfway[4], direction[3];
        float exponent, cutoff, cutoff_cosine, attenuation[3], unused[3];
    } lights[LA_MAX_LIGHTS];
} light_block;

typedef struct {
    struct unit {
        float matrix[16], object_planes[4][4], eye_planes[4][4], color[4], lod_bias, unused[3];
    } units[LA_MAX_TEXTURE_UNITS];
} unit_block;

typedef struct {
    float fog_color[4], fog_density, fog_start, fog_end, fog_scale;
    float point_size, point_min, point_max, point_threshold, point_attenuation[3], unused;
    float viewport[4], depth_range[2], polygon_offset[2];
    float alpha_reference, fog_index, line_width, stipple_repeat;
    uint32_t stipple_pattern, unused_too;
    float viewport_shrinkage[2];
    struct seldom_used {
        float clip_planes[LA_MAX_CLIP_PLANES][4];
        uint32_t polygon_stipple[32];
    } rest;
} scene_block;

static void to_floats(float *to, const double *from, int count) {
    for (int at = 0; at < count; at++) to[at] = (float)from[at];
}

/* The state holds colours unclamped, since fragment colour clamping may be off. */
static void pack_color(const la_context *ctx, float *to, const float *from, int count) {
    bool clamps = la_clamps(ctx, ctx->state.clamp_fragment_color);
    for (int at = 0; at < count; at++) to[at] = clamps ? (float)la_clamp(from[at], 0, 1) : from[at];
}

static void pack_lights(const la_context *ctx, void *place) {
    const la_state *state = &ctx->state;
    light_block *block = place;
    COPY(block->ambient, state->light_model_ambient);
    for (int at = 0; at < ctx->pipeline.spans[LA_LIGHT_BLOCK]; at++) {
        const float *position = state->light_position[at];
        double halfway[4] = {position[0], position[1], position[2], 1};
        la_to_unit_length(halfway);
        /* Old programs pass three values, so w is whatever follows them in memory, and may be tiny. */
        double w = copysign(fmax(fabsf(position[3]), SMALLEST_W), position[3]);
        for (int axis = 0; axis < 3; axis++)
            block->origins[at][axis] = (float)(position[3] != 0 ? position[axis] / w : halfway[axis]);
        halfway[2] += 1;
        la_to_unit_length(halfway);
        to_floats(block->lights[at].halfway, halfway, 4);
        COPY(block->lights[at].ambient, state->light_ambient[at]);
        COPY(block->lights[at].diffuse, state->light_diffuse[at]);
        COPY(block->lights[at].specular, state->light_specular[at]);
        COPY(block->lights[at].position, state->light_position[at]);
        COPY(block->lights[at].direction, state->light_spot_direction[at]);
        float cutoff = block->lights[at].cutoff = state->light_spot_cutoff[at];
        block->lights[at].cutoff_cosine = cutoff == 180 ? -1 : (float)cos(LA_RADIANS(cutoff));
        block->lights[at].exponent = state->light_spot_exponent[at];
        block->lights[at].attenuation[0] = state->light_constant_attenuation[at];
        block->lights[at].attenuation[1] = state->light_linear_attenuation[at];
        block->lights[at].attenuation[2] = state->light_quadratic_attenuation[at];
    }
}

static void pack_units(const la_context *ctx, void *place) {
    unit_block *block = place;
    for (int at = 0; at < ctx->pipeline.spans[LA_UNIT_BLOCK]; at++) {
        to_floats(block->units[at].matrix, ctx->common.matrices[LA_TEXTURE_MATRIX + at], 16);
        COPY(block->units[at].object_planes, ctx->state.object_planes[at]);
        COPY(block->units[at].eye_planes, ctx->state.eye_planes[at]);
        pack_color(ctx, block->units[at].color, ctx->state.texture_env_color[at], 4);
        block->units[at].lod_bias = ctx->state.texture_lod_bias[at];
    }
}

static void pack_scene(const la_context *ctx, void *place) {
    const la_state *state = &ctx->state;
    scene_block *block = place;
    float fog_depth = state->fog_end - state->fog_start;
    pack_color(ctx, block->fog_color, state->fog_color, 4);
    block->fog_density = state->fog_density;
    block->fog_start = state->fog_start;
    block->fog_end = state->fog_end;
    block->fog_scale = fog_depth != 0 ? 1 / fog_depth : 1;
    block->fog_index = state->fog_index;
    block->point_size = state->point_size;
    block->point_min = state->point_size_min;
    block->point_max = state->point_size_max;
    block->point_threshold = state->point_fade_threshold_size;
    COPY(block->point_attenuation, state->point_distance_attenuation);
    for (int at = 0; at < 4; at++) block->viewport[at] = (float)state->viewport[at];
    for (int axis = 0; axis < 2; axis++) block->viewport_shrinkage[axis] = 1 / (float)la_viewport_growth(ctx, axis);
    to_floats(block->depth_range, state->depth_range, 2);
    block->polygon_offset[0] = state->polygon_offset_factor;
    block->polygon_offset[1] = state->polygon_offset_units;
    pack_color(ctx, &block->alpha_reference, &state->alpha_test_ref, 1);
    block->line_width = LA_MIN(state->line_width, (float)LA_MAX_LINE_WIDTH);
    block->stipple_repeat = (float)state->line_stipple_repeat;
    block->stipple_pattern = (uint32_t)state->line_stipple_pattern;
    if (!ctx->pipeline.spans[LA_SCENE_BLOCK]) return;
    for (int plane = 0; plane < LA_MAX_CLIP_PLANES; plane++)
        to_floats(block->rest.clip_planes[plane], state->clip_planes[plane], 4);
    COPY(block->rest.polygon_stipple, state->stipple_rows);
}

static void set_span(la_pipeline *pipeline, enum la_block_binding binding, uint32_t group, int span) {
    pipeline->spans[binding] = span;
    if (span > pipeline->sent_spans[binding]) pipeline->stale |= group;
}

void la_fit_blocks(la_context *ctx, const la_program_key *key) {
    int lights = 1, units = key->unit_count ? key->units[key->unit_count - 1].number + 1 : 1;
    while (key->lighting.lights >> lights) lights++;
    set_span(&ctx->pipeline, LA_LIGHT_BLOCK, LA_DIRTY_LIGHTS, key->executable ? LA_MAX_LIGHTS : lights);
    set_span(&ctx->pipeline, LA_UNIT_BLOCK, LA_DIRTY_UNITS, key->executable ? LA_MAX_TEXTURE_UNITS : units);
    set_span(&ctx->pipeline, LA_SCENE_BLOCK, LA_DIRTY_SCENE,
             key->executable || key->raster.clip_planes || key->raster.polygon_stipple);
}

static bool is_wanted(const la_pipeline *pipeline, enum la_block_binding binding, uint32_t group) {
    return pipeline->block_offsets[binding] < 0 || pipeline->stale & pipeline->reads & group;
}

bool la_send_blocks(la_context *ctx) {
    static const struct {
        enum la_block_binding binding;
        uint32_t group;
        size_t head_size, entry_size;
        void (*pack)(const la_context *, void *);
    } blocks[] = {
        {LA_LIGHT_BLOCK, LA_DIRTY_LIGHTS, offsetof(light_block, lights), sizeof(struct light), pack_lights},
        {LA_UNIT_BLOCK, LA_DIRTY_UNITS, 0, sizeof(struct unit), pack_units},
        {LA_SCENE_BLOCK, LA_DIRTY_SCENE, offsetof(scene_block, rest), sizeof(struct seldom_used), pack_scene},
    };
    la_pipeline *pipeline = &ctx->pipeline;
    la_bytes *stream = &ctx->queue.streams[LA_BLOCKS];
    for (int at = 0; at < LA_COUNT(blocks); at++) {
        if (!is_wanted(pipeline, blocks[at].binding, blocks[at].group)) continue;
        int64_t *offset = &pipeline->block_offsets[blocks[at].binding];
        int span = pipeline->spans[blocks[at].binding], *sent_span = &pipeline->sent_spans[blocks[at].binding];
        size_t size = blocks[at].head_size + (size_t)span * blocks[at].entry_size;
        char *place = la_stream_add(ctx, LA_BLOCKS, size, BLOCK_ALIGNMENT);
        if (!place) return false;
        memset(place, 0, size);
        blocks[at].pack(ctx, place);
        pipeline->stale &= ~blocks[at].group;
        if (*offset >= 0 && span <= *sent_span && !memcmp(stream->data + *offset, place, size)) {
            stream->size -= size;
        } else {
            *offset = place - stream->data;
            la_queue_block(ctx, blocks[at].binding, LA_BLOCKS, (size_t)*offset, size);
        }
        *sent_span = span;
    }
    return true;
}

int64_t la_add_material(la_context *ctx, const float material[12][4]) {
    size_t size = 12 * sizeof *material;
    char *place = la_stream_add(ctx, LA_ROWS, LA_MATERIAL_BYTES, LA_MATERIAL_BYTES);
    if (!place) return -1;
    memcpy(place, material, size);
    memset(place + size, 0, LA_MATERIAL_BYTES - size);
    return (int64_t)(la_stream_offset(ctx, LA_ROWS, place) / LA_ROW_BYTES);
}

static bool settle_material_row(la_context *ctx) {
    la_pipeline *pipeline = &ctx->pipeline;
    int64_t *row = &pipeline->block_offsets[LA_MATERIAL_BLOCK];
    if (!is_wanted(pipeline, LA_MATERIAL_BLOCK, LA_DIRTY_MATERIAL)) return true;
    pipeline->stale &= ~(uint32_t)LA_DIRTY_MATERIAL;
    const la_state *state = &ctx->state;
    if (*row < 0 ||
        memcmp(ctx->queue.streams[LA_ROWS].data + *row * LA_ROW_BYTES, state->materials, sizeof state->materials) != 0)
        *row = la_add_material(ctx, state->materials);
    return *row >= 0;
}

static void pack_matrices(const la_context *ctx, la_placement *placement) {
    const double *modelview = ctx->common.matrices[LA_MODELVIEW], *projection = ctx->common.matrices[LA_PROJECTION];
    double product[16], normal[9];
    la_multiply(product, projection, modelview);
    to_floats(placement->model_view_projection, product, 16);
    to_floats(placement->model_view, modelview, 16);
    to_floats(placement->projection, projection, 16);
    memset(placement->normals, 0, sizeof placement->normals);
    if (!ctx->pipeline.needs_normals) return;
    la_normal_matrix(normal, modelview);
    for (int column = 0; column < 3; column++) to_floats(placement->normals[column], normal + 3 * column, 3);
    double length = sqrt(la_dot(normal + 6, normal + 6));
    placement->normals[2][3] = length > 0 ? (float)(1 / length) : INFINITY;
}

int64_t la_place(la_context *ctx, la_placing placing) {
    static const float white[4] = {1, 1, 1, 1};
    la_pipeline *pipeline = &ctx->pipeline;
    if (!settle_material_row(ctx)) return -1;
    const float *color = placing.color && pipeline->variant->input_slots >> LA_SLOT_COLOR & 1 ? placing.color : white;
    float material_row =
        placing.has_vertex_materials ? (float)placing.material_row : (float)pipeline->block_offsets[LA_MATERIAL_BLOCK];
    int64_t *number = &pipeline->block_offsets[LA_PLACEMENT_BLOCK];
    bool has_matrices =
        *number >= 0 && !(pipeline->stale & LA_DIRTY_PLACEMENT) && pipeline->has_normals >= pipeline->needs_normals;
    if (has_matrices) {
        const la_placement *last = la_placement_at(ctx, (uint32_t)*number);
        if (!memcmp(last->color, color, sizeof white) && last->normals[0][3] == material_row && !placing.phase_row)
            return *number;
    }
    la_placement *placement = la_stream_add(ctx, LA_PLACEMENTS, sizeof *placement, 1);
    if (!placement) return -1;
    if (has_matrices) {
        *placement = *la_placement_at(ctx, (uint32_t)*number);
    } else {
        pack_matrices(ctx, placement);
        pipeline->has_normals = pipeline->needs_normals;
        pipeline->stale &= ~(uint32_t)LA_DIRTY_PLACEMENT;
    }
    placement->normals[0][3] = material_row;
    placement->normals[1][3] = (float)placing.phase_row;
    memcpy(placement->color, color, sizeof white);
    /* Matrices are often pushed and popped with no change between two draws. */
    if (!has_matrices && *number >= 0 && !memcmp(placement, la_placement_at(ctx, (uint32_t)*number), sizeof *placement))
        ctx->queue.streams[LA_PLACEMENTS].size -= sizeof *placement;
    else *number = placement - la_placement_at(ctx, 0);
    return *number;
}
