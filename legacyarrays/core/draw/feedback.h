/* Selection and feedback: primitives go into the program's buffer instead of the framebuffer. */
#pragma once
#include "state/context.h"

/* The geometry must have no inherited attributes. */
void la_feed_geometry(la_context *ctx, const la_geometry *geometry);
/* Writes the feedback record of a bitmap or image. */
void la_feed_raster_position(la_context *ctx, int token);
void la_feed_number(la_context *ctx, double value);

void la_note_hit(la_context *ctx, double depth);
/* Writes a hit record, if there has been a hit since the last one. */
void la_write_hit(la_context *ctx);
