#include "submit/queue.h"

#include <string.h>

#include "state/errors.h"
#include "submit/batch.h"
#include "submit/cache.h"
#include "submit/shadow.h"
#include "submit/sharing.h"

/* Flush early when this much is queued, which bounds memory and lets the GPU start. */
#define MOST_BYTES ((size_t)4 << 20)
/* Also flush at this many queued indices, since Ctrl-C cannot interrupt a flush. */
#define MOST_INDICES ((int64_t)4 << 20)
/* The cost of a fragment state change to a software rasterizer, where one index costs 1. */
#define LOAD_OF_CHANGE 200

/* A queued operation is a header value, with the function and the argument count, followed by the arguments. */
#define PYTHON_CALL LA_DRIVER_FUNCTIONS
#define FUNCTION_OF(head) ((int)((head).i >> 8))
#define COUNT_OF(head) ((int)((head).i & 0xFF))

int la_tear_queue(la_context *ctx) {
    ctx->queue.is_torn = ctx->queue.is_due = true;
    return la_out_of_memory(ctx);
}

static void *add_keeping_reserve(la_context *ctx, la_bytes *bytes, size_t size) {
    if (!la_bytes_room(bytes, size + LA_QUEUE_RESERVE)) ctx->queue.is_due = true;
    return la_bytes_add(bytes, size);
}

static bool add_operation(la_context *ctx, int function, const la_value *values, int count) {
    if (ctx->batch.is_open) la_close_batch(ctx);
    size_t size = (size_t)(1 + count) * sizeof *values;
    /* Once a call such as a bind is lost, drop the later ones too, since they could act on the wrong object. */
    la_value *operation = ctx->queue.has_lost_call ? NULL : add_keeping_reserve(ctx, &ctx->queue.operations, size);
    ctx->queue.has_lost_call = !operation;
    if (!operation) return la_tear_queue(ctx);
    operation->i = function << 8 | count;
    for (int at = 0; at < count; at++) operation[1 + at] = values[at];
    return true;
}

void la_enqueue(la_context *ctx, int function, const la_value *values, int count) {
    add_operation(ctx, function, values, count);
    /* The functions that change fragment state have the lowest numbers. */
    if (function <= LA_glUseProgram) ctx->queue.unrasterized += LOAD_OF_CHANGE;
}

void la_pace_driver(la_context *ctx, int64_t indices) {
    int64_t most = ctx->common.settings.load_per_flush;
    ctx->queue.indices += indices;
    if (!most || (ctx->queue.unrasterized += indices) < most) return;
    ctx->queue.unrasterized = 0;
    la_enqueue(ctx, LA_glFlush, NULL, 0);
}

la_value la_queue_data(la_context *ctx, const void *data, size_t size) {
    char *place = add_keeping_reserve(ctx, &ctx->queue.data, (size + 7) / 8 * 8);
    if (!place) return (la_value){.i = la_tear_queue(ctx) - 1};
    memcpy(place, data, size);
    return (la_value){.i = place - ctx->queue.data.data};
}

void *la_queue_room(la_context *ctx, size_t size, la_value *argument) {
    la_bytes *data = &ctx->queue.data;
    argument->i = (int64_t)data->size;
    return la_bytes_room(data, size + LA_QUEUE_RESERVE) ? la_bytes_add(data, (size + 7) / 8 * 8) : NULL;
}

void la_queue_write(la_context *ctx, uint32_t buffer, size_t offset, const void *data, size_t size) {
    la_value target = LA_INT(GL_COPY_WRITE_BUFFER);
    LA_ENQUEUE(ctx, glBindBuffer, target, LA_INT(buffer));
    LA_ENQUEUE(ctx, glBufferSubData, target, LA_INT(offset), LA_INT(size), la_queue_data(ctx, data, size));
}

void la_queue_deletion(la_context *ctx, int deleter, uint32_t name) {
    if (name) la_enqueue(ctx, deleter, (const la_value[]){LA_INT(1), la_queue_data(ctx, &name, sizeof name)}, 2);
}

void la_queue_python(la_context *ctx, la_object *call, size_t bytes_held) {
    la_suspend_conditions(ctx);
    if (!add_operation(ctx, PYTHON_CALL, &(la_value){.object = call}, 1)) return;
    la_hold(call);
    ctx->queue.has_python = true;
    ctx->queue.python_bytes += bytes_held;
}

void *la_stream_add(la_context *ctx, enum la_stream stream, size_t size, size_t alignment) {
    la_bytes *bytes = &ctx->queue.streams[stream];
    /* Offsets into a stream have 32 bits. */
    bool has_room = size < INT32_MAX - bytes->size && (alignment == 1 || la_bytes_align(bytes, alignment));
    void *place = has_room ? la_bytes_add(bytes, size) : NULL;
    if (!place) la_out_of_memory(ctx);
    return place;
}

typedef struct {
    la_bytes operations, data;
    bool is_torn, is_for_others;
} work;

/* After memory has run out, skip draws, which have the highest numbers, and calls whose data could not be copied. */
static bool is_unsafe_when_torn(int function, const la_value *values, int count) {
    if (function >= LA_glDrawArrays) return true;
    for (int at = 0; at < count; at++)
        if (values[at].i == -1) return true;
    return false;
}

