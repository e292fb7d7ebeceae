/* Objects that several contexts use, each with its own queue and shadow.
 *
 * A texture or buffer that one context deletes may still be bound in another, or be named by a call in its queue. So it
 * keeps its name on the driver until nobody holds it. */
#pragma once
#include "submit/queue.h"

static inline bool la_is_shared(const la_context *ctx) { return la_atomic_get(&ctx->group->contexts) > 1; }

/* Whether the group has ever had another context, which may have changed objects before it was destroyed. */
static inline bool la_was_shared(const la_context *ctx) { return la_atomic_get(&ctx->group->joins) > 1; }

/* Whether to flush now for sharing contexts. A loader context may never end a frame or flush, so work on shared objects
 * stays queued only while there are draws in the queue. */
static inline bool la_has_work_for_others(const la_context *ctx) {
    return ctx->queue.held.size && !ctx->queue.indices && !ctx->batch.is_open;
}

/* Call when the program binds a texture. The driver also sees another context's changes only after a rebind. */
void la_expect_changes(la_context *ctx);

/* A texture's parameters are queued by the first draw that needs them, whose context may not flush for a long time.
 * la_waits_elsewhere says whether they are in another context's queue. Call la_note_sending before queueing them in
 * this one. */
static inline bool la_waits_elsewhere(const la_context *ctx, const la_texture *texture) {
    return texture->sender && texture->sender != ctx;
}
void la_note_sending(la_context *ctx, la_texture *texture, bool is_change);

/* Keeps a shared object alive until the flush. Call when its driver name goes into the queue. */
static inline void la_hold_until_flush(la_context *ctx, la_object *object) {
    if (la_is_shared(ctx) && !la_hold_in(&ctx->queue.held, object)) la_tear_queue(ctx);
}

/* Call when the program deletes a texture or buffer. Deletes it on the driver at once, unless it may be shared. */
void la_retire(la_context *ctx, la_object *object);
/* Deletes the object on the driver at a later flush, once nothing else holds it. Returns false if out of memory. */
bool la_retire_when_unused(la_context *ctx, la_object *object);

typedef struct {
    la_bytes held, settled;
} la_shared_work;

/* Call before the queue runs. Queues the deletions that are due. Pass the result to la_finish_shared afterwards. */
la_shared_work la_sweep_shared(la_context *ctx);
void la_finish_shared(la_shared_work *work);
