/* Transform feedback. The driver allows no program change while it is active, but a state change may need another
 * variant. So it is begun and ended on the driver for each draw, at the offset where the last one stopped. */
#pragma once
#include "submit/queue.h"

/* Call these around the draw. la_start_capturing returns how many more primitives the buffers can hold. If that is 0,
 * it has not started transform feedback. */
int64_t la_start_capturing(la_context *ctx);
void la_stop_capturing(la_context *ctx, int64_t room, int64_t vertices);

/* Updates the primitive counts. After a draw with a geometry shader or conditional rendering, this waits for the
 * GPU. */
void la_count_captured(la_context *ctx);
