/* The calls that describe and enable vertex arrays. They are client state, so no display list holds them. */
#include "commands/commands.h"
#include "state/arrays.h"
#include "state/names.h"

void la_enable_array(la_context *ctx, int slot, bool on) {
    if ((ctx->arrays->enabled >> slot & 1) == on) return;
    ctx->arrays->enabled ^= LA_BIT(slot);
    ctx->plan.is_valid = false;
}

static void store(la_context *ctx, int slot, la_pointer *pointer) {
    pointer->serial = ++ctx->pointer_serial;
    ctx->plan.is_valid = false;
    la_copy_pointer(&ctx->arrays->pointers[slot], pointer);
}

/* Sets the pointer's memory and buffer. With a buffer bound to GL_ARRAY_BUFFER, an address is an offset into it. */
static bool locate(la_context *ctx, int slot, la_pointer *pointer, const la_memory *memory) {
    pointer->memory = *memory;
    pointer->buffer = la_has_length(memory) || slot == LA_SLOT_ELEMENT ? NULL : ctx->buffers[LA_ARRAY_BUFFER];
    if (pointer->buffer || ctx->common.settings.client_arrays || la_is_null(memory)) return true;
    return la_fail(ctx, GL_INVALID_OPERATION, "the %s array lies in client memory, and client arrays are off",
                   la_array_names[slot]);
}

static bool takes_type(const la_array_kind *kind, int64_t type) {
    char letter = la_array_letter(type);
    return la_is_packed(letter) ? kind->takes_packed : letter && kind->types >> (type - GL_BYTE) & 1;
}

static int invalid_type(la_context *ctx, int code, const la_array_kind *kind, int64_t type) {
    return la_fail(ctx, code, LA_TOKEN " is not a valid type for the %s array", (double)type,
                   la_array_names[kind->slot]);
}

static bool check_size(la_context *ctx, const la_array_kind *kind, int64_t size) {
    return (la_is_between(size, 1, 4) && kind->sizes >> size & 1) ||
           la_fail(ctx, GL_INVALID_VALUE, "size is %lld, and the %s array takes %s", (long long)size,
                   la_array_names[kind->slot], kind->sizes_in_words);
}

static int largest_size(const la_array_kind *kind) { return kind->sizes >> 4 ? 4 : 3; }

/* Validates the size against a packed type or GL_BGRA, and turns GL_BGRA into 4. The type must already be valid. */
static bool check_order(la_context *ctx, la_pointer *pointer, int usual_size) {
    bool is_packed = la_is_packed(la_array_letter(pointer->type));
    if (pointer->size != GL_BGRA)
        return !is_packed || pointer->size == usual_size ||
               la_fail(ctx, GL_INVALID_OPERATION, "size is %d, and a packed type needs %d", (int)pointer->size,
                       usual_size);
    if ((!is_packed && pointer->type != GL_UNSIGNED_BYTE) || !pointer->normalized)
        return la_fail(ctx, GL_INVALID_OPERATION,
                       "a size of GL_BGRA needs unsigned bytes or a packed type, normalized");
    pointer->size = 4;
    return pointer->is_bgra = true;
}