/* Each stream gets new storage, so that nothing is written where the GPU may still read. */
static void send_streams(la_context *ctx) {
    for (int stream = 0; stream < LA_STREAMS; stream++) {
        la_bytes *bytes = &ctx->queue.streams[stream];
        if (bytes->size) la_fill_buffer(ctx, ctx->queue.stream_names[stream], bytes->data, bytes->size, GL_STREAM_DRAW);
        la_bytes_reset(bytes);
    }
}

static void run_work(la_context *ctx, void *given) {
    const work *taken = given;
    send_streams(ctx);
    for (size_t at = 0; at < taken->operations.size;) {
        const la_value *head = (const la_value *)(taken->operations.data + at);
        int function = FUNCTION_OF(*head), count = COUNT_OF(*head);
        if (function == PYTHON_CALL) {
            la_ask(ctx, LA_ASK_RUN, head + 1);
            la_drop(head[1].object);
        } else if (!taken->is_torn || !is_unsafe_when_torn(function, head + 1, count)) {
            la_call_driver(ctx->driver[function], function, head + 1, taken->data.data);
        }
        at += (size_t)(1 + count) * sizeof *head;
    }
    if (!taken->is_for_others) return;
    /* Drivers queue work per context, so flush it for the sharing contexts. On Zink even flushed work can land after
     * another context's draw. So a loader, which has never drawn and has no frame to stall, waits for its work. */
    if (ctx->common.stats.draw_calls) LA_CALL_NOW(ctx, glFlush, NULL, LA_INT(0));
    else LA_CALL_NOW(ctx, glFinish, NULL, LA_INT(0));
}

static void give_back(la_bytes *own, la_bytes *taken) {
    if (own->data) {
        la_bytes_free(taken);
    } else {
        *own = *taken;
        la_bytes_reset(own);
    }
}

bool la_is_idle(const la_context *ctx) { return !ctx->batch.is_open && !ctx->queue.operations.size; }

void la_run_queue(la_context *ctx) {
    la_queue *queue = &ctx->queue;
    la_close_batch(ctx);
    la_suspend_conditions(ctx);
    la_sweep_cache(ctx);
    la_shared_work shared = la_sweep_shared(ctx);
    /* Detach the work from the context before running it, since a queued Python call may queue more. */
    work taken = {queue->operations, queue->data, queue->is_torn,
                  shared.settled.size || (shared.held.size && !queue->indices)};
    queue->operations = queue->data = (la_bytes){0};
    queue->python_bytes = 0;
    queue->unrasterized = queue->indices = 0;
    queue->has_python = queue->is_due = queue->is_torn = queue->has_lost_call = false;
    memset(ctx->common.queued_textures, 0, sizeof ctx->common.queued_textures);
    ctx->common.queued_framebuffer = ctx->common.queued_blocks = ctx->common.queued_capture = 0;
    ctx->common.stats.flushes += taken.operations.size > 0;
    memset(ctx->pipeline.block_offsets, 0xFF, sizeof ctx->pipeline.block_offsets);
    la_forget_draw_state(ctx);
    la_upward.run_unlocked(ctx, run_work, &taken);
    give_back(&queue->operations, &taken.operations);
    give_back(&queue->data, &taken.data);
    la_finish_shared(&shared);
    if (taken.is_torn) la_forget_driver_state(ctx);
}

void la_flush(la_context *ctx) {
    if (ctx->queue.has_python || ctx->common.settings.is_guest) la_ask(ctx, LA_ASK_FLUSH, NULL);
    else la_run_queue(ctx);
}

void la_flush_if_due(la_context *ctx) {
    const la_queue *queue = &ctx->queue;
    if (ctx->cache.superseded.count || ctx->common.cache_used > ctx->common.settings.cache_budget) la_trim_cache(ctx);
    size_t waiting = queue->operations.size + queue->data.size + queue->held.size + queue->python_bytes;
    for (int stream = 0; stream < LA_STREAMS; stream++) waiting += queue->streams[stream].size;
    size_t in_texture = LA_MAX(queue->streams[LA_ROWS].size, queue->streams[LA_PLACEMENTS].size);
    if (waiting > MOST_BYTES || queue->indices > MOST_INDICES ||
        in_texture > (size_t)ctx->common.settings.buffer_texture_bytes / 2 || queue->is_due ||
        !ctx->common.settings.deferring || la_has_work_for_others(ctx))
        la_flush(ctx);
}

void la_free_queue(la_queue *queue) {
    for (size_t at = 0; at < queue->operations.size;) {
        const la_value *head = (const la_value *)(queue->operations.data + at);
        if (FUNCTION_OF(*head) == PYTHON_CALL) la_drop(head[1].object);
        at += (size_t)(1 + COUNT_OF(*head)) * sizeof *head;
    }
    la_finish_shared(&(la_shared_work){queue->held, queue->settled});
    la_bytes_free(&queue->operations);
    la_bytes_free(&queue->data);
    for (int stream = 0; stream < LA_STREAMS; stream++) la_bytes_free(&queue->streams[stream]);
}
