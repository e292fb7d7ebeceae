#include "draw/keys.h"

#include <string.h>

#include "draw/driver_state.h"
#include "state/errors.h"
#include "state/values.h"

/* Lines narrower than this are rasterized by the driver, and not expanded into triangles. */
#define THIN_WHEN_MULTISAMPLED 1.01f
#define THIN 1.5f

void la_update_lighting_key(la_context *ctx) {
    const la_state *state = &ctx->state;
    la_lighting_key *key = &ctx->pipeline.lighting;
    *key = (la_lighting_key){.normal_scaling = state->normalize        ? GL_NORMALIZE
                                               : state->rescale_normal ? GL_RESCALE_NORMAL
                                                                       : 0};
    if (!state->lighting) return;
    key->lighting = true;
    for (int light = 0; light < LA_MAX_LIGHTS; light++) {
        if (!state->lights[light]) continue;
        key->lights |= (uint16_t)(1 << light);
        key->positional |= (uint16_t)((state->light_position[light][3] != 0) << light);
        bool is_attenuated = state->light_constant_attenuation[light] != 1 ||
                             state->light_linear_attenuation[light] != 0 ||
                             state->light_quadratic_attenuation[light] != 0;
        key->attenuated |= is_attenuated && key->positional >> light & 1;
        key->glossy |= (uint16_t)(!la_is_black(state->light_specular[light]) << light);
        key->spots |= (uint16_t)((state->light_spot_cutoff[light] != 180) << light);
    }
    uint16_t tracked = state->color_material ? (uint16_t)state->color_material_parameter : 0;
    key->two_sided = state->light_model_two_side != 0;
    key->tracked[0] = state->color_material_face != GL_BACK ? tracked : 0;
    key->tracked[1] = state->color_material_face != GL_FRONT && key->two_sided ? tracked : 0;
    key->local_viewer = state->light_model_local_viewer != 0;
    key->separate_specular = state->light_model_color_control == GL_SEPARATE_SPECULAR_COLOR;
}

static la_combiner combiner(uint16_t function, uint16_t first, uint16_t second, uint16_t third) {
    return (la_combiner){
        function, false, {first, second, third}, {GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_COLOR}, 1};
}

static la_combiner unchanged(void) { return combiner(GL_REPLACE, GL_PREVIOUS, 0, 0); }

/* Tables 3.22 and 3.23 of OpenGL 1.5, in the form of GL_COMBINE, so that the shader has one mechanism. */
static void combine_classically(la_unit_key *key, int mode, int format, uint16_t texel) {
    key->rgb = key->alpha =
        mode == GL_REPLACE ? combiner(GL_REPLACE, texel, 0, 0) : combiner(GL_MODULATE, GL_PREVIOUS, texel, 0);
    if (mode == GL_DECAL) {
        key->rgb = key->alpha = unchanged();
        if (format != GL_RGB && format != GL_RGBA) return;
        key->rgb = combiner(GL_INTERPOLATE, texel, GL_PREVIOUS, texel);
        key->rgb.operands[2] = GL_SRC_ALPHA;
    } else if (mode == GL_BLEND || mode == GL_ADD) {
        key->rgb = mode == GL_ADD ? combiner(GL_ADD, GL_PREVIOUS, texel, 0)
                                  : combiner(GL_INTERPOLATE, GL_CONSTANT, GL_PREVIOUS, texel);
        if (format == GL_INTENSITY) key->alpha = key->rgb;
    }
    if (format == GL_ALPHA) key->rgb = unchanged();
    if (format == GL_LUMINANCE || format == GL_RGB) key->alpha = unchanged();
}

static uint16_t texel_of(uint32_t textured, int unit) {
    uint16_t texel = 1;
    for (int earlier = 0; earlier < unit; earlier++) texel += textured >> earlier & 1;
    return texel;
}