/* Shared by the gl*Pointer calls. `args` is (size, type, stride, count, pointer), less those that the call lacks. */
static int specify(la_context *ctx, const la_entry *entry, const la_value *args, int64_t stride, int64_t count) {
    const la_array_kind *kind = la_array_kind_of(entry->constant ? entry->constant : GL_ELEMENT_ARRAY_ATI);
    int64_t size = entry->type_at > 0 ? args[0].i : la_lowest_bit(kind->sizes);
    int64_t type = entry->type_at < 0 ? GL_UNSIGNED_BYTE : args[entry->type_at].i;
    if (!la_check_not_negative(ctx, "stride", stride) || !la_check_not_negative(ctx, "count", count)) return 0;
    /* glIndexPointerEXT predates OpenGL 1.1, which added unsigned byte indices. */
    bool is_too_new = entry == &la_entries[LA_CALL_glIndexPointerEXT] && type == GL_UNSIGNED_BYTE;
    if (!takes_type(kind, type) || is_too_new) return invalid_type(ctx, GL_INVALID_ENUM, kind, type);
    la_pointer pointer = {.size = (int32_t)size,
                          .type = (int32_t)type,
                          .stride = (int32_t)stride,
                          .static_count = (int32_t)count,
                          .normalized = kind->normalized};
    int slot = la_slot_of(ctx, kind);
    bool is_bgra = size == GL_BGRA && (slot == LA_SLOT_COLOR || slot == LA_SLOT_SECONDARY_COLOR);
    if ((is_bgra || check_size(ctx, kind, size)) && check_order(ctx, &pointer, largest_size(kind)) &&
        locate(ctx, slot, &pointer, args[entry->count - 1].memory))
        store(ctx, slot, &pointer);
    return 0;
}

LA_HANDLER(pointer) { return specify(ctx, entry, args, args[entry->count - 2].i, 0); }
LA_HANDLER(counted_pointer) { return specify(ctx, entry, args, args[entry->count - 3].i, args[entry->count - 2].i); }
LA_HANDLER(element_pointer) { return specify(ctx, entry, args, 0, 0); }

static bool check_index(la_context *ctx, int64_t index) {
    return la_check_range(ctx, "index", index, 0, LA_MAX_GENERIC_ATTRIBUTES - 1);
}

/* entry->constant is 1 for glVertexAttribIPointer, which has no `normalized` argument. */
LA_HANDLER(vertex_attrib_pointer) {
    bool is_integer = entry->constant, is_bgra = !is_integer && args[1].i == GL_BGRA;
    int64_t type = args[2].i, stride = args[entry->count - 2].i;
    if (!check_index(ctx, args[0].i) || (!is_bgra && !la_check_range(ctx, "size", args[1].i, 1, 4)) ||
        !la_check_not_negative(ctx, "stride", stride))
        return 0;
    if (is_integer ? !la_is_between(type, GL_BYTE, GL_UNSIGNED_INT) : !la_array_letter(type))
        return la_invalid_enum(ctx, "type for a generic attribute", (double)type);
    la_pointer pointer = {.size = (int32_t)args[1].i,
                          .type = (int32_t)type,
                          .normalized = !is_integer && args[3].i,
                          .stride = (int32_t)stride,
                          .is_integer = is_integer};
    int slot = LA_SLOT_GENERIC + (int)args[0].i;
    if (check_order(ctx, &pointer, 4) && locate(ctx, slot, &pointer, args[entry->count - 1].memory))
        store(ctx, slot, &pointer);
    return 0;
}

LA_HANDLER(vertex_attrib_divisor) {
    if (!check_index(ctx, args[0].i) || ctx->arrays->divisors[args[0].i] == args[1].i) return 0;
    la_arrays *arrays = ctx->arrays;
    uint64_t bit = LA_BIT(LA_SLOT_GENERIC + args[0].i);
    arrays->divisors[args[0].i] = (uint32_t)args[1].i;
    arrays->instanced = args[1].i ? arrays->instanced | bit : arrays->instanced & ~bit;
    ctx->plan.is_valid = false;
    return 0;
}

LA_HANDLER(primitive_restart_index) {
    ctx->state.primitive_restart_index = (uint32_t)args[0].i;
    return 0;
}

LA_HANDLER(enable_generic_array) {
    if (check_index(ctx, args[0].i)) la_enable_array(ctx, LA_SLOT_GENERIC + (int)args[0].i, entry->constant);
    return 0;
}

