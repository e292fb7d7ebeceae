#include "state/arrays.h"

#include <string.h>

static void destroy_arrays(la_object *object) {
    la_arrays *arrays = (la_arrays *)object;
    for (int slot = 0; slot < LA_SLOT_ARRAYS; slot++) {
        la_drop(arrays->pointers[slot].memory.owner);
        la_drop(arrays->pointers[slot].buffer);
    }
    la_drop(arrays->element_buffer);
}

la_arrays *la_new_arrays(uint32_t name) {
    la_arrays *arrays = la_new(LA_ARRAYS, sizeof *arrays, destroy_arrays);
    if (!arrays) return NULL;
    arrays->name = name;
    for (int slot = 0; slot < LA_SLOT_ARRAYS; slot++)
        arrays->pointers[slot] = (la_pointer){.size = 4, .type = GL_FLOAT};
    for (const la_array_kind *kind = la_array_kinds; kind < la_array_kinds + la_array_kind_count; kind++) {
        la_pointer *pointer = &arrays->pointers[kind->slot];
        /* The initial size is the largest allowed. The initial type is GL_FLOAT, or the closest allowed token below
         * it. */
        while (!(kind->sizes >> pointer->size & 1)) pointer->size--;
        while (!(kind->types >> (pointer->type - GL_BYTE) & 1)) pointer->type--;
        pointer->normalized = kind->normalized;
    }
    return arrays;
}

void la_copy_pointer(la_pointer *to, const la_pointer *from) {
    la_object *old_owner = to->memory.owner;
    la_buffer *old_buffer = to->buffer;
    *to = *from;
    if (to->buffer != old_buffer) la_hold(to->buffer), la_drop(old_buffer);
    /* This comes last, since dropping an owner may run a finalizer. */
    if (to->memory.owner != old_owner) la_hold(to->memory.owner), la_drop(old_owner);
}

void la_copy_arrays(la_arrays *to, const la_arrays *from) {
    to->enabled = from->enabled;
    to->instanced = from->instanced;
    memcpy(to->divisors, from->divisors, sizeof to->divisors);
    to->lock_first = from->lock_first;
    to->lock_count = from->lock_count;
    for (int slot = 0; slot < LA_SLOT_ARRAYS; slot++) la_copy_pointer(&to->pointers[slot], &from->pointers[slot]);
    LA_REPLACE(to->element_buffer, from->element_buffer);
}

const la_array_kind *la_array_kind_of(int64_t token) {
    for (int at = 0; at < la_array_kind_count; at++)
        if (la_array_kinds[at].token == token) return &la_array_kinds[at];
    return NULL;
}

static bool is_meant(const la_buffer *found, const la_buffer *wanted) {
    return found && (wanted ? found == wanted : found->facts.deleted);
}

void la_detach_buffer(la_context *ctx, const la_buffer *buffer) {
    la_arrays *arrays = ctx->arrays;
    ctx->plan.is_valid = false;
    for (la_pointer *pointer = arrays->pointers; pointer < arrays->pointers + LA_SLOT_ARRAYS; pointer++) {
        if (!is_meant(pointer->buffer, buffer)) continue;
        la_pointer detached = *pointer;
        detached.memory = LA_ADDRESS(NULL);
        detached.buffer = NULL;
        detached.is_object = false;
        la_copy_pointer(pointer, &detached);
    }
    if (is_meant(arrays->element_buffer, buffer)) LA_REPLACE(arrays->element_buffer, NULL);
    for (int binding = 0; binding < LA_BUFFER_BINDINGS; binding++)
        if (is_meant(ctx->buffers[binding], buffer)) LA_REPLACE(ctx->buffers[binding], NULL);
    /* Transform feedback goes on writing into a deleted buffer. */
    for (int at = ctx->capture.is_active ? LA_UNIFORM_RANGES : 0; buffer && at < LA_RANGES; at++) {
        if (ctx->ranges[at].buffer != buffer) continue;
        ctx->ranges[at].offset = ctx->ranges[at].size = 0;
        LA_REPLACE(ctx->ranges[at].buffer, NULL);
    }
}

la_object *la_storage_of(la_context *ctx, la_buffer *buffer) {
    la_acquire(&ctx->group->lock);
    la_object *storage = la_hold(buffer->storage);
    la_unlock(&ctx->group->lock);
    return storage;
}

la_memory la_memory_in(la_object *storage, uintptr_t offset) {
    offset = LA_MIN(offset, storage->shown_size);
    return (la_memory){(char *)storage->shown + offset, storage->shown_size - offset, LA_BYTES, storage};
}
