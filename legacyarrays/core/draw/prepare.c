#include "draw/prepare.h"

#include <string.h>

#include "draw/blocks.h"
#include "draw/driver_state.h"
#include "draw/keys.h"
#include "draw/shaders.h"
#include "draw/variants.h"
#include "state/errors.h"
#include "state/textures.h"
#include "state/values.h"
#include "submit/batch.h"
#include "submit/capturing.h"
#include "submit/driver_textures.h"
#include "submit/shadow.h"

/* These groups are moved to `pipeline.stale`, and are not updated until a draw reads them. */
#define STREAMED_GROUPS (LA_DIRTY_PLACEMENT | LA_DIRTY_MATERIAL | LA_DIRTY_BLOCKS)
#define TARGET_GROUPS (LA_DIRTY_CLEAR_STATE | LA_DIRTY_BLEND | LA_DIRTY_RASTER_KEY | LA_DIRTY_SCENE | LA_DIRTY_UNITS)

void la_target_is_known(la_context *ctx) {
    ctx->common.dirty = (ctx->common.dirty & ~(uint32_t)LA_DIRTY_TARGET) | TARGET_GROUPS;
}

bool la_know_target(la_context *ctx) {
    if (!(ctx->common.dirty & LA_DIRTY_TARGET)) return true;
    if (!la_ask(ctx, LA_ASK_DESCRIBE_TARGET, NULL)) return false;
    la_target_is_known(ctx);
    return true;
}

/* The enabled target that takes precedence, or -1. */
static int enabled_target(const la_state *state, int unit) {
    for (int number = 0; number < LA_FIXED_TARGETS; number++)
        if (state->texturing[unit][number]) return number;
    return -1;
}

/* A `find` step returns -1 on failure, or else the dirty groups that later steps must now update. */
static int64_t choose_textures(la_context *ctx) {
    la_pipeline *pipeline = &ctx->pipeline;
    uint32_t before = pipeline->textured;
    bool differs = false;
    la_sampling room;
    pipeline->textured = 0;
    for (int unit = 0; unit < LA_MIN(ctx->units_touched, LA_MAX_TEXTURE_UNITS); unit++) {
        int number = enabled_target(&ctx->state, unit);
        if (number < 0) continue;
        const la_sampling *sampling = la_sampling_at(ctx, unit, ctx->bound[unit][number], &room);
        if (!sampling->complete) continue;
        differs |= memcmp(&pipeline->samplings[unit], sampling, sizeof *sampling) != 0;
        pipeline->textured |= 1u << unit;
        pipeline->targets[unit] = la_texture_targets[number];
        pipeline->samplings[unit] = *sampling;
    }
    uint64_t formats = ctx->stages.serial ? la_sampler_formats(ctx) : 0;
    differs |= formats != pipeline->sampler_formats;
    pipeline->sampler_formats = formats;
    if (ctx->stages.serial && la_stages_conflict(ctx)) {
        ctx->common.dirty |= LA_DIRTY_TEXTURING_KEY;
        la_fail(ctx, GL_INVALID_OPERATION,
                "the program in use cannot draw: samplers of different types read the same texture unit");
        return -1;
    }
    return differs || before != pipeline->textured ? LA_DIRTY_TEXTURING_KEY : 0;
}

static bool generates_coordinates(const la_program_key *key) {
    for (int at = 0; at < key->unit_count; at++)
        for (int axis = 0; axis < 4; axis++)
            if (key->units[at].generation[axis]) return true;
    return false;
}

/* Queues the driver state that the variant needs. */
static void suit_variant(la_context *ctx, const la_program_key *key) {
    const la_raster_key *asked = &ctx->pipeline.raster, *raster = &key->raster;
    const la_executable_facts *shaders = key->executable ? &ctx->shaders : NULL;
    int planes = 0, origin = GL_UPPER_LEFT, polygon_mode = GL_FILL;
    for (unsigned left = raster->clip_planes; left; left &= left - 1) planes = 2 * planes + 1;
    if (raster->widened) planes = planes << LA_VIEW_SIDES | ((1 << LA_VIEW_SIDES) - 1);
    if (shaders && shaders->has_vertex_stage && shaders->clips_itself) planes = asked->clip_planes;
    if (shaders && shaders->reads_point_coord) origin = ctx->state.point_sprite_coord_origin;
    if (asked->expanded && !raster->expanded && asked->corners == 3)
        polygon_mode = asked->front_mode ? asked->front_mode : asked->back_mode;
    la_queue_clip_distances(ctx, planes);
    LA_SETTING(ctx, glPolygonMode, 0, LA_INT(GL_FRONT_AND_BACK), LA_INT(polygon_mode));
    if (raster->corners == 1)
        LA_SETTING(ctx, glPointParameteri, 0, LA_INT(GL_POINT_SPRITE_COORD_ORIGIN), LA_INT(origin));
}