LA_HANDLER(enable_array) {
    const la_array_kind *kind = la_array_kind_of(args[0].i);
    if (args[0].i == GL_PRIMITIVE_RESTART_NV) return ctx->state.primitive_restart = entry->constant, 0;
    if (!kind) return la_invalid_enum(ctx, "array", (double)args[0].i);
    la_enable_array(ctx, la_slot_of(ctx, kind), entry->constant);
    return 0;
}

LA_HANDLER(client_active_texture) {
    if (la_check_enum_range(ctx, "texture unit", args[0].i, GL_TEXTURE0, GL_TEXTURE0 + LA_MAX_TEXTURE_UNITS - 1))
        ctx->client_unit = (int)(args[0].i - GL_TEXTURE0);
    return 0;
}

/* Advances `memory` by `offset` bytes, and shortens its length if that is known. */
static la_memory beyond(la_memory memory, size_t offset) {
    if (la_has_length(&memory)) memory.size -= offset = LA_MIN(offset, memory.size);
    memory.data = (char *)((uintptr_t)memory.data + offset);
    return memory;
}

LA_HANDLER(interleaved_arrays) {
    static const int arrays[] = {GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY, GL_NORMAL_ARRAY, GL_VERTEX_ARRAY};
    /* The component count of each array above, for each format from GL_V2F on. */
    static const int8_t formats[][4] = {
        {0, 0, 0, 2}, {0, 0, 0, 3}, {0, 4, 0, 2}, {0, 4, 0, 3}, {0, 3, 0, 3}, {0, 0, 3, 3}, {0, 4, 3, 3},
        {2, 0, 0, 3}, {4, 0, 0, 4}, {2, 4, 0, 3}, {2, 3, 0, 3}, {2, 0, 3, 3}, {2, 4, 3, 3}, {4, 4, 3, 4},
    };
    la_pointer whole = {0};
    if (!la_check_not_negative(ctx, "stride", args[1].i) ||
        !la_check_enum_range(ctx, "interleaved format", args[0].i, GL_V2F, GL_T4F_C4F_N3F_V4F) ||
        !locate(ctx, LA_SLOT_POSITION, &whole, args[2].memory))
        return 0;
    const int8_t *sizes = formats[args[0].i - GL_V2F];
    bool has_byte_colors = LA_IS_ONE_OF(args[0].i, GL_C4UB_V2F, GL_C4UB_V3F, GL_T2F_C4UB_V3F);
    int32_t offsets[LA_COUNT(arrays) + 1] = {0};
    for (int at = 0; at < LA_COUNT(arrays); at++)
        offsets[at + 1] = offsets[at] + sizes[at] * (at == 1 && has_byte_colors ? 1 : 4);
    for (const la_array_kind *kind = la_array_kinds; kind < la_array_kinds + la_array_kind_count; kind++)
        if (kind->slot != LA_SLOT_ELEMENT) la_enable_array(ctx, la_slot_of(ctx, kind), false);
    for (int at = 0; at < LA_COUNT(arrays); at++) {
        if (!sizes[at]) continue;
        const la_array_kind *kind = la_array_kind_of(arrays[at]);
        la_pointer part = {beyond(whole.memory, (size_t)offsets[at]),
                           whole.buffer,
                           sizes[at],
                           at == 1 && has_byte_colors ? GL_UNSIGNED_BYTE : GL_FLOAT,
                           args[1].i ? (int32_t)args[1].i : offsets[LA_COUNT(arrays)],
                           .normalized = kind->normalized};
        store(ctx, la_slot_of(ctx, kind), &part);
        la_enable_array(ctx, la_slot_of(ctx, kind), true);
    }
    return 0;
}

static int lock(la_context *ctx, uint64_t slots, int32_t first, int32_t count) {
    la_arrays *arrays = ctx->arrays;
    arrays->lock_first = first;
    arrays->lock_count = count;
    ctx->plan.is_valid = false;
    LA_EACH_BIT (slot, slots) {
        arrays->pointers[slot].lock_first = first;
        arrays->pointers[slot].lock_count = count;
        arrays->pointers[slot].serial = ++ctx->pointer_serial;
    }
    return 0;
}

