/* Calls on the core-profile driver, by the numbers of legacyarrays/spec/core_calls.py. */
#pragma once
#include "state/context.h"

#define LA_INT(value)                                                                                                  \
    { .i = (int64_t)(value) }
#define LA_DOUBLE(value)                                                                                               \
    { .d = (double)(value) }

/* Texture units of the layer's own. */
enum { LA_SCRATCH_UNIT = LA_MAX_FIRST_OWN_UNIT, LA_PIXELS_UNIT, LA_PALETTE_UNIT, LA_ROWS_UNIT, LA_PLACEMENTS_UNIT };

/* The driver's number for one of the program's units. */
static inline int la_driver_unit(int unit) { return unit < LA_MAX_FIRST_OWN_UNIT ? unit : unit + LA_MAX_OWN_UNITS; }

/* For each function, an 'i' or a 'd' for each parameter. */
extern const char *const la_driver_letters[];

/* A pointer to data is given as an offset from `data`, or as -1 for null. */
void la_call_driver(la_function function, int number, const la_value *values, char *data);

/* Calls at once, ahead of all that is queued. */
#define LA_CALL_NOW(ctx, function, data, ...)                                                                          \
    la_call_driver((ctx)->driver[LA_##function], LA_##function, (const la_value[]){__VA_ARGS__}, (char *)(data))

/* Creates one object. `generator` is the number of a function like glGenBuffers. */
uint32_t la_create(la_context *ctx, int generator);

/* These two bypass the queue, so no queued draw may use those bytes. `data` may be null. */
void la_fill_buffer(la_context *ctx, uint32_t buffer, const void *data, size_t size, int usage);
void la_write_buffer(la_context *ctx, uint32_t buffer, size_t offset, const void *data, size_t size);

/* These wait for the GPU, so the work that they wait for must have been flushed. */
void la_read_buffer(la_context *ctx, uint32_t buffer, void *data, size_t size);
/* `name` is GL_QUERY_RESULT or GL_QUERY_RESULT_AVAILABLE. */
uint64_t la_read_query(la_context *ctx, uint32_t query, int name);
/* Calls a blocking function with no arguments, such as glFinish, with the GIL released. */
void la_wait_for(la_context *ctx, int function);
