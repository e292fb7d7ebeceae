/* Queues changes of the driver's state, but none that would change nothing. */
#pragma once
#include "submit/queue.h"

/* `part` tells apart the faces, outputs or roles that a function sets. Its lowest three bits do. */
void la_queue_setting(la_context *ctx, int function, int part, const la_value *values, int count);
#define LA_SETTING(ctx, function, part, ...)                                                                           \
    la_queue_setting(ctx, LA_##function, part, (const la_value[]){__VA_ARGS__},                                        \
                     LA_COUNT(((const la_value[]){__VA_ARGS__})))

void la_queue_enable(la_context *ctx, int capability, bool on);
/* A bit for each draw buffer. */
void la_queue_blending(la_context *ctx, unsigned buffers);
/* Enables those whose bits are set, and no others. */
#define LA_CLIP_DISTANCES 8 /* what every driver has */
void la_queue_clip_distances(la_context *ctx, int mask);

/* The next call that Python queues ends them, as does the flush. */
void la_queue_conditions(la_context *ctx, la_conditions wanted);
void la_suspend_conditions(la_context *ctx);

/* These take the driver's number of a unit. */
void la_queue_sampler(la_context *ctx, int unit, uint32_t name);
void la_queue_texture(la_context *ctx, int unit, int target, uint32_t name);
/* The same, and makes it the texture that the next calls act on. */
void la_edit_texture(la_context *ctx, int unit, int target, uint32_t name);
void la_delete_texture(la_context *ctx, uint32_t name);

void la_queue_program(la_context *ctx, uint32_t name);
void la_queue_block(la_context *ctx, enum la_block_binding binding, enum la_stream stream, size_t offset, size_t size);
/* For the block with that index in the program in use. */
void la_queue_program_block(la_context *ctx, int index, struct la_block_range range);
void la_queue_index_buffer(la_context *ctx, uint32_t buffer);
/* Each of the variant's inputs comes from the batch's arrays for each instance, the layout, or else the values. */
void la_queue_inputs(la_context *ctx, const la_variant_facts *variant, const la_layout *layout,
                     const float (*values)[4]);

/* Call at each flush. A deleted buffer's name may come back, and other code may draw before the next. */
void la_forget_draw_state(la_context *ctx);
/* Call after other code has used the driver's context. */
void la_forget_driver_state(la_context *ctx);
