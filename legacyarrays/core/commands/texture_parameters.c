/* Texture and sampler parameters. entry->constant is 1 for the Iiv and Iuiv forms, whose border colour is integer. */
#include "commands/commands.h"
#include "state/textures.h"

typedef struct {
    int name;
    uint16_t offset;
    char letter;
    uint8_t count;
    bool is_samplers; /* sampler objects have this parameter too */
} parameter;

/* Returns null, with an error, if there is no such parameter. */
static const parameter *find_parameter(la_context *ctx, int64_t name, bool of_sampler) {
#define PARAMETER(name, member, letter, count, is_samplers)                                                            \
    { name, offsetof(la_texture_parameters, member), letter, count, is_samplers }
    static const parameter parameters[] = {
        PARAMETER(GL_TEXTURE_MIN_FILTER, min_filter, 'i', 1, true),
        PARAMETER(GL_TEXTURE_MAG_FILTER, mag_filter, 'i', 1, true),
        PARAMETER(GL_TEXTURE_WRAP_S, wraps[0], 'i', 1, true),
        PARAMETER(GL_TEXTURE_WRAP_T, wraps[1], 'i', 1, true),
        PARAMETER(GL_TEXTURE_WRAP_R, wraps[2], 'i', 1, true),
        PARAMETER(GL_TEXTURE_COMPARE_MODE, compare_mode, 'i', 1, true),
        PARAMETER(GL_TEXTURE_COMPARE_FUNC, compare_func, 'i', 1, true),
        PARAMETER(GL_TEXTURE_BORDER_COLOR, border_color, 'f', 4, true),
        PARAMETER(GL_TEXTURE_MIN_LOD, min_lod, 'f', 1, true),
        PARAMETER(GL_TEXTURE_MAX_LOD, max_lod, 'f', 1, true),
        PARAMETER(GL_TEXTURE_LOD_BIAS, lod_bias, 'f', 1, true),
        PARAMETER(GL_TEXTURE_MAX_ANISOTROPY, max_anisotropy, 'f', 1, true),
        PARAMETER(GL_TEXTURE_BASE_LEVEL, base_level, 'i', 1, false),
        PARAMETER(GL_TEXTURE_MAX_LEVEL, max_level, 'i', 1, false),
        PARAMETER(GL_DEPTH_TEXTURE_MODE, depth_mode, 'i', 1, false),
        PARAMETER(GL_GENERATE_MIPMAP, generate_mipmap, 'i', 1, false),
        PARAMETER(GL_TEXTURE_PRIORITY, priority, 'f', 1, false),
        PARAMETER(GL_TEXTURE_SWIZZLE_R, swizzle[0], 'i', 1, false),
        PARAMETER(GL_TEXTURE_SWIZZLE_G, swizzle[1], 'i', 1, false),
        PARAMETER(GL_TEXTURE_SWIZZLE_B, swizzle[2], 'i', 1, false),
        PARAMETER(GL_TEXTURE_SWIZZLE_A, swizzle[3], 'i', 1, false),
        PARAMETER(GL_TEXTURE_SWIZZLE_RGBA, swizzle, 'i', 4, false),
    };
    bool is_offered = name != GL_TEXTURE_MAX_ANISOTROPY || ctx->common.settings.largest_anisotropy > 0;
    for (int at = 0; is_offered && at < LA_COUNT(parameters); at++)
        if (parameters[at].name == name && (parameters[at].is_samplers || !of_sampler)) return &parameters[at];
    la_invalid_enum(ctx, of_sampler ? "sampler parameter" : "texture parameter", (double)name);
    return NULL;
}

static bool check_swizzle(la_context *ctx, int64_t name, const double *values) {
    for (int at = 0; at < (name == GL_TEXTURE_SWIZZLE_RGBA ? 4 : 1); at++)
        if (!LA_CHECK_CHOICE(ctx, name, values[at], GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_ZERO, GL_ONE)) return false;
    return true;
}

/* Validates the values, and clamps those that have a range. */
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
    case GL_DEPTH_TEXTURE_MODE:
        return LA_CHECK_CHOICE(ctx, name, values[0], GL_LUMINANCE, GL_INTENSITY, GL_ALPHA, GL_RED);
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
    case GL_TEXTURE_PRIORITY: la_clamp_colors(values); return true;
    case GL_GENERATE_MIPMAP: values[0] = values[0] != 0; return true;
    default:
        return !la_is_between(name, GL_TEXTURE_SWIZZLE_R, GL_TEXTURE_SWIZZLE_RGBA) || check_swizzle(ctx, name, values);
    }
}

