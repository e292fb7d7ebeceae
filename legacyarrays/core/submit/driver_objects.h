/* The GPU's side of buffer objects. */
#pragma once
#include "submit/queue.h"

/* Returns the buffer's name on the driver, creating and uploading it on first use. */
uint32_t la_name_buffer(la_context *ctx, la_buffer *buffer);
/* Sends a changed byte range to the driver, if it has the buffer. */
void la_send_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size);
/* Call when any of the buffer's bytes may have changed, but not its size. Draws then upload the parts that they
 * read. */
void la_outdate_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage);
/* As la_outdate_buffer, for glBufferData with the same size and no data, so that later writes wait for no draw. */
void la_orphan_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage);
/* Call before preparing a draw that reads those bytes of a buffer that `is_unsent`. This may flush. */
void la_send_part(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size);
/* Call before shaders first read or write the buffer. This may flush. */
void la_give_to_shaders(la_context *ctx, la_buffer *buffer);
/* Call before reading the layer's copy of a buffer that `is_behind`. This flushes, and waits for the GPU. */
void la_fetch_buffer(la_context *ctx, la_buffer *buffer);
