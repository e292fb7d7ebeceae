/* What a program's own shaders add to a draw: their uniforms, their blocks, and the textures that they sample. */
#pragma once
#include "state/stages.h"

/* Whether samplers of different types read the same unit. */
bool la_samplers_conflict(const la_executable *executable);
/* The same for all the stages that draw, those of the fixed function included. */
bool la_stages_conflict(const la_context *ctx);

/* No swizzle can act on the result of a depth comparison or on a buffer texture, so the shader gives those their
 * legacy formats. This has four bits for each sampler that `is_formatted`: 0 for none, and then 1 to 4 for luminance,
 * intensity, alpha, and luminance with alpha. */
uint64_t la_sampler_formats(const la_context *ctx);
void la_bind_sampled_textures(la_context *ctx);
/* Queues the uniforms that the variant does not have yet, and binds the uniform blocks. */
void la_feed_shaders(la_context *ctx, la_variant *variant);

bool la_can_draw_slowly(la_context *ctx, int mode);
/* Whether the shaders in use, and transform feedback, allow a draw in that mode. If not, this notes an error. The mode
 * is LA_NO_BLOCK for a pixel rectangle. */
static inline bool la_can_draw(la_context *ctx, int mode) {
    return !ctx->stages.restricts_draws || la_can_draw_slowly(ctx, mode);
}
