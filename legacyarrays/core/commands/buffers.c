/* Binding and filling buffer objects. */
#include "commands/commands.h"
#include "state/arrays.h"
#include "state/names.h"
#include "submit/driver_objects.h"

static void destroy_buffer(la_object *object) { la_drop(((la_buffer *)object)->storage); }

la_buffer *la_new_buffer(uint32_t name) {
    la_buffer *buffer = la_new(LA_BUFFER, sizeof *buffer, destroy_buffer);
    if (!buffer) return NULL;
    LA_SHOW(buffer, facts);
    buffer->facts = (la_buffer_facts){.name = name, .usage = GL_STATIC_DRAW, .access = GL_READ_WRITE};
    buffer->storage = la_new_storage(NULL, 0);
    if (buffer->storage) return buffer;
    la_drop(buffer);
    return NULL;
}

la_buffer **la_buffer_binding(la_context *ctx, int64_t target) {
    if (target == GL_ARRAY_BUFFER) return &ctx->buffers[LA_ARRAY_BUFFER];
    if (target == GL_ELEMENT_ARRAY_BUFFER) return &ctx->arrays->element_buffer;
    if (ctx->common.settings.programmable && LA_IS_ONE_OF(target, GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER))
        return &ctx->buffers[target == GL_PIXEL_PACK_BUFFER ? LA_PACK_BUFFER : LA_UNPACK_BUFFER];
    la_invalid_enum(ctx, "buffer target", (double)target);
    return NULL;
}

LA_HANDLER(bind_buffer) {
    uint32_t name = (uint32_t)args[1].i;
    la_buffer **binding = la_buffer_binding(ctx, args[0].i);
    if (!binding || (*binding && (*binding)->facts.name == name && !(*binding)->facts.deleted)) return 0;
    la_buffer *buffer = name ? la_find_name(ctx, LA_NAMES_BUFFERS, name) : NULL;
    if (name && !buffer) {
        if (!(buffer = la_new_buffer(name))) return la_out_of_memory(ctx);
        if (!la_enter_name(ctx, LA_NAMES_BUFFERS, name, buffer)) return la_drop(buffer), 0;
    }
    la_buffer *old = *binding;
    *binding = buffer;
    la_drop(old);
    return 0;
}

/* The buffer's own storage if it has that size, since programs fill a buffer anew in every frame. Held. */
static la_object *filled_storage(la_context *ctx, la_buffer *buffer, size_t size, const char *data) {
    la_object *storage = la_storage_of(ctx, buffer);
    if (storage->shown_size == size) {
        data ? memmove(storage->shown, data, size) : memset(storage->shown, 0, size);
        return storage;
    }
    la_drop(storage);
    if (!(storage = la_new_storage(data, size))) return NULL;
    la_acquire(&ctx->group->lock);
    la_object *old = buffer->storage;
    buffer->storage = la_hold(storage);
    buffer->facts.size = (int64_t)size;
    la_unlock(&ctx->group->lock);
    la_drop(old);
    return storage;
}

bool la_store_buffer(la_context *ctx, la_buffer *buffer, int64_t size, const la_memory *data, int usage) {
    if (!la_check_not_negative(ctx, "size", size)) return false;
    if (size > LA_MAX_OBJECT_BYTES)
        return la_fail(ctx, GL_OUT_OF_MEMORY, "the buffer would take %lld bytes, and the limit is %d", (long long)size,
                       LA_MAX_OBJECT_BYTES);
    if (!la_is_null(data) && !la_check_memory(ctx, data, (uint64_t)size, "the data")) return false;
    bool is_orphaned = size == buffer->facts.size && la_is_null(data);
    la_object *storage = filled_storage(ctx, buffer, (size_t)size, size ? data->data : NULL);
    if (!storage) return la_out_of_memory(ctx);
    buffer->facts.usage = usage;
    buffer->facts.mapped = false;
    buffer->facts.access = GL_READ_WRITE;
    is_orphaned ? la_orphan_buffer(ctx, buffer, storage) : la_send_buffer(ctx, buffer, storage, 0, (size_t)size);
    la_drop(storage);
    la_flush_if_due(ctx);
    return true;
}