/* Validates and stores a parameter, and returns whether it changed. `target` is 0 for a sampler. */
static bool store(la_context *ctx, const la_entry *entry, const la_value *args, int target,
                  la_texture_parameters *held) {
    int64_t name = args[1].i;
    double values[4];
    const parameter *found = la_read_parameter(ctx, entry, args, values) ? find_parameter(ctx, name, !target) : NULL;
    if (found && found->is_samplers && !la_is_filtered(target))
        return la_invalid_enum(ctx, "parameter of a multisample texture", (double)name);
    if (!found || !check_values(ctx, target == GL_TEXTURE_RECTANGLE, name, values)) return false;
    int32_t type = held->border_type;
    bool is_border = name == GL_TEXTURE_BORDER_COLOR;
    if (is_border)
        held->border_type = !entry->constant ? GL_FLOAT : entry->parameters[2].letter == 'i' ? GL_INT : GL_UNSIGNED_INT;
    uint32_t words[4];
    for (int at = 0; at < found->count; at++)
        words[at] = is_border && entry->constant ? (uint32_t)(int64_t)values[at]
                    : found->letter == 'f'       ? la_bits_of(&(float){(float)values[at]})
                                                 : (uint32_t)la_nearest(values[at]);
    bool differs = memcmp((char *)held + found->offset, words, found->count * sizeof *words) != 0;
    memcpy((char *)held + found->offset, words, found->count * sizeof *words);
    return differs || type != held->border_type;
}

static int answer(la_context *ctx, const la_entry *entry, const la_value *args, bool of_sampler,
                  const la_texture_parameters *held) {
    const parameter *found = find_parameter(ctx, args[1].i, of_sampler);
    if (!found) return 0;
    char letter = args[1].i == GL_TEXTURE_BORDER_COLOR && entry->constant ? entry->parameters[2].letter : found->letter;
    return la_answer_held(ctx, entry, args, letter, (const char *)held + found->offset, found->count);
}

/* Returns the texture bound to the target, or null after an error. */
static la_texture *texture_with_parameters(la_context *ctx, int64_t target) {
    if (target == GL_TEXTURE_BUFFER) return la_invalid_enum(ctx, "target of texture parameters", (double)target), NULL;
    la_texture **binding = la_texture_binding(ctx, target);
    return binding ? *binding : NULL;
}

LA_HANDLER(tex_parameter) {
    la_texture *texture = texture_with_parameters(ctx, args[0].i);
    if (!texture || !store(ctx, entry, args, texture->facts.target, &texture->facts.parameters)) return 0;
    if (args[1].i == GL_TEXTURE_MAX_LEVEL) texture->facts.parameters.max_level = la_last_level(texture);
    bool is_level = args[1].i == GL_TEXTURE_BASE_LEVEL || args[1].i == GL_TEXTURE_MAX_LEVEL;
    is_level ? la_texture_levels_changed(ctx, texture) : la_texture_changed(ctx, texture);
    return 0;
}

LA_HANDLER(get_tex_parameter) {
    const la_texture *texture = texture_with_parameters(ctx, args[0].i);
    if (!texture) return 0;
    const int32_t levels = texture->facts.immutable_levels;
    switch (args[1].i) {
    case GL_TEXTURE_RESIDENT: return la_answer(ctx, entry, args, &(double){1}, 1, true);
    case GL_TEXTURE_IMMUTABLE_FORMAT: return la_answer(ctx, entry, args, &(double){levels > 0}, 1, true);
    case GL_TEXTURE_IMMUTABLE_LEVELS: return la_answer(ctx, entry, args, &(double){levels}, 1, true);
    default: return answer(ctx, entry, args, false, &texture->facts.parameters);
    }
}

LA_HANDLER(sampler_parameter) {
    la_sampler *sampler = la_named_sampler(ctx, args[0].i);
    if (sampler && store(ctx, entry, args, 0, &sampler->parameters)) ctx->common.dirty |= LA_DIRTY_TEXTURES;
    la_drop(sampler);
    return 0;
}

LA_HANDLER(get_sampler_parameter) {
    la_sampler *sampler = la_named_sampler(ctx, args[0].i);
    int count = sampler ? answer(ctx, entry, args, true, &sampler->parameters) : 0;
    la_drop(sampler);
    return count;
}