/* Builds the GL_COMBINE combiner for colour (part 0) or alpha (1). Returns false if a source unit has no texture. */
static bool combine_as_given(const la_context *ctx, int unit, int part, la_combiner *made) {
    const la_state *state = &ctx->state;
    int function = state->combine[unit][part];
    bool has_four =
        state->texture_env_mode[unit] == GL_COMBINE4_NV && (function == GL_ADD || function == GL_ADD_SIGNED);
    *made = combiner((uint16_t)(has_four ? GL_COMBINE4_NV : function == GL_ADD_SIGNED ? GL_ADD : function), 0, 0, 0);
    made->biased = function == GL_ADD_SIGNED;
    made->scale = (uint16_t)state->combine_scale[unit][part];
    for (int at = 0; at < (has_four ? 4 : function == GL_REPLACE ? 1 : function == GL_INTERPOLATE ? 3 : 2); at++) {
        int source = state->sources[unit][part][at], named = source == GL_TEXTURE ? unit : source - GL_TEXTURE0;
        bool is_texel = named >= 0 && named < LA_MAX_TEXTURE_UNITS;
        if (is_texel && !(ctx->pipeline.textured >> named & 1)) return false;
        made->sources[at] = is_texel ? texel_of(ctx->pipeline.textured, named) : (uint16_t)source;
        made->operands[at] = (uint16_t)state->operands[unit][part][at];
    }
    return true;
}

static void combine(const la_context *ctx, int unit, la_unit_key *key) {
    int mode = ctx->state.texture_env_mode[unit];
    if (mode != GL_COMBINE && mode != GL_COMBINE4_NV) {
        combine_classically(key, mode, ctx->pipeline.samplings[unit].base_format,
                            texel_of(ctx->pipeline.textured, unit));
        return;
    }
    bool is_valid = combine_as_given(ctx, unit, 0, &key->rgb);
    if (key->rgb.function == GL_DOT3_RGBA) {
        key->rgb.function = GL_DOT3_RGB;
        key->alpha = key->rgb;
    } else {
        is_valid = is_valid && combine_as_given(ctx, unit, 1, &key->alpha);
    }
    if (!is_valid) key->rgb = key->alpha = unchanged();
}

/* Fills in the texture coordinate part of a unit's key. */
static void describe_coordinates(const la_state *state, int unit, la_unit_key *key) {
    *key = (la_unit_key){.number = (uint16_t)unit, .target = GL_TEXTURE_2D, .sprite = state->coord_replace[unit] != 0};
    for (int axis = 0; axis < 4; axis++)
        key->generation[axis] = state->generating[unit][axis] ? (uint16_t)state->texture_gen_mode[unit][axis] : 0;
}

void la_update_texturing_key(la_context *ctx) {
    la_pipeline *pipeline = &ctx->pipeline;
    pipeline->unit_count = 0;
    LA_EACH_BIT (unit, pipeline->textured) {
        const la_sampling *sampling = &pipeline->samplings[unit];
        la_unit_key *key = &pipeline->units[pipeline->unit_count++];
        describe_coordinates(&ctx->state, (int)unit, key);
        key->target = (uint16_t)pipeline->targets[unit];
        key->compares = sampling->compares;
        key->lod_biased = ctx->state.texture_lod_bias[unit] != la_bias_in_texture(ctx, (int)unit);
        key->clamps_slopes =
            sampling->anisotropic && (sampling->clamped[0] || sampling->clamped[1] || sampling->clamped[2]);
        memcpy(key->clamped, sampling->clamped, sizeof key->clamped);
        memcpy(key->rim_wraps, sampling->rim_wraps, sizeof key->rim_wraps);
        combine(ctx, (int)unit, key);
    }
}

static void describe_points(const la_state *state, bool is_multisampled, la_raster_key *key) {
    const float *attenuation = state->point_distance_attenuation;
    key->multisampled = is_multisampled;
    key->point_attenuation = attenuation[0] != 1 || attenuation[1] != 0 || attenuation[2] != 0;
    key->point_smooth = state->point_smooth && !state->point_sprite && !is_multisampled;
    key->sprite_origin = state->point_sprite ? (uint16_t)state->point_sprite_coord_origin : 0;
}

