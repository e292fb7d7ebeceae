/* The per-fragment tests and operations, and the write masks. A command's constant is 1 for its Separate form. */
#include "commands/commands.h"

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
    LA_SET(ctx, alpha_test_ref, (float)la_clamp(args[1].d, 0, 1));
    return 0;
}

/* A bit for the front and one for the back, or none after an error. */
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

static bool is_factor(int64_t factor, bool is_source) {
    return factor == GL_ZERO || factor == GL_ONE ||
           la_is_between(factor, GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_ALPHA) ||
           la_is_between(factor, GL_SRC_COLOR, is_source ? GL_SRC_ALPHA_SATURATE : GL_ONE_MINUS_DST_COLOR);
}

LA_HANDLER(blend_func) {
    for (int at = 0; at < entry->count; at++)
        if (!is_factor(args[at].i, at % 2 == 0))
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
    for (int at = 0; at < 4; at++) LA_SET_PART(ctx, blend_color, [at], (float)la_clamp(args[at].d, 0, 1));
    return 0;
}

LA_HANDLER(logic_op) {
    if (la_check_enum_range(ctx, "logic operation", args[0].i, GL_CLEAR, GL_SET))
        LA_SET(ctx, logic_op_mode, (int32_t)args[0].i);
    return 0;
}

LA_HANDLER(color_mask) {
    for (int at = 0; at < 4; at++) LA_SET_PART(ctx, color_writemask, [at], (args[at].i != 0));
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
