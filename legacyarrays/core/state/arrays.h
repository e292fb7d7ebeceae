/* Vertex array state. A gl*Pointer call stores a description of the array, and reads none of its data. */
#pragma once
#include "state/context.h"

la_arrays *la_new_arrays(uint32_t name);
/* Copies all but the name. */
void la_copy_arrays(la_arrays *to, const la_arrays *from);
/* Copies a pointer, and updates the references to its buffer and to its memory's owner. */
void la_copy_pointer(la_pointer *to, const la_pointer *from);

/* Null if the token names no array. */
const la_array_kind *la_array_kind_of(int64_t token);
static inline int la_slot_of(const la_context *ctx, const la_array_kind *kind) {
    return kind->slot + (kind->slot == LA_SLOT_TEXCOORD ? ctx->client_unit : 0);
}

/* Unbinds the buffer from the context and the bound vertex array object, whose arrays in it become null pointers. If
 * `buffer` is null, does so for every deleted buffer. */
void la_detach_buffer(la_context *ctx, const la_buffer *buffer);
static inline void la_end_mapping(la_buffer *buffer) {
    buffer->facts.map_offset = buffer->facts.map_length = buffer->facts.mapped = buffer->facts.access_flags = 0;
}
/* Returns a new reference, since another context may replace the buffer's storage at any time. */
la_object *la_storage_of(la_context *ctx, la_buffer *buffer);
/* The bytes of `storage` from `offset` to its end. */
la_memory la_memory_in(la_object *storage, uintptr_t offset);
