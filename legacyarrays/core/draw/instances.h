/* Instanced draws, and the arrays that have an element for each instance. */
#pragma once
#include "state/context.h"

static inline bool la_has_instanced_arrays(const la_context *ctx) {
    return ctx->arrays->enabled & ctx->arrays->instanced;
}

/* Between these two, what is submitted is drawn that many times. The first gives false after an error. */
bool la_start_instances(la_context *ctx, int32_t count);
void la_end_instances(la_context *ctx);

/* For vertices that the layer records: the first instance's values become the current ones. False after an error. */
bool la_take_first_instance(la_context *ctx);
