/* The parts of a multi-draw. A draw of its own for each small one would cost far more than its vertices do, so
 * neighbours wait and are drawn together: as one list of indices or, where that cannot say all, as one mesh. */
#pragma once
#include "draw/gathering.h"

typedef struct {
    bool only_checks;       /* in the first of two passes */
    bool may_join;          /* separate primitives in one draw give the same picture */
    la_range joined;        /* its indices lie in the context's scratch memory */
    la_gathering gathering; /* at most one of these two holds anything */
} la_parts;

void la_start_parts(const la_context *ctx, la_parts *parts, int mode);
/* The range is not empty, and la_checked_plan has passed it. These give false if the call must stop. */
bool la_take_part(la_context *ctx, la_parts *parts, la_range *range);
/* Draws those that wait, or adds them to the list that is being compiled. */
bool la_send_parts(la_context *ctx, la_parts *parts);
