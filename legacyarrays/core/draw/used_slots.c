#include "draw/used_slots.h"

#include "state/errors.h"
#include "state/textures.h"
#include "state/values.h"

/* Colour-index mode, selection and feedback ignore a program's shaders. */
static const la_executable_facts *shaders_of(const la_context *ctx) {
    bool are_run = ctx->stages.serial && !ctx->common.target.color_index && ctx->common.render_mode == GL_RENDER;
    return are_run ? &ctx->shaders : NULL;
}

uint64_t la_placing_slots(const la_context *ctx) {
    const la_executable_facts *shaders = shaders_of(ctx);
    return shaders && shaders->has_vertex_stage ? shaders->attributes : LA_BIT(LA_SLOT_POSITION);
}

static uint64_t for_edges(const la_state *state, int mode) {
    if (mode != GL_TRIANGLES && mode != GL_QUADS && mode != GL_POLYGON) return 0;
    int modes[2];
    la_drawn_polygon_modes(state, modes);
    bool is_outlined = (modes[0] && modes[0] != GL_FILL) || (modes[1] && modes[1] != GL_FILL);
    return is_outlined ? LA_BIT(LA_SLOT_EDGE_FLAG) : 0;
}

static uint64_t for_colors(const la_context *ctx, bool primary, bool secondary) {
    const la_state *state = &ctx->state;
    if (ctx->common.target.color_index) return LA_BIT(state->lighting ? LA_SLOT_NORMAL : LA_SLOT_INDEX);
    if (!state->lighting)
        return (primary ? LA_BIT(LA_SLOT_COLOR) : 0) | (secondary ? LA_BIT(LA_SLOT_SECONDARY_COLOR) : 0);
    return primary || secondary ? LA_BIT(LA_SLOT_NORMAL) | (state->color_material ? LA_BIT(LA_SLOT_COLOR) : 0) : 0;
}

/* `axes` is how many of the unit's coordinates are used. */
static uint64_t for_coordinates(const la_context *ctx, int mode, int unit, int axes) {
    const la_state *state = &ctx->state;
    if (mode == GL_POINTS && state->point_sprite && state->coord_replace[unit]) return 0;
    uint64_t slots = 0;
    for (int axis = 0; axis < 4; axis++) {
        int generation = state->texture_gen_mode[unit][axis];
        if (!state->generating[unit][axis]) slots |= (uint64_t)(axis < axes) << (LA_SLOT_TEXCOORD + unit);
        else if (generation != GL_OBJECT_LINEAR && generation != GL_EYE_LINEAR) slots |= LA_BIT(LA_SLOT_NORMAL);
    }
    return slots;
}

/* The enabled texture that takes precedence, or null. */
static const la_texture *texture_of(const la_context *ctx, int unit) {
    for (int number = 0; number < LA_FIXED_TARGETS; number++)
        if (ctx->state.texturing[unit][number]) return ctx->bound[unit][number];
    return NULL;
}

static int axes_of(int target, const la_sampling *sampling) {
    if (target == GL_TEXTURE_3D || target == GL_TEXTURE_CUBE_MAP || sampling->compares) return 3;
    return target == GL_TEXTURE_1D ? 1 : 2;
}

static uint64_t for_fixed_fragments(const la_context *ctx, int mode) {
    const la_state *state = &ctx->state;
    uint64_t slots = 0;
    bool primary = true;
    for (int unit = 0; !ctx->common.target.color_index && unit < LA_MIN(ctx->units_touched, LA_MAX_TEXTURE_UNITS);
         unit++) {
        const la_texture *texture = texture_of(ctx, unit);
        la_sampling room, sampling = texture ? *la_sampling_at(ctx, unit, texture, &room) : (la_sampling){0};
        if (!sampling.complete) continue;
        slots |= for_coordinates(ctx, mode, unit, axes_of(texture->facts.target, &sampling));
        int function = state->texture_env_mode[unit];
        if (function == GL_COMBINE || function == GL_COMBINE4_NV) primary = true;
        else if (function == GL_REPLACE)
            primary &= !LA_IS_ONE_OF(sampling.base_format, GL_RGBA, GL_LUMINANCE_ALPHA, GL_INTENSITY);
    }
    bool has_gloss = state->lighting && state->light_model_color_control == GL_SEPARATE_SPECULAR_COLOR;
    return slots | for_colors(ctx, primary, state->color_sum || has_gloss);
}

static uint64_t for_fragment_shader(const la_context *ctx, int mode, const la_executable_facts *shaders) {
    uint64_t slots = for_colors(ctx, shaders->reads_color, shaders->reads_secondary_color);
    LA_EACH_BIT (unit, shaders->coordinates) slots |= for_coordinates(ctx, mode, (int)unit, 2);
    return slots;
}

/* Feedback gives the first unit's coordinates even while that unit is off. */
static uint64_t for_feedback(const la_context *ctx) {
    int type = ctx->common.feedback.type;
    return (type >= GL_3D_COLOR ? for_colors(ctx, true, false) : 0) |
           (type >= GL_3D_COLOR_TEXTURE ? for_coordinates(ctx, LA_NO_BLOCK, 0, 2) : 0);
}

uint64_t la_used_slots(const la_context *ctx, int mode) {
    const la_executable_facts *shaders = shaders_of(ctx);
    if (ctx->common.render_mode == GL_SELECT) return la_placing_slots(ctx);
    uint64_t slots = la_placing_slots(ctx) | for_edges(&ctx->state, mode);
    if (shaders && shaders->has_vertex_stage) return slots;
    if (ctx->common.render_mode == GL_FEEDBACK) return slots | for_feedback(ctx);
    bool has_shader = shaders && shaders->has_fragment_stage;
    if ((has_shader ? shaders->reads_fog : ctx->state.fog) && ctx->state.fog_coord_src == GL_FOG_COORD)
        slots |= LA_BIT(LA_SLOT_FOG_COORD);
    return slots | (has_shader ? for_fragment_shader(ctx, mode, shaders) : for_fixed_fragments(ctx, mode));
}
