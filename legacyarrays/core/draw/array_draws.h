/* Gets vertex arrays to the GPU: static elements from the cache, dynamic ones through the stream. */
#pragma once
#include "draw/indices.h"

/* Both take a range that is not empty, and that la_checked_plan has passed. */
bool la_needs_gathering(la_context *ctx, const la_range *range);
void la_draw_range(la_context *ctx, const la_range *range);
