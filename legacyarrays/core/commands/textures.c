/* Texture bindings and parameters. */
#include "state/textures.h"

#include "commands/commands.h"
#include "state/names.h"
#include "submit/sharing.h"

LA_HANDLER(active_texture) {
    int units = ctx->common.settings.programmable ? LA_MAX_TEXTURE_IMAGE_UNITS : LA_MAX_TEXTURE_UNITS;
    if (!la_check_enum_range(ctx, "texture unit", args[0].i, GL_TEXTURE0, GL_TEXTURE0 + units - 1)) return 0;
    ctx->state.active_texture = (int32_t)args[0].i;
    la_follow_selectors(ctx);
    return 0;
}

/* Null after an error. */
static la_texture **binding_of(la_context *ctx, int64_t target) {
    int number = la_target_number(target);
    if (number < 0) la_invalid_enum(ctx, "texture target", (double)target);
    return number < 0 ? NULL : &ctx->bound[ctx->unit][number];
}

/* Held, and made if there is none. Null after an error. */
static la_texture *named_texture(la_context *ctx, uint32_t name, int target) {
    la_texture *texture =
        name ? la_find_name(ctx, LA_NAMES_TEXTURES, name) : la_hold(ctx->default_textures[la_target_number(target)]);
    if (texture && texture->facts.target == target) return texture;
    if (texture)
        la_fail(ctx, GL_INVALID_OPERATION, "texture %lu is a " LA_TOKEN ", not a " LA_TOKEN, (unsigned long)name,
                (double)texture->facts.target, (double)target);
    else if (!(texture = la_new_texture(name, target))) la_out_of_memory(ctx);
    else if (la_enter_name(ctx, LA_NAMES_TEXTURES, name, texture)) return texture;
    la_drop(texture);
    return NULL;
}

LA_HANDLER(bind_texture) {
    la_texture **binding = binding_of(ctx, args[0].i);
    if (!binding) return 0;
    la_texture *old = *binding;
    /* Binding it again is how a context learns of another's changes, so it is looked at afresh in any case. */
    ctx->common.dirty |= LA_DIRTY_TEXTURES;
    la_expect_changes(ctx);
    if (old->facts.name == args[1].i && !old->facts.deleted) return 0;
    la_texture *texture = named_texture(ctx, (uint32_t)args[1].i, (int)args[0].i);
    if (!texture) return 0;
    *binding = texture;
    la_drop(old);
    return 0;
}

typedef struct {
    int name;
    uint16_t offset;
    char letter;
} parameter;

/* Null after an error. */
static const parameter *find_parameter(la_context *ctx, int64_t name) {
#define PARAMETER(name, member, letter)                                                                                \
    { name, offsetof(la_texture_parameters, member), letter }
    static const parameter parameters[] = {
        PARAMETER(GL_TEXTURE_MIN_FILTER, min_filter, 'i'),
        PARAMETER(GL_TEXTURE_MAG_FILTER, mag_filter, 'i'),
        PARAMETER(GL_TEXTURE_WRAP_S, wraps[0], 'i'),
        PARAMETER(GL_TEXTURE_WRAP_T, wraps[1], 'i'),
        PARAMETER(GL_TEXTURE_WRAP_R, wraps[2], 'i'),
        PARAMETER(GL_TEXTURE_BASE_LEVEL, base_level, 'i'),
        PARAMETER(GL_TEXTURE_MAX_LEVEL, max_level, 'i'),
        PARAMETER(GL_DEPTH_TEXTURE_MODE, depth_mode, 'i'),
        PARAMETER(GL_TEXTURE_COMPARE_MODE, compare_mode, 'i'),
        PARAMETER(GL_TEXTURE_COMPARE_FUNC, compare_func, 'i'),
        PARAMETER(GL_GENERATE_MIPMAP, generate_mipmap, 'i'),
        PARAMETER(GL_TEXTURE_BORDER_COLOR, border_color, 'f'),
        PARAMETER(GL_TEXTURE_PRIORITY, priority, 'f'),
        PARAMETER(GL_TEXTURE_MIN_LOD, min_lod, 'f'),
        PARAMETER(GL_TEXTURE_MAX_LOD, max_lod, 'f'),
        PARAMETER(GL_TEXTURE_LOD_BIAS, lod_bias, 'f'),
        PARAMETER(GL_TEXTURE_MAX_ANISOTROPY, max_anisotropy, 'f'),
    };
    bool is_offered = name != GL_TEXTURE_MAX_ANISOTROPY || ctx->common.settings.largest_anisotropy > 0;
    for (int at = 0; is_offered && at < LA_COUNT(parameters); at++)
        if (parameters[at].name == name) return &parameters[at];
    la_invalid_enum(ctx, "texture parameter", (double)name);
    return NULL;
}

