/* Bitmaps and images: textured rectangles at the raster position, which pass through the fragment stage. */
#pragma once
#include "state/context.h"

/* Draws from the texture on LA_PIXELS_UNIT. Call la_prepare with a rectangle kind first. `bounds` is left, bottom,
 * right and top in the window, and then the same in the texture. */
void la_draw_rectangle(la_context *ctx, const float bounds[8]);

#define LA_LARGEST_GLYPH 128
/* Returns a new reference, or null after an error. Equal bitmaps share a glyph, so each enters the atlas once. */
la_glyph *la_glyph_of(la_context *ctx, int width, int height, const uint8_t *pixels);
void la_draw_glyph(la_context *ctx, const la_glyph *glyph, float left, float bottom);
