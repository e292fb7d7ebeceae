/* A texture or buffer that one context deletes may still be bound in another, or be named by a call in its queue. So it
 * keeps its name on the driver until nobody holds it. */
#pragma once
#include "submit/queue.h"

static inline bool la_is_shared(const la_context *ctx) { return la_atomic_get(&ctx->group->contexts) > 1; }

/* Call when the driver's name of an object goes into the queue. */
static inline void la_hold_until_flush(la_context *ctx, la_object *object) {
    if (la_is_shared(ctx) && !la_hold_in(&ctx->queue.held, object)) la_tear_queue(ctx);
}

/* The program has deleted that texture or buffer. */
void la_retire(la_context *ctx, la_object *object);
/* The same, but never at once. False if memory is short. */
bool la_retire_when_unused(la_context *ctx, la_object *object);
/* Call before the queue runs. Queues the deletions that are due, and gives the objects to drop once it has run. */
la_bytes la_sweep_shared(la_context *ctx);
