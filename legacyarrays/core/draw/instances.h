/* Instanced draws, and the arrays that have an element for each instance. */
#pragma once
#include "state/context.h"

static inline bool la_has_instanced_arrays(const la_context *ctx) {
    return ctx->arrays->enabled & ctx->arrays->instanced;
}

/* Draws submitted between these two calls have `count` instances. la_start_instances returns false after an error. */
bool la_start_instances(la_context *ctx, int32_t count);
void la_end_instances(la_context *ctx);

/* For vertices recorded on the CPU: makes the first instance's attribute values current. Returns false after an
 * error. */
bool la_take_first_instance(la_context *ctx);
