/* Which vertex attributes can change the outcome of a draw. */
#pragma once
#include "state/context.h"

/* A bit for each slot, in the present state. The mode may be LA_NO_BLOCK. */
uint64_t la_used_slots(const la_context *ctx, int mode);
/* Those that the positions may come from. */
uint64_t la_placing_slots(const la_context *ctx);
