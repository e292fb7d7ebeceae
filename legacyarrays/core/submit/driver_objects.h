/* The GPU's side of buffer objects. */
#pragma once
#include "submit/queue.h"

/* A buffer goes to the GPU when a draw first needs it. */
uint32_t la_name_buffer(la_context *ctx, la_buffer *buffer);
/* Call after a change to those bytes. */
void la_send_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size);
/* Call when any of its bytes may have changed, and its size has not. Draws then send what they read. */
void la_outdate_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage);
/* The same, when the program asks for new storage of the same size, so that what it writes waits for no draw. */
void la_orphan_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage);
/* Call before preparing a draw that reads those bytes of a buffer that `is_unsent`. This may flush. */
void la_send_part(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size);
/* Call before shaders first read or write it. This may flush. */
void la_give_to_shaders(la_context *ctx, la_buffer *buffer);
/* Call before reading the layer's copy of a buffer that `is_behind`. This flushes, and waits for the GPU. */
void la_fetch_buffer(la_context *ctx, la_buffer *buffer);
