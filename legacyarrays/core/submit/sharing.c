#include "submit/sharing.h"

#include <string.h>

#include "submit/driver_objects.h"

static void delete_on_driver(la_context *ctx, la_object *object) {
    if (object->kind == LA_TEXTURE) {
        la_release_texture(ctx, (la_texture *)object);
    } else {
        la_buffer *buffer = (la_buffer *)object;
        la_queue_deletion(ctx, LA_glDeleteBuffers, buffer->driver_name);
        buffer->driver_name = 0;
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

la_bytes la_sweep_shared(la_context *ctx) {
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

    la_bytes held = ctx->queue.held;
    ctx->queue.held = (la_bytes){0};
    /* Once they are dropped, the driver may give their names to other textures. */
    if (held.size) memset(ctx->shadow.textures, LA_UNKNOWN, sizeof ctx->shadow.textures);
    return held;
}
