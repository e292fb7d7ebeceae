/* The state that core OpenGL still has: one function for each dirty group. */
#pragma once
#include "state/context.h"

/* Legacy GL clips a line or a point to the view volume and then gives it its width, so it may light pixels outside the
 * viewport: a thin line along the left edge lights no others. A core context cuts those off. So where the viewport
 * leaves part of the framebuffer free, lines and points get a larger one with the same centre. shaders/widening.glsl
 * shrinks them to match, and clips them with a distance for each side of the view volume. */
#define LA_VIEW_SIDES 4
bool la_widens_viewport(const la_context *ctx);
/* How many times as long the larger viewport is. */
int la_viewport_growth(const la_context *ctx, int axis);

/* The unit's bias of the level of detail, if the driver's texture carries it, or else 0. llvmpipe's anisotropic filter
 * makes specks when a shader gives it a bias or slopes. */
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

/* For a pass of the layer's own, on which only the scissor and the masks act. */
void la_bypass_fragment_tests(la_context *ctx);

static inline int la_output_count(const la_context *ctx) { return LA_MAX(ctx->common.target.attachment_count, 1); }
/* The draw buffer that an output of the fragment shader stands for. GL_FRONT_AND_BACK is one with two outputs. */
static inline int la_buffer_of_output(const la_context *ctx, int output) {
    return ctx->state.draw_buffer[0] > 1 ? output : 0;
}
static inline bool la_writes_channel(const la_state *state, int buffer, int channel) {
    return state->color_writemask[channel] ^ (state->other_masks >> (4 * buffer + channel) & 1);
}
/* A bit for each draw buffer. */
static inline unsigned la_blending_buffers(const la_state *state) {
    return (state->blend ? 0xFFu : 0) ^ state->other_blends;
}
/* In colour-index mode each output of the fragment shader holds four bits of the index. */
static inline int la_index_bit(uint32_t index, int output, int channel) {
    return index >> (4 * (output % 2) + channel) & 1;
}
