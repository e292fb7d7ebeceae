/* The line stipple counter, which carries over between segments. A shader sees only one, so it is summed here. */
#pragma once
#include "draw/primitives.h"

/* Whether a draw in this mode needs the counter. */
static inline bool la_stipple_runs_on(const la_context *ctx, int mode) {
    const la_state *state = &ctx->state;
    if (!state->line_stipple || state->line_stipple_pattern == 0xFFFF || mode == GL_POINTS || mode == GL_LINES)
        return false;
    return la_corners(mode) == 2 || state->polygon_mode[0] == GL_LINE || state->polygon_mode[1] == GL_LINE;
}

/* Adds a row to LA_ROWS for each primitive of the blocks, with the counter's value ("phase") at each edge's start. */
bool la_add_phases(la_context *ctx, const la_geometry *geometry, const la_block *first, const la_block *end,
                   uint32_t *row);
