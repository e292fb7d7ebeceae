/* Texture objects, and the rule of completeness. */
#pragma once
#include "state/context.h"

/* The target's index in la_texture_targets, or -1. */
int la_target_number(int64_t target);
static inline int la_face_count(const la_texture *texture) {
    return texture->facts.target == GL_TEXTURE_CUBE_MAP ? 6 : 1;
}

/* Buffer and multisample textures have no filters, wrapping or levels. */
static inline bool la_is_filtered(int64_t target) {
    return target != GL_TEXTURE_BUFFER && target != GL_TEXTURE_2D_MULTISAMPLE &&
           target != GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
}
static inline bool la_is_depth(int base_format) {
    return base_format == GL_DEPTH_COMPONENT || base_format == GL_DEPTH_STENCIL;
}

la_texture_parameters la_first_parameters(int target);
la_texture *la_new_texture(uint32_t name, int target);
/* GL_TEXTURE_MAX_LEVEL, clamped to the levels that an immutable texture has. */
static inline int la_last_level(const la_texture *texture) {
    const la_texture_facts *facts = &texture->facts;
    if (!facts->immutable_levels) return facts->parameters.max_level;
    return LA_MIN(LA_MAX(facts->parameters.max_level, facts->parameters.base_level), facts->immutable_levels - 1);
}
/* Returns null if the base level has no image. */
const la_level *la_base_level(const la_texture *texture);

la_sampling la_sampling_with(const la_texture *texture, const la_sampler *sampler);
/* How the unit samples the texture, given any bound sampler object. The result may point to `room`. */
static inline const la_sampling *la_sampling_at(const la_context *ctx, int unit, const la_texture *texture,
                                                la_sampling *room) {
    if (!ctx->samplers[unit]) return &texture->facts.sampling;
    *room = la_sampling_with(texture, ctx->samplers[unit]);
    return room;
}

/* Call after a change to the texture's images, base level or max level. */
void la_texture_levels_changed(la_context *ctx, la_texture *texture);
/* Call after a change of any other parameter. */
void la_texture_changed(la_context *ctx, la_texture *texture);
