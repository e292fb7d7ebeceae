/* The sub-draws ("parts") of a multi-draw. A draw call for each small part would cost far more than its vertices, so
 * consecutive parts are collected and drawn together: as one index list or, if indices are not enough, as one mesh. */
#pragma once
#include "draw/gathering.h"

typedef struct {
    bool only_checks;       /* set in the first pass, which only validates */
    bool may_join;          /* splitting the parts into separate primitives keeps the picture */
    la_range joined;        /* parts collected as indices, which are in ctx->joined */
    la_gathering gathering; /* parts collected as a mesh; empty unless `joined` is */
} la_parts;

void la_start_parts(const la_context *ctx, la_parts *parts, int mode);
/* Adds a part. The range must be non-empty and have passed la_checked_plan. Returns false if the call must stop. */
bool la_take_part(la_context *ctx, la_parts *parts, la_range *range);
/* Draws the collected parts, or adds them to the list being compiled. Returns false if the call must stop. */
bool la_send_parts(la_context *ctx, la_parts *parts);
