/* What a program's own shaders add to a draw: their uniforms, their blocks, and the textures that they sample. */
#pragma once
#include "state/stages.h"

/* Whether samplers of different types read the same unit. */
bool la_samplers_conflict(const la_executable *executable);
/* As la_samplers_conflict, across all active stages, including fixed-function texturing. */
bool la_stages_conflict(const la_context *ctx);

/* A swizzle cannot apply to a depth comparison or a buffer texture, so the shader applies their legacy formats. The
 * result has four bits for each sampler that `is_formatted`: 0 none, 1 luminance, 2 intensity, 3 alpha, 4
 * luminance-alpha. */
uint64_t la_sampler_formats(const la_context *ctx);
void la_bind_sampled_textures(la_context *ctx);
/* Queues the uniforms that the variant does not have yet, and binds the uniform blocks. */
void la_feed_shaders(la_context *ctx, la_variant *variant);

bool la_can_draw_slowly(la_context *ctx, int mode);
/* Whether the shaders in use, and transform feedback, allow a draw in that mode. If not, this records an error. The
 * mode is LA_NO_BLOCK for a pixel rectangle. */
static inline bool la_can_draw(la_context *ctx, int mode) {
    return !ctx->stages.restricts_draws || la_can_draw_slowly(ctx, mode);
}