LA_HANDLER(lock_arrays) {
    if (args[0].i < 0 || args[1].i <= 0)
        return la_fail(ctx, GL_INVALID_VALUE, "first is %lld and count is %lld; neither may be negative, nor count 0",
                       (long long)args[0].i, (long long)args[1].i);
    if (ctx->arrays->lock_count) return la_fail(ctx, GL_INVALID_OPERATION, "the arrays are locked already");
    return lock(ctx, ctx->arrays->enabled, (int32_t)args[0].i, (int32_t)args[1].i);
}

LA_HANDLER(unlock_arrays) {
    if (!ctx->arrays->lock_count) return la_fail(ctx, GL_INVALID_OPERATION, "the arrays are not locked");
    uint64_t locked = 0;
    for (int slot = 0; slot < LA_SLOT_ARRAYS; slot++)
        locked |= (uint64_t)(ctx->arrays->pointers[slot].lock_count != 0) << slot;
    return lock(ctx, locked, 0, 0);
}

static int point_into(la_context *ctx, const la_array_kind *kind, la_buffer *buffer, const la_value *args) {
    int64_t size = args[1].i, type = args[2].i, stride = args[3].i, offset = args[5].i;
    bool is_element = kind->slot == LA_SLOT_ELEMENT;
    if (!check_size(ctx, kind, size) || !la_check_not_negative(ctx, "stride", stride)) return 0;
    if (is_element && stride)
        return la_fail(ctx, GL_INVALID_VALUE, "stride is %lld, and the element array's must be 0", (long long)stride);
    if (!takes_type(kind, type)) return invalid_type(ctx, is_element ? GL_INVALID_ENUM : GL_INVALID_VALUE, kind, type);
    if (offset > buffer->facts.size)
        return la_fail(ctx, GL_INVALID_VALUE, "offset is %lld, and the buffer has %lld bytes", (long long)offset,
                       (long long)buffer->facts.size);
    la_pointer pointer = {
        LA_ADDRESS((uintptr_t)offset),  buffer,           (int32_t)size, (int32_t)type, (int32_t)stride,
        .normalized = kind->normalized, .is_object = true};
    if (check_order(ctx, &pointer, largest_size(kind))) store(ctx, la_slot_of(ctx, kind), &pointer);
    return 0;
}

LA_HANDLER(array_object) {
    const la_array_kind *kind = la_array_kind_of(args[0].i);
    if (!kind) return la_invalid_enum(ctx, "array", (double)args[0].i);
    la_buffer *buffer = la_find_name(ctx, LA_NAMES_OBJECT_BUFFERS, args[4].i);
    if (!buffer)
        return la_fail(ctx, GL_INVALID_VALUE, "%lld is not the name of an object buffer", (long long)args[4].i);
    point_into(ctx, kind, buffer, args);
    la_drop(buffer);
    return 0;
}

LA_HANDLER(bind_vertex_array) {
    uint32_t name = (uint32_t)args[0].i;
    la_arrays *arrays = name ? la_find_name(ctx, LA_NAMES_VERTEX_ARRAYS, name) : la_hold(ctx->default_arrays);
    if (!arrays) {
        if (!la_has_name(ctx, LA_NAMES_VERTEX_ARRAYS, name))
            return la_fail(ctx, GL_INVALID_OPERATION, "%lu is not a name that glGenVertexArrays gave",
                           (unsigned long)name);
        if (!(arrays = la_new_arrays(name))) return la_out_of_memory(ctx);
        /* The name is in the table already, so this cannot fail. */
        la_enter_name(ctx, LA_NAMES_VERTEX_ARRAYS, name, arrays);
    }
    la_arrays *old = ctx->arrays;
    ctx->plan.is_valid &= arrays == old;
    ctx->arrays = arrays;
    la_drop(old);
    return 0;
}
