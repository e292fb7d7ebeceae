/* The state that core OpenGL still has: one function for each dirty group. */
#pragma once
#include "state/context.h"

/* Legacy GL clips a line or point to the view volume before giving it its width, so it may draw pixels outside the
 * viewport. For a thin line along the left edge, those are its only pixels. A core context discards them. So when the
 * viewport does not cover the framebuffer, lines and points get a larger viewport with the same centre.
 * shaders/widening.glsl scales them down to match, and clips them with a clip distance for each side of the view
 * volume. */
#define LA_VIEW_SIDES 4
bool la_widens_viewport(const la_context *ctx);
/* The factor by which the viewport is enlarged along that axis. */
int la_viewport_growth(const la_context *ctx, int axis);

/* Returns the unit's LOD bias if it is applied as a parameter of the driver's texture, or else 0. That is done for
 * anisotropic filtering, where llvmpipe draws specks if the shader supplies a bias or gradients. */
float la_bias_in_texture(const la_context *ctx, int unit);

void la_update_framebuffer(la_context *ctx);
void la_update_viewport(la_context *ctx);
void la_update_scissor(la_context *ctx);
void la_update_masks(la_context *ctx);
void la_update_depth(la_context *ctx);
void la_update_stencil(la_context *ctx);
void la_update_blend(la_context *ctx);
void la_update_polygon(la_context *ctx);
void la_update_multisample(la_context *ctx);
void la_update_rare_switches(la_context *ctx);
void la_update_conditions(la_context *ctx);

/* Turns off the per-fragment operations for one of the layer's own passes. Only the scissor and write masks remain. */
void la_bypass_fragment_tests(la_context *ctx);

static inline int la_output_count(const la_context *ctx) { return LA_MAX(ctx->common.target.attachment_count, 1); }
/* The draw buffer index of a fragment shader output. GL_FRONT_AND_BACK is one draw buffer with two outputs. */
static inline int la_buffer_of_output(const la_context *ctx, int output) {
    return ctx->state.draw_buffer[0] > 1 ? output : 0;
}
static inline bool la_writes_channel(const la_state *state, int buffer, int channel) {
    return state->color_writemask[channel] ^ (state->other_masks >> (4 * buffer + channel) & 1);
}
/* Returns a mask of the draw buffers that have blending enabled. */
static inline unsigned la_blending_buffers(const la_state *state) {
    return (state->blend ? 0xFFu : 0) ^ state->other_blends;
}
/* In colour-index mode each output of the fragment shader holds four bits of the index. */
static inline int la_index_bit(uint32_t index, int output, int channel) {
    return index >> (4 * (output % 2) + channel) & 1;
}