void la_update_buffer(la_context *ctx, la_buffer *buffer, int64_t offset, int64_t size, const la_memory *data) {
    if (!la_check_not_negative(ctx, "offset", offset) || !la_check_not_negative(ctx, "size", size)) return;
    la_object *storage = la_storage_of(ctx, buffer);
    uint64_t end = (uint64_t)offset + (uint64_t)size;
    if (end > storage->shown_size) {
        la_fail(ctx, GL_INVALID_VALUE, "bytes %lld to %llu lie outside the buffer, which has %zu", (long long)offset,
                (unsigned long long)end, storage->shown_size);
    } else if (buffer->facts.mapped) {
        la_fail(ctx, GL_INVALID_OPERATION, "the buffer is mapped");
    } else if (size && la_check_memory(ctx, data, (uint64_t)size, "the data")) {
        memmove((char *)storage->shown + offset, data->data, (size_t)size);
        la_send_buffer(ctx, buffer, storage, (size_t)offset, (size_t)size);
    }
    la_drop(storage);
    la_flush_if_due(ctx);
}

/* Null after an error. */
static la_buffer *bound_to(la_context *ctx, int64_t target) {
    la_buffer **binding = la_buffer_binding(ctx, target);
    if (binding && !*binding) la_fail(ctx, GL_INVALID_OPERATION, "no buffer is bound to " LA_TOKEN, (double)target);
    return binding ? *binding : NULL;
}

LA_HANDLER(buffer_data) {
    la_buffer *buffer = bound_to(ctx, args[0].i);
    if (buffer &&
        LA_CHECK_ENUM(ctx, "buffer usage", args[3].i, GL_STREAM_DRAW, GL_STATIC_DRAW, GL_DYNAMIC_DRAW, GL_STREAM_READ,
                      GL_STATIC_READ, GL_DYNAMIC_READ, GL_STREAM_COPY, GL_STATIC_COPY, GL_DYNAMIC_COPY))
        la_store_buffer(ctx, buffer, args[1].i, args[2].memory, (int)args[3].i);
    return 0;
}

LA_HANDLER(buffer_sub_data) {
    la_buffer *buffer = bound_to(ctx, args[0].i);
    if (buffer) la_update_buffer(ctx, buffer, args[1].i, args[2].i, args[3].memory);
    return 0;
}

/* What is mapped is the layer's copy, so mapping never waits for the GPU. */
LA_HANDLER(map_buffer) {
    if (!LA_CHECK_ENUM(ctx, "access", args[1].i, GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE)) return 0;
    la_buffer *buffer = bound_to(ctx, args[0].i);
    if (!buffer) return 0;
    if (buffer->facts.mapped) return la_fail(ctx, GL_INVALID_OPERATION, "the buffer is mapped");
    buffer->facts.mapped = true;
    buffer->facts.access = (int32_t)args[1].i;
    la_object *storage = la_storage_of(ctx, buffer);
    intptr_t address = (intptr_t)storage->shown;
    la_drop(storage);
    return address;
}

void la_buffer_was_written(la_context *ctx, la_buffer *buffer) {
    la_object *storage = la_storage_of(ctx, buffer);
    la_outdate_buffer(ctx, buffer, storage);
    la_drop(storage);
    la_flush_if_due(ctx);
}

LA_HANDLER(unmap_buffer) {
    la_buffer *buffer = bound_to(ctx, args[0].i);
    if (!buffer) return false;
    if (!buffer->facts.mapped) return la_fail(ctx, GL_INVALID_OPERATION, "the buffer is not mapped");
    buffer->facts.mapped = false;
    if (buffer->facts.access != GL_READ_ONLY) la_buffer_was_written(ctx, buffer);
    return true;
}
