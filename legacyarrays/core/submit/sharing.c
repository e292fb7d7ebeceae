#include "submit/sharing.h"

#include <string.h>

#include "submit/driver_textures.h"

static void delete_on_driver(la_context *ctx, la_object *object) {
    if (object->kind == LA_TEXTURE) {
        la_release_texture(ctx, (la_texture *)object);
    } else {
        la_buffer *buffer = (la_buffer *)object;
        la_queue_deletion(ctx, LA_glDeleteBuffers, buffer->driver_name);
        buffer->driver_name = 0;
        buffer->is_wanted = buffer->is_unsent = buffer->is_behind = false;
    }
}

bool la_retire_when_unused(la_context *ctx, la_object *object) {
    la_group *group = ctx->group;
    la_acquire(&group->lock);
    bool is_held = la_hold_in(&group->deleted, object);
    la_unlock(&group->lock);
    return is_held;
}

void la_retire(la_context *ctx, la_object *object) {
    if (!la_is_shared(ctx) || !la_retire_when_unused(ctx, object)) delete_on_driver(ctx, object);
}

static void forget_bound_textures(la_context *ctx) {
    memset(ctx->shadow.textures, LA_UNKNOWN, sizeof ctx->shadow.textures);
}

/* Each flush of a shared context forgets its texture bindings. This covers those made before another context joined. */
void la_expect_changes(la_context *ctx) {
    int64_t joins = la_atomic_get(&ctx->group->joins);
    if (joins > 1 && joins != ctx->queue.joins_seen) forget_bound_textures(ctx);
    ctx->queue.joins_seen = joins;
}

void la_note_sending(la_context *ctx, la_texture *texture, bool is_change) {
    if (!la_is_shared(ctx)) {
        texture->sender = NULL;
    } else if (la_hold_in(&ctx->queue.settled, texture)) {
        texture->is_contested |= is_change && la_atomic_get(&texture->waiting_calls) && texture->sender != ctx;
        la_atomic_add(&texture->waiting_calls, 1);
        texture->sender = ctx;
    } else {
        la_tear_queue(ctx);
    }
}

la_shared_work la_sweep_shared(la_context *ctx) {
    la_group *group = ctx->group;
    la_acquire(&group->lock);
    la_bytes deleted = group->deleted;
    group->deleted = (la_bytes){0};
    la_unlock(&group->lock);
    for (size_t at = 0; at < deleted.size; at += sizeof(la_object *)) {
        la_object *object = *(la_object **)(deleted.data + at);
        bool is_in_use = la_atomic_get(&object->holders) > 1 && la_atomic_get(&group->contexts);
        if (!is_in_use || !la_retire_when_unused(ctx, object)) delete_on_driver(ctx, object);
    }
    la_drop_all(&deleted);

    la_shared_work work = {ctx->queue.held, ctx->queue.settled};
    ctx->queue.held = ctx->queue.settled = (la_bytes){0};
    /* Once the held textures are dropped, the driver may reuse their names. */
    if (work.held.size) forget_bound_textures(ctx);
    return work;
}

void la_finish_shared(la_shared_work *work) {
    for (size_t at = 0; at < work->settled.size; at += sizeof(la_texture *)) {
        la_texture *texture = *(la_texture **)(work->settled.data + at);
        /* This queue may have overwritten newer values, so the next draw sends them all. */
        if (texture->is_contested) la_forget_sent(texture);
        texture->sender = NULL;
        la_atomic_add(&texture->waiting_calls, -1);
        if (!la_atomic_get(&texture->waiting_calls)) texture->is_contested = false;
    }
    la_drop_all(&work->settled);
    la_drop_all(&work->held);
}