static void describe_lines(const la_state *state, bool is_multisampled, bool are_all_lines, la_raster_key *key) {
    key->multisampled = is_multisampled;
    key->line_smooth = state->line_smooth && !is_multisampled;
    key->line_stipple = state->line_stipple && state->line_stipple_pattern != 0xFFFF;
    key->thin_lines =
        !key->line_smooth && are_all_lines && state->line_width < (is_multisampled ? THIN_WHEN_MULTISAMPLED : THIN);
    key->expanded = key->line_stipple || !key->thin_lines;
}

static bool is_offset(const la_state *state, int mode) {
    return mode == GL_POINT  ? state->polygon_offset_point
           : mode == GL_LINE ? state->polygon_offset_line
                             : mode && state->polygon_offset_fill;
}

static void describe_primitives(const la_context *ctx, int kind, la_raster_key *key) {
    const la_state *state = &ctx->state;
    key->corners =
        (uint16_t)(ctx->shaders.has_geometry_stage && !key->color_index ? la_corners(ctx->shaders.geometry_output)
                                                                        : kind & LA_CORNERS);
    key->primitive_parts = kind & LA_ONE_POLYGON ? 2 : (kind & LA_HALVES) != 0;
    key->first_provokes = state->provoking_vertex == GL_FIRST_VERTEX_CONVENTION;
    key->depth_clamped = state->depth_clamp != 0;
    key->captures = ctx->capture.is_active && !key->color_index;
    key->flat = state->shade_model == GL_FLAT;
    key->vertex_materials = (kind & LA_VERTEX_MATERIALS) != 0;
    for (int plane = 0; plane < LA_MAX_CLIP_PLANES; plane++)
        key->clip_planes |= (uint16_t)(state->clipping[plane] << plane);
    int modes[2] = {key->corners == 1 ? GL_POINT : GL_LINE, 0};
    if (key->corners == 3) la_drawn_polygon_modes(state, modes);
    bool has_points = modes[0] == GL_POINT || modes[1] == GL_POINT,
         has_lines = modes[0] == GL_LINE || modes[1] == GL_LINE;
    bool has_faces = modes[0] == GL_FILL || modes[1] == GL_FILL;
    bool is_multisampled = ctx->common.target.samples > 0 && state->multisample;
    key->polygon_stipple = has_faces && state->polygon_stipple;
    if (has_points) describe_points(state, is_multisampled, key);
    if (has_lines) describe_lines(state, is_multisampled, !has_points && !has_faces, key);
    key->widened = (has_points || has_lines) && la_widens_viewport(ctx);
    key->stipple_phases = key->line_stipple && kind & LA_STIPPLE_PHASES;
    if (key->corners < 3 || !(has_points || has_lines)) return;
    key->expanded = true;
    key->clockwise = state->front_face == GL_CW;
    key->depth_bits = (uint16_t)ctx->common.target.depth_bits;
    key->front_mode = (uint16_t)modes[0];
    key->back_mode = (uint16_t)modes[1];
    key->front_offset = is_offset(state, modes[0]);
    key->back_offset = is_offset(state, modes[1]);
}

void la_update_raster_key(la_context *ctx) {
    const la_state *state = &ctx->state;
    la_raster_key *key = &ctx->pipeline.raster;
    int kind = ctx->pipeline.kind;
    *key = (la_raster_key){
        .outputs = (uint16_t)la_output_count(ctx),
        .color_index = ctx->common.target.color_index != 0,
        .alpha_func = GL_ALWAYS,
        .pixel_source = kind >= LA_FIRST_RECTANGLE_KIND ? (uint16_t)kind : 0,
    };
    if (kind == GL_STENCIL) return;
    key->fog_mode = state->fog ? (uint16_t)state->fog_mode : 0;
    key->fog_from_coord = state->fog && state->fog_coord_src == GL_FOG_COORD;
    key->color_sum = !key->color_index && state->color_sum;
    key->unclamped_colors = !key->color_index && !la_clamps(ctx, state->clamp_vertex_color);
    key->unclamped_fragments = !key->color_index && !la_clamps(ctx, state->clamp_fragment_color);
    if (!key->color_index && !ctx->common.target.integer && state->alpha_test)
        key->alpha_func = (uint16_t)state->alpha_test_func;
    if (!key->pixel_source) describe_primitives(ctx, kind, key);
}

