/* Finds the static elements of client arrays in the cache, or puts them there. */
#pragma once
#include "draw/packing.h"

/* An entry with the present values of those elements, which are static. Null if they are to be streamed instead. */
la_cached *la_static_entry(la_context *ctx, const la_packing *packing, int64_t start, int64_t stop);
