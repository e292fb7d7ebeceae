/* The indexed binding points of uniform and transform feedback buffers, and glBegin/EndTransformFeedback. */
#include "commands/commands.h"
#include "state/stages.h"
#include "submit/capturing.h"
#include "submit/driver_objects.h"

la_buffer_range *la_range_binding(la_context *ctx, int64_t target, int64_t index) {
    bool is_uniform = target == GL_UNIFORM_BUFFER;
    int count = is_uniform ? ctx->common.settings.uniform_bindings : LA_MAX_CAPTURE_BUFFERS;
    if (!LA_CHECK_ENUM(ctx, "indexed buffer target", target, GL_UNIFORM_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER) ||
        !la_check_range(ctx, "index", index, 0, count - 1))
        return NULL;
    return &ctx->ranges[(is_uniform ? LA_UNIFORM_RANGES : 0) + index];
}

static bool check_multiple(la_context *ctx, const char *name, int64_t value, int64_t unit) {
    return value % unit == 0 || la_fail(ctx, GL_INVALID_VALUE, "%s is %lld, and must be a multiple of %lld", name,
                                        (long long)value, (long long)unit);
}

static bool check_range(la_context *ctx, bool is_uniform, int64_t offset, int64_t size, bool has_size) {
    return la_check_not_negative(ctx, "offset", offset) && la_check_range(ctx, "size", size, has_size, INT64_MAX) &&
           check_multiple(ctx, "offset", offset, is_uniform ? LA_MAX(ctx->common.settings.uniform_alignment, 1) : 4) &&
           (is_uniform || check_multiple(ctx, "size", size, 4));
}

/* Serves glBindBufferBase, glBindBufferOffset and glBindBufferRange, which have 3, 4 and 5 arguments. */
LA_HANDLER(bind_buffer_indexed) {
    bool is_uniform = args[0].i == GL_UNIFORM_BUFFER;
    uint32_t name = (uint32_t)args[2].i;
    int64_t offset = name && entry->count > 3 ? args[3].i : 0, size = name && entry->count > 4 ? args[4].i : 0;
    la_buffer_range *range = la_range_binding(ctx, args[0].i, args[1].i);
    if (!range || !check_range(ctx, is_uniform, offset, size, name && entry->count > 4)) return 0;
    if (!is_uniform && ctx->capture.is_active)
        return la_fail(ctx, GL_INVALID_OPERATION, "transform feedback is active");
    la_buffer *buffer = la_named_buffer(ctx, name), *old = range->buffer;
    if (name && !buffer) return 0;
    *range = (la_buffer_range){buffer, offset, size};
    LA_REPLACE(ctx->buffers[is_uniform ? LA_UNIFORM_BUFFER : LA_CAPTURE_BUFFER], buffer);
    la_drop(old);
    if (buffer && !buffer->serves_shaders) la_give_to_shaders(ctx, buffer);
    return 0;
}

static int set_capturing(la_context *ctx, bool is_active) {
    ctx->capture.is_active = is_active;
    ctx->common.dirty |= LA_DIRTY_RASTER_KEY;
    la_choose_stages(ctx);
    return 0;
}

LA_HANDLER(begin_transform_feedback) {
    if (!LA_CHECK_ENUM(ctx, "primitive mode", args[0].i, GL_POINTS, GL_LINES, GL_TRIANGLES)) return 0;
    if (ctx->capture.is_active) return la_fail(ctx, GL_INVALID_OPERATION, "transform feedback is active already");
    if (!ctx->shaders.capture_count)
        return la_fail(ctx, GL_INVALID_OPERATION, "no program is in use that has varyings to capture");
    for (int at = 0; at < ctx->shaders.capture_count; at++)
        if (!ctx->ranges[at].buffer)
            return la_fail(ctx, GL_INVALID_OPERATION, "transform feedback binding %d has no buffer", at);
    la_count_captured(ctx);
    ctx->capture.mode = (int)args[0].i;
    ctx->capture.primitives = 0;
    return set_capturing(ctx, true);
}

LA_HANDLER(end_transform_feedback) {
    if (!ctx->capture.is_active) return la_fail(ctx, GL_INVALID_OPERATION, "transform feedback is not active");
    /* Only an active query still needs the last draw's primitive count. Otherwise avoid waiting for the GPU to give
     * it. */
    if (!*la_active_query(ctx, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN)) ctx->capture.is_counting = false;
    return set_capturing(ctx, false);
}
