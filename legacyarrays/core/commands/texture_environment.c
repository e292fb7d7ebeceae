/* Texture environments and coordinate generation. */
#include "base/matrix.h"
#include "commands/commands.h"

/* Returns the parameter's row of the state table, or null after an error. */
static const la_row *environment_row(la_context *ctx, int64_t target, int64_t name) {
    if (!LA_CHECK_ENUM(ctx, "texture environment target", target, GL_TEXTURE_ENV, GL_TEXTURE_FILTER_CONTROL,
                       GL_POINT_SPRITE))
        return NULL;
    int its_target = name == GL_TEXTURE_LOD_BIAS ? GL_TEXTURE_FILTER_CONTROL
                     : name == GL_COORD_REPLACE  ? GL_POINT_SPRITE
                                                 : GL_TEXTURE_ENV;
    const la_row *row = target == its_target && name >= 0 ? la_row_of(name + LA_ENVIRONMENT_ROW) : NULL;
    if (!row) la_invalid_enum(ctx, "texture environment parameter", (double)name);
    return row && la_check_unit(ctx) ? row : NULL;
}

static bool is_choice(int64_t name, int64_t value) {
    if (name == GL_TEXTURE_ENV_MODE)
        return LA_IS_ONE_OF(value, GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD, GL_COMBINE, GL_COMBINE4_NV);
    if (name == GL_COMBINE_RGB && LA_IS_ONE_OF(value, GL_DOT3_RGB, GL_DOT3_RGBA)) return true;
    if (name == GL_COMBINE_RGB || name == GL_COMBINE_ALPHA)
        return LA_IS_ONE_OF(value, GL_REPLACE, GL_MODULATE, GL_ADD, GL_ADD_SIGNED, GL_INTERPOLATE, GL_SUBTRACT);
    if (name >= GL_OPERAND0_RGB)
        return la_is_between(value, name >= GL_OPERAND0_ALPHA ? GL_SRC_ALPHA : GL_SRC_COLOR, GL_ONE_MINUS_SRC_ALPHA);
    return LA_IS_ONE_OF(value, GL_TEXTURE, GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS, GL_ZERO) ||
           la_is_between(value, GL_TEXTURE0, GL_TEXTURE0 + LA_MAX_TEXTURE_UNITS - 1);
}

static int invalid_number(la_context *ctx, int64_t name, double value, const char *allowed) {
    return la_fail(ctx, GL_INVALID_VALUE, LA_TOKEN " is %s, and must be one of (%s)", (double)name,
                   la_describe_parameter(ctx, value).text, allowed);
}

LA_HANDLER(tex_env) {
    int64_t name = args[1].i;
    double values[4];
    const la_row *row = la_read_parameter(ctx, entry, args, values) ? environment_row(ctx, args[0].i, name) : NULL;
    if (!row) return 0;
    int64_t token = la_as_token(values[0]);
    if (row->letter == 'f') {
        if (LA_IS_ONE_OF(name, GL_RGB_SCALE, GL_ALPHA_SCALE) && !LA_IS_ONE_OF(token, 1, 2, 4))
            return invalid_number(ctx, name, values[0], "1, 2, 4");
        la_set_floats(ctx, la_value_of(ctx, row), row->width, values, row->dirty);
        return 0;
    }
    if (name == GL_COORD_REPLACE && !la_is_between(token, 0, 1)) return invalid_number(ctx, name, values[0], "0, 1");
    if (name != GL_COORD_REPLACE && !is_choice(name, token)) return la_invalid_choice(ctx, (double)name, values[0]);
    int32_t *value = la_value_of(ctx, row);
    if (*value != token) ctx->common.dirty |= row->dirty;
    *value = (int32_t)token;
    return 0;
}

LA_HANDLER(get_tex_env) {
    const la_row *row = environment_row(ctx, args[0].i, args[1].i);
    return row ? la_answer_held(ctx, entry, args, row->letter, la_value_of(ctx, row), row->width) : 0;
}

static bool check_generation(la_context *ctx, const la_value *args) {
    return la_check_enum_range(ctx, "texture coordinate", args[0].i, GL_S, GL_Q) &&
           la_check_enum_range(ctx, "parameter", args[1].i, GL_TEXTURE_GEN_MODE, GL_EYE_PLANE) && la_check_unit(ctx);
}

LA_HANDLER(tex_gen) {
    double values[4];
    if (!la_read_parameter(ctx, entry, args, values) || !check_generation(ctx, args)) return 0;
    int64_t axis = args[0].i - GL_S, mode = la_as_token(values[0]);
    if (args[1].i == GL_OBJECT_PLANE) {
        LA_SET_FLOATS(ctx, object_planes, [ctx->unit][axis], values);
    } else if (args[1].i == GL_EYE_PLANE) {
        la_plane_to_eye_space(values, ctx->common.matrices[LA_MODELVIEW]);
        LA_SET_FLOATS(ctx, eye_planes, [ctx->unit][axis], values);
    } else if (LA_IS_ONE_OF(mode, GL_OBJECT_LINEAR, GL_EYE_LINEAR) || (axis < 2 && mode == GL_SPHERE_MAP) ||
               (axis < 3 && LA_IS_ONE_OF(mode, GL_REFLECTION_MAP, GL_NORMAL_MAP))) {
        LA_SET_PART(ctx, texture_gen_mode, [ctx->unit][axis], (int32_t)mode);
    } else {
        la_fail(ctx, GL_INVALID_ENUM, LA_TOKEN " is not a valid generation mode for " LA_TOKEN, values[0],
                (double)args[0].i);
    }
    return 0;
}

LA_HANDLER(get_tex_gen) {
    if (!check_generation(ctx, args)) return 0;
    const la_state *state = &ctx->state;
    int64_t axis = args[0].i - GL_S;
    if (args[1].i == GL_TEXTURE_GEN_MODE)
        return la_answer_held(ctx, entry, args, 'i', &state->texture_gen_mode[ctx->unit][axis], 1);
    return la_answer_held(ctx, entry, args, 'f',
                          (args[1].i == GL_EYE_PLANE ? state->eye_planes : state->object_planes)[ctx->unit][axis], 4);
}
