#include "state/values.h"

#include "base/numbers.h"
#include "state/errors.h"

void la_set_floats(la_context *ctx, float *place, int count, const double *values, uint32_t dirty) {
    for (int at = 0; at < count; at++) {
        if (place[at] != (float)values[at]) ctx->common.dirty |= dirty;
        place[at] = (float)values[at];
    }
}

void la_clamp_colors(double values[4]) {
    for (int at = 0; at < 4; at++) values[at] = la_clamp(values[at], 0, 1);
}

/* Maps a token to its index in la_rows plus 1, or to 0 if it has no row. */
static uint16_t row_numbers[2 * LA_ENVIRONMENT_ROW];

void la_index_rows(void) {
    for (int at = 0; at < la_row_count; at++) row_numbers[la_rows[at].token] = (uint16_t)(at + 1);
}

const la_row *la_row_of(int64_t token) {
    return token >= 0 && token < LA_COUNT(row_numbers) && row_numbers[token] ? &la_rows[row_numbers[token] - 1] : NULL;
}

bool la_check_unit(la_context *ctx) {
    if (ctx->unit < LA_MAX_TEXTURE_UNITS) return true;
    la_fail(ctx, GL_INVALID_OPERATION, "texture unit %d is for shaders only, and has no fixed-function state",
            ctx->unit);
    return false;
}

void *la_value_of(la_context *ctx, const la_row *row) {
    if (row->unit_step && !la_check_unit(ctx)) return NULL;
    return (char *)&ctx->state + row->offset + (size_t)ctx->unit * row->unit_step;
}

void la_follow_selectors(la_context *ctx) {
    int mode = ctx->state.matrix_mode;
    ctx->unit = ctx->state.active_texture - GL_TEXTURE0;
    ctx->units_touched = LA_MAX(ctx->units_touched, ctx->unit + 1);
    ctx->stack = mode == GL_MODELVIEW    ? LA_MODELVIEW
                 : mode == GL_PROJECTION ? LA_PROJECTION
                 : mode == GL_TEXTURE    ? la_texture_stack(ctx)
                                         : LA_PROGRAM_MATRIX + mode - GL_MATRIX0_ARB;
}

static unsigned front_places(int64_t name) {
    static const int in_order[] = {GL_EMISSION, GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_SHININESS, GL_COLOR_INDEXES};
    for (int place = 0; place < LA_COUNT(in_order); place++)
        if (in_order[place] == name) return 1u << place;
    return name == GL_AMBIENT_AND_DIFFUSE ? 6 : 0;
}

unsigned la_material_places(int64_t face, int64_t name) {
    unsigned front = front_places(name), back = front << 6;
    return face == GL_FRONT ? front : face == GL_BACK ? back : face == GL_FRONT_AND_BACK ? front | back : 0;
}

unsigned la_tracked_materials(const la_context *ctx) {
    const la_state *state = &ctx->state;
    return state->color_material ? la_material_places(state->color_material_face, state->color_material_parameter) : 0;
}

static void store_materials(la_context *ctx, unsigned places, const float value[4]) {
    LA_EACH_BIT (place, places) {
        if (!memcmp(ctx->state.materials[place], value, 4 * sizeof *value)) continue;
        memcpy(ctx->state.materials[place], value, 4 * sizeof *value);
        ctx->common.dirty |= LA_DIRTIES_materials;
    }
    if (!ctx->has_had_gloss && places & la_material_places(GL_FRONT_AND_BACK, GL_SPECULAR) && !la_is_black(value)) {
        ctx->has_had_gloss = true;
        ctx->common.dirty |= LA_DIRTY_LIGHTING_KEY;
    }
}

void la_settle_materials(la_context *ctx) {
    store_materials(ctx, la_tracked_materials(ctx), ctx->immediate.values[LA_SLOT_COLOR]);
}

void la_set_materials(la_context *ctx, unsigned places, const float value[4]) {
    store_materials(ctx, places & ~la_tracked_materials(ctx), value);
}

void la_drawn_polygon_modes(const la_state *state, int modes[2]) {
    int culled = state->cull_face ? state->cull_face_mode : 0;
    modes[0] = !culled || culled == GL_BACK ? state->polygon_mode[0] : 0;
    modes[1] = !culled || culled == GL_FRONT ? state->polygon_mode[1] : 0;
}