static int64_t choose_variant(la_context *ctx) {
    la_pipeline *pipeline = &ctx->pipeline;
    la_program_key key;
    la_make_key(ctx, &key);
    if (ctx->common.target.integer && !key.raster.pixel_source && !ctx->shaders.has_fragment_stage)
        return la_fail(ctx, GL_INVALID_OPERATION, "only a fragment shader can draw into a buffer of integers") - 1;
    if (!pipeline->variant || memcmp(&pipeline->variant->key, &key, la_key_size(&key)) != 0)
        pipeline->variant = la_variant_for(ctx, &key);
    /* A finalizer that runs while Python compiles may change the program. */
    if (!pipeline->variant || (key.executable && ctx->stages.serial != key.executable)) return -1;
    suit_variant(ctx, &key);
    la_fit_blocks(ctx, &key);
    bool is_lit = key.executable || key.lighting.lighting;
    pipeline->reads = LA_DIRTY_SCENE | (is_lit ? LA_DIRTY_LIGHTS | LA_DIRTY_MATERIAL : 0) |
                      (key.executable || key.unit_count ? LA_DIRTY_UNITS : 0);
    pipeline->needs_normals = is_lit || generates_coordinates(&key);
    pipeline->is_outlined = key.raster.expanded && key.raster.corners == 3;
    bool is_expanded = key.raster.expanded, is_rectangle = key.raster.pixel_source;
    bool keeps_viewport = pipeline->is_widened == key.raster.widened;
    pipeline->is_widened = key.raster.widened;
    if (pipeline->is_expanded == is_expanded && pipeline->is_rectangle == is_rectangle && keeps_viewport) return 0;
    pipeline->is_expanded = is_expanded;
    pipeline->is_rectangle = is_rectangle;
    return LA_DIRTY_POLYGON | LA_DIRTY_VIEWPORT;
}

static int64_t bind_textures(la_context *ctx) {
    const la_variant *variant = ctx->pipeline.variant;
    bool has_shaders = variant && variant->key.executable;
    LA_EACH_BIT (unit, has_shaders && ctx->shaders.has_fragment_stage ? 0 : ctx->pipeline.textured) {
        int number = enabled_target(&ctx->state, (int)unit);
        if (number < 0) continue;
        la_texture *texture = ctx->bound[unit][number];
        const la_sampling *sampling = &ctx->pipeline.samplings[unit];
        la_ready_texture(ctx, (int)unit, texture, sampling, la_bias_in_texture(ctx, (int)unit));
        bool has_rim = sampling->rim_wraps[0];
        if (has_rim && !texture->facts.rim_name) {
            /* Python may change anything, so the textures are chosen afresh afterwards. */
            bool is_made = la_ask(ctx, LA_ASK_MAKE_RIM, &(la_value){.object = texture});
            ctx->common.dirty |= LA_DIRTY_TEXTURES;
            return is_made ? 0 : -1;
        }
        la_queue_texture(ctx, (int)unit, texture->facts.target,
                         has_rim ? texture->facts.rim_name : texture->facts.driver_name);
    }
    if (has_shaders) la_bind_sampled_textures(ctx);
    return 0;
}

