/* Queues changes to the driver's state, and skips redundant ones. */
#pragma once
#include "submit/queue.h"

/* `part` is the face, output or framebuffer target that the call sets. Only its low three bits are compared. */
void la_queue_setting(la_context *ctx, int function, int part, const la_value *values, int count);
#define LA_SETTING(ctx, function, part, ...)                                                                           \
    la_queue_setting(ctx, LA_##function, part, (const la_value[]){__VA_ARGS__},                                        \
                     LA_COUNT(((const la_value[]){__VA_ARGS__})))

void la_queue_enable(la_context *ctx, int capability, bool on);
/* Enables blending for the draw buffers in the mask, and disables it for the others. */
void la_queue_blending(la_context *ctx, unsigned buffers);
/* la_queue_clip_distances enables the clip distances in the mask, and disables the others. */
#define LA_CLIP_DISTANCES 8 /* the minimum that every driver has */
void la_queue_clip_distances(la_context *ctx, int mask);

/* The conditions are turned off again by the next queued Python call, and by a flush. */
void la_queue_conditions(la_context *ctx, la_conditions wanted);
void la_suspend_conditions(la_context *ctx);

/* In these functions, `unit` is the driver's unit number (see la_driver_unit). */
void la_queue_sampler(la_context *ctx, int unit, uint32_t name);
void la_queue_texture(la_context *ctx, int unit, int target, uint32_t name);
/* Binds the texture and also activates its unit, so that the following calls act on it. */
void la_edit_texture(la_context *ctx, int unit, int target, uint32_t name);
void la_delete_texture(la_context *ctx, uint32_t name);

void la_queue_program(la_context *ctx, uint32_t name);
void la_queue_block(la_context *ctx, enum la_block_binding binding, enum la_stream stream, size_t offset, size_t size);
/* Binds a buffer range for the current program's uniform block `index`. */
void la_queue_program_block(la_context *ctx, int index, struct la_block_range range);
void la_queue_index_buffer(la_context *ctx, uint32_t buffer);
void la_queue_indirect_buffer(la_context *ctx, uint32_t buffer);
/* Sets up the variant's vertex inputs. Each comes from the batch's per-instance arrays, the layout, or `values`. */
void la_queue_inputs(la_context *ctx, const la_variant_facts *variant, const la_layout *layout,
                     const float (*values)[4]);

/* Call at each flush, since a deleted buffer's name may be reused, and other code may draw before the next flush. */
void la_forget_draw_state(la_context *ctx);
/* Call after other code has used the driver's context. */
void la_forget_driver_state(la_context *ctx);
