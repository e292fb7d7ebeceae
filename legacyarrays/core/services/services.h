/* The services are described in legacyarrays/spec/services.py. The binding has checked the kinds of their objects. */
#pragma once
#include "commands/commands.h"

/* A handler's result, which passes on a hold. */
static inline int64_t la_giving(const void *object) { return (int64_t)(intptr_t)object; }
/* The same for an object that has just been made, or is null since memory is short. */
static inline int64_t la_giving_new(la_context *ctx, const void *object) {
    return object ? la_giving(object) : la_out_of_memory(ctx);
}

static inline size_t la_length(const la_memory *memory) { return la_has_length(memory) ? memory->size : 0; }
