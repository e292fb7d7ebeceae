/* Lights, materials, shading and fog. */
#include <math.h>

#include "base/matrix.h"
#include "commands/commands.h"
#include "draw/recorder.h"
#include "lists/compiler.h"

typedef struct {
    size_t offset;
    int count;
    double largest; /* the upper limit, for a scalar parameter */
} light_parameter;

/* In the order of their tokens, from GL_AMBIENT on. */
static const light_parameter light_parameters[] = {
    {offsetof(la_state, light_ambient), 4, 0},
    {offsetof(la_state, light_diffuse), 4, 0},
    {offsetof(la_state, light_specular), 4, 0},
    {offsetof(la_state, light_position), 4, 0},
    {offsetof(la_state, light_spot_direction), 3, 0},
    {offsetof(la_state, light_spot_exponent), 1, 128},
    {offsetof(la_state, light_spot_cutoff), 1, 90},
    {offsetof(la_state, light_constant_attenuation), 1, INFINITY},
    {offsetof(la_state, light_linear_attenuation), 1, INFINITY},
    {offsetof(la_state, light_quadratic_attenuation), 1, INFINITY},
};

/* Returns the parameter's description and sets `place` to its value in the state. Returns null after an error. */
static const light_parameter *find_light(la_context *ctx, const la_value *args, float **place) {
    if (!la_check_enum_range(ctx, "light", args[0].i, GL_LIGHT0, GL_LIGHT0 + LA_MAX_LIGHTS - 1) ||
        !la_check_enum_range(ctx, "light parameter", args[1].i, GL_AMBIENT, GL_QUADRATIC_ATTENUATION))
        return NULL;
    const light_parameter *found = &light_parameters[args[1].i - GL_AMBIENT];
    *place = (float *)((char *)&ctx->state + found->offset) + (args[0].i - GL_LIGHT0) * found->count;
    return found;
}

LA_HANDLER(light) {
    int64_t name = args[1].i;
    double values[4], in_eye_space[4];
    float *place = NULL;
    const light_parameter *found = la_read_parameter(ctx, entry, args, values) ? find_light(ctx, args, &place) : NULL;
    if (!found) return 0;
    if (found->count == 1 && !(values[0] >= 0 && values[0] <= found->largest) &&
        (name != GL_SPOT_CUTOFF || values[0] != 180))
        return la_fail(ctx, GL_INVALID_VALUE, LA_TOKEN " is %s, and must lie between 0 and %.0f", (double)name,
                       la_describe_parameter(ctx, values[0]).text, found->largest);
    bool is_placed = name == GL_POSITION || name == GL_SPOT_DIRECTION,
         is_in_key = name == GL_POSITION || name == GL_SPECULAR || name >= GL_SPOT_CUTOFF;
    if (is_placed) la_transform(in_eye_space, ctx->common.matrices[LA_MODELVIEW], values);
    la_set_floats(ctx, place, found->count, is_placed ? in_eye_space : values,
                  is_in_key ? LA_DIRTIES_light_position : LA_DIRTIES_light_ambient);
    return 0;
}

LA_HANDLER(get_light) {
    float *place = NULL;
    const light_parameter *found = find_light(ctx, args, &place);
    return found ? la_answer_held(ctx, entry, args, 'f', place, found->count) : 0;
}

LA_HANDLER(light_model) {
    double values[4];
    if (!la_read_parameter(ctx, entry, args, values)) return 0;
    switch (args[0].i) {
    case GL_LIGHT_MODEL_AMBIENT: LA_SET_FLOATS(ctx, light_model_ambient, , values); return 0;
    case GL_LIGHT_MODEL_COLOR_CONTROL:
        if (!LA_IS_ONE_OF(la_as_token(values[0]), GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR))
            return la_invalid_enum(ctx, "colour control", values[0]);
        LA_SET(ctx, light_model_color_control, (int32_t)values[0]);
        return 0;
    case GL_LIGHT_MODEL_LOCAL_VIEWER: LA_SET(ctx, light_model_local_viewer, (values[0] != 0)); return 0;
    case GL_LIGHT_MODEL_TWO_SIDE: LA_SET(ctx, light_model_two_side, (values[0] != 0)); return 0;
    default: return la_invalid_enum(ctx, "light model parameter", (double)args[0].i);
    }
}

