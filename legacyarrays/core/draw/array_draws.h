/* Gets vertex arrays to the GPU: static elements from the cache, dynamic ones through the stream. */
#pragma once
#include "draw/indices.h"

/* The plan is valid, and its arrays hold the range, which is not empty. */
void la_draw_range(la_context *ctx, const la_range *range);
