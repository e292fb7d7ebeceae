/* The matrix stacks, the viewport and the clip planes. */
#include "base/matrix.h"
#include "commands/commands.h"

static const struct {
    const char *name;
    int limit;
    uint32_t dirty;
} kinds[] = {
    [LA_MODELVIEW] = {"modelview", LA_MAX_MODELVIEW_STACK, LA_DIRTY_MODELVIEW},
    [LA_PROJECTION] = {"projection", LA_MAX_PROJECTION_STACK, LA_DIRTY_PROJECTION},
    [LA_TEXTURE_MATRIX] = {"texture", LA_MAX_TEXTURE_STACK, LA_DIRTY_UNITS},
    {"program", LA_MAX_TEXTURE_STACK, 0},
};
#define KIND(stack) kinds[(stack) < LA_PROGRAM_MATRIX ? LA_MIN(stack, LA_TEXTURE_MATRIX) : LA_TEXTURE_MATRIX + 1]

int la_stack_limit(int stack) { return KIND(stack).limit; }

double *la_changing_matrix(la_context *ctx) {
    ctx->common.dirty |= KIND(ctx->stack).dirty;
    return ctx->common.matrices[ctx->stack];
}

LA_HANDLER(matrix_mode) {
    if (!la_is_between(args[0].i, GL_MATRIX0_ARB, GL_MATRIX0_ARB + LA_MAX_PROGRAM_MATRICES - 1) &&
        !LA_CHECK_ENUM(ctx, "matrix mode", args[0].i, GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE))
        return 0;
    ctx->state.matrix_mode = (int32_t)args[0].i;
    la_follow_selectors(ctx);
    return 0;
}

LA_HANDLER(push_matrix) {
    int stack = ctx->stack, limit = KIND(stack).limit;
    if (ctx->stack_depths[stack] + 1 >= limit)
        return la_fail(ctx, GL_STACK_OVERFLOW, "the %s stack holds %d matrices, and is full", KIND(stack).name, limit);
    memcpy(ctx->stacks[stack][ctx->stack_depths[stack]++], ctx->common.matrices[stack], sizeof la_identity);
    return 0;
}

LA_HANDLER(pop_matrix) {
    int stack = ctx->stack;
    if (!ctx->stack_depths[stack])
        return la_fail(ctx, GL_STACK_UNDERFLOW, "the %s stack has only one matrix", KIND(stack).name);
    memcpy(la_changing_matrix(ctx), ctx->stacks[stack][--ctx->stack_depths[stack]], sizeof la_identity);
    return 0;
}

LA_HANDLER(load_identity) {
    memcpy(la_changing_matrix(ctx), la_identity, sizeof la_identity);
    return 0;
}

static bool read_matrix(la_context *ctx, const la_entry *entry, const la_value *args, double matrix[16]) {
    if (!la_read_numbers(ctx, entry, args, 0, matrix)) return false;
    if (entry->constant) la_transpose(matrix);
    return true;
}

static int multiply(la_context *ctx, const double matrix[16]) {
    double *top = la_changing_matrix(ctx);
    la_multiply(top, top, matrix);
    return 0;
}

LA_HANDLER(load_matrix) {
    double matrix[16];
    if (read_matrix(ctx, entry, args, matrix)) memcpy(la_changing_matrix(ctx), matrix, sizeof matrix);
    return 0;
}

LA_HANDLER(mult_matrix) {
    double matrix[16];
    return read_matrix(ctx, entry, args, matrix) ? multiply(ctx, matrix) : 0;
}

LA_HANDLER(translate) {
    la_translate(la_changing_matrix(ctx), args[0].d, args[1].d, args[2].d);
    return 0;
}

LA_HANDLER(scale) {
    la_scale(la_changing_matrix(ctx), args[0].d, args[1].d, args[2].d);
    return 0;
}

LA_HANDLER(rotate) {
    la_rotate(la_changing_matrix(ctx), args[0].d, args[1].d, args[2].d, args[3].d);
    return 0;
}