/* Ordered so that each step comes after those whose results it uses. */
static const struct {
    uint32_t groups;
    void (*update)(la_context *);
    int64_t (*find)(la_context *);
} steps[] = {
    {LA_DIRTY_TEXTURES | LA_DIRTY_TEXTURING_KEY, NULL, choose_textures},
    {LA_DIRTY_LIGHTING_KEY, la_update_lighting_key, NULL},
    {LA_DIRTY_TEXTURING_KEY, la_update_texturing_key, NULL}, /* uses the textures that were chosen */
    {LA_DIRTY_RASTER_KEY, la_update_raster_key, NULL},
    {LA_DIRTY_KEYS, NULL, choose_variant},                    /* uses the three parts of the key */
    {LA_DIRTY_TEXTURES | LA_DIRTY_KEYS, NULL, bind_textures}, /* the variant decides which stages sample */
    {LA_DIRTY_FRAMEBUFFER, la_update_framebuffer, NULL},
    {LA_DIRTY_VIEWPORT, la_update_viewport, NULL}, /* pixel rectangles have their own viewport */
    {LA_DIRTY_SCISSOR, la_update_scissor, NULL},
    {LA_DIRTY_MASKS, la_update_masks, NULL},
    {LA_DIRTY_DEPTH, la_update_depth, NULL},
    {LA_DIRTY_STENCIL, la_update_stencil, NULL},
    {LA_DIRTY_BLEND, la_update_blend, NULL},
    {LA_DIRTY_POLYGON, la_update_polygon, NULL}, /* off for variants that make their own triangles */
    {LA_DIRTY_MULTISAMPLE, la_update_multisample, NULL},
    {LA_DIRTY_RARE_SWITCHES, la_update_rare_switches, NULL},
    {LA_DIRTY_CONDITIONS, la_update_conditions, NULL},
};

static bool run_steps(la_context *ctx, uint32_t groups) {
    uint32_t pending = ctx->common.dirty & groups;
    ctx->common.dirty &= ~pending;
    for (int at = 0; at < LA_COUNT(steps); at++) {
        if (!(pending & steps[at].groups)) continue;
        int64_t found = steps[at].find ? steps[at].find(ctx) : (steps[at].update(ctx), 0);
        if (found < 0) {
            ctx->common.dirty |= pending;
            return false;
        }
        pending |= (uint32_t)found;
    }
    return true;
}

bool la_send_state(la_context *ctx, uint32_t groups) {
    return (!(groups & (LA_DIRTY_FRAMEBUFFER | LA_DIRTY_MASKS)) || la_know_target(ctx)) &&
           run_steps(ctx, groups & LA_DIRTY_DRIVER_STATE);
}

/* Finds or compiles the variant that draws several placements in one call. Returns false if Python was interrupted. */
static bool find_placed_form(la_context *ctx) {
    la_variant *variant = ctx->pipeline.variant;
    const la_raster_key *raster = &variant->key.raster;
    if (variant->placed && variant->placed->facts.driver_name) return true;
    if (variant->key.executable || raster->pixel_source || raster->stipple_phases) return true;
    la_program_key key = variant->key;
    key.raster.placed = true;
    key.raster.vertex_materials = key.lighting.lighting;
    la_hold(variant);
    variant->used_at = ++ctx->variant_clock;
    la_variant *placed = la_variant_for(ctx, &key);
    LA_REPLACE(variant->placed, placed);
    la_drop(variant);
    return placed;
}

bool la_prepare(la_context *ctx, int kind) {
    la_pipeline *pipeline = &ctx->pipeline;
    if (!la_can_draw(ctx, LA_NO_BLOCK)) return false;
    if (ctx->capture.is_counting) la_count_captured(ctx);
    /* Finish an interrupted flush first, since its draws still need the spare buffers. */
    if (ctx->queue.is_due) la_flush(ctx);
    if (ctx->queue.is_due) return false;
    /* Loop, since a step that enters Python may make state dirty again. */
    for (bool has_looked_for_placed = false;;) {
        if (pipeline->kind != kind) {
            pipeline->kind = kind;
            ctx->common.dirty |= LA_DIRTY_RASTER_KEY;
        }
        if (ctx->common.dirty & ~(uint32_t)(STREAMED_GROUPS | LA_DIRTY_UNIFORMS)) {
            if (!la_know_target(ctx) || !run_steps(ctx, LA_DIRTY_ALL & ~(STREAMED_GROUPS | LA_DIRTY_TARGET)))
                return false;
        } else if (!has_looked_for_placed && la_wants_placed_form(ctx, pipeline->variant)) {
            has_looked_for_placed = true;
            if (!find_placed_form(ctx)) return false;
        } else {
            break;
        }
    }
    if (pipeline->variant->key.executable) {
        if (ctx->shaders.reads_materials) la_settle_materials(ctx);
        la_feed_shaders(ctx, pipeline->variant);
    }
    pipeline->stale |= ctx->common.dirty;
    ctx->common.dirty = 0;
    bool lacks_blocks =
        pipeline->block_offsets[LA_SCENE_BLOCK] < 0 || pipeline->stale & pipeline->reads & LA_DIRTY_BLOCKS;
    return !lacks_blocks || la_send_blocks(ctx);
}
