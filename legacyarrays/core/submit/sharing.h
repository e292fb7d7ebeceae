/* Objects that several contexts use, each with its own queue and shadow.
 *
 * A texture or buffer that one context deletes may still be bound in another, or be named by a call in its queue. So it
 * keeps its name on the driver until nobody holds it. */
#pragma once
#include "submit/queue.h"

static inline bool la_is_shared(const la_context *ctx) { return la_atomic_get(&ctx->group->contexts) > 1; }

/* Another context may have changed its objects, even if that one has gone. */
static inline bool la_was_shared(const la_context *ctx) { return la_atomic_get(&ctx->group->joins) > 1; }

/* A context that only loads objects never ends a frame, and may never flush. So such work waits only behind draws. */
static inline bool la_has_work_for_others(const la_context *ctx) {
    return ctx->queue.held.size && !ctx->queue.indices && !ctx->batch.is_open;
}

/* Call when the program binds a texture. The driver too learns of another context's changes only by a bind. */
void la_expect_changes(la_context *ctx);

/* A texture's parameters go to the driver with the first draw that needs them, whose context may not flush for a long
 * time. The first says whether they wait in another context's queue. Call the second before they go into this one. */
static inline bool la_waits_elsewhere(const la_context *ctx, const la_texture *texture) {
    return texture->sender && texture->sender != ctx;
}
void la_note_sending(la_context *ctx, la_texture *texture, bool is_change);

/* Call when the driver's name of an object goes into the queue. */
static inline void la_hold_until_flush(la_context *ctx, la_object *object) {
    if (la_is_shared(ctx) && !la_hold_in(&ctx->queue.held, object)) la_tear_queue(ctx);
}

/* The program has deleted that texture or buffer. */
void la_retire(la_context *ctx, la_object *object);
/* The same, but never at once. False if memory is short. */
bool la_retire_when_unused(la_context *ctx, la_object *object);

typedef struct {
    la_bytes held, settled;
} la_shared_work;

/* Call before the queue runs. Queues the deletions that are due, and gives what to pass on once it has run. */
la_shared_work la_sweep_shared(la_context *ctx);
void la_finish_shared(la_shared_work *work);
