/* The per-fragment tests and operations, and the write masks. entry->constant is 1 for the Separate forms. */
#include "commands/commands.h"
#include "draw/driver_state.h"

static bool check_comparison(la_context *ctx, int64_t function) {
    return la_check_enum_range(ctx, "comparison", function, GL_NEVER, GL_ALWAYS);
}

LA_HANDLER(scissor) {
    if (!la_check_not_negative(ctx, "width", args[2].i) || !la_check_not_negative(ctx, "height", args[3].i)) return 0;
    for (int at = 0; at < 4; at++) LA_SET_PART(ctx, scissor_box, [at], (int32_t)args[at].i);
    return 0;
}

LA_HANDLER(alpha_func) {
    if (!check_comparison(ctx, args[0].i)) return 0;
    LA_SET(ctx, alpha_test_func, (int32_t)args[0].i);
    LA_SET(ctx, alpha_test_ref, (float)args[1].d);
    return 0;
}

/* Returns a mask of the faces that the call sets (1 front, 2 back), or 0 after an error. */
static unsigned stencil_sides(la_context *ctx, const la_entry *entry, const la_value *args) {
    int64_t face = entry->constant ? args[0].i : GL_FRONT_AND_BACK;
    return !la_check_face(ctx, face) ? 0 : face == GL_FRONT ? 1 : face == GL_BACK ? 2 : 3;
}

LA_HANDLER(stencil_func) {
    const la_value *given = args + entry->constant;
    if (!check_comparison(ctx, given[0].i)) return 0;
    LA_EACH_BIT (side, stencil_sides(ctx, entry, args)) {
        LA_SET_PART(ctx, stencil_func, [side], (int32_t)given[0].i);
        LA_SET_PART(ctx, stencil_ref, [side], (int32_t)given[1].i);
        LA_SET_PART(ctx, stencil_value_mask, [side], (uint32_t)given[2].i);
    }
    return 0;
}

LA_HANDLER(stencil_op) {
    const la_value *given = args + entry->constant;
    for (int at = 0; at < 3; at++)
        if (!LA_CHECK_ENUM(ctx, "stencil operation", given[at].i, GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR,
                           GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP))
            return 0;
    LA_EACH_BIT (side, stencil_sides(ctx, entry, args)) {
        LA_SET_PART(ctx, stencil_fail, [side], (int32_t)given[0].i);
        LA_SET_PART(ctx, stencil_depth_fail, [side], (int32_t)given[1].i);
        LA_SET_PART(ctx, stencil_depth_pass, [side], (int32_t)given[2].i);
    }
    return 0;
}

LA_HANDLER(stencil_mask) {
    LA_EACH_BIT (side, stencil_sides(ctx, entry, args))
        LA_SET_PART(ctx, stencil_writemask, [side], (uint32_t)args[entry->constant].i);
    return 0;
}

LA_HANDLER(depth_func) {
    if (check_comparison(ctx, args[0].i)) LA_SET(ctx, depth_func, (int32_t)args[0].i);
    return 0;
}

static bool is_factor(int64_t factor) {
    return factor == GL_ZERO || factor == GL_ONE || la_is_between(factor, GL_SRC_COLOR, GL_SRC_ALPHA_SATURATE) ||
           la_is_between(factor, GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_ALPHA) || factor == GL_SRC1_ALPHA ||
           la_is_between(factor, GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_ALPHA);
}

LA_HANDLER(blend_func) {
    for (int at = 0; at < entry->count; at++)
        if (!is_factor(args[at].i))
            return la_invalid_enum(ctx, at % 2 ? "destination factor" : "source factor", (double)args[at].i);
    for (int at = 0; at < 4; at++)
        LA_SET_PART(ctx, blend_factors, [at], (int32_t)args[entry->constant ? at : at % 2].i);
    return 0;
}

LA_HANDLER(blend_equation) {
    for (int at = 0; at < entry->count; at++)
        if (!LA_CHECK_ENUM(ctx, "blend equation", args[at].i, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
                           GL_MIN, GL_MAX))
            return 0;
    LA_SET(ctx, blend_equation_rgb, (int32_t)args[0].i);
    LA_SET(ctx, blend_equation_alpha, (int32_t)args[entry->constant].i);
    return 0;
}

LA_HANDLER(blend_color) {
    for (int at = 0; at < 4; at++) LA_SET_PART(ctx, blend_color, [at], (float)args[at].d);
    return 0;
}

LA_HANDLER(logic_op) {
    if (la_check_enum_range(ctx, "logic operation", args[0].i, GL_CLEAR, GL_SET))
        LA_SET(ctx, logic_op_mode, (int32_t)args[0].i);
    return 0;
}

LA_HANDLER(color_mask) {
    for (int at = 0; at < 4; at++) LA_SET_PART(ctx, color_writemask, [at], (args[at].i != 0));
    LA_SET(ctx, other_masks, 0);
    return 0;
}

LA_HANDLER(color_mask_indexed) {
    if (!la_check_draw_buffer(ctx, args[0].i)) return 0;
    uint32_t differences = 0;
    for (int channel = 0; channel < 4; channel++) {
        bool first = args[0].i ? ctx->state.color_writemask[channel] : args[1 + channel].i != 0;
        for (int buffer = 1; buffer < LA_MAX_DRAW_BUFFERS; buffer++) {
            bool writes =
                buffer == args[0].i ? args[1 + channel].i != 0 : la_writes_channel(&ctx->state, buffer, channel);
            differences |= (uint32_t)(writes != first) << (4 * buffer + channel);
        }
        LA_SET_PART(ctx, color_writemask, [channel], first);
    }
    LA_SET(ctx, other_masks, differences);
    return 0;
}

LA_HANDLER(sample_mask) {
    if (la_check_range(ctx, "maskNumber", args[0].i, 0, 0)) LA_SET(ctx, sample_mask_value, (uint32_t)args[1].i);
    return 0;
}

LA_HANDLER(clamp_color) {
    int32_t choice = (int32_t)args[1].i;
    if (!LA_CHECK_ENUM(ctx, "clamping", args[1].i, GL_TRUE, GL_FALSE, GL_FIXED_ONLY)) return 0;
    if (args[0].i == GL_CLAMP_VERTEX_COLOR) LA_SET(ctx, clamp_vertex_color, choice);
    else if (args[0].i == GL_CLAMP_FRAGMENT_COLOR) LA_SET(ctx, clamp_fragment_color, choice);
    else if (args[0].i == GL_CLAMP_READ_COLOR) LA_SET(ctx, clamp_read_color, choice);
    else la_invalid_enum(ctx, "target of clamping", (double)args[0].i);
    return 0;
}

LA_HANDLER(index_mask) {
    LA_SET(ctx, index_writemask, (uint32_t)args[0].i);
    return 0;
}

LA_HANDLER(depth_mask) {
    LA_SET(ctx, depth_writemask, (args[0].i != 0));
    return 0;
}
