#include "state/textures.h"

#include <string.h>

#include "state/errors.h"

int la_target_number(int64_t target) {
    for (int number = 0; number < LA_TARGETS; number++)
        if (la_texture_targets[number] == target) return number;
    return -1;
}

la_texture_parameters la_first_parameters(int target) {
    int wrap = target == GL_TEXTURE_RECTANGLE ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    return (la_texture_parameters){
        .min_filter = target == GL_TEXTURE_RECTANGLE ? GL_LINEAR : GL_NEAREST_MIPMAP_LINEAR,
        .mag_filter = GL_LINEAR,
        .wraps = {wrap, wrap, wrap},
        .max_level = 1000,
        .depth_mode = GL_LUMINANCE,
        .compare_func = GL_LEQUAL,
        .swizzle = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA},
        .border_type = GL_FLOAT,
        .priority = 1,
        .min_lod = -1000,
        .max_lod = 1000,
        .max_anisotropy = 1,
    };
}

static void destroy_texture(la_object *object) { la_drop(((la_texture *)object)->buffer); }

la_texture *la_new_texture(uint32_t name, int target) {
    size_t levels = (target == GL_TEXTURE_CUBE_MAP ? 6 : 1) * (size_t)LA_LEVELS;
    la_texture *texture = la_new(LA_TEXTURE, sizeof *texture + levels * sizeof(la_level), destroy_texture);
    if (!texture) return NULL;
    LA_SHOW(texture, facts);
    texture->facts.name = name;
    texture->facts.target = target;
    texture->facts.parameters = la_first_parameters(target);
    return texture;
}

const la_level *la_base_level(const la_texture *texture) {
    int number = texture->facts.parameters.base_level;
    return number < LA_LEVELS && texture->levels[number].format ? &texture->levels[number] : NULL;
}

/* The number of axes that mipmap and wrap. An array texture's layers are on the next axis, and do neither. */
static int axes_of(int target) {
    return target == GL_TEXTURE_1D || target == GL_TEXTURE_1D_ARRAY ? 1 : target == GL_TEXTURE_3D ? 3 : 2;
}

static bool halve(la_level *level, int axes) {
    bool has_shrunk = false;
    for (int axis = 0; axis < axes; axis++) {
        has_shrunk |= level->size[axis] > 1;
        level->size[axis] = LA_MAX(level->size[axis] / 2, 1);
    }
    return has_shrunk;
}

static bool is_complete(const la_texture *texture, bool mipmapped) {
    const la_texture_parameters *given = &texture->facts.parameters;
    const la_level *base = la_base_level(texture);
    if (!base || !base->size[0] || !base->size[1] || !base->size[2]) return false;
    if (texture->facts.immutable_levels || !la_is_filtered(texture->facts.target)) return true;
    if (mipmapped && given->base_level > given->max_level) return false;
    la_level wanted = *base;
    for (int number = given->base_level; number < LA_LEVELS; number++) {
        for (int face = 0; face < la_face_count(texture); face++)
            if (memcmp(&texture->levels[face * LA_LEVELS + number], &wanted, offsetof(la_level, requested_format)) != 0)
                return false;
        if (!mipmapped || number == given->max_level || !halve(&wanted, axes_of(texture->facts.target))) return true;
    }
    return false;
}

static bool holds_integers(int format) {
    return la_is_between(format, GL_R8I, GL_RG32UI) || la_is_between(format, GL_RGBA32UI, GL_LUMINANCE_ALPHA8I_EXT) ||
           format == GL_RGB10_A2UI;
}

/* Derives what shaders need to know to sample the texture. `given` is the texture's parameters or a sampler's. */
static la_sampling sampling_of(const la_texture *texture, const la_texture_parameters *given) {
    const la_level *base = la_base_level(texture);
    int target = texture->facts.target;
    if (target == GL_TEXTURE_BUFFER) return (la_sampling){.complete = texture->buffer != NULL};
    bool is_mipmapped = given->min_filter != GL_NEAREST && given->min_filter != GL_LINEAR;
    if (!base || !texture->is_complete[is_mipmapped]) return (la_sampling){0};
    if (!la_is_filtered(target)) return (la_sampling){.complete = true};
    bool is_nearest =
        given->mag_filter == GL_NEAREST && LA_IS_ONE_OF(given->min_filter, GL_NEAREST, GL_NEAREST_MIPMAP_NEAREST);
    if (holds_integers(base->format) && !is_nearest) return (la_sampling){0};

    bool is_depth = la_is_depth(base->base_format), reaches_border = false;
    int format = is_depth ? texture->facts.parameters.depth_mode : base->base_format;
    int axes = target == GL_TEXTURE_CUBE_MAP ? 0 : axes_of(target);
    bool is_linear = given->mag_filter == GL_LINEAR ||
                     LA_IS_ONE_OF(given->min_filter, GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR);
    la_sampling sampling = {
        .complete = true,
        .base_format = (uint16_t)(format == GL_RED || format == GL_RG ? GL_RGB : format),
        .compares = is_depth && given->compare_mode != GL_NONE,
        /* The extension lets anisotropy be ignored, and llvmpipe crashes on it in one dimension or without mipmaps. */
        .anisotropic = given->max_anisotropy > 1 && is_mipmapped && axes != 1,
    };
    for (int axis = 0; axis < axes; axis++) {
        sampling.clamped[axis] = is_linear && given->wraps[axis] == GL_CLAMP;
        reaches_border |= sampling.clamped[axis] || given->wraps[axis] == GL_CLAMP_TO_BORDER;
    }
    /* Core OpenGL has no texture borders. When sampling can reach the border, the shader reads the "rim", a copy of the
     * image that includes its border, and does the wrapping itself. */
    bool has_rim = base->border && reaches_border && !is_mipmapped && !is_depth &&
                   given == &texture->facts.parameters && la_target_number(target) < LA_FIXED_TARGETS;
    for (int axis = 0; has_rim && axis < axes; axis++) {
        sampling.clamped[axis] = false;
        sampling.rim_wraps[axis] = (uint16_t)given->wraps[axis];
    }
    return sampling;
}

la_sampling la_sampling_with(const la_texture *texture, const la_sampler *sampler) {
    return sampling_of(texture, &sampler->parameters);
}

void la_texture_changed(la_context *ctx, la_texture *texture) {
    texture->facts.sampling = sampling_of(texture, &texture->facts.parameters);
    texture->is_settled = false;
    ctx->common.dirty |= LA_DIRTY_TEXTURES | (ctx->common.target.follows_textures ? LA_DIRTY_TARGET : 0);
}

void la_texture_levels_changed(la_context *ctx, la_texture *texture) {
    la_texture_parameters *given = &texture->facts.parameters;
    if (texture->facts.immutable_levels)
        given->base_level = LA_MIN(given->base_level, texture->facts.immutable_levels - 1);
    for (int mipmapped = 0; mipmapped < 2; mipmapped++)
        texture->is_complete[mipmapped] = is_complete(texture, mipmapped);
    la_texture_changed(ctx, texture);
}
