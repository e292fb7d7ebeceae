/* Copies elements of the enabled arrays as floats, for draws that the GPU cannot take from where they lie. */
#pragma once
#include "draw/indices.h"

#define LA_MOST_GATHERED_PARTS 1024

/* One range, or several small ones of a multi-draw. Its vertices lie in the context's scratch memory. */
typedef struct {
    la_geometry geometry; /* it is empty while it has no blocks */
    uint64_t wanted;
    la_block blocks[LA_MOST_GATHERED_PARTS];
} la_gathering;

/* Adds a block, to a gathering that is empty or has room for it. The plan is valid, and the range does not restart.
 * False after an error. */
bool la_gather(la_context *ctx, const la_range *range, la_gathering *gathering);
bool la_has_room(const la_context *ctx, const la_range *range, const la_gathering *gathering);
/* Call once its geometry has been used. */
void la_empty_gathering(la_context *ctx, la_gathering *gathering);
/* Gathers one range, which may restart, and passes it on in one piece or more. */
void la_gather_whole(la_context *ctx, const la_range *range, void (*take)(la_context *, const la_geometry *));
