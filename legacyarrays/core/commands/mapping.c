/* Mapping buffer objects. The program gets the layer's CPU copy, so mapping waits for the GPU only after transform
 * feedback has written the buffer. */
#include "commands/commands.h"
#include "state/arrays.h"
#include "submit/driver_objects.h"

#define READ_AND_WRITE (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT)
#define FORGETS (GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT)

static int64_t map(la_context *ctx, la_buffer *buffer, int64_t offset, int64_t length, int32_t flags) {
    static const int accesses[] = {
        [GL_MAP_READ_BIT] = GL_READ_ONLY, [GL_MAP_WRITE_BIT] = GL_WRITE_ONLY, [READ_AND_WRITE] = GL_READ_WRITE};
    if (buffer->facts.mapped) return la_fail(ctx, GL_INVALID_OPERATION, "the buffer is mapped");
    if (flags & GL_MAP_INVALIDATE_BUFFER_BIT) buffer->is_behind = false;
    if (buffer->is_behind) la_fetch_buffer(ctx, buffer);
    buffer->facts.mapped = true;
    buffer->facts.access = accesses[flags & READ_AND_WRITE];
    buffer->facts.access_flags = flags;
    buffer->facts.map_offset = offset;
    buffer->facts.map_length = length;
    la_object *storage = la_storage_of(ctx, buffer);
    intptr_t address = (intptr_t)la_memory_in(storage, (uintptr_t)offset).data;
    la_drop(storage);
    return address;
}

LA_HANDLER(map_buffer) {
    if (!LA_CHECK_ENUM(ctx, "access", args[1].i, GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE)) return 0;
    la_buffer *buffer = la_bound_buffer(ctx, args[0].i);
    int32_t flags =
        (args[1].i != GL_WRITE_ONLY ? GL_MAP_READ_BIT : 0) | (args[1].i != GL_READ_ONLY ? GL_MAP_WRITE_BIT : 0);
    return buffer ? map(ctx, buffer, 0, buffer->facts.size, flags) : 0;
}

static const char *fault_of(int64_t flags, int64_t length) {
    if (!length) return "length is 0";
    if (!(flags & READ_AND_WRITE)) return "access asks neither to read nor to write";
    if (flags & GL_MAP_READ_BIT && flags & FORGETS)
        return "a range that is read cannot be invalidated or unsynchronized";
    return flags & GL_MAP_FLUSH_EXPLICIT_BIT && !(flags & GL_MAP_WRITE_BIT)
               ? "only a range that is written can be flushed"
               : NULL;
}

LA_HANDLER(map_buffer_range) {
    int64_t flags = args[3].i;
    la_buffer *buffer = la_bound_buffer(ctx, args[0].i);
    if (!buffer || !la_check_part(ctx, args[1].i, args[2].i, buffer->facts.size)) return 0;
    if (flags & ~(READ_AND_WRITE | FORGETS | GL_MAP_FLUSH_EXPLICIT_BIT))
        return la_fail(ctx, GL_INVALID_VALUE, "access is 0x%X, which has bits with no meaning", (unsigned)flags);
    const char *fault = fault_of(flags, args[2].i);
    return fault ? la_fail(ctx, GL_INVALID_OPERATION, "%s", fault)
                 : map(ctx, buffer, args[1].i, args[2].i, (int32_t)flags);
}

static void send_written(la_context *ctx, la_buffer *buffer, int64_t offset, int64_t length) {
    if (length == buffer->facts.size) {
        la_buffer_was_written(ctx, buffer);
        return;
    }
    la_object *storage = la_storage_of(ctx, buffer);
    /* A sharing context may have shrunk the buffer since it was mapped. */
    if (length && (uint64_t)(offset + length) <= storage->shown_size)
        la_send_buffer(ctx, buffer, storage, (size_t)offset, (size_t)length);
    la_drop(storage);
    la_flush_if_due(ctx);
}

LA_HANDLER(flush_mapped_buffer_range) {
    la_buffer *buffer = la_bound_buffer(ctx, args[0].i);
    if (!buffer || !la_check_not_negative(ctx, "offset", args[1].i) || !la_check_not_negative(ctx, "length", args[2].i))
        return 0;
    if (!(buffer->facts.access_flags & GL_MAP_FLUSH_EXPLICIT_BIT))
        return la_fail(ctx, GL_INVALID_OPERATION, "the buffer is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT");
    if (la_check_part(ctx, args[1].i, args[2].i, buffer->facts.map_length))
        send_written(ctx, buffer, buffer->facts.map_offset + args[1].i, args[2].i);
    return 0;
}

LA_HANDLER(unmap_buffer) {
    la_buffer *buffer = la_bound_buffer(ctx, args[0].i);
    if (!buffer) return false;
    la_buffer_facts was = buffer->facts;
    if (!was.mapped) return la_fail(ctx, GL_INVALID_OPERATION, "the buffer is not mapped");
    la_end_mapping(buffer);
    if ((was.access_flags & (GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT)) == GL_MAP_WRITE_BIT)
        send_written(ctx, buffer, was.map_offset, was.map_length);
    return true;
}
