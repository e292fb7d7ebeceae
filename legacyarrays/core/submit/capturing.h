/* Transform feedback. The driver allows no change of program while that is active, and a change of state may need
 * another variant. So on the driver it lasts for one draw, and the next goes on where that has stopped. */
#pragma once
#include "submit/queue.h"

/* Call around the draw. The first gives how many more primitives the buffers have room for. If none, it has
 * started nothing. */
int64_t la_start_capturing(la_context *ctx);
void la_stop_capturing(la_context *ctx, int64_t room, int64_t vertices);

/* Brings the counts of primitives up to date. After a draw with a geometry shader or a condition, this waits for the
 * GPU. */
void la_count_captured(la_context *ctx);
