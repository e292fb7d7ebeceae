#include "draw/driver_state.h"

#include "submit/shadow.h"

/* A driver may clamp a viewport origin that is below this. */
#define LOWEST_CORNER (-32768)

void la_update_framebuffer(la_context *ctx) {
    const la_target *target = &ctx->common.target;
    size_t count = (size_t)target->attachment_count;
    LA_SETTING(ctx, glBindFramebuffer, GL_DRAW_FRAMEBUFFER, LA_INT(GL_DRAW_FRAMEBUFFER), LA_INT(target->framebuffer));
    if (count > 1)
        LA_ENQUEUE(ctx, glDrawBuffers, LA_INT(count),
                   la_queue_data(ctx, target->attachments, count * sizeof(uint32_t)));
    else LA_ENQUEUE(ctx, glDrawBuffer, LA_INT(count ? target->attachments[0] : GL_NONE));
}

bool la_widens_viewport(const la_context *ctx) {
    const int32_t *box = ctx->state.viewport, *size = ctx->common.target.size;
    bool is_inset = false;
    for (int axis = 0; axis < 2; axis++) is_inset |= box[axis] > 0 || (int64_t)box[axis] + box[2 + axis] < size[axis];
    if (!is_inset) return false;
    int distances = LA_VIEW_SIDES;
    for (int plane = 0; plane < LA_MAX_CLIP_PLANES; plane++) distances += ctx->state.clipping[plane] != 0;
    return distances <= LA_CLIP_DISTANCES;
}

int la_viewport_growth(const la_context *ctx, int axis) {
    /* A factor of 2 adds no rounding error. But an odd size needs an odd factor to keep the viewport's centre. */
    int64_t side = ctx->state.viewport[2 + axis], factor = side % 2 ? 3 : 2;
    bool fits = side * factor <= ctx->common.settings.largest_viewport[axis] &&
                ctx->state.viewport[axis] > LOWEST_CORNER + side;
    return fits ? (int)factor : 1;
}

void la_update_viewport(la_context *ctx) {
    const int32_t extent = ctx->common.settings.window_extent;
    int32_t box[4];
    for (int axis = 0; axis < 2; axis++) {
        int32_t side = ctx->state.viewport[2 + axis];
        box[2 + axis] = ctx->pipeline.is_widened ? side * la_viewport_growth(ctx, axis) : side;
        box[axis] = ctx->state.viewport[axis] - (box[2 + axis] - side) / 2;
    }
    if (ctx->pipeline.is_rectangle) {
        LA_SETTING(ctx, glViewport, 0, LA_INT(0), LA_INT(0), LA_INT(extent), LA_INT(extent));
        LA_SETTING(ctx, glDepthRange, 0, LA_DOUBLE(0), LA_DOUBLE(1));
    } else {
        LA_SETTING(ctx, glViewport, 0, LA_INT(box[0]), LA_INT(box[1]), LA_INT(box[2]), LA_INT(box[3]));
        LA_SETTING(ctx, glDepthRange, 0, LA_DOUBLE(ctx->state.depth_range[0]), LA_DOUBLE(ctx->state.depth_range[1]));
    }
}

float la_bias_in_texture(const la_context *ctx, int unit) {
    const la_pipeline *pipeline = &ctx->pipeline;
    const float *biases = ctx->state.texture_lod_bias;
    if (!pipeline->samplings[unit].anisotropic) return 0;
    /* Two units may have the same texture, which can hold only one bias. */
    LA_EACH_BIT (other, pipeline->textured)
        if (pipeline->samplings[other].anisotropic && biases[other] != biases[unit]) return 0;
    return biases[unit];
}

void la_update_scissor(la_context *ctx) {
    const int32_t *box = ctx->state.scissor_box;
    la_queue_enable(ctx, GL_SCISSOR_TEST, ctx->state.scissor_test);
    if (ctx->state.scissor_test)
        LA_SETTING(ctx, glScissor, 0, LA_INT(box[0]), LA_INT(box[1]), LA_INT(box[2]), LA_INT(box[3]));
}

void la_update_masks(la_context *ctx) {
    for (int output = 0; output < la_output_count(ctx); output++) {
        la_value mask[5] = {LA_INT(output)};
        for (int channel = 0; channel < 4; channel++)
            mask[1 + channel].i = ctx->common.target.color_index
                                      ? la_index_bit(ctx->state.index_writemask, output, channel)
                                      : la_writes_channel(&ctx->state, la_buffer_of_output(ctx, output), channel);
        la_queue_setting(ctx, LA_glColorMaski, output, mask, LA_COUNT(mask));
    }
}

void la_update_depth(la_context *ctx) {
    bool is_testing = ctx->state.depth_test && ctx->common.target.depth_bits;
    la_queue_enable(ctx, GL_DEPTH_TEST, is_testing);
    if (is_testing) LA_SETTING(ctx, glDepthFunc, 0, LA_INT(ctx->state.depth_func));
    LA_SETTING(ctx, glDepthMask, 0, LA_INT(ctx->state.depth_writemask));
}

void la_update_stencil(la_context *ctx) {
    const la_state *state = &ctx->state;
    bool is_testing = state->stencil_test && ctx->common.target.stencil_bits;
    la_queue_enable(ctx, GL_STENCIL_TEST, is_testing);
    for (int side = 0; side < 2; side++) {
        int face = GL_FRONT + side;
        LA_SETTING(ctx, glStencilMaskSeparate, face, LA_INT(face), LA_INT(state->stencil_writemask[side]));
        if (!is_testing) continue;
        LA_SETTING(ctx, glStencilFuncSeparate, face, LA_INT(face), LA_INT(state->stencil_func[side]),
                   LA_INT(state->stencil_ref[side]), LA_INT(state->stencil_value_mask[side]));
        LA_SETTING(ctx, glStencilOpSeparate, face, LA_INT(face), LA_INT(state->stencil_fail[side]),
                   LA_INT(state->stencil_depth_fail[side]), LA_INT(state->stencil_depth_pass[side]));
    }
}

