/* The GPU's side of buffer objects and textures. */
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

uint32_t la_name_texture(la_context *ctx, la_texture *texture);
/* Queues the parameters that the driver does not have yet. */
void la_settle_texture(la_context *ctx, la_texture *texture);
/* Call once it is settled. The driver then adds that to the texture's own bias of the level of detail. */
void la_bias_texture(la_context *ctx, la_texture *texture, float unit_bias);
/* The next la_settle_texture sends all its parameters. */
void la_forget_sent(la_texture *texture);
void la_release_texture(la_context *ctx, la_texture *texture);
