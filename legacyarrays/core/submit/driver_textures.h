/* The GPU's side of textures and samplers. */
#pragma once
#include "submit/queue.h"

uint32_t la_name_texture(la_context *ctx, la_texture *texture);
/* Queues the parameters that the driver does not have yet. */
void la_settle_texture(la_context *ctx, la_texture *texture);
/* Queues the texture's parameters and binds the sampler, for one of the program's units. `unit_bias` is added to the
 * LOD bias. */
void la_ready_texture(la_context *ctx, int unit, la_texture *texture, const la_sampling *sampling, float unit_bias);
/* Makes the next la_settle_texture send all of the texture's parameters. */
void la_forget_sent(la_texture *texture);
void la_release_texture(la_context *ctx, la_texture *texture);
void la_release_samplers(la_context *ctx);
