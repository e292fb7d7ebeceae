/* "Gathering" copies array elements into float vertices, for draws that the GPU cannot read from the arrays
 * directly. */
#pragma once
#include "draw/indices.h"

#define LA_MOST_GATHERED_PARTS 1024

/* The gathered vertices of one range, or of several small parts of a multi-draw. They are in ctx->gathered. */
typedef struct {
    la_geometry geometry; /* empty while block_count is 0 */
    uint64_t wanted;
    la_block blocks[LA_MOST_GATHERED_PARTS];
} la_gathering;

/* Appends the range as a block. The gathering must be empty or have room, the plan must be valid, and the range must
 * have no primitive restarts. Returns false after an error. */
bool la_gather(la_context *ctx, const la_range *range, la_gathering *gathering);
bool la_has_room(const la_context *ctx, const la_range *range, const la_gathering *gathering);
/* Call after the gathered geometry has been used. */
void la_empty_gathering(la_context *ctx, la_gathering *gathering);
/* Gathers one range, which may have primitive restarts, and passes it to `take` in one or more pieces. */
void la_gather_whole(la_context *ctx, const la_range *range, void (*take)(la_context *, const la_geometry *));
