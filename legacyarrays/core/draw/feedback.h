/* Selection and feedback: primitives go into the program's buffer instead of the framebuffer. */
#pragma once
#include "state/context.h"

/* Nothing in the geometry is inherited. */
void la_feed_geometry(la_context *ctx, const la_geometry *geometry);
/* For a bitmap or an image, in feedback mode. */
void la_feed_raster_position(la_context *ctx, int token);
void la_feed_number(la_context *ctx, double value);

void la_note_hit(la_context *ctx, double depth);
/* Writes a record, if there has been a hit since the last. */
void la_write_hit(la_context *ctx);
