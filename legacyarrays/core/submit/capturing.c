#include "submit/capturing.h"

#include "submit/driver_objects.h"

static int corners_of(const la_capture *capture) {
    return capture->mode == GL_POINTS ? 1 : capture->mode == GL_LINES ? 2 : 3;
}

static int64_t primitive_bytes(const la_context *ctx, int buffer) {
    return (int64_t)corners_of(&ctx->capture) * LA_MAX(ctx->shaders.capture_strides[buffer], 4);
}

static int64_t room_left(const la_context *ctx) {
    int64_t room = ctx->shaders.capture_count ? INT32_MAX : 0;
    for (int at = 0; at < ctx->shaders.capture_count; at++) {
        const la_buffer_range *range = &ctx->ranges[at];
        int64_t size = range->buffer ? range->buffer->facts.size - range->offset : 0;
        if (range->size) size = LA_MIN(size, range->size);
        room = LA_MIN(room, size / primitive_bytes(ctx, at) - ctx->capture.primitives);
    }
    return LA_MAX(room, 0);
}

static bool is_counted_by_gpu(const la_context *ctx) {
    return ctx->shaders.has_geometry_stage || ctx->condition.driver_name;
}

int64_t la_start_capturing(la_context *ctx) {
    la_capture *capture = &ctx->capture;
    int64_t room = room_left(ctx);
    if (!room) return 0;
    ctx->common.queued_capture = true;
    for (int at = 0; at < ctx->shaders.capture_count; at++) {
        la_buffer *buffer = ctx->ranges[at].buffer;
        int64_t step = primitive_bytes(ctx, at);
        LA_ENQUEUE(ctx, glBindBufferRange, LA_INT(GL_TRANSFORM_FEEDBACK_BUFFER), LA_INT(at),
                   LA_INT(la_name_buffer(ctx, buffer)), LA_INT(ctx->ranges[at].offset + capture->primitives * step),
                   LA_INT(room * step));
        buffer->is_behind = true;
        buffer->version = la_next_serial();
    }
    if (is_counted_by_gpu(ctx)) {
        if (!capture->query) capture->query = la_create(ctx, LA_glGenQueries);
        LA_ENQUEUE(ctx, glBeginQuery, LA_INT(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN), LA_INT(capture->query));
    }
    LA_ENQUEUE(ctx, glBeginTransformFeedback, LA_INT(capture->mode));
    return room;
}

static void add_primitives(la_capture *capture, int64_t count) {
    capture->primitives += count;
    capture->all_primitives += count;
}

void la_stop_capturing(la_context *ctx, int64_t room, int64_t vertices) {
    la_enqueue(ctx, LA_glEndTransformFeedback, NULL, 0);
    ctx->capture.is_counting = is_counted_by_gpu(ctx);
    if (ctx->capture.is_counting) LA_ENQUEUE(ctx, glEndQuery, LA_INT(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN));
    else add_primitives(&ctx->capture, LA_MIN(room, vertices / corners_of(&ctx->capture)));
}

void la_count_captured(la_context *ctx) {
    if (!ctx->capture.is_counting) return;
    la_flush(ctx);
    ctx->capture.is_counting = false;
    add_primitives(&ctx->capture, (uint32_t)la_read_query(ctx, ctx->capture.query, GL_QUERY_RESULT));
}
