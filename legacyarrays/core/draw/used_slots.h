/* Which vertex attributes can change the outcome of a draw. */
#pragma once
#include "state/context.h"

/* Returns a mask of the slots that a draw uses in the current state. `mode` may be LA_NO_BLOCK. */
uint64_t la_used_slots(const la_context *ctx, int mode);
/* Returns a mask of the slots that vertex positions may depend on. */
uint64_t la_placing_slots(const la_context *ctx);