void la_update_blend(la_context *ctx) {
    const la_state *state = &ctx->state;
    bool is_indexed = ctx->common.target.color_index;
    bool has_logic = is_indexed ? state->index_logic_op : state->color_logic_op;
    bool differ = state->other_blends && state->draw_buffer[0] > 1;
    bool is_blending = (state->blend || differ) && !is_indexed && !has_logic;
    la_queue_enable(ctx, GL_COLOR_LOGIC_OP, has_logic);
    is_blending &&differ ? la_queue_blending(ctx, la_blending_buffers(state))
                         : la_queue_enable(ctx, GL_BLEND, is_blending);
    if (has_logic) LA_SETTING(ctx, glLogicOp, 0, LA_INT(state->logic_op_mode));
    if (!is_blending) return;
    const int32_t *factors = state->blend_factors;
    const float *color = state->blend_color;
    LA_SETTING(ctx, glBlendFuncSeparate, 0, LA_INT(factors[0]), LA_INT(factors[1]), LA_INT(factors[2]),
               LA_INT(factors[3]));
    LA_SETTING(ctx, glBlendEquationSeparate, 0, LA_INT(state->blend_equation_rgb), LA_INT(state->blend_equation_alpha));
    LA_SETTING(ctx, glBlendColor, 0, LA_DOUBLE(color[0]), LA_DOUBLE(color[1]), LA_DOUBLE(color[2]),
               LA_DOUBLE(color[3]));
}

void la_update_polygon(la_context *ctx) {
    const la_state *state = &ctx->state;
    /* Polygon state must not apply to the triangles that the layer makes for lines, points or pixel rectangles. */
    bool are_own = !ctx->pipeline.is_expanded && !ctx->pipeline.is_rectangle;
    la_queue_enable(ctx, GL_CULL_FACE, are_own && state->cull_face);
    la_queue_enable(ctx, GL_POLYGON_OFFSET_FILL, are_own && state->polygon_offset_fill);
    la_queue_enable(ctx, GL_POLYGON_SMOOTH, are_own && state->polygon_smooth);
    LA_SETTING(ctx, glFrontFace, 0, LA_INT(state->front_face));
    if (state->cull_face) LA_SETTING(ctx, glCullFace, 0, LA_INT(state->cull_face_mode));
    if (state->polygon_offset_fill)
        LA_SETTING(ctx, glPolygonOffset, 0, LA_DOUBLE(state->polygon_offset_factor),
                   LA_DOUBLE(state->polygon_offset_units));
}

void la_update_multisample(la_context *ctx) {
    const la_state *state = &ctx->state;
    la_queue_enable(ctx, GL_MULTISAMPLE, state->multisample);
    la_queue_enable(ctx, GL_SAMPLE_ALPHA_TO_COVERAGE, state->sample_alpha_to_coverage);
    la_queue_enable(ctx, GL_SAMPLE_ALPHA_TO_ONE, state->sample_alpha_to_one);
    la_queue_enable(ctx, GL_SAMPLE_COVERAGE, state->sample_coverage);
    LA_SETTING(ctx, glSampleCoverage, 0, LA_DOUBLE(state->sample_coverage_value),
               LA_INT(state->sample_coverage_invert));
    la_queue_enable(ctx, GL_SAMPLE_MASK, state->sample_mask);
    if (state->sample_mask) LA_SETTING(ctx, glSampleMaski, 0, LA_INT(0), LA_INT(state->sample_mask_value));
}

void la_update_rare_switches(la_context *ctx) {
    la_queue_enable(ctx, GL_DEPTH_CLAMP, ctx->state.depth_clamp);
    la_queue_enable(ctx, GL_TEXTURE_CUBE_MAP_SEAMLESS, ctx->state.texture_cube_map_seamless);
    LA_SETTING(ctx, glProvokingVertex, 0, LA_INT(ctx->state.provoking_vertex));
}

void la_update_conditions(la_context *ctx) {
    la_queue_conditions(ctx, (la_conditions){ctx->condition.driver_name, ctx->condition.mode,
                                             ctx->state.rasterizer_discard, ctx->state.framebuffer_srgb});
}

void la_bypass_fragment_tests(la_context *ctx) {
    static const int bypassed[] = {
        GL_DEPTH_TEST,          GL_STENCIL_TEST,    GL_BLEND,
        GL_COLOR_LOGIC_OP,      GL_CULL_FACE,       GL_POLYGON_OFFSET_FILL,
        GL_POLYGON_SMOOTH,      GL_SAMPLE_COVERAGE, GL_SAMPLE_ALPHA_TO_COVERAGE,
        GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_MASK,
    };
    for (int at = 0; at < LA_COUNT(bypassed); at++) la_queue_enable(ctx, bypassed[at], false);
    la_queue_clip_distances(ctx, 0);
    LA_SETTING(ctx, glPolygonMode, 0, LA_INT(GL_FRONT_AND_BACK), LA_INT(GL_FILL));
    ctx->common.dirty |= LA_DIRTY_DRIVER_STATE | LA_DIRTY_RASTER_KEY;
}
