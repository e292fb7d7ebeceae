/* Chooses the shaders for draws. A program object's stages take precedence, and assembly programs supply the rest. */
#pragma once
#include "state/context.h"

/* LA_VERTEX_ASSEMBLY or LA_FRAGMENT_ASSEMBLY; or -1, with an error. */
int la_assembly_number(la_context *ctx, int64_t target);
la_assembly *la_new_assembly(uint32_t name, int target);

/* Call after a change of the program in use, of an assembly program, or of transform feedback. */
void la_choose_stages(la_context *ctx);

/* The core supplies the uniforms of an assembly program, and recognizes them by name: `vertex` or `fragment`, followed
 * by Env, Local, Matrices, or Unit and the sampler's texture unit. */
void la_find_uniform_sources(la_executable *executable);

static inline size_t la_uniform_width(const la_uniform *uniform) {
    return 4 * (size_t)(uniform->rows * uniform->columns);
}
static inline char *la_uniform_values(const la_executable *executable, const la_uniform *uniform) {
    return (char *)executable->base.shown + uniform->offset;
}
