#include "state/textures.h"

#include <string.h>

#include "state/errors.h"

int la_target_number(int64_t target) {
    for (int number = LA_TARGETS - 1; number >= 0; number--)
        if (la_texture_targets[number] == target) return number;
    return -1;
}

la_texture *la_new_texture(uint32_t name, int target) {
    size_t levels = (target == GL_TEXTURE_CUBE_MAP ? 6 : 1) * (size_t)LA_LEVELS;
    la_texture *texture = la_new(LA_TEXTURE, sizeof *texture + levels * sizeof(la_level), NULL);
    if (!texture) return NULL;
    LA_SHOW(texture, facts);
    int wrap = target == GL_TEXTURE_RECTANGLE ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    texture->facts.name = name;
    texture->facts.target = target;
    texture->facts.parameters = (la_texture_parameters){
        .min_filter = target == GL_TEXTURE_RECTANGLE ? GL_LINEAR : GL_NEAREST_MIPMAP_LINEAR,
        .mag_filter = GL_LINEAR,
        .wraps = {wrap, wrap, wrap},
        .max_level = 1000,
        .depth_mode = GL_LUMINANCE,
        .compare_func = GL_LEQUAL,
        .priority = 1,
        .min_lod = -1000,
        .max_lod = 1000,
        .max_anisotropy = 1,
    };
    return texture;
}

const la_level *la_base_level(const la_texture *texture) {
    int number = texture->facts.parameters.base_level;
    return number < LA_LEVELS && texture->levels[number].format ? &texture->levels[number] : NULL;
}

static bool is_complete(const la_texture *texture, bool mipmapped) {
    const la_texture_parameters *given = &texture->facts.parameters;
    const la_level *base = la_base_level(texture);
    if (!base || !base->size[0] || !base->size[1] || !base->size[2]) return false;
    if (mipmapped && given->base_level > given->max_level) return false;
    la_level wanted = *base;
    for (int number = given->base_level; number < LA_LEVELS; number++) {
        for (int face = 0; face < la_face_count(texture); face++)
            if (memcmp(&texture->levels[face * LA_LEVELS + number], &wanted, offsetof(la_level, requested_format)) != 0)
                return false;
        if (!mipmapped || number == given->max_level || (wanted.size[0] | wanted.size[1] | wanted.size[2]) == 1)
            return true;
        for (int axis = 0; axis < 3; axis++) wanted.size[axis] = LA_MAX(wanted.size[axis] / 2, 1);
    }
    return false;
}

/* What a shader needs to know of it. */
static la_sampling sampling_of(const la_texture *texture) {
    const la_texture_parameters *given = &texture->facts.parameters;
    const la_level *base = la_base_level(texture);
    bool is_mipmapped = given->min_filter != GL_NEAREST && given->min_filter != GL_LINEAR;
    if (!base || !texture->is_complete[is_mipmapped]) return (la_sampling){0};

    int target = texture->facts.target, format = base->base_format;
    int axes = target == GL_TEXTURE_CUBE_MAP ? 0 : target == GL_TEXTURE_1D ? 1 : target == GL_TEXTURE_3D ? 3 : 2;
    bool is_depth = format == GL_DEPTH_COMPONENT, reaches_border = false;
    bool is_linear = given->mag_filter == GL_LINEAR ||
                     LA_IS_ONE_OF(given->min_filter, GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR);
    la_sampling sampling = {
        .complete = true,
        .base_format = (uint16_t)(is_depth                              ? given->depth_mode
                                  : format == GL_RED || format == GL_RG ? GL_RGB
                                                                        : format),
        .compares = is_depth && given->compare_mode != GL_NONE,
        /* The extension lets anisotropy be ignored, and llvmpipe crashes on it in one dimension or without mipmaps. */
        .anisotropic = given->max_anisotropy > 1 && is_mipmapped && target != GL_TEXTURE_1D,
    };
    for (int axis = 0; axis < axes; axis++) {
        sampling.clamped[axis] = is_linear && given->wraps[axis] == GL_CLAMP;
        reaches_border |= sampling.clamped[axis] || given->wraps[axis] == GL_CLAMP_TO_BORDER;
    }
    /* Core OpenGL has no borders. A rim is a copy of the image with its border, which the shader wraps by itself. */
    for (int axis = 0; base->border && reaches_border && !is_mipmapped && !is_depth && axis < axes; axis++) {
        sampling.clamped[axis] = false;
        sampling.rim_wraps[axis] = (uint16_t)given->wraps[axis];
    }
    return sampling;
}

void la_texture_changed(la_context *ctx, la_texture *texture) {
    texture->facts.sampling = sampling_of(texture);
    texture->is_settled = false;
    ctx->common.dirty |= LA_DIRTY_TEXTURES | (ctx->common.target.follows_textures ? LA_DIRTY_TARGET : 0);
}

void la_texture_levels_changed(la_context *ctx, la_texture *texture) {
    for (int mipmapped = 0; mipmapped < 2; mipmapped++)
        texture->is_complete[mipmapped] = is_complete(texture, mipmapped);
    la_texture_changed(ctx, texture);
}
