/* Finds the static elements of client arrays in the cache, or puts them there. */
#pragma once
#include "draw/packing.h"

/* Returns a cache entry with the current contents of those static elements, or null if they must be streamed. */
la_cached *la_static_entry(la_context *ctx, const la_packing *packing, int64_t start, int64_t stop);
