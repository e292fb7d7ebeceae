/* glClear, and the values that it clears to. */
#include <math.h>
#include <string.h>

#include "commands/commands.h"
#include "draw/driver_state.h"
#include "draw/prepare.h"
#include "submit/shadow.h"

static void clear_buffer(la_context *ctx, char letter, int64_t buffer, int output, const void *values, size_t count) {
    int function = letter == 'f' ? LA_glClearBufferfv : letter == 'i' ? LA_glClearBufferiv : LA_glClearBufferuiv;
    la_enqueue(ctx, function, (const la_value[]){LA_INT(buffer), LA_INT(output), la_queue_data(ctx, values, 4 * count)},
               3);
}

static bool can_clear(la_context *ctx) {
    return ctx->common.render_mode == GL_RENDER && la_send_state(ctx, LA_DIRTY_CLEAR_STATE);
}

/* While a capture is running, reports the clear to it, so that it is recorded in order with the draws. */
static void tell_sink(la_context *ctx, int64_t mask, const void *color, double depth, int64_t stencil) {
    float values[4] = {0};
    if (!ctx->common.has_sink || !mask) return;
    if (mask & GL_COLOR_BUFFER_BIT) memcpy(values, color, sizeof values);
    la_ask(ctx, LA_ASK_CLEARED,
           (const la_value[]){LA_INT(mask), LA_DOUBLE(values[0]), LA_DOUBLE(values[1]), LA_DOUBLE(values[2]),
                              LA_DOUBLE(values[3]), LA_DOUBLE(depth), LA_INT(stencil)});
}

static void tell_sink_of_buffer(la_context *ctx, int64_t buffer, const void *values) {
    float depth;
    int32_t stencil;
    memcpy(&depth, values, sizeof depth);
    memcpy(&stencil, values, sizeof stencil);
    if (buffer == GL_DEPTH) tell_sink(ctx, GL_DEPTH_BUFFER_BIT, NULL, depth, 0);
    else if (buffer == GL_STENCIL) tell_sink(ctx, GL_STENCIL_BUFFER_BIT, NULL, 0, stencil);
    else if (!ctx->common.target.color_index) tell_sink(ctx, GL_COLOR_BUFFER_BIT, values, 0, 0);
}

static void clear_indices(la_context *ctx) {
    double index = ctx->state.index_clear_value, period = 1 << LA_MAX_INDEX_BITS;
    uint32_t whole = (uint32_t)la_nearest(index - period * floor(index / period));
    for (int output = 0; output < ctx->common.target.attachment_count; output++) {
        float bits[4];
        for (int channel = 0; channel < 4; channel++) bits[channel] = (float)la_index_bit(whole, output, channel);
        clear_buffer(ctx, 'f', GL_COLOR, output, bits, 4);
    }
}

LA_HANDLER(clear) {
    const la_state *state = &ctx->state;
    const float *color = state->color_clear_value;
    int64_t mask = args[0].i & (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    if (args[0].i & ~(mask | GL_ACCUM_BUFFER_BIT))
        return la_fail(ctx, GL_INVALID_VALUE, "the mask 0x%X has bits that name no buffer", (unsigned)args[0].i);
    if (!can_clear(ctx)) return 0;
    if (mask & GL_COLOR_BUFFER_BIT && ctx->common.target.color_index) {
        clear_indices(ctx);
        mask &= ~GL_COLOR_BUFFER_BIT;
    } else if (mask & GL_COLOR_BUFFER_BIT && state->color_clear_type != GL_FLOAT) {
        for (int output = 0; output < ctx->common.target.attachment_count; output++)
            clear_buffer(ctx, state->color_clear_type == GL_INT ? 'i' : 'I', GL_COLOR, output, color, 4);
        mask &= ~GL_COLOR_BUFFER_BIT;
    }
    LA_SETTING(ctx, glClearColor, 0, LA_DOUBLE(color[0]), LA_DOUBLE(color[1]), LA_DOUBLE(color[2]),
               LA_DOUBLE(color[3]));
    LA_SETTING(ctx, glClearDepth, 0, LA_DOUBLE(state->depth_clear_value));
    LA_SETTING(ctx, glClearStencil, 0, LA_INT(state->stencil_clear_value));
    LA_ENQUEUE(ctx, glClear, LA_INT(mask));
    if (args[0].i & GL_ACCUM_BUFFER_BIT && ctx->common.target.accum_bits && !state->rasterizer_discard)
        la_ask(ctx, LA_ASK_CLEAR_ACCUM, NULL);
    tell_sink(ctx, args[0].i & ~GL_ACCUM_BUFFER_BIT, color, state->depth_clear_value, state->stencil_clear_value);
    la_flush_if_due(ctx);
    return 0;
}

LA_MEASURE(clear_buffer) { return args[0].i == GL_COLOR ? 16 : 4; }

LA_HANDLER(clear_buffer) {
    char letter = entry->parameters[2].letter;
    int64_t buffer = args[0].i, other = letter == 'f' ? GL_DEPTH : letter == 'i' ? GL_STENCIL : GL_COLOR;
    bool is_color = buffer == GL_COLOR;
    if (!is_color && buffer != other) return la_invalid_enum(ctx, "buffer for this call", (double)buffer);
    if (!la_check_range(ctx, "drawbuffer", args[1].i, 0, is_color ? LA_MAX_DRAW_BUFFERS - 1 : 0) ||
        !la_check_memory(ctx, args[2].memory, la_measure_clear_buffer(entry, args), "value") || !can_clear(ctx))
        return 0;
    if (!is_color) clear_buffer(ctx, letter, buffer, 0, args[2].memory->data, 1);
    for (int output = 0; is_color && !ctx->common.target.color_index && output < ctx->common.target.attachment_count;
         output++)
        if (la_buffer_of_output(ctx, output) == args[1].i)
            clear_buffer(ctx, letter, buffer, output, args[2].memory->data, 4);
    if (args[1].i == 0) tell_sink_of_buffer(ctx, buffer, args[2].memory->data);
    la_flush_if_due(ctx);
    return 0;
}

LA_HANDLER(clear_depth_and_stencil) {
    if (!LA_CHECK_ENUM(ctx, "buffer for this call", args[0].i, GL_DEPTH_STENCIL) ||
        !la_check_range(ctx, "drawbuffer", args[1].i, 0, 0) || !can_clear(ctx))
        return 0;
    la_enqueue(ctx, LA_glClearBufferfi, args, 4);
    tell_sink(ctx, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, NULL, args[2].d, args[3].i);
    la_flush_if_due(ctx);
    return 0;
}

LA_HANDLER(clear_color) {
    for (int at = 0; at < 4; at++) ctx->state.color_clear_value[at] = (float)args[at].d;
    ctx->state.color_clear_type = GL_FLOAT;
    return 0;
}

LA_HANDLER(clear_color_integers) {
    for (int at = 0; at < 4; at++) ctx->state.color_clear_value[at] = la_with_bits((uint32_t)args[at].i);
    ctx->state.color_clear_type = entry->parameters[0].letter == 'i' ? GL_INT : GL_UNSIGNED_INT;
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
