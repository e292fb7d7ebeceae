/* Draws vertices that the layer holds as floats: a Begin/End block, a list's mesh, a shape, or gathered elements. */
#pragma once
#include "state/context.h"

/* Copies the geometry. Null, with an error, if memory is short. */
la_mesh *la_new_mesh(la_context *ctx, const la_geometry *geometry);

/* To selection, feedback, the sink or the GPU. `kept` is null, or the geometry's mesh if it should stay there. */
void la_draw_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept);
/* Past any sink. */
void la_render_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept);

/* Moves the offsets back by as many whole vertices as all allow, but at most `most`, and returns how many. Data that
 * lies in different places of one buffer then has the same bindings. */
int32_t la_rebase(la_layout *layout, uint32_t most);

/* A buffer for the one draw that is being made. Its number tells it from the draw's others. */
uint32_t la_spare_buffer(la_context *ctx, int number);
/* Sends large data to such a buffer at once. Returns the buffer. */
uint32_t la_send_large(la_context *ctx, int number, const void *data, size_t size);
