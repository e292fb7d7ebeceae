/* The services are described in legacyarrays/spec/services.py. The binding has checked their object arguments'
 * kinds. */
#pragma once
#include "commands/commands.h"

/* Makes an object a handler's result. The reference passes to the caller. */
static inline int64_t la_giving(const void *object) { return (int64_t)(intptr_t)object; }
/* As la_giving, for a newly allocated object: null raises GL_OUT_OF_MEMORY. */
static inline int64_t la_giving_new(la_context *ctx, const void *object) {
    return object ? la_giving(object) : la_out_of_memory(ctx);
}

static inline size_t la_length(const la_memory *memory) { return la_has_length(memory) ? memory->size : 0; }
