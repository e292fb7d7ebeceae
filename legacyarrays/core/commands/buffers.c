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
    switch (target) {
    case GL_ARRAY_BUFFER: return &ctx->buffers[LA_ARRAY_BUFFER];
    case GL_ELEMENT_ARRAY_BUFFER: return &ctx->arrays->element_buffer;
    case GL_PIXEL_PACK_BUFFER: return &ctx->buffers[LA_PACK_BUFFER];
    case GL_PIXEL_UNPACK_BUFFER: return &ctx->buffers[LA_UNPACK_BUFFER];
    case GL_COPY_READ_BUFFER: return &ctx->buffers[LA_COPY_READ_BUFFER];
    case GL_COPY_WRITE_BUFFER: return &ctx->buffers[LA_COPY_WRITE_BUFFER];
    case GL_TEXTURE_BUFFER: return &ctx->buffers[LA_TEXTURE_BUFFER];
    case GL_UNIFORM_BUFFER: return &ctx->buffers[LA_UNIFORM_BUFFER];
    case GL_TRANSFORM_FEEDBACK_BUFFER: return &ctx->buffers[LA_CAPTURE_BUFFER];
    default: return la_invalid_enum(ctx, "buffer target", (double)target), NULL;
    }
}

la_buffer *la_named_buffer(la_context *ctx, uint32_t name) {
    la_buffer *buffer = name ? la_find_name(ctx, LA_NAMES_BUFFERS, name) : NULL;
    if (buffer || !name) return buffer;
    if (!(buffer = la_new_buffer(name))) return la_out_of_memory(ctx), NULL;
    return la_enter_name(ctx, LA_NAMES_BUFFERS, name, buffer) ? buffer : (la_drop(buffer), NULL);
}

LA_HANDLER(bind_buffer) {
    uint32_t name = (uint32_t)args[1].i;
    la_buffer **binding = la_buffer_binding(ctx, args[0].i);
    if (!binding || (*binding && (*binding)->facts.name == name && !(*binding)->facts.deleted)) return 0;
    la_buffer *buffer = la_named_buffer(ctx, name), *old = *binding;
    if (name && !buffer) return 0;
    *binding = buffer;
    la_drop(old);
    return 0;
}

/* Returns a new reference to storage that holds `data`. The buffer's storage is reused if the size is the same, since
 * many programs refill a buffer in every frame. */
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
    buffer->facts.access = GL_READ_WRITE;
    la_end_mapping(buffer);
    is_orphaned ? la_orphan_buffer(ctx, buffer, storage) : la_send_buffer(ctx, buffer, storage, 0, (size_t)size);
    la_drop(storage);
    la_flush_if_due(ctx);
    return true;
}

bool la_check_part(la_context *ctx, int64_t offset, int64_t size, int64_t whole) {
    if (!la_check_not_negative(ctx, "offset", offset) || !la_check_not_negative(ctx, "size", size)) return false;
    uint64_t end = (uint64_t)offset + (uint64_t)size;
    return end <= (uint64_t)whole ||
           la_fail(ctx, GL_INVALID_VALUE, "bytes %lld to %llu lie outside the buffer, which has %lld",
                   (long long)offset, (unsigned long long)end, (long long)whole);
}

void la_update_buffer(la_context *ctx, la_buffer *buffer, int64_t offset, int64_t size, const la_memory *data) {
    la_object *storage = la_storage_of(ctx, buffer);
    bool lies_within = la_check_part(ctx, offset, size, (int64_t)storage->shown_size);
    if (lies_within && buffer->facts.mapped) {
        la_fail(ctx, GL_INVALID_OPERATION, "the buffer is mapped");
    } else if (lies_within && size && la_check_memory(ctx, data, (uint64_t)size, "the data")) {
        memmove((char *)storage->shown + offset, data->data, (size_t)size);
        la_send_buffer(ctx, buffer, storage, (size_t)offset, (size_t)size);
    }
    la_drop(storage);
    la_flush_if_due(ctx);
}

la_buffer *la_bound_buffer(la_context *ctx, int64_t target) {
    la_buffer **binding = la_buffer_binding(ctx, target);
    if (binding && !*binding) la_fail(ctx, GL_INVALID_OPERATION, "no buffer is bound to " LA_TOKEN, (double)target);
    return binding ? *binding : NULL;
}

LA_HANDLER(buffer_data) {
    la_buffer *buffer = la_bound_buffer(ctx, args[0].i);
    if (buffer &&
        LA_CHECK_ENUM(ctx, "buffer usage", args[3].i, GL_STREAM_DRAW, GL_STATIC_DRAW, GL_DYNAMIC_DRAW, GL_STREAM_READ,
                      GL_STATIC_READ, GL_DYNAMIC_READ, GL_STREAM_COPY, GL_STATIC_COPY, GL_DYNAMIC_COPY))
        la_store_buffer(ctx, buffer, args[1].i, args[2].memory, (int)args[3].i);
    return 0;
}

LA_HANDLER(buffer_sub_data) {
    la_buffer *buffer = la_bound_buffer(ctx, args[0].i);
    if (buffer) la_update_buffer(ctx, buffer, args[1].i, args[2].i, args[3].memory);
    return 0;
}

LA_HANDLER(copy_buffer_sub_data) {
    int64_t from = args[2].i, to = args[3].i, size = args[4].i;
    la_buffer *source = la_bound_buffer(ctx, args[0].i), *target = source ? la_bound_buffer(ctx, args[1].i) : NULL;
    if (!target) return 0;
    if (source->facts.mapped || target->facts.mapped) return la_fail(ctx, GL_INVALID_OPERATION, "the buffer is mapped");
    if (!la_check_part(ctx, from, size, source->facts.size) || !la_check_part(ctx, to, size, target->facts.size))
        return 0;
    if (source == target && from < to + size && to < from + size)
        return la_fail(ctx, GL_INVALID_VALUE, "the %lld bytes at %lld overlap those at %lld", (long long)size,
                       (long long)from, (long long)to);
    if (source->is_behind) la_fetch_buffer(ctx, source);
    la_object *storage = la_storage_of(ctx, source);
    la_memory data = la_memory_in(storage, (uintptr_t)from);
    la_update_buffer(ctx, target, to, size, &data);
    la_drop(storage);
    return 0;
}

void la_buffer_was_written(la_context *ctx, la_buffer *buffer) {
    la_object *storage = la_storage_of(ctx, buffer);
    la_outdate_buffer(ctx, buffer, storage);
    la_drop(storage);
    la_flush_if_due(ctx);
}
