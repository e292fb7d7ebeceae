/* The descriptions of vertex arrays. A pointer call stores one, and reads nothing. */
#pragma once
#include "state/context.h"

la_arrays *la_new_arrays(uint32_t name);
/* Copies all but the name. */
void la_copy_arrays(la_arrays *to, const la_arrays *from);
/* `to` holds from now on what `from` refers to. */
void la_copy_pointer(la_pointer *to, const la_pointer *from);

/* Null if the token names no array. */
const la_array_kind *la_array_kind_of(int64_t token);
static inline int la_slot_of(const la_context *ctx, const la_array_kind *kind) {
    return kind->slot + (kind->slot == LA_SLOT_TEXCOORD ? ctx->client_unit : 0);
}

/* The arrays in that buffer, or in any deleted one if it is null, become null pointers. */
void la_detach_buffer(la_context *ctx, const la_buffer *buffer);
static inline void la_end_mapping(la_buffer *buffer) {
    buffer->facts.map_offset = buffer->facts.map_length = buffer->facts.mapped = buffer->facts.access_flags = 0;
}
/* Held, since another context may give the buffer new storage. */
la_object *la_storage_of(la_context *ctx, la_buffer *buffer);
/* The part of that storage from an offset on. */
la_memory la_memory_in(la_object *storage, uintptr_t offset);
