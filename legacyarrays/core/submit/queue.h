/* Work that waits for the next flush: calls on the driver and on Python, in order, and the bytes that they will read.
 */
#pragma once
#include "submit/driver.h"

/* Data of this size goes straight to a buffer of its own, since copying it into a stream would cost more. */
#define LA_LARGE ((size_t)256 << 10)

/* Spare capacity for queued calls and their data, so that a command can still finish when memory runs out. */
#define LA_QUEUE_RESERVE ((size_t)64 << 10)

/* Queues a driver call, after closing the open batch. */
void la_enqueue(la_context *ctx, int function, const la_value *values, int count);
#define LA_ENQUEUE(ctx, function, ...)                                                                                 \
    la_enqueue(ctx, LA_##function, (const la_value[]){__VA_ARGS__}, LA_COUNT(((const la_value[]){__VA_ARGS__})))

/* Call after queueing a draw. Queues a glFlush once enough work has built up. A software rasterizer keeps each triangle
 * and state until it is flushed, and is faster if they still fit in the CPU's cache. */
void la_pace_driver(la_context *ctx, int64_t indices);

/* Copies data for a queued call, and returns the argument that stands for it. */
la_value la_queue_data(la_context *ctx, const void *data, size_t size);
/* As la_queue_data, but the caller writes the data. Returns null, with no error, if out of memory. */
void *la_queue_room(la_context *ctx, size_t size, la_value *argument);
/* Changes a part of a buffer, after the draws that are queued. */
void la_queue_write(la_context *ctx, uint32_t buffer, size_t offset, const void *data, size_t size);
/* `deleter` is the number of a function like glDeleteBuffers. */
void la_queue_deletion(la_context *ctx, int deleter, uint32_t name);
void la_queue_python(la_context *ctx, la_object *call, size_t bytes_held);

/* Room in a stream, at a multiple of `alignment`. Null, with an error, if memory is short. */
void *la_stream_add(la_context *ctx, enum la_stream stream, size_t size, size_t alignment);
static inline size_t la_stream_offset(const la_context *ctx, enum la_stream stream, const void *place) {
    return (size_t)((const char *)place - ctx->queue.streams[stream].data);
}
/* Records that memory has run out. The queued draws are then skipped, since they may lack state or data. */
int la_tear_queue(la_context *ctx);

bool la_is_idle(const la_context *ctx);
/* Runs everything in the queue. */
void la_flush(la_context *ctx);
/* Call at the end of a command that has queued work. */
void la_flush_if_due(la_context *ctx);
/* The core's part of a flush. Python wraps it when the queue holds Python calls, or when the context is a guest in
 * another library's. */
void la_run_queue(la_context *ctx);
void la_free_queue(la_queue *queue);
