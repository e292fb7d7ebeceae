/* Draws vertices that the layer holds as floats: a Begin/End block, a list's mesh, a shape, or gathered elements. */
#pragma once
#include "state/context.h"

/* Copies the geometry. Null, with an error, if memory is short. */
la_mesh *la_new_mesh(la_context *ctx, const la_geometry *geometry);

/* Sends the geometry to selection, feedback, a capture's sink or the GPU. `kept` is the geometry's mesh if it should be
 * cached on the GPU, or else null. */
void la_draw_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept);
/* Draws on the GPU, bypassing any capture's sink. */
void la_render_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept);

/* Subtracts as many whole vertices as possible, up to `most`, from the bindings' offsets, and returns that count as a
 * base vertex. Draws from different parts of one buffer then have equal bindings, and can merge. */
int32_t la_rebase(la_layout *layout, uint32_t most);

/* Returns a scratch buffer for the current draw. `number` tells apart the buffers of one draw. */
uint32_t la_spare_buffer(la_context *ctx, int number);
/* Uploads large data to a spare buffer at once, and returns that buffer. */
uint32_t la_send_large(la_context *ctx, int number, const void *data, size_t size);
