/* The state that core OpenGL still has: one function for each dirty group. */
#pragma once
#include "state/context.h"

void la_update_framebuffer(la_context *ctx);
void la_update_viewport(la_context *ctx);
void la_update_scissor(la_context *ctx);
void la_update_masks(la_context *ctx);
void la_update_depth(la_context *ctx);
void la_update_stencil(la_context *ctx);
void la_update_blend(la_context *ctx);
void la_update_polygon(la_context *ctx);
void la_update_multisample(la_context *ctx);

/* For a pass of the layer's own, on which only the scissor and the masks act. */
void la_bypass_fragment_tests(la_context *ctx);

static inline int la_output_count(const la_context *ctx) { return LA_MAX(ctx->common.target.attachment_count, 1); }
/* In colour-index mode each output of the fragment shader holds four bits of the index. */
static inline int la_index_bit(uint32_t index, int output, int channel) {
    return index >> (4 * (output % 2) + channel) & 1;
}