#define TWO_FLOATS LA_FLOAT ", " LA_FLOAT

/* Computes the sum and the difference of each axis's two bounds. Fails if a difference is zero. */
static bool measure_volume(la_context *ctx, const la_value *args, double sums[3], double sizes[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        sums[axis] = args[2 * axis + 1].d + args[2 * axis].d;
        sizes[axis] = args[2 * axis + 1].d - args[2 * axis].d;
    }
    if (args[0].d != args[1].d && args[2].d != args[3].d && args[4].d != args[5].d) return true;
    return la_fail(ctx, GL_INVALID_VALUE,
                   "left, right, bottom, top, near and far are (" TWO_FLOATS ", " TWO_FLOATS ", " TWO_FLOATS
                   "), which encloses nothing",
                   args[0].d, args[1].d, args[2].d, args[3].d, args[4].d, args[5].d);
}

LA_HANDLER(frustum) {
    double sums[3], sizes[3], nearest = args[4].d, farthest = args[5].d;
    if (!measure_volume(ctx, args, sums, sizes)) return 0;
    if (nearest <= 0 || farthest <= 0)
        return la_fail(ctx, GL_INVALID_VALUE, "near and far are (" TWO_FLOATS "), and must be positive", nearest,
                       farthest);
    double matrix[16] = {[0] = 2 * nearest / sizes[0], [5] = 2 * nearest / sizes[1], [11] = -1};
    for (int axis = 0; axis < 3; axis++) matrix[8 + axis] = (axis == 2 ? -sums[axis] : sums[axis]) / sizes[axis];
    matrix[14] = -2 * farthest * nearest / sizes[2];
    return multiply(ctx, matrix);
}

LA_HANDLER(ortho) {
    double sums[3], sizes[3];
    if (!measure_volume(ctx, args, sums, sizes)) return 0;
    double matrix[16] = {[0] = 2 / sizes[0], [5] = 2 / sizes[1], [10] = -2 / sizes[2], [15] = 1};
    for (int axis = 0; axis < 3; axis++) matrix[12 + axis] = -sums[axis] / sizes[axis];
    return multiply(ctx, matrix);
}

LA_HANDLER(viewport) {
    if (!la_check_not_negative(ctx, "width", args[2].i) || !la_check_not_negative(ctx, "height", args[3].i)) return 0;
    for (int axis = 0; axis < 2; axis++) {
        int32_t size = (int32_t)LA_MIN(args[2 + axis].i, ctx->common.settings.largest_viewport[axis]);
        LA_SET_PART(ctx, viewport, [axis], (int32_t)args[axis].i);
        LA_SET_PART(ctx, viewport, [2 + axis], size);
    }
    return 0;
}

LA_HANDLER(depth_range) {
    for (int at = 0; at < 2; at++) LA_SET_PART(ctx, depth_range, [at], la_clamp(args[at].d, 0, 1));
    return 0;
}

static bool check_plane(la_context *ctx, int64_t plane) {
    return la_check_enum_range(ctx, "clip plane", plane, GL_CLIP_PLANE0, GL_CLIP_PLANE0 + LA_MAX_CLIP_PLANES - 1);
}

LA_HANDLER(clip_plane) {
    double equation[4];
    if (!la_read_numbers(ctx, entry, args, 1, equation) || !check_plane(ctx, args[0].i)) return 0;
    la_plane_to_eye_space(equation, ctx->common.matrices[LA_MODELVIEW]);
    for (int at = 0; at < 4; at++) LA_SET_PART(ctx, clip_planes, [args[0].i - GL_CLIP_PLANE0][at], equation[at]);
    return 0;
}

LA_HANDLER(get_clip_plane) {
    if (!check_plane(ctx, args[0].i)) return 0;
    return la_answer(ctx, entry, args, ctx->state.clip_planes[args[0].i - GL_CLIP_PLANE0], 4, false);
}
