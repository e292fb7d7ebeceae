/* Which shaders draw. A program object's stages come first, and assembly programs supply those that it lacks. */
#pragma once
#include "state/context.h"

/* LA_VERTEX_ASSEMBLY or LA_FRAGMENT_ASSEMBLY; or -1, with an error. */
int la_assembly_number(la_context *ctx, int64_t target);
la_assembly *la_new_assembly(uint32_t name, int target);

/* Call after a change of the program in use, of an assembly program, or of transform feedback. */
void la_choose_stages(la_context *ctx);

/* The core gives values to the uniforms of an assembly program's executable, which it knows by their names. After
 * `vertex` or `fragment` they end with Env, Local or Matrices, or with Unit and the number that the sampler reads. */
void la_find_uniform_sources(la_executable *executable);

static inline size_t la_uniform_width(const la_uniform *uniform) {
    return 4 * (size_t)(uniform->rows * uniform->columns);
}
static inline char *la_uniform_values(const la_executable *executable, const la_uniform *uniform) {
    return (char *)executable->base.shown + uniform->offset;
}
