/* Gets vertex arrays to the GPU: static elements from the cache, dynamic ones through the stream. */
#pragma once
#include "draw/indices.h"

/* For both functions, the range must be non-empty and have passed la_checked_plan. */
bool la_needs_gathering(la_context *ctx, const la_range *range);
void la_draw_range(la_context *ctx, const la_range *range);