/* Also brings the values into their range. */
static bool check_values(la_context *ctx, bool is_rectangle, int64_t name, double values[4]) {
    int64_t token = la_as_token(values[0]);
    switch (name) {
    case GL_TEXTURE_MIN_FILTER:
        if (!is_rectangle && la_is_between(token, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR)) return true;
        /* fall through */
    case GL_TEXTURE_MAG_FILTER: return LA_CHECK_CHOICE(ctx, name, values[0], GL_NEAREST, GL_LINEAR);
    case GL_TEXTURE_WRAP_S:
    case GL_TEXTURE_WRAP_T:
    case GL_TEXTURE_WRAP_R:
        return (!is_rectangle && LA_IS_ONE_OF(token, GL_REPEAT, GL_MIRRORED_REPEAT)) ||
               LA_CHECK_CHOICE(ctx, name, values[0], GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER);
    case GL_DEPTH_TEXTURE_MODE: return LA_CHECK_CHOICE(ctx, name, values[0], GL_LUMINANCE, GL_INTENSITY, GL_ALPHA);
    case GL_TEXTURE_COMPARE_MODE: return LA_CHECK_CHOICE(ctx, name, values[0], GL_NONE, GL_COMPARE_R_TO_TEXTURE);
    case GL_TEXTURE_COMPARE_FUNC:
        return la_is_between(token, GL_NEVER, GL_ALWAYS) || la_invalid_choice(ctx, (double)name, values[0]);
    case GL_TEXTURE_BASE_LEVEL:
        if (is_rectangle && values[0] > 0)
            return la_fail(ctx, GL_INVALID_OPERATION, "a rectangle texture has only level 0");
        /* fall through */
    case GL_TEXTURE_MAX_LEVEL: return la_check_real_not_negative(ctx, "level", values[0]);
    case GL_TEXTURE_MAX_ANISOTROPY:
        if (!(values[0] >= 1))
            return la_fail(ctx, GL_INVALID_VALUE, "the anisotropy is %s, and must lie between 1 and inf",
                           la_describe_parameter(ctx, values[0]).text);
        values[0] = LA_MIN(values[0], ctx->common.settings.largest_anisotropy);
        return true;
    case GL_TEXTURE_BORDER_COLOR:
    case GL_TEXTURE_PRIORITY: la_clamp_colors(values); return true;
    case GL_GENERATE_MIPMAP: values[0] = values[0] != 0; return true;
    default: return true;
    }
}

LA_HANDLER(tex_parameter) {
    int64_t name = args[1].i;
    double values[4];
    la_texture **binding = la_read_parameter(ctx, entry, args, values) ? binding_of(ctx, args[0].i) : NULL;
    const parameter *found = binding ? find_parameter(ctx, name) : NULL;
    if (!found || !check_values(ctx, args[0].i == GL_TEXTURE_RECTANGLE, name, values)) return 0;
    const float floats[4] = {(float)values[0], (float)values[1], (float)values[2], (float)values[3]};
    const int32_t whole = la_nearest(values[0]);
    const void *value = found->letter == 'f' ? (const void *)floats : &whole;
    char *place = (char *)&(*binding)->facts.parameters + found->offset;
    size_t size = name == GL_TEXTURE_BORDER_COLOR ? sizeof floats : sizeof whole;
    if (!memcmp(place, value, size)) return 0;
    memcpy(place, value, size);
    bool is_level = name == GL_TEXTURE_BASE_LEVEL || name == GL_TEXTURE_MAX_LEVEL;
    is_level ? la_texture_levels_changed(ctx, *binding) : la_texture_changed(ctx, *binding);
    return 0;
}

LA_HANDLER(get_tex_parameter) {
    la_texture **binding = binding_of(ctx, args[0].i);
    if (binding && args[1].i == GL_TEXTURE_RESIDENT) return la_answer(ctx, entry, args, (const double[]){1}, 1, true);
    const parameter *found = binding ? find_parameter(ctx, args[1].i) : NULL;
    if (!found) return 0;
    const char *place = (const char *)&(*binding)->facts.parameters + found->offset;
    return la_answer_held(ctx, entry, args, found->letter, place, args[1].i == GL_TEXTURE_BORDER_COLOR ? 4 : 1);
}
