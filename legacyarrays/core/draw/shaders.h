/* What the program object in use adds to a draw: its uniforms, and the textures that it samples. */
#pragma once
#include "state/context.h"

/* Whether samplers of different types read the same unit. */
bool la_samplers_conflict(const la_executable *executable);
void la_bind_sampled_textures(la_context *ctx, const la_executable *executable);
/* Queues those that the variant does not have yet. */
void la_send_uniforms(la_context *ctx, const la_executable *executable, la_variant *variant);

static inline size_t la_uniform_width(const la_uniform *uniform) {
    return 4 * (size_t)(uniform->rows * uniform->columns);
}
static inline char *la_uniform_values(const la_executable *executable, const la_uniform *uniform) {
    return (char *)executable->base.shown + uniform->offset;
}