/* Reads glMaterial's arguments. Returns a mask as la_material_places does, or 0 after an error. */
static unsigned read_material(la_context *ctx, const la_entry *entry, const la_value *args, float value[4]) {
    int64_t name = args[1].i;
    double values[4];
    if (!la_read_parameter(ctx, entry, args, values)) return 0;
    unsigned places = la_material_places(args[0].i, name);
    if (!places && la_check_face(ctx, args[0].i)) la_invalid_enum(ctx, "material property", (double)name);
    if (places && name == GL_SHININESS && !(values[0] >= 0 && values[0] <= 128))
        return (unsigned)la_fail(ctx, GL_INVALID_VALUE, "the shininess is %s, and must lie between 0 and 128",
                                 la_describe_parameter(ctx, values[0]).text);
    if (name == GL_SHININESS || name == GL_COLOR_INDEXES) values[3] = 1;
    for (int at = 0; at < 4; at++) value[at] = (float)values[at];
    return places;
}

LA_HANDLER(material) {
    float value[4];
    unsigned places = read_material(ctx, entry, args, value);
    if (places) la_apply_material(ctx, places, value);
    return 0;
}

LA_HANDLER(compile_material) {
    if (ctx->recorder->mode == LA_NO_BLOCK) return la_do_compile_step(ctx, entry, args);
    float value[4];
    ctx->compiler.defers_errors = true;
    unsigned places = read_material(ctx, entry, args, value);
    ctx->compiler.defers_errors = false;
    if (places) la_compile_material(ctx, places, value);
    return 0;
}

LA_HANDLER(get_material) {
    int64_t name = args[1].i;
    if (!LA_CHECK_ENUM(ctx, "face", args[0].i, GL_FRONT, GL_BACK)) return 0;
    unsigned places = name == GL_AMBIENT_AND_DIFFUSE ? 0 : la_material_places(args[0].i, name);
    if (!places) return la_invalid_enum(ctx, "property", (double)name);
    la_settle_materials(ctx);
    int count = name == GL_SHININESS ? 1 : name == GL_COLOR_INDEXES ? 3 : 4;
    return la_answer_held(ctx, entry, args, 'f', ctx->state.materials[la_lowest_bit(places)], count);
}

LA_HANDLER(color_material) {
    if (!la_check_face(ctx, args[0].i) || !LA_CHECK_ENUM(ctx, "material property", args[1].i, GL_EMISSION, GL_AMBIENT,
                                                         GL_DIFFUSE, GL_SPECULAR, GL_AMBIENT_AND_DIFFUSE))
        return 0;
    la_settle_materials(ctx);
    LA_SET(ctx, color_material_face, (int32_t)args[0].i);
    LA_SET(ctx, color_material_parameter, (int32_t)args[1].i);
    return 0;
}

LA_HANDLER(shade_model) {
    if (LA_CHECK_ENUM(ctx, "shade model", args[0].i, GL_FLAT, GL_SMOOTH)) LA_SET(ctx, shade_model, (int32_t)args[0].i);
    return 0;
}

LA_HANDLER(fog) {
    int64_t name = args[0].i;
    double values[4];
    if (!la_read_parameter(ctx, entry, args, values)) return 0;
    if (name == GL_FOG_COLOR) {
        LA_SET_FLOATS(ctx, fog_color, , values);
    } else if (name == GL_FOG_MODE) {
        if (LA_CHECK_CHOICE(ctx, name, values[0], GL_LINEAR, GL_EXP, GL_EXP2))
            LA_SET(ctx, fog_mode, (int32_t)values[0]);
    } else if (name == GL_FOG_COORD_SRC) {
        if (LA_CHECK_CHOICE(ctx, name, values[0], GL_FOG_COORD, GL_FRAGMENT_DEPTH))
            LA_SET(ctx, fog_coord_src, (int32_t)values[0]);
    } else if (LA_CHECK_ENUM(ctx, "fog parameter", name, GL_FOG_DENSITY, GL_FOG_START, GL_FOG_END, GL_FOG_INDEX) &&
               (name != GL_FOG_DENSITY || la_check_real_not_negative(ctx, "density", values[0]))) {
        la_set_floats(ctx, la_value_of(ctx, la_row_of(name)), 1, values, la_row_of(name)->dirty);
    }
    return 0;
}
