#include "submit/driver_objects.h"

#include "state/arrays.h"
#include "submit/sharing.h"

/* A partial upload is charged at least COST_OF_PART bytes. Once partial uploads have cost 1 / SHARE_IN_PARTS of the
 * buffer's size, the whole buffer is sent. */
#define COST_OF_PART ((size_t)16 << 10)
#define SHARE_IN_PARTS 4

/* Several threads may race here. Each fills its own driver buffer, and the first to finish wins. */
static LA_NOINLINE void make_on_driver(la_context *ctx, la_buffer *buffer) {
    la_acquire(&ctx->group->lock);
    buffer->is_wanted = true;
    la_object *storage = la_hold(buffer->storage);
    la_unlock(&ctx->group->lock);
    uint32_t name = la_create(ctx, LA_glGenBuffers);
    la_fill_buffer(ctx, name, storage->shown, storage->shown_size, buffer->facts.usage);
    /* Flush, or on a GPU another context could draw from the buffer before its data has arrived. */
    if (la_is_shared(ctx)) LA_CALL_NOW(ctx, glFlush, NULL, LA_INT(0));
    ctx->common.stats.bytes_cached += (int64_t)storage->shown_size;
    la_drop(storage);
    la_acquire(&ctx->group->lock);
    bool is_first = !buffer->driver_name;
    if (is_first) buffer->driver_name = name;
    la_unlock(&ctx->group->lock);
    if (!is_first) la_queue_deletion(ctx, LA_glDeleteBuffers, name);
    /* A vertex array object may still draw from a deleted buffer. */
    else if (buffer->facts.deleted) la_retire_when_unused(ctx, &buffer->base);
}

uint32_t la_name_buffer(la_context *ctx, la_buffer *buffer) {
    la_hold_until_flush(ctx, &buffer->base);
    if (!buffer->driver_name) make_on_driver(ctx, buffer);
    return buffer->driver_name;
}

/* Whether a change must be sent to the driver. That includes a buffer that another thread has begun to upload. */
static bool is_on_driver(la_context *ctx, la_buffer *buffer) {
    if (buffer->driver_name) return true;
    la_acquire(&ctx->group->lock);
    bool is_wanted = buffer->is_wanted;
    la_unlock(&ctx->group->lock);
    return is_wanted && la_name_buffer(ctx, buffer);
}

static void queue_storage(la_context *ctx, la_buffer *buffer, la_value data, size_t size) {
    la_value target = LA_INT(GL_COPY_WRITE_BUFFER);
    LA_ENQUEUE(ctx, glBindBuffer, target, LA_INT(buffer->driver_name));
    LA_ENQUEUE(ctx, glBufferData, target, LA_INT(size), data, LA_INT(buffer->facts.usage));
}

static void send_bytes(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size) {
    const char *bytes = (const char *)storage->shown + offset;
    bool is_whole = size == storage->shown_size;
    ctx->common.stats.bytes_cached += (int64_t)size;
    if (size >= LA_LARGE || !la_bytes_room(&ctx->queue.data, size + LA_QUEUE_RESERVE)) {
        /* Flush the draws that read the old bytes, so that the new ones can be uploaded without a copy in the queue. */
        la_flush(ctx);
        if (la_is_idle(ctx) && buffer->driver_name) {
            is_whole ? la_fill_buffer(ctx, buffer->driver_name, bytes, size, buffer->facts.usage)
                     : la_write_buffer(ctx, buffer->driver_name, offset, bytes, size);
            return;
        }
    }
    la_hold_until_flush(ctx, &buffer->base);
    is_whole ? queue_storage(ctx, buffer, la_queue_data(ctx, bytes, size), size)
             : la_queue_write(ctx, buffer->driver_name, offset, bytes, size);
}

void la_send_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size) {
    buffer->version = la_next_serial();
    if (size == storage->shown_size) buffer->is_unsent = buffer->is_behind = false;
    /* If shared, send even to an unsent buffer, since another thread may be uploading it without these bytes. */
    if (is_on_driver(ctx, buffer) && (!buffer->is_unsent || la_is_shared(ctx)))
        send_bytes(ctx, buffer, storage, offset, size);
}

static bool is_sent_whole(const la_object *storage, size_t cost) {
    return cost >= storage->shown_size / SHARE_IN_PARTS;
}

void la_outdate_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage) {
    /* A shared buffer is sent at once, since another context cannot tell which parts are still in this one's queue. */
    if (la_is_shared(ctx) || !buffer->driver_name || buffer->serves_shaders) {
        la_send_buffer(ctx, buffer, storage, 0, storage->shown_size);
        return;
    }
    buffer->version = la_next_serial();
    buffer->is_unsent = true;
    buffer->part_cost = 0;
}

void la_orphan_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage) {
    if (buffer->serves_shaders && buffer->driver_name && !la_is_shared(ctx)) {
        /* The contents are undefined now, so the driver's copy may differ from the layer's. */
        buffer->version = la_next_serial();
        buffer->is_behind = false;
        queue_storage(ctx, buffer, (la_value){.i = -1}, storage->shown_size);
        return;
    }
    la_outdate_buffer(ctx, buffer, storage);
    if (buffer->is_unsent && !is_sent_whole(storage, COST_OF_PART))
        queue_storage(ctx, buffer, (la_value){.i = -1}, storage->shown_size);
}

void la_send_part(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size) {
    buffer->part_cost += LA_MAX(size, COST_OF_PART);
    bool is_shared = la_is_shared(ctx), is_whole = is_shared || is_sent_whole(storage, buffer->part_cost);
    send_bytes(ctx, buffer, storage, is_whole ? 0 : offset, is_whole ? storage->shown_size : size);
    /* The buffer became shared after it changed. Flush, since other contexts will assume that the driver has it. */
    if (is_shared) la_flush(ctx);
    if (is_whole) buffer->is_unsent = false;
}

void la_give_to_shaders(la_context *ctx, la_buffer *buffer) {
    buffer->serves_shaders = true;
    if (!buffer->is_unsent) return;
    la_object *storage = la_storage_of(ctx, buffer);
    la_send_buffer(ctx, buffer, storage, 0, storage->shown_size);
    la_drop(storage);
}

void la_fetch_buffer(la_context *ctx, la_buffer *buffer) {
    la_hold(buffer);
    la_flush(ctx);
    la_object *storage = la_storage_of(ctx, buffer);
    if (buffer->is_behind && buffer->driver_name && la_is_idle(ctx)) {
        la_read_buffer(ctx, buffer->driver_name, storage->shown, storage->shown_size);
        buffer->is_behind = false;
    }
    la_drop(storage);
    la_drop(buffer);
}