static void adapt_to_fragment_shader(const la_context *ctx, const la_executable_facts *shaders, la_program_key *key) {
    la_raster_key *raster = &key->raster;
    /* The shader reads the coordinates of the units that it names, whether or not they are enabled. */
    key->unit_count = 0;
    LA_EACH_BIT (unit, shaders->coordinates)
        describe_coordinates(&ctx->state, (int)unit, &key->units[key->unit_count++]);
    /* The driver then applies the sprite origin, so the layer's shader code must not flip the coordinate again. */
    if (shaders->reads_point_coord && raster->sprite_origin) raster->sprite_origin = GL_UPPER_LEFT;
    raster->fog_mode = shaders->reads_fog ? GL_LINEAR : 0;
    raster->fog_from_coord = shaders->reads_fog && ctx->state.fog_coord_src == GL_FOG_COORD;
    raster->color_sum = shaders->reads_secondary_color != 0;
    const la_target *target = &ctx->common.target;
    raster->clamps_outputs = !raster->unclamped_fragments && (target->narrow || target->signed_or_float);
}

static void adapt_to_shaders(const la_context *ctx, la_program_key *key) {
    const la_executable_facts *shaders = &ctx->shaders;
    la_raster_key *raster = &key->raster;
    /* Without the layer's geometry shader, lines are thin and the driver draws unfilled polygons. It is left out under
     * transform feedback, which would capture its output. */
    if (raster->corners > shaders->most_corners || raster->captures)
        raster->expanded = raster->line_stipple = raster->line_smooth = raster->stipple_phases = raster->thin_lines = 0;
    if (shaders->clips_itself || raster->captures) raster->widened = false;
    /* A pixel rectangle supplies only the built-in varyings. */
    bool shades_rectangle = shaders->has_fragment_stage && !shaders->takes_varyings &&
                            LA_IS_ONE_OF(raster->pixel_source, GL_BITMAP, GL_COLOR);
    if (raster->color_index || (raster->pixel_source && !shades_rectangle)) return;
    key->executable = ctx->stages.serial;
    key->sampler_formats = ctx->pipeline.sampler_formats;
    if (shaders->has_fragment_stage) adapt_to_fragment_shader(ctx, shaders, key);
    else if (key->lighting.separate_specular) raster->color_sum = true;
    if (!shaders->has_vertex_stage || raster->pixel_source) return;
    key->lighting = (la_lighting_key){.two_sided = ctx->state.vertex_program_two_side != 0};
    raster->sizes_points = ctx->state.vertex_program_point_size && shaders->writes_point_size;
    if (shaders->clips_itself) {
        raster->disabled_distances = raster->captures ? 0 : (uint8_t)~raster->clip_planes;
        raster->clip_planes = 0;
    }
    raster->clamps_outputs |= !raster->unclamped_fragments && ctx->common.target.narrow;
}

void la_make_key(const la_context *ctx, la_program_key *key) {
    const la_pipeline *pipeline = &ctx->pipeline;
    const la_raster_key *raster = &pipeline->raster;
    key->executable = 0;
    key->sampler_formats = 0;
    key->lighting = raster->pixel_source ? (la_lighting_key){0} : pipeline->lighting;
    key->raster = *raster;
    bool tracks_gloss = key->lighting.tracked[0] == GL_SPECULAR || key->lighting.tracked[1] == GL_SPECULAR;
    if (!ctx->has_had_gloss && !tracks_gloss && !raster->vertex_materials) key->lighting.glossy = 0;
    key->unit_count = raster->color_index || raster->pixel_source == GL_STENCIL ? 0 : (uint16_t)pipeline->unit_count;
    for (int at = 0; at < key->unit_count; at++) key->units[at] = pipeline->units[at];
    if (ctx->stages.serial) adapt_to_shaders(ctx, key);
}
