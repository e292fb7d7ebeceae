/* glClear, and the values that it clears to. */
#include <math.h>

#include "commands/commands.h"
#include "draw/driver_state.h"
#include "draw/prepare.h"
#include "submit/shadow.h"

static void clear_indices(la_context *ctx) {
    double index = ctx->state.index_clear_value, period = 1 << LA_MAX_INDEX_BITS;
    uint32_t whole = (uint32_t)la_nearest(index - period * floor(index / period));
    for (int output = 0; output < ctx->common.target.attachment_count; output++) {
        float bits[4];
        for (int channel = 0; channel < 4; channel++) bits[channel] = (float)la_index_bit(whole, output, channel);
        LA_ENQUEUE(ctx, glClearBufferfv, LA_INT(GL_COLOR), LA_INT(output), la_queue_data(ctx, bits, sizeof bits));
    }
}

LA_HANDLER(clear) {
    const la_state *state = &ctx->state;
    const float *color = state->color_clear_value;
    int64_t mask = args[0].i & (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    if (args[0].i & ~(mask | GL_ACCUM_BUFFER_BIT))
        return la_fail(ctx, GL_INVALID_VALUE, "the mask 0x%X has bits that name no buffer", (unsigned)args[0].i);
    if (ctx->common.render_mode != GL_RENDER || !la_send_state(ctx, LA_DIRTY_CLEAR_STATE)) return 0;
    if (mask & GL_COLOR_BUFFER_BIT && ctx->common.target.color_index) {
        clear_indices(ctx);
        mask &= ~GL_COLOR_BUFFER_BIT;
    }
    LA_SETTING(ctx, glClearColor, 0, LA_DOUBLE(color[0]), LA_DOUBLE(color[1]), LA_DOUBLE(color[2]),
               LA_DOUBLE(color[3]));
    LA_SETTING(ctx, glClearDepth, 0, LA_DOUBLE(state->depth_clear_value));
    LA_SETTING(ctx, glClearStencil, 0, LA_INT(state->stencil_clear_value));
    LA_ENQUEUE(ctx, glClear, LA_INT(mask));
    if (args[0].i & GL_ACCUM_BUFFER_BIT && ctx->common.target.accum_bits) la_ask(ctx, LA_ASK_CLEAR_ACCUM, NULL);
    la_flush_if_due(ctx);
    return 0;
}

LA_HANDLER(clear_color) {
    for (int at = 0; at < 4; at++) {
        double clamped = la_clamp(args[at].d, 0, 1);
        bool is_kept = clamped != args[at].d && ctx->common.target.floating;
        ctx->state.color_clear_value[at] = (float)(is_kept ? args[at].d : clamped);
    }
    return 0;
}

LA_HANDLER(clear_index) {
    ctx->state.index_clear_value = (float)la_clamp(args[0].d, INT32_MIN, -(double)INT32_MIN);
    return 0;
}

LA_HANDLER(clear_depth) {
    ctx->state.depth_clear_value = la_clamp(args[0].d, 0, 1);
    return 0;
}

LA_HANDLER(clear_stencil) {
    ctx->state.stencil_clear_value = (int32_t)args[0].i;
    return 0;
}

LA_HANDLER(clear_accum) {
    for (int at = 0; at < 4; at++) ctx->state.accum_clear_value[at] = (float)la_clamp(args[at].d, -1, 1);
    return 0;
}
