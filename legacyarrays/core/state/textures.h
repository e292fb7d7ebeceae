/* Texture objects, and the rule of completeness. */
#pragma once
#include "state/context.h"

/* Its place in la_texture_targets, or -1. */
int la_target_number(int64_t target);
static inline int la_face_count(const la_texture *texture) {
    return texture->facts.target == GL_TEXTURE_CUBE_MAP ? 6 : 1;
}

la_texture *la_new_texture(uint32_t name, int target);
/* Null if it has no image. */
const la_level *la_base_level(const la_texture *texture);

/* Call after a change of its images, or of its range of levels. */
void la_texture_levels_changed(la_context *ctx, la_texture *texture);
/* Call after a change of any other parameter. */
void la_texture_changed(la_context *ctx, la_texture *texture);
